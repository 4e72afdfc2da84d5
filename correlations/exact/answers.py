"""Friction and heat transfer of any section, refined to a tolerance."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from correlations.arguments import Array, Real, between, float_or_array, one_of, positive
from correlations.exact import cache
from correlations.exact.accuracy import (
    DEVELOPED_RTOL,
    DEVELOPING_RTOL,
    MARCHING_RTOL,
    Estimate,
    converge,
    tolerance,
)
from correlations.exact.developed import WALLS
from correlations.shapes.base import Shape, require_shape

USUAL_FIRST_Z_PLUS = 1e-4
_USUAL_FIRST_Z_STAR = 1e-6
_LEAST_Z = 1e-10
_PRANDTL_NUMBERS = (1e-3, 1e6)


def length_over_hydraulic(shape: Shape, scale: str) -> float:
    """The caller's length scale over D_h, in which the solver works."""
    return require_shape(shape).length_ratio(scale)


def _on_hydraulic(shape: Shape, name: str, z: ArrayLike, scale: str) -> tuple[Array, float]:
    """Distances moved to D_h, and the caller's length scale over D_h."""
    length = length_over_hydraulic(shape, scale)
    return positive(name, z, allow_inf=True) * length**2, length


def _first_decade(name: str, z: Array, usual: float) -> float:
    """The power of ten from which to resolve the inlet; whole decades let calls share work."""
    least = z.min(initial=usual)
    if least < _LEAST_Z:
        raise ValueError(f"{name} must be at least {_LEAST_Z:g} on D_h; got {least:g}")
    return 10.0 ** math.floor(math.log10(least) + 1e-9)


def _thinness(Pr: Real) -> Real:
    """In a viscous liquid the thermal layer is the thinner, as if it were nearer the inlet."""
    return np.minimum(1, (20 / Pr) ** (2 / 3))


def first_resolved(Pr: Real = 1.0) -> Real:
    """The least z* that the usual march resolves; at the default ``Pr``, the least z+."""
    return USUAL_FIRST_Z_PLUS / (Pr * _thinness(Pr))


def nusselt_at_order(
    shape: Shape, z: Array, wall: str, Pr: float, mean: bool, cross_flow: bool, order: int
) -> Array:
    """Nu at finite z* on D_h, for one Prandtl number."""
    if Pr == math.inf:
        first_z = _first_decade("z_star", z, _USUAL_FIRST_Z_STAR)
        return cache.response(shape, wall, order, first_z).nusselt(z, mean)
    between("Pr, if finite,", Pr, *_PRANDTL_NUMBERS)
    z_plus = np.minimum(z, 1e100) * Pr
    first_z = _first_decade("z_star × Pr", z_plus * _thinness(Pr), USUAL_FIRST_Z_PLUS)
    curve = cache.combined(shape, order, first_z, cross_flow, wall, Pr)
    return curve.mean(z_plus) if mean else curve.local(z_plus)


def _estimate(
    quantity: str,
    shape: Shape,
    z: Array,
    length: float,
    marched: Any,
    developing: Callable[[Any, int], Array],
    rtol: float | None,
) -> Estimate:
    """Refine the fully developed, the marched and the other elements of ``z``, each by itself."""
    settled = np.isinf(z)
    kinds = [
        (settled, DEVELOPED_RTOL, False, lambda _, order: cache.developed(shape, quantity, order)),
        (~settled & ~marched, DEVELOPING_RTOL, False, developing),
        (~settled & marched, MARCHING_RTOL, True, developing),
    ]
    value, error = np.empty(z.shape), np.empty(z.shape)
    history: dict[int, Array] = {}
    for chosen, default, marching, solve in kinds:
        wanted = tolerance(rtol, default)
        if not chosen.any():
            continue
        name = quantity if quantity == "fRe" else f"Nu_{quantity}"
        part = converge(name, shape, partial(solve, chosen), wanted, marching=marching)
        value[chosen], error[chosen] = length * part.value, part.relative_error
        for order, values in part.history.items():
            history.setdefault(order, np.full(z.shape, np.nan))[chosen] = length * values
    by_order = {order: float_or_array(history[order]) for order in sorted(history)}
    return Estimate(float_or_array(value), float_or_array(error), by_order)


def estimate_fRe(
    shape: Shape,
    z_plus: ArrayLike = math.inf,
    *,
    scale: str = "hydraulic",
    rtol: float | None = None,
    cross_flow: bool = True,
) -> Estimate:
    """:func:`fRe` with its error estimate."""
    z, length = _on_hydraulic(shape, "z_plus", z_plus, scale)
    one_of("cross_flow", cross_flow, (True, False))
    first_z = _first_decade("z_plus", z, USUAL_FIRST_Z_PLUS)

    def developing(chosen: Any, order: int) -> Array:
        return cache.friction(shape, order, first_z, cross_flow).fRe.mean(z[chosen])

    return _estimate("fRe", shape, z, length, np.True_, developing, rtol)


def estimate_nusselt(
    shape: Shape,
    z_star: ArrayLike = math.inf,
    *,
    wall: str = "T",
    Pr: ArrayLike = math.inf,
    mean: bool = True,
    scale: str = "hydraulic",
    rtol: float | None = None,
    cross_flow: bool = True,
) -> Estimate:
    """:func:`nusselt` with its error estimate."""
    z, length = _on_hydraulic(shape, "z_star", z_star, scale)
    one_of("wall", wall, WALLS)
    one_of("mean", mean, (True, False))
    one_of("cross_flow", cross_flow, (True, False))
    z, prandtl = np.broadcast_arrays(z, positive("Pr", Pr, allow_inf=True))

    def developing(chosen: Any, order: int) -> Array:
        stations, fluids = z[chosen], prandtl[chosen]
        values = np.empty(stations.shape)
        for each in np.unique(fluids).tolist():
            same = fluids == each
            values[same] = nusselt_at_order(
                shape, stations[same], wall, each, mean, cross_flow, order
            )
        return values

    return _estimate(wall, shape, z, length, np.isfinite(prandtl), developing, rtol)


def fRe(
    shape: Shape,
    z_plus: ArrayLike = math.inf,
    *,
    scale: str = "hydraulic",
    rtol: float | None = None,
    cross_flow: bool = True,
) -> Real:
    """Apparent Fanning friction factor times Re, from a uniform inlet to ``z_plus``.

    An array of ``z_plus`` costs one solution. It is refined until it changes by less than
    ``rtol``: by default 1e-5 where ``z_plus`` is infinite and 5e-3 elsewhere. If that cannot be
    done, :class:`ConvergenceError` is raised. ``cross_flow=False`` drops the terms in u and v
    from the boundary-layer equations, as some early solutions did; it is wrong, and is there to
    show by how much.

    >>> from correlations import shapes
    >>> round(fRe(shapes.Square(1)), 4)
    14.2271
    """
    return estimate_fRe(shape, z_plus, scale=scale, rtol=rtol, cross_flow=cross_flow).value


def nusselt(
    shape: Shape,
    z_star: ArrayLike = math.inf,
    *,
    wall: str = "T",
    Pr: ArrayLike = math.inf,
    mean: bool = True,
    scale: str = "hydraulic",
    rtol: float | None = None,
    cross_flow: bool = True,
) -> Real:
    """Nusselt number by finite elements: the mean from the inlet to ``z_star``, or the local value.

    ``wall`` is "T" (one temperature), "H1" (heat input uniform along the duct, temperature
    uniform round it) or "H2" (flux uniform both ways). With adiabatic walls, h is on the heated
    perimeter and D_h on the whole one. The mean is that of the local Nu over the length.

    ``Pr=inf`` is the Graetz problem. With ``Pr`` from 1e-3 to 1e6 the velocity develops too,
    and ``cross_flow`` is as in :func:`fRe`.

    An array of ``z_star`` costs one solution for each ``Pr``. ``rtol`` defaults to 1e-5 where
    ``z_star`` is infinite, 1e-3 for the Graetz problem and 5e-3 for finite ``Pr``; if it cannot
    be met, :class:`ConvergenceError` is raised.

    >>> from correlations import shapes
    >>> nusselt(shapes.Circle(1), [1e-3, math.inf]).round(2)
    array([15.38,  3.66])
    """
    return estimate_nusselt(
        shape, z_star, wall=wall, Pr=Pr, mean=mean, scale=scale, rtol=rtol, cross_flow=cross_flow
    ).value
