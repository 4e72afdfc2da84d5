"""A fluid's properties and enthalpy at one pressure, tabulated so that a rating can ask often."""

import math
from dataclasses import astuple, dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from correlations.arguments import Array, Real
from correlations.declarations import quietly
from correlations.fluid_data import OUTPUTS, constant
from correlations.properties import AnyFluid, NamedFluid

# Blocks start at fixed temperatures, so that a result never depends on what was asked before.
_BLOCKS_AN_OCTAVE = 4
_RTOL = 1e-5
_REFINEMENTS = 12
_SUBDIVISIONS = 12  # of each interval of the spline, so that straight lines are as good
_WIDEST_GAP = 0.015  # of the temperature
_FAR = 1e6  # K
_DENSEST_GAS = 200.0  # kg/m³; it stands for the critical density of a fluid that states none
# How hard each property's change makes a stream to follow: c_p bends the temperature itself.
_WEIGHTS = (1, 1, 1, 8)


@dataclass(frozen=True, eq=False)
class Isobar:
    """Columns against ``T``. Beyond the fluid's range they keep their last values."""

    T: Array
    density: Array
    viscosity: Array
    conductivity: Array
    heat_capacity: Array
    enthalpy: Array
    variation: Array
    """The running sum of every change in the properties' logarithms."""
    gas_share: Array
    """1 for a gas and 0 for a liquid. Near the critical density it passes from one to the other."""

    def at(self, column: str, T: Real) -> Real:
        return np.interp(T, self.T, getattr(self, column))


def _logarithms(fluid: AnyFluid, T: Array) -> Array:
    def properties(T: Real) -> Array:
        return np.stack(np.broadcast_arrays(T, *astuple(fluid.at(T)))[1:], axis=-1)

    def beside_any_gap(T: float) -> Array:
        try:
            return properties(T)
        except ValueError:
            # CoolProp has narrow gaps, as in helium's conductivity, which a straight line can span.
            if not isinstance(fluid, NamedFluid):
                raise
            spanned = (properties(T * (1 - _WIDEST_GAP)) + properties(T * (1 + _WIDEST_GAP))) / 2
            known = [
                constant(fluid.name, output, "T", T, "P", fluid.pressure) for output in OUTPUTS
            ]
            return np.where(np.isfinite(known), known, spanned)

    def found() -> Array:
        try:
            return properties(T)
        except (TypeError, ValueError):  # or the reader's own fluid takes no arrays
            return np.array([beside_any_gap(each) for each in T.tolist()])

    return np.log(quietly(found))


def _tabulated(fluid: AnyFluid, low: float, high: float) -> Array:
    """Rows of T and the four properties, closer together wherever a spline would miss."""
    from scipy.interpolate import CubicSpline

    T = np.linspace(low, high, 9)
    logs, doubtful = _logarithms(fluid, T), np.ones(8, dtype=bool)
    for _ in range(_REFINEMENTS):
        places = np.flatnonzero(doubtful) + 1
        middles = (T[places - 1] + T[places]) / 2
        found = _logarithms(fluid, middles)
        doubtful[doubtful] = abs(CubicSpline(T, logs)(middles) - found).max(axis=1) > _RTOL
        T, logs = np.insert(T, places, middles), np.insert(logs, places, found, axis=0)
        doubtful = np.insert(doubtful, places, doubtful[places - 1])
        if not doubtful.any():
            break
    steps = np.arange((len(T) - 1) * _SUBDIVISIONS + 1) / _SUBDIVISIONS
    fine = np.interp(steps, np.arange(len(T)), T)
    return np.column_stack([fine, np.exp(CubicSpline(T, logs)(fine))])


_block = lru_cache(maxsize=256)(_tabulated)


def _blocks(fluid: AnyFluid, span: tuple[float, float], limits: tuple[float, float]) -> list[Array]:
    """Tables that cover ``span``, and go beyond it only within the ``limits`` of one phase."""
    low, high = np.clip(np.add(span, (-1e-3, 1e-3)), *limits)
    if type(fluid) is NamedFluid:
        first, last = (_BLOCKS_AN_OCTAVE * math.log2(T) for T in (low, high))
        powers = np.arange(math.floor(first), math.ceil(last) + 1) / _BLOCKS_AN_OCTAVE
        edges = np.unique(np.clip(2**powers, *limits)).tolist()
        try:
            return [_block(fluid, *ends) for ends in pairwise(edges)]
        except ValueError:  # CoolProp can fail inside its own limits, perhaps beyond the span
            pass
    return [_tabulated(fluid, low, high)]


def isobar(fluid: AnyFluid, spans: dict[tuple[float, float], tuple[float, float]]) -> Isobar:
    """The table that covers a span of temperature in each phase, keyed by that phase's limits."""
    blocks = [block for limits in sorted(spans) for block in _blocks(fluid, spans[limits], limits)]
    rows = np.vstack([blocks[0][:1], *blocks, blocks[-1][-1:]])
    rows[[0, -1], 0] += -_FAR, _FAR
    T, density, viscosity, conductivity, heat_capacity = np.ascontiguousarray(rows.T)
    rises = np.diff(T) * (heat_capacity[1:] + heat_capacity[:-1]) / 2
    enthalpy = np.concatenate([[-rises[0], 0], np.cumsum(rises[1:])])
    variation = np.append(0, np.cumsum(abs(np.diff(np.log(rows[:, 1:]), axis=0)) @ _WEIGHTS))
    critical = getattr(fluid, "critical_density", _DENSEST_GAS)
    gas_share = np.nan_to_num(np.clip(1.5 - density / critical, 0, 1))
    return Isobar(
        T, density, viscosity, conductivity, heat_capacity, enthalpy, variation, gas_share
    )
