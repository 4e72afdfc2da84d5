"""The methods of Agostini et al. (2004) for a liquid in electrically heated mini-channels.

Units are SI and temperatures kelvin. Friction factors are Fanning's, on the hydraulic diameter.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from correlations import tables
from correlations.arguments import (
    Array,
    Real,
    between,
    finite,
    float_or_array,
    non_negative,
    one_of,
    positive,
    positive_number,
    whole_number,
)
from correlations.declarations import check_ranges, correlation, out_of_range
from correlations.experiments.studies.axial_conduction import log_mean
from correlations.properties import AnyFluid, kelvin, require_fluid

GRAVITY = 9.80665
THERMOCOUPLE_INSET = 0.06
"""The distance from each electrode to its wall thermocouple in the paper, in metres."""
_LAMINAR_BELOW, _TURBULENT_ABOVE = 1800, 2000


@dataclass(frozen=True)
class Tube:
    """Equal rectangular channels in parallel; ``length`` lies between the pressure taps.

    ``stated_diameter`` replaces the hydraulic diameter of the sides, but not their area.
    """

    width: float
    height: float
    channels: int
    length: float
    heated_length: float
    stated_diameter: float | None = None

    def __post_init__(self) -> None:
        for name in ("width", "height", "length", "heated_length"):
            object.__setattr__(self, name, positive_number(name, getattr(self, name)))
        between("heated_length", self.heated_length, 0, self.length)
        object.__setattr__(self, "channels", whole_number("channels", self.channels, 1))
        if self.stated_diameter is not None:
            diameter = positive_number("stated_diameter", self.stated_diameter)
            object.__setattr__(self, "stated_diameter", diameter)

    @property
    def hydraulic_diameter(self) -> float:
        return self.stated_diameter or 2 * self.width * self.height / (self.width + self.height)

    @property
    def flow_area(self) -> float:
        return self.channels * self.width * self.height

    @property
    def heated_area(self) -> float:
        return 2 * self.channels * (self.width + self.height) * self.heated_length


def measured_tube(number: int, *, stated_diameter: bool = False) -> Tube:
    """Tube 1 or 2 of the paper, with the hydraulic diameter of its sides or the stated one.

    >>> round(measured_tube(2).hydraulic_diameter * 1e3, 3)
    0.725
    """
    index = int(one_of("number", number, (1, 2))) - 1
    row = tables.load("agostini_1").rows()[index]
    diameter = row["Dh_mm"] / 1e3
    return Tube(
        width=row["width_mm"] / 1e3,
        height=row["height_mm"] / 1e3,
        channels=int(row["channels"]),
        length=row["length_mm"] / 1e3,
        heated_length=float(tables.load("agostini_6")["heated_length"][index]) * diameter,
        stated_diameter=diameter if stated_diameter else None,
    )


def apparent_friction(
    tube: Tube, mass_flow: ArrayLike, pressure_drop: ArrayLike, density: ArrayLike, *, rise: float
) -> Real:
    """f + ξ D_h/(4 Δz), a quarter of Eq. 5: friction with the singular losses still in it.

    ``pressure_drop`` is inlet minus outlet static pressure, and ``rise`` the height of the outlet
    above the inlet. Pass 0 if the gauge's own liquid-filled lines cancel the head.
    """
    flux = positive("mass_flow", mass_flow) / tube.flow_area
    density = positive("density", density)
    head = density * GRAVITY * between("rise", rise, -tube.length, tube.length)
    loss = positive(
        "pressure_drop less the head of the rise", finite("pressure_drop", pressure_drop) - head
    )
    return float_or_array(density * tube.hydraulic_diameter * loss / (2 * flux**2 * tube.length))


class SingularLossFit(NamedTuple):
    """4f = constant/Re^exponent and the loss coefficient ξ, with standard uncertainties."""

    constant: float
    xi: float
    constant_error: float
    xi_error: float
    correlation: float
    """Between the errors of the two; near −1 when the runs cannot tell them apart."""


def fit_singular_loss(
    tube: Tube, Re: ArrayLike, f_apparent: ArrayLike, error: ArrayLike, *, exponent: float
) -> SingularLossFit:
    """Fit 4 f_apparent = constant/Re^exponent + ξ D_h/Δz by weighted least squares.

    ``exponent`` is 1 for laminar runs and 0.25 for turbulent ones. ``error`` is each run's
    independent standard uncertainty in ``f_apparent``. Leave out errors that all runs share,
    such as the channels' size: they do not average away.
    """
    Re, f, error = positive("Re", Re), positive("f_apparent", f_apparent), positive("error", error)
    if Re.ndim != 1 or f.shape != Re.shape or error.shape not in ((), Re.shape):
        raise ValueError("Re, f_apparent and error must be lists with one value for each run")
    law = Re ** -positive_number("exponent", exponent)
    terms = np.column_stack([law, np.full_like(law, tube.hydraulic_diameter / tube.length)])
    weighted = terms / (4 * error.reshape(-1, 1))
    if Re.size < 2 or np.linalg.matrix_rank(weighted) < 2:
        raise ValueError("Re must hold at least two different values")
    inverse = np.linalg.pinv(weighted)
    constant, xi = inverse @ (f / error)
    covariance = inverse @ inverse.T
    errors = np.sqrt(np.diag(covariance))
    return SingularLossFit(*map(float, (constant, xi, *errors, covariance[0, 1] / errors.prod())))


@correlation(
    source="agostini2004",
    equation="Table 5, with D_h/Δz restored",
    ranges={"Re (tube 1)": (200, 3500), "Re (tube 2)": (400, 11000)},
    accuracy="±15 % for tube 1 and ±7 % for tube 2; the ranges are inferred from the mass fluxes",
)
def fitted_friction(number: int, Re: ArrayLike) -> Real:
    r"""The apparent Fanning friction factor fitted to tube 1 or 2, on its stated diameter.

    $$4f_\mathrm{app} = C\,\mathrm{Re}^{-n} + \xi D_h/\Delta z$$

    Neither fit covers 1800 < Re < 2000, where this joins them by a straight line and warns.

    >>> round(4 * fitted_friction(1, 1000), 4)
    0.0825
    """
    tube, Re = measured_tube(number, stated_diameter=True), positive("Re", Re)
    check_ranges(**{f"Re (tube {int(number)})": Re})
    if np.any((Re > _LAMINAR_BELOW) & (Re < _TURBULENT_ABOVE)):
        out_of_range(f"Re from {_LAMINAR_BELOW} to {_TURBULENT_ABOVE} lies between the two fits")
    rows = {row["regime"]: row for row in tables.load("agostini_5").rows() if row["tube"] == number}

    def fit(regime: str, Re: Array) -> Array:
        row = rows[regime]
        singular = np.nan_to_num(row["xi"]) * tube.hydraulic_diameter / tube.length
        return (row["constant"] / Re ** row["exponent"] + singular) / 4

    share = np.interp(Re, [_LAMINAR_BELOW, _TURBULENT_ABOVE], [0, 1])
    laminar = fit("laminar", np.minimum(Re, _LAMINAR_BELOW))
    return (1 - share) * laminar + share * fit("turbulent", np.maximum(Re, _TURBULENT_ABOVE))


def size_sensitivity(tube: Tube, quantity: str) -> tuple[float, float]:
    """The per cent change in a reduced quantity for 1 % in the width, and for 1 % in the height.

    ``quantity`` is "D_h", "Re", "f", "fRe" or "Nu". The readings are held fixed, and the hydraulic
    diameter follows the sides.

    >>> size_sensitivity(Tube(1e-3, 1e-3, 10, 1.0, 0.5), "f")
    (2.5, 2.5)
    """
    powers = {"D_h": (1, -1), "Re": (0, -1), "f": (3, -1), "fRe": (3, -2), "Nu": (1, -2)}
    of_area, of_perimeter = powers[one_of("quantity", quantity, powers)]
    share = tube.width / (tube.width + tube.height)
    return of_area + of_perimeter * share, of_area + of_perimeter * (1 - share)


def fit_loss_coefficient(
    tube: Tube, power: ArrayLike, absorbed: ArrayLike, wall_excess: ArrayLike
) -> float:
    """α_atm of Eq. 12, in W/(m² K) of heated area, by least squares on the runs' power balances.

    ``absorbed`` is the fluid's gain in enthalpy in W, and ``wall_excess`` the mean wall temperature
    less the room's. Noise can make the result negative when the true loss is negligible.
    """
    lost, excess = np.broadcast_arrays(
        positive("power", power) - finite("absorbed", absorbed), finite("wall_excess", wall_excess)
    )
    if not excess.any():
        raise ValueError("wall_excess must differ from zero in at least one run")
    return float(np.sum(lost * excess) / np.sum(excess**2) / tube.heated_area)


class Heating(NamedTuple):
    """A reduced run: the global Nu and h, Re and Pr at the mean temperature, and the net flux."""

    Nu: Real
    h: Real
    Re: Real
    Pr: Real
    heat_flux: Real
    T_out: Real


def _warmed(fluid: AnyFluid, T_in: Array, enthalpy_gain: Array) -> Array:
    """Eq. 13 by substitution, with Simpson's rule for the mean heat capacity."""
    T = T_in
    for _ in range(50):
        first, middle, last = (fluid.at(t).heat_capacity for t in (T_in, (T_in + T) / 2, T))
        T, previous = T_in + 6 * enthalpy_gain / (first + 4 * middle + last), T
        fluid.check_single_phase(T_in, T)
        if np.allclose(T, previous, rtol=0, atol=1e-7):
            return T
    raise ValueError("power must be low enough for the fluid's heat capacity to vary smoothly")


def reduce_heating(
    tube: Tube,
    fluid: AnyFluid,
    *,
    mass_flow: ArrayLike,
    power: ArrayLike,
    T_in: ArrayLike,
    T_wall_first: ArrayLike,
    T_wall_last: ArrayLike,
    T_ambient: ArrayLike | None = None,
    loss_coefficient: ArrayLike = 0.0,
    inset: float = THERMOCOUPLE_INSET,
) -> Heating:
    """The global Nusselt number of Eqs. 12 to 15, corrected for heat lost to the room.

    The two wall thermocouples lie ``inset`` metres inside the heated length. The wall temperature
    is taken as linear through them, and each is compared with the fluid at its own position.
    """
    fluid, L = require_fluid(fluid), tube.heated_length
    mass_flow, power = positive("mass_flow", mass_flow), positive("power", power)
    T_in = kelvin("T_in", T_in)
    first, last = kelvin("T_wall_first", T_wall_first), kelvin("T_wall_last", T_wall_last)
    conductance = non_negative("loss_coefficient", loss_coefficient) * tube.heated_area
    if T_ambient is None and conductance.any():
        raise ValueError("T_ambient must be given with a loss_coefficient")
    room = T_in if T_ambient is None else kelvin("T_ambient", T_ambient)
    x = between("inset", inset, 0, L / 2, include_high=False) / L
    fluid.check_single_phase(T_in, first, last)

    def absorbed(up_to: Real) -> Array:
        mean_wall = first + (last - first) * (up_to / 2 - x) / (1 - 2 * x)
        return up_to * (power - conductance * (mean_wall - room))

    heat_flux = positive("power less the heat lost", absorbed(1)) / tube.heated_area
    T_first, T_last, T_out = (_warmed(fluid, T_in, absorbed(p) / mass_flow) for p in (x, 1 - x, 1))
    h = heat_flux / log_mean(
        positive("T_wall_first less the fluid's temperature there", first - T_first),
        positive("T_wall_last less the fluid's temperature there", last - T_last),
    )
    conductivity = (fluid.at(T_in).conductivity + fluid.at(T_out).conductivity) / 2
    mean, diameter = fluid.at((T_in + T_out) / 2), tube.hydraulic_diameter
    Re = mass_flow * diameter / (tube.flow_area * mean.viscosity)
    results = h * diameter / conductivity, h, Re, mean.prandtl, heat_flux, T_out
    return Heating(*map(float_or_array, results))


@correlation(
    source="agostini2004",
    equation="Section 5.2 (Taine and Petit, 1989)",
    ranges={"Re": (0, _TURBULENT_ABOVE), "Pr": (0.7, math.inf)},
    accuracy="a circular tube's value; a square channel needs about 30 % more",
)
def thermal_entry_length(Re: ArrayLike, Pr: ArrayLike) -> Real:
    r"""The laminar thermal entry length at uniform flux, in hydraulic diameters.

    $$L_{th}/D_h = 0.0431\,\mathrm{Re}\,\mathrm{Pr}$$

    >>> round(thermal_entry_length(1500, 3.8))
    246
    """
    Re, Pr = positive("Re", Re), positive("Pr", Pr)
    check_ranges(Re=Re, Pr=Pr)
    return 0.0431 * Re * Pr
