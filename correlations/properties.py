"""Fluids: constant properties, the thesis's oil and coolant, and whatever CoolProp knows.

Every fluid offers ``at(T)``, which gives a :class:`Fluid`, and ``check_single_phase``.
"""

import contextlib
import math
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any, ClassVar, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from correlations import fluid_data
from correlations.arguments import Array, Real, finite, float_or_array, positive, positive_number
from correlations.declarations import check_ranges, correlation
from correlations.fluid_data import constant, coolprop

ZERO_CELSIUS = 273.15
ATMOSPHERE = fluid_data.ATMOSPHERE

COLDEST = 200.0  # K; a smaller number is far more often a temperature in °C
_GLYCOL_FREEZES = 237.2  # K; CoolProp's INCOMP::MEG-50%
_TABLE_RTOL = 1e-5
_QUADRATURE_RTOL = 1e-4


def kelvin(name: str, T: ArrayLike, *, cryogenic: bool = False) -> Array:
    """``T`` as an array of absolute temperatures.

    A value below 200 is taken for °C and refused, unless ``cryogenic`` is set.

    >>> kelvin("T_in", 20)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    ValueError: T_in must be in kelvin, and at least 200; got 20, which looks like °C: add 273...
    """
    array = finite(name, T)
    if array.size and not cryogenic and array.min() < COLDEST:
        raise ValueError(
            f"{name} must be in kelvin, and at least {COLDEST:g}; got {array.min():g}, "
            f"which looks like °C: add {ZERO_CELSIUS}. A fluid that cold needs cryogenic=True"
        )
    return positive(f"{name} (in kelvin)", array)


@dataclass(frozen=True)
class Fluid:
    """Properties in kg/m³, Pa s, W/(m K) and J/(kg K). Each may be an array.

    >>> round(Fluid(997, 8.9e-4, 0.607, 4181).prandtl, 2)
    6.13
    """

    density: Real
    viscosity: Real
    conductivity: Real
    heat_capacity: Real

    cryogenic: ClassVar[bool] = False

    def __post_init__(self) -> None:
        for each in fields(self):
            value = positive(each.name, getattr(self, each.name))
            object.__setattr__(self, each.name, float_or_array(value))

    @property
    def prandtl(self) -> Real:
        """Pr = μ c_p / k."""
        return self.viscosity * self.heat_capacity / self.conductivity

    def at(self, T: ArrayLike) -> "Fluid":
        """The same properties, whatever the temperature."""
        kelvin("T", T)
        return self

    def check_single_phase(self, *temperatures: ArrayLike) -> None:
        """Check only that the temperatures are in kelvin: constant properties have one phase."""
        for T in temperatures:
            kelvin("temperature", T)


@correlation(
    source="muzychka1999",
    equation="5.1 to 5.4",
    ranges={"T": (293.15, 423.15)},
    accuracy="not stated; the range is ours, 20 to 150 °C, and covers Table 1.1",
)
def transmission_oil(T: ArrayLike) -> Fluid:
    r"""Dexron III (type H) automatic transmission oil at ``T`` kelvin.

    $\log_{10}\mu$ is a cubic in $\sqrt{T}$, and $\rho$, $k$ and $c_p$ are quadratics.

    >>> round(transmission_oil(373.15).prandtl)
    102
    """
    T = kelvin("T", T)
    check_ranges(T=T)
    root = np.sqrt(T)
    return Fluid(
        density=1159.7 - 11.0605 * root - 0.359005 * T,
        viscosity=10 ** (198.598 - 29.6011 * root + 1.46836 * T - 0.0245473 * T * root),
        conductivity=0.178947 - 0.00267278 * root - 6.5788e-6 * T,
        heat_capacity=237.467 + 66.7114 * root + 1.73041 * T,
    )


@correlation(
    source="muzychka1999",
    equation="5.5 to 5.8",
    ranges={"T": (273.15, 393.15)},
    accuracy="not stated; within 15 % of CoolProp from 0 to 100 °C. The range is ours: "
    "the fitted viscosity turns upwards at 142 °C",
)
def glycol_50(T: ArrayLike) -> Fluid:
    r"""Equal parts of ethylene glycol and water at ``T`` kelvin.

    $\mu^{1/3}$, $\rho$, $k$ and $c_p$ are quadratics in $\sqrt{T}$.

    >>> round(glycol_50(353.15).density)
    1023
    """
    T = kelvin("T", T)
    check_ranges(T=T)
    root = np.sqrt(T)
    return Fluid(
        density=1416.3 - 22.2397 * root + 0.0703129 * T,
        viscosity=(3.23858 - 0.310287 * root + 0.00761038 * T) ** 3,
        conductivity=-1.12878 + 0.151667 * root - 0.0035556 * T,
        heat_capacity=4302.06 - 186.873 * root + 7.45361 * T,
    )


_FITS = {"transmission_oil": transmission_oil, "glycol_50": glycol_50}


@dataclass(frozen=True)
class NamedFluid:
    """A fluid whose properties follow its temperature, at one pressure. See :func:`fluid`."""

    name: str
    pressure: float = ATMOSPHERE
    cryogenic: bool = field(default=False, kw_only=True)

    def __post_init__(self) -> None:
        object.__setattr__(self, "pressure", positive_number("pressure", self.pressure))
        is_text = isinstance(self.name, str)
        if not is_text or (self.name not in _FITS and math.isnan(constant(self.name, "Tmin"))):
            meant = is_text and fluid_data.likely_spelling(self.name)
            raise ValueError(
                "name must be 'transmission_oil', 'glycol_50' or a fluid that CoolProp knows, such "
                "as 'water', 'air', 'R134a' or 'INCOMP::MEG-30%' (ethylene glycol in water, up to "
                f"60 % by mass); got {self.name!r:.60}"
                + (f". Did you mean {meant!r}?" if meant else "")
            )

    @cached_property
    def _boils_at(self) -> float:
        """For a fluid that is known only as a liquid."""
        if self.name == "glycol_50":
            return fluid_data.glycol_boiling_point(self.pressure, "EG", 0.5)
        if self.name.startswith("INCOMP::"):
            return fluid_data.liquid_boiling_point(self.name, self.pressure)
        return math.inf

    @cached_property
    def temperature_limits(self) -> tuple[float, float]:
        """Where the fluid freezes or its equations start, and where they end or a liquid boils."""
        if self.name in _FITS:
            return (_GLYCOL_FREEZES if self.name == "glycol_50" else 0.0), self._boils_at
        lowest = fluid_data.freezing_point(self.name, self.pressure)
        return lowest, min(constant(self.name, "Tmax"), self._boils_at)

    @property
    def critical_density(self) -> float:
        """In kg/m³; NaN for a fluid that is known only as a liquid."""
        return math.nan if self.name in _FITS else constant(self.name, "rhocrit")

    @cached_property
    def saturation(self) -> tuple[float, float]:
        """The bubble and dew points; NaN where liquid and vapour cannot meet."""
        if self.name in _FITS or self.pressure < constant(self.name, "ptriple"):
            return math.nan, math.nan
        bubble, dew = (constant(self.name, "T", "P", self.pressure, "Q", q) for q in (0, 1))
        return bubble, dew

    def _temperature(self, name: str, value: ArrayLike) -> Array:
        T = kelvin(name, value, cryogenic=self.cryogenic)
        lowest, highest = self.temperature_limits
        if T.size and T.min() < lowest - fluid_data.TRIPLE_POINT_MARGIN:
            raise ValueError(
                f"{name} must be at least {lowest:.2f} K, below which {self.name} freezes (a "
                f"change of phase) or has no data; got {T.min():g}. If that is in °C, add 273.15"
            )
        if T.size and T.max() > highest:
            reason = "boils (a change of phase)" if highest == self._boils_at else "has no data"
            raise ValueError(
                f"{name} must be at most {highest:.1f} K, above which {self.name} at "
                f"{self.pressure:g} Pa {reason}; got {T.max():g}"
            )
        return np.maximum(T, lowest)

    def check_single_phase(self, *temperatures: ArrayLike) -> None:
        """Raise ``ValueError`` if one stream that meets all these temperatures changes phase.

        Arrays broadcast, and each element is a stream of its own.
        """
        checked = [self._temperature("temperature", T) for T in temperatures]
        if not checked:
            return
        together = np.array(np.broadcast_arrays(*checked))
        coldest, hottest = together.min(axis=0), together.max(axis=0)
        bubble, dew = self.saturation
        if (crossing := (coldest <= dew) & (hottest >= bubble)).any():
            band = " to ".join(dict.fromkeys([f"{bubble:.2f}", f"{dew:.2f}"]))
            raise ValueError(
                f"temperatures must stay on one side of {band} K, where {self.name} boils "
                f"or condenses at a pressure of {self.pressure:g} Pa; got "
                f"{np.extract(crossing, coldest)[0]:g} to {np.extract(crossing, hottest)[0]:g} K. "
                "A change of phase is beyond these single-phase models"
            )

    def at(self, T: ArrayLike) -> Fluid:
        """The properties at ``T`` kelvin, in whichever phase is stable there.

        Long arrays are read from a spline, checked against CoolProp to 1 part in 10⁵.
        """
        T = self._temperature("T", T)
        if self.name in _FITS:
            return _FITS[self.name](T)
        self.check_single_phase(T)
        flat = T.ravel()
        values = np.empty((flat.size, 4))
        liquid = flat < self.saturation[0]
        for phase in (liquid, ~liquid):
            if phase.any():
                values[phase] = self._interpolated(flat[phase])
        return Fluid(*values.T.reshape(4, *T.shape))

    def _interpolated(self, T: Array) -> Array:
        """Properties in one phase, from a table if that needs fewer calls than ``T`` does."""
        coldest, hottest, intervals = T.min(), T.max(), 16
        if hottest - coldest < 1e-9:
            return self._computed(T[:1])
        while 4 * intervals < T.size:
            from scipy.interpolate import CubicSpline

            nodes = np.linspace(coldest, hottest, 2 * intervals + 1)
            logs = np.log(self._computed(nodes))
            midway = CubicSpline(nodes[::2], logs[::2])(nodes[1::2])
            if np.abs(midway - logs[1::2]).max() < _TABLE_RTOL:
                return np.exp(CubicSpline(nodes, logs)(T))
            intervals *= 4
        return self._computed(T)

    def _computed(self, T: Array) -> Array:
        outputs = list(fluid_data.OUTPUTS)
        values = np.full((T.size, 4), math.inf)
        with contextlib.suppress(ValueError):
            values = np.reshape(coolprop(outputs, "T", T, "P", self.pressure, self.name), (-1, 4))
        if (failed := ~np.isfinite(values).all(axis=1)).any():
            # On arrays CoolProp gives no reason, so ask again for one value at a time.
            first, reason = T[failed][0], "no finite value"
            try:
                for output in outputs:
                    coolprop(output, "T", first, "P", self.pressure, self.name)
            except ValueError as error:
                reason = str(error) or reason
            raise ValueError(
                f"CoolProp has no properties of {self.name} at T = {first:g} K and pressure = "
                f"{self.pressure:g} Pa: {reason}"
            )
        return values


AnyFluid: TypeAlias = Fluid | NamedFluid


def fluid(name: str, pressure: float = ATMOSPHERE, *, cryogenic: bool = False) -> NamedFluid:
    """A fluid by name, at an absolute ``pressure`` in Pa.

    "transmission_oil" and "glycol_50" are the thesis's fits. Any other name, such as "water",
    "air" or "R134a", goes to CoolProp, which comes with the ``lab`` extra. Set ``cryogenic``
    to use temperatures below 200 K, which are otherwise taken for °C.

    >>> round(fluid("transmission_oil").at(373.15).density)
    812
    """
    return NamedFluid(name, pressure, cryogenic=cryogenic)


def require_fluid(value: Any, name: str = "fluid") -> AnyFluid:
    """``value`` itself, if it is a fluid."""
    if not isinstance(value, Fluid | NamedFluid):
        raise ValueError(
            f"{name} must be a properties.Fluid(...) or a properties.fluid(name); got {value!r:.60}"
        )
    return value


def mean_heat_capacity(fluid: Any, T_one: ArrayLike, T_other: ArrayLike) -> Real:
    """The change in enthalpy between two temperatures in one phase, over their difference.

    A stream's heat rate is ṁ times this times its change of temperature, however c_p varies.

    >>> round(mean_heat_capacity(fluid("transmission_oil"), 300, 400))
    2090
    """
    cryogenic = getattr(fluid, "cryogenic", False)
    start = kelvin("T_one", T_one, cryogenic=cryogenic)
    span = kelvin("T_other", T_other, cryogenic=cryogenic) - start
    if isinstance(fluid, NamedFluid):
        fluid.check_single_phase(start, start + span)
    points, weights = np.polynomial.legendre.leggauss(3)
    mean = fluid.at(start + span / 2).heat_capacity
    for panels in (1, 4, 16, 64, 256):
        if panels > 4 and isinstance(fluid, NamedFluid) and fluid.name not in _FITS:
            return float_or_array(_from_enthalpy(fluid, start, span, mean))
        previous, places = mean, (np.arange(panels)[:, None] + (1 + points) / 2) / panels
        # Summing the departures leaves a constant c_p as it is, to the last digit.
        mean = previous + sum(
            weight * (fluid.at(start + place * span).heat_capacity - previous)
            for place, weight in zip(
                places.flat, np.tile(weights / 2 / panels, panels), strict=True
            )
        )
        if np.all(abs(mean / previous - 1) < _QUADRATURE_RTOL):
            break
    return float_or_array(mean)


def _from_enthalpy(fluid: NamedFluid, start: Array, span: Array, estimate: Real) -> Array:
    """The mean c_p across a peak too narrow for quadrature, at two calls to CoolProp a point."""
    ends = fluid._temperature("T", np.broadcast_arrays(start, start + span))
    low, high = coolprop("H", "T", ends.ravel(), "P", fluid.pressure, fluid.name).reshape(
        ends.shape
    )
    scale = (
        fluid.at(start).heat_capacity / NamedFluid.at(fluid, start).heat_capacity
    )  # a subclass's
    is_wide = abs(span) > 0.01
    return np.where(is_wide, scale * (high - low) / np.where(is_wide, span, 1), estimate)
