"""Rating a plate-fin core: two streams, each in its own surface."""

from dataclasses import dataclass, replace

import numpy as np

from correlations.arguments import Real, common_shape, float_or_array, one_of
from correlations.declarations import check_ranges, correlation, quietly
from correlations.design import guards
from correlations.design.core_segments import Exchange, Exchanger, exchange_of, profile_of
from correlations.design.results import AlongTheFlow, Deferred, Summarised, spread, summary
from correlations.design.stack import Core, Side, core_pressure_drop, layer_efficiency
from correlations.design.stream import Stream
from correlations.design.sweeps import in_batches
from correlations.design.two_streams import SIDES, effectiveness

__all__ = [
    "Core",
    "CoreRating",
    "SideRating",
    "Stream",
    "check_problem",
    "core_pressure_drop",
    "layer_efficiency",
    "rate_at",
    "rate_core",
]


@dataclass(frozen=True)
class SideRating(AlongTheFlow):
    """What happens to one stream, in SI units. Re and Pr are at its mean temperature."""

    T_out: Real
    pressure_drop: Real
    pumping_power: Real
    Re: Real
    Pr: Real
    h: Real
    """The mean over the core's length."""
    surface_efficiency: Real
    resistance: Real
    """1/(η_o h A), in K/W."""
    capacity_rate: Real
    """ṁΔh/ΔT, from inlet to outlet."""

    def _rows(self) -> dict[str, str]:
        return {
            "outlet": spread(self.T_out, unit="K"),
            "wall": spread(self.T_wall_min, self.T_wall_max, unit="K"),
            "pressure drop": spread(self.pressure_drop, unit="Pa"),
            "Re": spread(self.Re),
            "Pr": spread(self.Pr),
            "h": spread(self.h, unit="W/(m² K)"),
            "surface efficiency": spread(self.surface_efficiency),
        }

    def __str__(self) -> str:
        return summary("One side of a core", self.T_out, list(self._rows().items()))


@dataclass(frozen=True)
class CoreRating(Summarised):
    """What a core does with two streams, in SI units. Print it for a summary."""

    core: Core
    heat_rate: Real
    UA: Real
    """The two sides' mean resistances and the plates', in series."""
    NTU: Real
    C_r: Real
    effectiveness: Real
    """The heat rate over that of an endless core in counter flow."""
    hot: SideRating
    cold: SideRating

    def __str__(self) -> str:
        core, hot, cold = self.core, self.hot._rows(), self.cold._rows()
        size = f"{spread(core.length, unit='m')} long, {spread(core.width, unit='m')} wide"
        rows: list[tuple[str, ...]] = [
            ("size", f"{size}, {spread(core.layers)} layers a stream"),
            ("heat rate", spread(self.heat_rate, unit="W")),
            ("effectiveness", spread(self.effectiveness)),
            ("UA", f"{spread(self.UA, unit='W/K')}; NTU {spread(self.NTU)}"),
            ("", "hot", "cold"),
            *((name, hot[name], cold[name]) for name in hot),
        ]
        return summary(f"Core in {core.flow} flow", self.heat_rate, rows)


def _rate_side(core: Core, name: str, stream: Stream, T_out: Real) -> SideRating:
    side = Side(core, name, stream.mass_flow)
    temperatures = stream.T_in, (stream.T_in + T_out) / 2, T_out
    inlet, mean, outlet = map(stream.fluid.at, temperatures)
    h, pressure_drop = side.h(mean), side.pressure_drop(side.f(mean), inlet, outlet)
    return SideRating(
        T_out=float_or_array(T_out),
        pressure_drop=pressure_drop,
        pumping_power=pressure_drop * stream.mass_flow / mean.density,
        Re=side.reynolds(mean),
        Pr=mean.prandtl,
        h=h,
        surface_efficiency=side.efficiency(h),
        resistance=side.resistance(h),
        capacity_rate=stream.mass_flow * mean.heat_capacity,
    )


def _in_series(core: Core, hot: SideRating, cold: SideRating) -> tuple[Real, Real, Real]:
    """UA, NTU and C_r."""
    UA = 1 / (hot.resistance + core.wall_resistance + cold.resistance)
    rates = hot.capacity_rate, cold.capacity_rate
    C_min, C_max = float_or_array(np.minimum(*rates)), float_or_array(np.maximum(*rates))
    return UA, UA / C_min, C_min / C_max


def rate_at(core: Core, hot: Stream, cold: Stream, T_hot_out: Real, T_cold_out: Real) -> CoreRating:
    """One pass of ε-NTU, with the properties that these outlet temperatures imply."""
    sides = _rate_side(core, "hot", hot, T_hot_out), _rate_side(core, "cold", cold, T_cold_out)
    UA, NTU, C_r = _in_series(core, *sides)
    share = effectiveness(NTU, C_r, flow=core.flow)
    return CoreRating(core, share * UA / NTU * (hot.T_in - cold.T_in), UA, NTU, C_r, share, *sides)


def check_problem(core: Core, hot: Stream, cold: Stream) -> None:
    """Refuse arguments that are not a core, a hot stream and a cold one."""
    for name, value, kind in (("core", core, Core), ("hot", hot, Stream), ("cold", cold, Stream)):
        if not isinstance(value, kind):
            raise ValueError(f"{name} must be a design.{kind.__name__}; got {value!r:.60}")
    common_shape(**{"hot.T_in": hot.T_in, "cold.T_in": cold.T_in})
    if np.any(hot.T_in < cold.T_in):
        raise ValueError("hot.T_in must be at least cold.T_in; are the two streams swapped?")


def _with_constant_properties(core: Core, hot: Stream, cold: Stream) -> CoreRating:
    rating = rate_at(core, hot, cold, hot.T_in, cold.T_in)
    T_hot = hot.T_in, hot.T_in - rating.heat_rate / rating.hot.capacity_rate
    T_cold = cold.T_in, cold.T_in + rating.heat_rate / rating.cold.capacity_rate
    ends = list(zip(T_hot, T_cold[::-1] if core.flow == "counter" else T_cold, strict=True))

    def finished(side: SideRating, own: int, T_out: Real) -> SideRating:
        share = side.resistance * rating.UA
        walls = [end[own] + share * (end[1 - own] - end[own]) for end in ends]
        coldest, hottest = (float_or_array(pick(*walls)) for pick in (np.minimum, np.maximum))
        return replace(side, T_out=T_out, T_wall_min=coldest, T_wall_max=hottest)

    return replace(
        rating, hot=finished(rating.hot, 0, T_hot[1]), cold=finished(rating.cold, 1, T_cold[1])
    )


def _solve_and_check(exchange: Exchange) -> dict[str, Real]:
    exchanger = Exchanger(exchange)
    heat = quietly(exchanger.heat_rate)
    return exchanger.results(heat) | {"effectiveness": heat / exchanger.most("counter")}


def _in_segments(exchange: Exchange) -> CoreRating:
    found = in_batches(_solve_and_check, exchange, exchange.segments)
    sides = [
        SideRating(**{k.partition(".")[2]: v for k, v in found.items() if k.startswith(f"{name}.")})
        for name in SIDES
    ]
    groups = _in_series(exchange.core, *sides)
    return CoreRating(exchange.core, found["heat_rate"], *groups, found["effectiveness"], *sides)


@correlation(
    source="muzychka1999",
    equation="5.9, 5.19 and 5.24 to 5.26, applied to each segment",
    ranges={**guards.RANGES, "core_width_over_hydraulic_diameter": (1.0, np.inf)},
    accuracy="that of its surfaces; the segments add less than 0.2 %. The ranges are ours",
)
def rate_core(core: Core, hot: Stream, cold: Stream, *, wall_correction: bool = True) -> CoreRating:
    """The heat rate, outlet temperatures and pressure drops of a plate-fin core.

    The two films and the plates are resistances in series. With constant properties, ε-NTU gives
    the heat rate. Otherwise the core is rated in segments, each with its own properties: the heat
    rate is each stream's change in enthalpy, and the streams never cross, even inside the core.

    j and f are corrected for the wall's temperature by ``ducts.wall_properties``, unless
    ``wall_correction`` is False or the surface says that it ``includes_wall_effect``. A stream
    that would boil, condense or freeze, if only at the wall, raises ``ValueError``. The surfaces'
    ranges are checked at the mean temperatures, as their data were reduced.

    >>> from correlations import properties, surfaces
    >>> fin = surfaces.OffsetStripFin(1.5e-3, 2.5e-3, 3e-3, 2e-4)
    >>> core = Core(hot_surface=fin, cold_surface=fin, length=0.2, width=0.06, layers=5,
    ...             plate_thickness=5e-4, conductivity=180)
    >>> water = properties.Fluid(980, 4e-4, 0.66, 4190)
    >>> rating = rate_core(core, Stream(water, 0.1, 360), Stream(water, 0.2, 320))
    >>> round((360 - rating.hot.T_out) / (rating.cold.T_out - 320), 6)
    2.0
    """
    exchange = checked_exchange(core, hot, cold, wall_correction)
    if exchange.hot.table is None and exchange.cold.table is None:
        rating = _with_constant_properties(core, hot, cold)
    else:
        rating = _in_segments(exchange)
    sides = {}
    for name in SIDES:
        stream, side, who = getattr(exchange, name), getattr(rating, name), f"the {name} stream"
        guards.check_phase(stream, who, "bulk", side.T_out)
        guards.check_phase(stream, who, "wall", side.T_wall_min, side.T_wall_max)
        layers = Side(core, name, stream.mass_flow)
        guards.check_pressure(stream, who, side.T_out, layers.G, side.pressure_drop)
        check_ranges(core_width_over_hydraulic_diameter=core.width / layers.diameter)
        along = Deferred(profile_of, exchange, name)
        sides[name] = replace(side, _along=along)
    return replace(rating, **sides)


def checked_exchange(core: Core, hot: Stream, cold: Stream, wall_correction: bool) -> Exchange:
    """The problem, ready to be solved in segments."""
    check_problem(core, hot, cold)
    return exchange_of(core, hot, cold, one_of("wall_correction", wall_correction, (True, False)))
