"""One-dimensional flow of a perfect gas along a duct, with friction and heating.

Arguments are in SI, or are Pint quantities in any unit; results are in SI. ``T`` is a total
(stagnation) temperature, ``p`` an absolute static pressure, and the default gas is air.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from correlations.arguments import (
    Array,
    Real,
    between,
    float_or_array,
    non_negative,
    positive,
    single,
)
from correlations.properties import kelvin
from correlations.quantities import plain


def measured(name: str, value: Any, unit: str) -> Array:
    """A positive reading as an array in ``unit``; temperatures ("K") must be absolute."""
    return (kelvin if unit == "K" else positive)(name, plain(name, value, unit))


@dataclass(frozen=True)
class PerfectGas:
    """A gas with p = ρRt and constant specific heats: R in J/(kg K), and γ = c_p/c_v."""

    gas_constant: float
    gamma: float

    def __post_init__(self) -> None:
        R = measured("gas_constant", self.gas_constant, "J/(kg K)")
        gamma = between("gamma", self.gamma, 1, 2, include_low=False)
        object.__setattr__(self, "gas_constant", single("gas_constant", R))
        object.__setattr__(self, "gamma", single("gamma", gamma))


AIR = PerfectGas(287.04, 1.4)
"""Lee's R = 53.35 ft lbf/(lb °R), and the γ of a diatomic gas."""


@dataclass(frozen=True)
class GasState:
    """The gas at one station, or at several: Pa, K, kg/m³ and the Mach number."""

    pressure: Real
    static_temperature: Real
    density: Real
    mach: Real


def state(mass_flux: ArrayLike, T: ArrayLike, p: ArrayLike, *, gas: PerfectGas = AIR) -> GasState:
    r"""The gas at a tap, from G in kg/(m² s), the total temperature and the static pressure.

    $$t = -a + \sqrt{a^2 + 2aT}, \qquad a = \frac{\gamma}{(\gamma - 1)R}\left(\frac{p}{G}\right)^2$$

    >>> round(state(200, 500, 1e5).static_temperature, 1)
    464.6
    """
    G = measured("mass_flux", mass_flux, "kg/(m^2 s)")
    T, p = measured("T", T, "K"), measured("p", p, "Pa")
    R, gamma = gas.gas_constant, gas.gamma
    a = gamma / ((gamma - 1) * R) * (p / G) ** 2
    # The same root, written so that it keeps its digits in slow flow, where a is huge.
    t = 2 * T / (1 + np.sqrt(1 + 2 * T / a))
    mach = G / p * np.sqrt(R * t / gamma)
    return GasState(*(float_or_array(each) for each in (p, t, p / (R * t), mach)))


def mean_density(inlet: GasState, outlet: GasState) -> Real:
    r"""The density that turns a frictional pressure drop into a friction factor.

    $$\bar\rho = \frac{p_1 + p_2}{R\,(t_1 + t_2)}$$

    It is exact for slow flow, whether that is isothermal or uniformly heated.
    """
    gas_constant = inlet.pressure / (inlet.density * inlet.static_temperature)
    temperatures = inlet.static_temperature + outlet.static_temperature
    return (inlet.pressure + outlet.pressure) / (gas_constant * temperatures)


def friction_drop(mass_flux: ArrayLike, inlet: GasState, outlet: GasState) -> Real:
    r"""The pressure drop in Pa that is left for friction once the gas has been accelerated.

    $$\Delta p_\mathrm{fr} = p_1 - p_2 - G^2\left(\frac{1}{\rho_2} - \frac{1}{\rho_1}\right)$$
    """
    G = measured("mass_flux", mass_flux, "kg/(m^2 s)")
    acceleration = G**2 * (1 / outlet.density - 1 / inlet.density)
    return float_or_array(inlet.pressure - outlet.pressure - acceleration)


def integrate(
    mass_flux: float,
    T_in: float,
    T_out: float,
    *,
    exit_mach: float,
    resistance: float,
    gas: PerfectGas = AIR,
) -> GasState:
    r"""Subsonic flow at 61 evenly spaced stations, with uniform heating and uniform f.

    ``resistance`` is 4fL/D_h. The equation for the Mach number is integrated upstream:

    $$\frac{dM^2}{M^2} = \frac{1 + (\gamma - 1)M^2/2}{1 - M^2}
    \left[(1 + \gamma M^2)\frac{dT}{T} + \gamma M^2\,\frac{4f\,dz}{D_h}\right]$$

    It shares no formula with :func:`state` or :func:`friction_drop`, and so can test them.

    >>> round(float(integrate(100, 300, 300, exit_mach=0.5, resistance=1.0).mach[0]), 3)
    0.414
    """
    from scipy.integrate import solve_ivp

    G = single("mass_flux", measured("mass_flux", mass_flux, "kg/(m^2 s)"))
    T_in = single("T_in", measured("T_in", T_in, "K"))
    T_out = single("T_out", measured("T_out", T_out, "K"))
    if T_out < T_in:
        raise ValueError(f"T_out must be at least T_in, {T_in:g} K; got {T_out:g}")
    subsonic = between("exit_mach", exit_mach, 0, 1, include_low=False, include_high=False)
    exit_mach = single("exit_mach", subsonic)
    resistance = single("resistance", non_negative("resistance", resistance))
    R, gamma, rise = gas.gas_constant, gas.gamma, T_out - T_in

    def slope(x: float, log_square: Array) -> Array:
        square = np.exp(log_square)
        heating = (1 + gamma * square) * rise / (T_in + rise * x)
        friction = gamma * square * resistance
        return (1 + (gamma - 1) / 2 * square) / (1 - square) * (heating + friction)

    x = np.linspace(0, 1, 61)
    start = [2 * math.log(exit_mach)]
    path = solve_ivp(slope, (1, 0), start, "DOP853", t_eval=x[::-1], rtol=1e-12, atol=1e-12)
    if not path.success:
        raise ValueError(f"exit_mach must be further below 1; got {exit_mach!r}")
    mach = np.exp(path.y[0, ::-1] / 2)
    t = (T_in + rise * x) / (1 + (gamma - 1) / 2 * mach**2)
    density = G / (mach * np.sqrt(gamma * R * t))
    return GasState(density * R * t, t, density, mach)
