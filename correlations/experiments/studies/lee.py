"""Lee's study of air in strongly heated square, triangular and rectangular ducts.

Dimensional arguments are in SI, or are Pint quantities in any unit, such as the paper's
degrees Rankine and pounds an hour. Results are in SI, on D_h, with Fanning friction.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from correlations import properties, shapes, tables
from correlations.arguments import Real, float_or_array, one_of, positive, single
from correlations.declarations import check_ranges, correlation, quietly, warns_once
from correlations.ducts.turbulent import karman_nikuradse
from correlations.experiments.studies import gas_flow
from correlations.experiments.studies.gas_flow import measured
from correlations.experiments.studies.wall_conduction import corner_parameter
from correlations.extras import require
from correlations.shapes.base import Shape, require_shape

__all__ = [
    "HeatedDuct",
    "Run",
    "corner_parameter",
    "exit_temperature",
    "friction",
    "nusselt",
    "rate",
    "reduce",
    "section",
]

_INLET = 535 / 1.8  # K; the paper's inlet temperature, 535 °R
_TEMPERATURE_RATIOS = (1.0, 2.3)  # measured from 1.2; at 1 the film method is the ordinary one


@dataclass(frozen=True)
class HeatedDuct:
    """A cross-section, heated all round, with its length and wall thickness in metres."""

    shape: Shape
    length: float
    thickness: float

    def __post_init__(self) -> None:
        shape = require_shape(self.shape)
        if not (
            math.isfinite(shape.area) and math.isclose(shape.heated_perimeter, shape.perimeter)
        ):
            raise ValueError("shape must have a finite area and be heated all round")
        for name in ("length", "thickness"):
            object.__setattr__(self, name, single(name, measured(name, getattr(self, name), "m")))

    @property
    def length_ratio(self) -> float:
        """L/D_h."""
        return self.length / self.shape.hydraulic_diameter


def section(name: str) -> HeatedDuct:
    """The paper's "square", "triangle" or "rectangle".

    The triangle is built from its hydraulic diameter, since its perimeter is misprinted.

    >>> round(section("square").length_ratio, 1)
    53.3
    """
    rows = {row["section"]: row for row in tables.load("lee_sections").rows()}
    row = rows[one_of("name", name, rows)]
    inch = require("pint", extra="lab").Quantity(1.0, "inch").m_as("m")
    perimeter, diameter = row["perimeter_in"] * inch, row["hydraulic_diameter_in"] * inch
    shape = {
        "square": shapes.Square(perimeter / 4),
        "triangle": shapes.EquilateralTriangle(math.sqrt(3) * diameter),
        "rectangle": shapes.Rectangle(5 * perimeter / 12, perimeter / 12),
    }[name]
    return HeatedDuct(shape, 24 * inch, 0.031 * inch)


@correlation(
    source="lee",
    equation="2, and the unnumbered equation before it",
    ranges={"Re": (1e4, 2e5), "Pr": (0.6, 1.1), "length_ratio": (53.0, 60.0)},
    accuracy="the square agrees well and the triangle lies 5 to 15 % lower. The range of Pr is "
    "ours, for air; that of L/D_h spans the paper's ducts and its reference tube",
)
def nusselt(Re: ArrayLike, Pr: ArrayLike, length_ratio: ArrayLike | None = None) -> Real:
    r"""Mean Nusselt number of heated air, with every property at the film temperature.

    $$\mathrm{Nu}_f = 0.034\,\mathrm{Re}_f^{0.8}\,\mathrm{Pr}_f^{0.4}\,(L/D_h)^{-0.1}$$

    ``Re`` is ρ_f w̄ D_h/μ_f: film density, but bulk velocity. Without ``length_ratio`` = L/D_h
    the coefficient is 0.023, the paper's rounded value for its own ducts.

    >>> round(nusselt(1e5, 0.7, 53), 1)
    198.2
    """
    Re, Pr = positive("Re", Re, allow_inf=True), positive("Pr", Pr, allow_inf=True)
    check_ranges(Re=Re, Pr=Pr)
    if length_ratio is None:
        return 0.023 * Re**0.8 * Pr**0.4
    length_ratio = positive("length_ratio", length_ratio)
    check_ranges(length_ratio=length_ratio)
    return 0.034 * Re**0.8 * Pr**0.4 * length_ratio**-0.1


@correlation(
    source="lee",
    equation="3 (corrected) and 4",
    ranges={"Re": (1e4, 3.3e5), "temperature_ratio": _TEMPERATURE_RATIOS},
    accuracy="reasonable for the square; measured f rises with heat flux, and more so in the "
    "triangle and the rectangle",
)
def friction(Re: ArrayLike, temperature_ratio: ArrayLike = 1.0) -> Real:
    r"""Fanning friction factor of heated air on the bulk density, from the film Reynolds number.

    $$f = f_f\,\frac{T_m}{T_f}, \qquad
    \frac{1}{\sqrt{4f_f}} = 2\log_{10}\left(\mathrm{Re}_f\sqrt{4f_f}\right) - 0.8$$

    ``temperature_ratio`` is surface over bulk, T_w/T_m. Left at 1, it gives the paper's f_f.

    >>> round(friction(1e5, 2.0), 5)
    0.003
    """
    Re = positive("Re", Re, allow_inf=True)
    ratio = positive("temperature_ratio", temperature_ratio)
    check_ranges(Re=Re, temperature_ratio=ratio)
    return quietly(lambda: karman_nikuradse(Re)) * 2 / (1 + ratio)


@dataclass(frozen=True)
class Run:
    """A run in SI. ``Re``, ``Pr``, ``Nu`` and ``f`` are the film values that the paper plots."""

    T_out: Real
    T_bulk: Real
    T_film: Real
    heat: Real
    h: Real
    Re: Real
    Pr: Real
    Nu: Real
    f: Real
    p_in: Real
    friction_drop: Real
    exit_mach: Real


def _air(T: ArrayLike) -> properties.Fluid:
    return properties.fluid("air").at(T)


def _heat_transfer(
    duct: HeatedDuct, mass_flow: Real, T_in: Real, T_out: Real, T_surface: Real, conductivity: str
) -> dict[str, Any]:
    """Eq. 1 and the film groups, none of which depends on the pressures."""
    T_bulk = (T_in + T_out) / 2
    T_film = (T_surface + T_bulk) / 2
    film, diameter = _air(T_film), duct.shape.hydraulic_diameter
    k = film.conductivity
    if one_of("conductivity", conductivity, ("square_root", "actual")) == "square_root":
        k = _air(_INLET).conductivity * np.sqrt(T_film / _INLET)
    heat = mass_flow * _air(T_bulk).heat_capacity * (T_out - T_in)
    h = heat / (duct.shape.perimeter * duct.length * (T_surface - T_bulk))
    return {
        "T_out": T_out,
        "T_bulk": T_bulk,
        "T_film": T_film,
        "heat": heat,
        "h": h,
        "Re": mass_flow / duct.shape.area * diameter / film.viscosity * T_bulk / T_film,
        "Pr": film.viscosity * film.heat_capacity / k,
        "Nu": h * diameter / k,
    }


def _require_duct(duct: Any) -> None:
    if not isinstance(duct, HeatedDuct):
        raise ValueError(f"duct must be a HeatedDuct or a section(name); got {duct!r:.60}")


def _require_subsonic(name: str, state: gas_flow.GasState) -> None:
    if np.any(state.mach >= 1):
        raise ValueError(
            f"{name} must be an absolute pressure high enough for subsonic flow; got Mach "
            f"{np.max(state.mach):.3g}. The duct would choke: raise {name} or lower mass_flow"
        )


def exit_temperature(mass_flow: ArrayLike, T_in: ArrayLike, heat: ArrayLike) -> Real:
    r"""Total temperature of the leaving air, from ``heat``: electric power less the loss, in W.

    $$T_2 = T_1 + \frac{EI - Q_l}{\dot m\,c_p(T_m)}$$

    >>> round(exit_temperature(0.001, 300, 101))
    400
    """
    mass_flow, T_in = measured("mass_flow", mass_flow, "kg/s"), measured("T_in", T_in, "K")
    rise = measured("heat", heat, "W") / mass_flow
    T_out = T_in
    for _ in range(12):  # c_p varies so slowly that each pass gains about a digit
        T_out = T_in + rise / _air((T_in + T_out) / 2).heat_capacity
    return float_or_array(T_out)


def reduce(
    duct: HeatedDuct,
    *,
    mass_flow: ArrayLike,
    T_in: ArrayLike,
    T_out: ArrayLike,
    T_surface: ArrayLike,
    p_in: ArrayLike,
    p_out: ArrayLike,
    conductivity: str = "square_root",
) -> Run:
    """Readings to film Re, Nu and f, by the paper's Eqs. 1 and 3. Arrays broadcast.

    Air temperatures are total ones, ``T_surface`` is the mean over the wall, and pressures
    are static and absolute, at the two ends. ``conductivity`` "square_root" is the paper's
    rule for air, k in proportion to √T (here from its true value at 535 °R); "actual" uses
    CoolProp's. A negative ``f`` means that the pressure drop could not even accelerate the air.
    """
    _require_duct(duct)
    flow = measured("mass_flow", mass_flow, "kg/s")
    first, last = measured("T_in", T_in, "K"), measured("T_out", T_out, "K")
    surface = measured("T_surface", T_surface, "K")
    if np.any(last < first):
        raise ValueError("T_out must be at least T_in: the wall heats the air")
    if np.any(surface <= (first + last) / 2):
        raise ValueError("T_surface must be above the mean of T_in and T_out")
    G = flow / duct.shape.area
    inlet = gas_flow.state(G, first, measured("p_in", p_in, "Pa"))
    outlet = gas_flow.state(G, last, measured("p_out", p_out, "Pa"))
    _require_subsonic("p_in", inlet)
    _require_subsonic("p_out", outlet)
    values = _heat_transfer(duct, flow, first, last, surface, conductivity)
    drop = gas_flow.friction_drop(G, inlet, outlet)
    f_bulk = drop * gas_flow.mean_density(inlet, outlet) / (2 * duct.length_ratio * G**2)
    values.update(
        f=f_bulk * values["T_film"] / values["T_bulk"],
        p_in=inlet.pressure,
        friction_drop=drop,
        exit_mach=outlet.mach,
    )
    return Run(**{name: float_or_array(value) for name, value in values.items()})


@warns_once
def rate(
    duct: HeatedDuct,
    *,
    mass_flow: Any,
    T_in: Any,
    T_surface: Any,
    p_out: Any,
    conductivity: str = "square_root",
) -> Run:
    """The run that :func:`nusselt` and :func:`friction` predict: the inverse of :func:`reduce`.

    >>> run = rate(section("square"), mass_flow=0.02, T_in=300, T_surface=700, p_out=2e5)
    >>> round(run.T_out, -1)
    450.0
    """
    from scipy.optimize import brentq

    _require_duct(duct)
    flow = single("mass_flow", measured("mass_flow", mass_flow, "kg/s"))
    first = single("T_in", measured("T_in", T_in, "K"))
    surface = single("T_surface", measured("T_surface", T_surface, "K"))
    p_out = single("p_out", measured("p_out", p_out, "Pa"))
    if surface <= first:
        raise ValueError(f"T_surface must be above T_in, {first:g} K; got {surface:g}")

    def excess_nusselt(last: float) -> float:
        values = _heat_transfer(duct, flow, first, last, surface, conductivity)
        return values["Nu"] - nusselt(values["Re"], values["Pr"], duct.length_ratio)

    # Eq. 1 gives an infinite h once the bulk temperature reaches the surface's.
    hottest = first + 1.999 * (surface - first)
    last = quietly(lambda: brentq(excess_nusselt, first, hottest))
    values = _heat_transfer(duct, flow, first, last, surface, conductivity)
    nusselt(values["Re"], values["Pr"], duct.length_ratio)  # for its range warning
    f_bulk = friction(values["Re"], surface / values["T_bulk"])
    G = flow / duct.shape.area
    outlet = gas_flow.state(G, last, p_out)
    _require_subsonic("p_out", outlet)

    def excess_drop(p_in: float) -> float:
        inlet = gas_flow.state(G, first, p_in)
        needed = 2 * f_bulk * duct.length_ratio * G**2 / gas_flow.mean_density(inlet, outlet)
        return gas_flow.friction_drop(G, inlet, outlet) - needed

    # With the inlet's density taken as infinite and twice the exit's friction, this is too high.
    highest = p_out + G**2 / outlet.density * (1 + 4 * f_bulk * duct.length_ratio)
    p_in = brentq(excess_drop, p_out, highest)
    drop = gas_flow.friction_drop(G, gas_flow.state(G, first, p_in), outlet)
    f_film = f_bulk * values["T_film"] / values["T_bulk"]
    values.update(f=f_film, p_in=p_in, friction_drop=drop, exit_mach=outlet.mach)
    return Run(**{name: float(value) for name, value in values.items()})
