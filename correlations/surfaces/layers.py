"""Boundary layers and wakes on a single fin (Muzychka 1999, sections 6.3.1 to 6.3.3).

Each law is a power of the Reynolds number. The surface models blend these far outside
their own ranges, and so call the :class:`PowerLaw` constants, which never warn.
"""

import math
from typing import NamedTuple

from numpy.typing import ArrayLike

from correlations.arguments import Real, float_or_array, positive
from correlations.declarations import check_ranges, correlation

_TRANSITION = 5e5
_LAMINAR = {"Re": (0, _TRANSITION)}
_TURBULENT = {"Re": (_TRANSITION, 1e7)}


class PowerLaw(NamedTuple):
    """An asymptote, coefficient × Re^exponent, for use at any Reynolds number.

    >>> round(LAMINAR_FRICTION(100), 4)
    0.1328
    """

    coefficient: float
    exponent: float

    def __call__(self, Re: ArrayLike) -> Real:
        Re = positive("Re", Re, allow_inf=True)
        return float_or_array(self.coefficient * Re**self.exponent)


LAMINAR_FRICTION = PowerLaw(1.328, -1 / 2)
LAMINAR_COLBURN = PowerLaw(0.664, -1 / 2)
TURBULENT_FRICTION = PowerLaw(0.074, -1 / 5)
TURBULENT_COLBURN = PowerLaw(0.037, -1 / 5)
SEPARATED_COLBURN = PowerLaw(0.191, -1 / 3)


@correlation(
    source="muzychka1999",
    equation="Table 6.1 with 6.3 and 6.7",
    ranges=_LAMINAR,
    accuracy="Blasius's solution, to the digits given",
)
def laminar_friction(Re: ArrayLike) -> Real:
    """Mean friction coefficient of a laminar flat plate, 1.328 Re^(−1/2).

    ``Re`` is based on the plate's length and the velocity outside the layer.

    >>> round(laminar_friction(1e4), 5)
    0.01328
    """
    return _within_range(LAMINAR_FRICTION, Re)


@correlation(
    source="muzychka1999",
    equation="Table 6.1 with 6.8",
    ranges=_LAMINAR,
    accuracy="within 2.1 % of the similarity solution for Pr ≥ 0.6",
)
def laminar_colburn(Re: ArrayLike) -> Real:
    """Mean Colburn factor of an isothermal laminar flat plate, 0.664 Re^(−1/2).

    ``Re`` is based on the plate's length, and j = Nu/(Re Pr^(1/3)).

    >>> round(laminar_colburn(1e4), 5)
    0.00664
    """
    return _within_range(LAMINAR_COLBURN, Re)


@correlation(
    source="muzychka1999",
    equation="6.11",
    ranges=_TURBULENT,
    accuracy="not stated; it follows from the one-seventh power velocity profile",
)
def turbulent_friction(Re: ArrayLike) -> Real:
    """Mean friction coefficient of a plate turbulent from its leading edge, 0.074 Re^(−1/5).

    ``Re`` is based on the plate's length.

    >>> round(turbulent_friction(1e6), 5)
    0.00467
    """
    return _within_range(TURBULENT_FRICTION, Re)


@correlation(
    source="muzychka1999",
    equation="6.12",
    ranges=_TURBULENT,
    accuracy="not stated; it is half of Eq. 6.11, by Colburn's analogy",
)
def turbulent_colburn(Re: ArrayLike) -> Real:
    """Mean Colburn factor of a plate turbulent from its leading edge, 0.037 Re^(−1/5).

    ``Re`` is based on the plate's length.

    >>> round(turbulent_colburn(1e6), 5)
    0.00233
    """
    return _within_range(TURBULENT_COLBURN, Re)


@correlation(
    source="muzychka1999",
    equation="6.13 (Igarashi et al. 1975)",
    ranges={"Re": (0, math.inf)},
    accuracy="not stated, nor is a range of Re; measured behind plates inclined above 10°",
)
def separated_colburn(Re: ArrayLike) -> Real:
    """Colburn factor on the rear face of a bluff body, 0.191 Re^(−1/3).

    ``Re`` is based on the body's width across the flow.

    >>> round(separated_colburn(1000), 4)
    0.0191
    """
    return _within_range(SEPARATED_COLBURN, Re)


def _within_range(law: PowerLaw, Re: ArrayLike) -> Real:
    Re = positive("Re", Re, allow_inf=True)
    check_ranges(Re=Re)
    return law(Re)
