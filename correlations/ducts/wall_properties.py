"""What a hot or cold wall does to h and f, by changing the properties of the fluid beside it.

Each factor multiplies a constant-property value that was found at the bulk temperature. Between
the laminar and the turbulent exponents lies the bridge of :mod:`~.any_regime`.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from correlations.arguments import Real, float_or_array, positive
from correlations.declarations import check_ranges, correlation
from correlations.ducts.any_regime import turbulent_share


class Exponents(NamedTuple):
    """The powers of a wall-to-bulk ratio, where the wall heats the fluid and where it cools it."""

    laminar_heating: float
    laminar_cooling: float
    turbulent_heating: float
    turbulent_cooling: float

    def at(self, heating: Real, turbulent: Real) -> Real:
        """The exponent, with ``turbulent`` from 0 for laminar flow to 1."""
        return np.where(
            heating,
            self.laminar_heating + turbulent * (self.turbulent_heating - self.laminar_heating),
            self.laminar_cooling + turbulent * (self.turbulent_cooling - self.laminar_cooling),
        )


class Factors(NamedTuple):
    """Nu (and so h and j) and f, over their constant-property values."""

    Nu: Real
    f: Real


LIQUID = Factors(Nu=Exponents(-0.14, -0.14, -0.11, -0.25), f=Exponents(0.58, 0.54, 0.25, 0.25))
"""The exponents of μ_w/μ_m."""
GAS = Factors(Nu=Exponents(0.0, 0.0, -0.5, 0.0), f=Exponents(1.0, 1.0, -0.1, -0.1))
"""The exponents of T_w/T_m."""


def _factors(exponents: Factors, ratio: Real, heating: Real, Re: ArrayLike) -> Factors:
    turbulent = turbulent_share(positive("Re", Re, allow_inf=True))
    return Factors(*(float_or_array(ratio ** each.at(heating, turbulent)) for each in exponents))


@correlation(
    source="muzychka1999",
    equation="5.24 and 5.25 (Webb 1994) if laminar; if turbulent, Kays and Crawford (1993) as "
    "reported in ht",
    ranges={"viscosity_ratio": (0.025, 40.0)},
    accuracy="not stated; the exponents are for round tubes, and the range is ours",
)
def liquid(viscosity_ratio: ArrayLike, Re: ArrayLike) -> Factors:
    """The factors for a liquid whose viscosity at the wall is ``viscosity_ratio`` times the bulk's.

    Laminar: Nu goes as the ratio to the power −0.14, and f to the power 0.58 if the wall heats the
    liquid or 0.54 if it cools it. Turbulent: −0.11 (heated) or −0.25 (cooled), and 0.25.

    >>> [round(factor, 2) for factor in liquid(2, Re=500)]
    [0.91, 1.45]
    """
    ratio = positive("viscosity_ratio", viscosity_ratio)
    check_ranges(viscosity_ratio=ratio)
    return _factors(LIQUID, ratio, ratio < 1, Re)


@correlation(
    source="ht",
    equation="its exponents from Kays and Crawford (1993), applied to the temperature ratio",
    ranges={"temperature_ratio": (1 / 3, 3.0)},
    accuracy="not stated; the exponents are for round tubes, and the range is ours",
)
def gas(temperature_ratio: ArrayLike, Re: ArrayLike) -> Factors:
    """The factors for a gas whose wall is at ``temperature_ratio`` times the bulk's temperature.

    Laminar: Nu is unchanged, and f is proportional to the ratio. Turbulent: Nu goes as its power
    −0.5 if the wall heats the gas and is otherwise unchanged, and f as its power −0.1.

    >>> [round(factor, 2) for factor in gas(1.5, Re=1e4)]
    [0.82, 0.96]
    """
    ratio = positive("temperature_ratio", temperature_ratio)
    check_ranges(temperature_ratio=ratio)
    return _factors(GAS, ratio, ratio > 1, Re)
