"""What an entrance costs in pressure, and how long it is."""

import math

import numpy as np

from correlations.arguments import Array, one_of, positive, single
from correlations.exact import cache
from correlations.exact.accuracy import MARCHING_RTOL, converge, tolerance
from correlations.exact.answers import USUAL_FIRST_Z_PLUS, length_over_hydraulic, nusselt_at_order
from correlations.exact.developed import WALLS
from correlations.shapes.base import Shape, require_shape

# A length is read off a curve that is nearly flat, so it is known less well than the curve.
_LENGTH_RTOL = 2e-2


def incremental_pressure_drop(
    shape: Shape, *, cross_flow: bool = True, rtol: float | None = None
) -> float:
    """K(∞): the entrance's extra pressure drop, in dynamic pressures, to ``rtol`` (default 5e-3).

    >>> from correlations import shapes
    >>> round(incremental_pressure_drop(shapes.ParallelPlates(1)), 2)
    0.67
    """
    one_of("cross_flow", cross_flow, (True, False))

    def at_order(order: int) -> float:
        return cache.friction(
            shape, order, USUAL_FIRST_Z_PLUS, cross_flow
        ).incremental_pressure_drop

    wanted = tolerance(rtol, MARCHING_RTOL)
    return converge("K(∞)", require_shape(shape), at_order, wanted, marching=True).value


def _last_within_five_per_cent(z: Array, values: Array) -> float:
    """Where ``values``, whose last is the final one, fall to 5 % above it."""
    excess = values / values[-1] - 1
    last = np.flatnonzero(excess > 0.05)[-1]
    return float(np.interp(0.05, excess[[last + 1, last]], z[[last + 1, last]]))


def hydrodynamic_entrance_length(
    shape: Shape,
    *,
    definition: str = "velocity",
    scale: str = "hydraulic",
    rtol: float | None = None,
) -> float:
    """The z+ at which the entrance ends, by either ``definition`` (default ``rtol`` 2e-2).

    - "velocity": the peak velocity is within 1 % of its final value, so the profile has settled.
    - "friction": :func:`fRe`, a mean from the inlet, is within 5 % of its final value.

    Always state it, since :func:`ducts.hydrodynamic_entrance_length` defaults to the other one.

    >>> from correlations import shapes
    >>> plates = shapes.ParallelPlates(1)
    >>> round(hydrodynamic_entrance_length(plates, definition="velocity"), 3)
    0.011
    >>> round(hydrodynamic_entrance_length(plates, definition="friction"), 2)
    0.14
    """
    length = length_over_hydraulic(shape, scale)
    one_of("definition", definition, ("friction", "velocity"))
    z = np.geomspace(USUAL_FIRST_Z_PLUS, 1e12, 3000)

    def at_order(order: int) -> float:
        friction = cache.friction(shape, order, USUAL_FIRST_Z_PLUS, True)
        if definition == "velocity":
            return friction.entrance_length / length**2
        return _last_within_five_per_cent(z, friction.fRe.mean(z)) / length**2

    wanted = tolerance(rtol, _LENGTH_RTOL)
    return converge("The entrance length", shape, at_order, wanted, marching=True).value


def thermal_entrance_length(
    shape: Shape,
    *,
    wall: str = "T",
    Pr: float = math.inf,
    mean: bool = False,
    scale: str = "hydraulic",
    rtol: float | None = None,
) -> float:
    """The z* at which the local or ``mean`` Nu is 5 % above its final value (``rtol``: 2e-2).

    >>> from correlations import shapes
    >>> round(thermal_entrance_length(shapes.ParallelPlates(1)), 4)
    0.008
    """
    length = length_over_hydraulic(shape, scale)
    one_of("wall", wall, WALLS)
    one_of("mean", mean, (True, False))
    prandtl = single("Pr", positive("Pr", Pr, allow_inf=True))
    z = np.geomspace(max(1e-4, USUAL_FIRST_Z_PLUS / prandtl), 1e12, 3000)

    def at_order(order: int) -> float:
        Nu = nusselt_at_order(shape, z, wall, prandtl, mean, True, order)
        return _last_within_five_per_cent(z, Nu) / length**2

    wanted, marching = tolerance(rtol, _LENGTH_RTOL), prandtl < math.inf
    return converge("The entrance length", shape, at_order, wanted, marching=marching).value
