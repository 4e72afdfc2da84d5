"""Friction and heat transfer of a smooth duct at any Reynolds number, on D_h.

Up to Re = 2300 the flow is laminar, and from 4000 turbulent. Between them f and Nu follow a
straight line in Re from the laminar value at 2300 to the turbulent value at 4000. That bridge
is a convention that keeps results continuous: real transition depends on the inlet.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from correlations.arguments import Array, Real, one_of, positive
from correlations.declarations import check_ranges, correlation
from correlations.ducts import any_shape, turbulent
from correlations.ducts.sqrt_area import SHORT_DUCT
from correlations.shapes.base import Shape, require_shape

LAMINAR_UP_TO = 2300.0
TURBULENT_FROM = 4000.0

# Flow in a narrow corner stays laminar, and D_h no longer describes the duct.
_CORNERS = {"min_corner_angle_degrees": (15.0, 180.0)}


def regime(Re: ArrayLike) -> Any:
    """The word "laminar", "transitional" or "turbulent" for each Re on D_h.

    >>> regime(3000)
    'transitional'
    """
    Re = positive("Re", Re, allow_inf=True)
    names = np.array(["laminar", "transitional", "turbulent"])
    chosen = names[(Re > LAMINAR_UP_TO).astype(int) + (Re >= TURBULENT_FROM)]
    return chosen if Re.ndim else str(chosen)


def turbulent_share(Re: Real) -> Real:
    """How far a checked Re on D_h is across the bridge: 0 if laminar, and 1 if turbulent."""
    return np.minimum(np.maximum((Re - LAMINAR_UP_TO) / (TURBULENT_FROM - LAMINAR_UP_TO), 0), 1)


def _bridged(
    shape: Shape, below: Callable[..., Real], above: Callable[..., Real], Re: Array, *others: Array
) -> Array:
    """Join two functions of (Re, ...), each asked only about the points at which it counts."""
    if require_shape(shape, sweep=True).is_sweep:
        Re = Re * np.ones_like(shape.area)
    if Re.size and Re.max() <= LAMINAR_UP_TO:
        return below(Re, *others)
    Re, *each = np.broadcast_arrays(Re, *others)
    share, result = turbulent_share(Re), np.zeros(Re.shape)
    if (laminar := share < 1).any():
        # A sweep's sections go with the points, which must then keep their places.
        rows: Any = ... if shape.is_sweep else laminar
        value = below(np.minimum(Re[rows], LAMINAR_UP_TO), *(array[rows] for array in each))
        result[rows] += (1 - share[rows]) * value
    if (rows := share > 0).any():
        check_ranges(min_corner_angle_degrees=math.degrees(shape.min_corner_angle))
        value = above(np.maximum(Re[rows], TURBULENT_FROM), *(array[rows] for array in each))
        result[rows] += share[rows] * value
    return result


@correlation(
    source="muzychka1999",
    equation="4.35, bridged to Kármán-Nikuradse",
    ranges=_CORNERS,
    accuracy="that of each model in its regime; the bridge is ours, and only a convention",
)
def friction(
    shape: Shape,
    Re: ArrayLike,
    length_ratio: ArrayLike = math.inf,
    *,
    laminar: Callable[..., Real] = any_shape.fRe,
) -> Real:
    r"""Apparent Fanning friction factor of a duct ``length_ratio`` = L/D_h long.

    Laminar flow follows ``laminar``, which is called like :func:`correlations.ducts.fRe`.
    Turbulent flow follows Kármán-Nikuradse, but never falls below the short-duct law
    $3.44/\sqrt{\mathrm{Re}\,L/D_h}$, since the layers at an inlet are laminar at any Re.

    >>> from correlations.shapes import Circle
    >>> friction(Circle(0.01), [1000, 3000, 10000]).round(4)
    array([0.016 , 0.0082, 0.0077])
    """
    return _bridged(
        shape,
        lambda Re, ratio: laminar(shape, ratio / Re) / Re,
        lambda Re, ratio: np.maximum(
            turbulent.karman_nikuradse(Re), SHORT_DUCT / np.sqrt(Re * ratio)
        ),
        positive("Re", Re),
        positive("length_ratio", length_ratio, allow_inf=True),
    )


@correlation(
    source="muzychka1999",
    equation="4.38, bridged to Gnielinski",
    ranges=_CORNERS,
    accuracy="that of each model in its regime; the bridge is ours, and only a convention",
)
def nusselt(
    shape: Shape,
    Re: ArrayLike,
    Pr: ArrayLike,
    length_ratio: ArrayLike = math.inf,
    *,
    wall: str = "T",
    mean: bool = True,
    laminar: Callable[..., Real] = any_shape.nusselt,
) -> Real:
    """Mean Nusselt number of a duct ``length_ratio`` = L/D_h long, with no calming length.

    Laminar flow follows ``laminar``, which is called like :func:`correlations.ducts.nusselt`.
    Turbulent flow follows Gnielinski, for either ``wall``, "T" or "H1". ``mean=False`` gives the
    local value at the outlet.

    >>> from correlations.shapes import Circle
    >>> round(nusselt(Circle(0.01), 1e4, 0.7), 1)
    29.8
    """
    one_of("wall", wall, ("T", "H1"))
    local = {} if one_of("mean", mean, (True, False)) else {"mean": False}

    def in_turbulence(Re: Array, Pr: Array, ratio: Array) -> Real:
        # The local value is d(L Nu)/dL, which keeps a third of the allowance for the entrance.
        return turbulent.gnielinski(Re, Pr, ratio if mean else 3**1.5 * ratio)

    return _bridged(
        shape,
        lambda Re, Pr, ratio: laminar(shape, ratio / (Re * Pr), wall=wall, Pr=Pr, **local),
        in_turbulence,
        positive("Re", Re),
        positive("Pr", Pr),
        positive("length_ratio", length_ratio, allow_inf=True),
    )
