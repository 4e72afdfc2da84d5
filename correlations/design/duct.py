"""Rating one duct with an isothermal wall: from size and flow to pressure drop and heat rate."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from correlations import ducts, exact
from correlations.arguments import Array, Real, float_or_array, one_of, positive
from correlations.declarations import check_ranges, correlation, quietly
from correlations.ducts import any_regime
from correlations.properties import AnyFluid, Fluid, NamedFluid, kelvin, require_fluid
from correlations.shapes.base import Shape, require_shape

_EFFECTIVENESS_TOLERANCE = 1e-9
_MAX_ITERATIONS = 100
_MAX_CORRECTIONS = 12
_CORRECTION_TOLERANCE = 1e-7
_RUNGS_A_DECADE = 4
_DENSEST_GAS = 200.0  # kg/m³


@dataclass(frozen=True)
class DuctRating:
    """What :func:`rate_duct` found, in SI units. Groups are on the hydraulic diameter."""

    Re: Real
    Pr: Real
    f: Real
    """The apparent Fanning friction factor."""
    Nu: Real
    velocity: Real
    pressure_drop: Real
    """Inside the duct: without losses at its ends, gravity, or acceleration by heating."""
    h: Real
    """The mean coefficient on the heated perimeter."""
    ntu: Real = field(metadata={"now_called": "NTU"})
    T_out: Real
    T_mean: Real
    """The mean of inlet and outlet, at which the properties were taken."""
    heat_rate: Real
    """Into the fluid: negative when it is cooled."""
    properties: Fluid
    regime: Any
    """For each case: "laminar", "transitional" or "turbulent"."""
    model: str
    """The models that were used."""

    @property
    def NTU(self) -> Real:
        """hA/(ṁc_p), the number of transfer units."""
        return self.ntu  # the field keeps its released name, for pickles and asdict


class _Laminar(NamedTuple):
    description: str
    fRe: Callable[..., Real]
    nusselt: Callable[..., Real]


_METHODS = {
    "sqrt_area": _Laminar("Muzychka's √A models (Eqs. 4.35 and 4.38)", ducts.fRe, ducts.nusselt),
    "exact": _Laminar("finite elements, marched from a uniform inlet", exact.fRe, exact.nusselt),
}


def _between_marches(shape: Shape, z_star: Array, *, wall: str, Pr: Array) -> Array:
    """The solver's Nu, interpolated on a fixed ladder of Pr so that nearby fluids share marches.

    At a given z* it varies no faster than Pr^(-1/6), so a few rungs are enough.
    """
    place = _RUNGS_A_DECADE * np.log10(Pr)
    rungs = np.array([np.floor(place), np.ceil(place)])
    below, above = exact.nusselt(shape, z_star, wall=wall, Pr=10 ** (rungs / _RUNGS_A_DECADE))
    return below * (above / below) ** (place - rungs[0])


@correlation(
    source="muzychka1999",
    equation="4.35 and 4.38 in an energy balance; see ducts.any_regime",
    ranges={"pressure_drop_over_gas_pressure": (0.0, 0.1)},
    accuracy="that of ducts.any_regime; the range, which keeps a gas incompressible, is ours",
)
def rate_duct(
    shape: Shape,
    length: ArrayLike,
    mass_flow: ArrayLike,
    fluid: AnyFluid,
    T_in: ArrayLike,
    T_wall: ArrayLike,
    *,
    method: str = "sqrt_area",
) -> DuctRating:
    r"""Rate a smooth duct whose heated walls are at ``T_wall``, in any regime. SI and kelvin.

    $$T_w - T_\mathrm{out} = (T_w - T_\mathrm{in})\,e^{-hP_\mathrm{heated}L/\dot m c_p},
    \qquad \Delta p = 4f\,\frac{L}{D_h}\,\frac{\rho\bar w^2}{2}$$

    The fluid enters with a uniform velocity. Its properties are taken at the mean of ``T_in``
    and ``T_out``, with no correction for the viscosity at the wall. ``method`` chooses the
    laminar model: "sqrt_area", or "exact" for finite elements. Numbers may be arrays.

    "exact" marches the developing flow, which takes about 5 s for a new shape and 4 s for each
    new Prandtl number; results are kept for later calls, and turbulent cases need none. For a
    named fluid, whose Pr changes from case to case, it marches at four fixed values a decade
    and interpolates between the two nearest, so a sweep costs little more than one case.

    >>> from correlations import shapes
    >>> water = Fluid(997, 8.9e-4, 0.607, 4181)
    >>> rating = rate_duct(shapes.Square(0.002), 0.2, 0.001, water, 293.15, 333.15)
    >>> rating.regime, round(rating.Re)
    ('laminar', 562)
    """
    if not np.isfinite(require_shape(shape).area):
        raise ValueError(
            "shape must have a finite area, to turn mass_flow into a velocity; "
            "for parallel plates use shapes.Rectangle(width, gap)"
        )
    cryogenic = require_fluid(fluid).cryogenic
    laminar = _METHODS[one_of("method", method, _METHODS)]
    length, mass_flow = positive("length", length), positive("mass_flow", mass_flow)
    T_in = kelvin("T_in", T_in, cryogenic=cryogenic)
    T_wall = kelvin("T_wall", T_wall, cryogenic=cryogenic)
    fluid.check_single_phase(T_in, T_wall)
    D_h, span = shape.hydraulic_diameter, T_wall - T_in

    def transfer(state: Fluid, nusselt: Callable[..., Real]) -> tuple[Real, Real, Real, Real]:
        Re = mass_flow * D_h / (shape.area * state.viscosity)
        Nu = any_regime.nusselt(shape, Re, state.prandtl, length / D_h, laminar=nusselt)
        h = Nu * state.conductivity / D_h
        return Re, Nu, h, h * shape.heated_perimeter * length / (mass_flow * state.heat_capacity)

    def ntu_at(effectiveness: Real, nusselt: Callable[..., Real]) -> Real:
        return transfer(fluid.at(T_in + effectiveness * span / 2), nusselt)[-1]

    nusselt = laminar.nusselt
    if not isinstance(fluid, NamedFluid):
        settled = 0.0
    elif method == "exact":
        nusselt = _between_marches
        cheap, costly = partial(ntu_at, nusselt=ducts.nusselt), partial(ntu_at, nusselt=nusselt)
        settled = quietly(lambda: _guided_fixed_point(costly, cheap))
    else:
        settled = _fixed_point(partial(ntu_at, nusselt=nusselt))
    state = fluid.at(T_in + settled * span / 2)
    Re, Nu, h, ntu = transfer(state, nusselt)
    rise = -np.expm1(-ntu) * span
    f = any_regime.friction(shape, Re, length / D_h, laminar=laminar.fRe)
    velocity = mass_flow / (state.density * shape.area)
    pressure_drop = 2 * f * length / D_h * state.density * velocity**2
    if isinstance(fluid, NamedFluid):
        in_gas = np.where(state.density < _DENSEST_GAS, pressure_drop, 0)
        check_ranges(pressure_drop_over_gas_pressure=in_gas / fluid.pressure)

    numbers = {
        "Re": Re,
        "Pr": state.prandtl,
        "f": f,
        "Nu": Nu,
        "velocity": velocity,
        "pressure_drop": pressure_drop,
        "h": h,
        "ntu": ntu,
        "T_out": T_in + rise,
        "T_mean": T_in + rise / 2,
        "heat_rate": mass_flow * state.heat_capacity * rise,
    }
    cases = dict(zip(numbers, np.broadcast_arrays(*numbers.values()), strict=True))
    return DuctRating(
        **{name: float_or_array(value.copy()) for name, value in cases.items()},
        properties=state,
        regime=any_regime.regime(cases["Re"]),
        model=_describe(cases["Re"], laminar),
    )


def _fixed_point(ntu: Callable[[Real], Real], factor: Real = 1.0) -> Real:
    """The effectiveness that reproduces itself, when NTU is ``factor * ntu(effectiveness)``."""
    return quietly(lambda: _root(lambda guess: -np.expm1(-factor * ntu(guess)) - guess))


def _guided_fixed_point(costly: Callable[[Real], Real], cheap: Callable[[Real], Real]) -> Real:
    """The fixed point of ``costly``, which is asked only about points near the answer.

    The search is made with ``cheap`` times a factor that ``costly`` corrects after each search.
    """
    factor = 1.0
    for _ in range(_MAX_CORRECTIONS):
        settled = _fixed_point(cheap, factor)
        previous, factor = factor, costly(settled) / cheap(settled)
        if np.all(abs(factor / previous - 1) < _CORRECTION_TOLERANCE):
            return settled
    # In the transition a small change of factor can move the answer a long way.
    return _fixed_point(costly)


def _root(residual: Callable[[Real], Real]) -> Real:
    """A root between 0 and 1 for every element, by the Illinois form of false position.

    Plain substitution would oscillate where cooling an oil moves it across the transition.
    """
    old, new = np.array(0.0), np.array(1.0)
    at_old, at_new = residual(old), residual(new)
    for _ in range(_MAX_ITERATIONS):
        done = np.minimum(abs(at_new), abs(new - old)) < _EFFECTIVENESS_TOLERANCE
        if done.all():
            return new
        trial = np.where(done, new, new - at_new * (new - old) / np.where(done, 1, at_new - at_old))
        at_trial = residual(trial)
        crossed = at_trial * at_new < 0
        old, at_old = np.where(crossed, new, old), np.where(crossed, at_new, at_old / 2)
        new, at_new = trial, at_trial
    raise RuntimeError("the mean temperature did not converge; rate the duct in shorter lengths")


def _describe(Re: Array, laminar: _Laminar) -> str:
    low, high = any_regime.LAMINAR_UP_TO, any_regime.TURBULENT_FROM
    used = {
        f"laminar: {laminar.description}": Re < high,
        f"transitional: a straight line from Re = {low:g} to {high:g}": (Re > low) & (Re < high),
        "turbulent: Kármán-Nikuradse and Gnielinski": Re > low,
    }
    return "; ".join(text for text, cases in used.items() if cases.any())
