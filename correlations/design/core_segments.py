"""A core in segments of equal heat, each with its own properties and log mean difference.

A heat rate fixes both streams' enthalpies at every node, and so the length that each segment
needs. The rating is the heat rate whose segments just fill the core. That length rises without
limit as the streams meet, at an end or inside, so there is one answer and it respects the pinch.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.special import exprel

from correlations import surfaces
from correlations.arguments import Array, Real
from correlations.declarations import quietly
from correlations.design import guards
from correlations.design.results import PROFILE_POINTS, Profile
from correlations.design.searching import rising_root
from correlations.design.stack import Core, Side
from correlations.design.stream import LocalStream, State, Stream, follow, nodes
from correlations.design.sweeps import Swept, cases_of
from correlations.design.two_streams import SIDES, effectiveness, ntu

_LEAST_SPAN = 1e-3  # K; inlets closer than this are rated this far apart, and the heat scaled
_CLOSEST = 1e-9  # to the greatest heat rate; any length beyond that lies idle at the pinch
_WALL_PASSES = 5  # each gains a digit or more, and a fixed number keeps the result smooth
_PINCH_POINTS = 65


@dataclass(frozen=True, eq=False)
class Exchange(Swept):
    """A core and its two streams."""

    core: Core
    hot: LocalStream
    cold: LocalStream
    segments: Real


def exchange_of(core: Core, hot: Stream, cold: Stream, wall_correction: bool) -> Exchange:
    """Tabulate each stream as far as the other's inlet, and choose the number of segments."""
    streams = []
    for surface, own, other in ((core.hot_surface, hot, cold), (core.cold_surface, cold, hot)):
        is_corrected = wall_correction and not getattr(surface, "includes_wall_effect", False)
        streams.append(follow(own, other.T_in, is_corrected))
    cases_of(core=core, hot=streams[0], cold=streams[1])
    counts = []
    for name, stream, other in zip(SIDES, streams, (cold, hot), strict=True):
        side = Side(core, name, stream.mass_flow)
        is_plain = isinstance(side.surface, surfaces.PlainFin)
        counts.append(stream.segments(other.T_in, side.G * side.diameter if is_plain else None))
    return Exchange(core, streams[0], streams[1], np.maximum(*counts))


class _Film(NamedTuple):
    """One side, at some places along the core. Its resistance is for the whole core's area."""

    T: Real
    state: State
    h: Real
    resistance: Real
    T_wall: Real


class Exchanger:
    """The solution of one :class:`Exchange`. Arrays run along the core, then over the cases."""

    def __init__(self, exchange: Exchange) -> None:
        self.core, self.cold = exchange.core, exchange.cold
        span = exchange.hot.T_in - self.cold.T_in
        self.scale = np.minimum(span / _LEAST_SPAN, 1)
        self.span = np.maximum(span, _LEAST_SPAN)
        self.given_hot = exchange.hot
        self.hot = replace(exchange.hot, T_in=exchange.hot.T_in + (self.span - span))
        self.streams = self.hot, self.cold
        self.sides = [Side(self.core, name, getattr(exchange, name).mass_flow) for name in SIDES]
        self.cases = cases_of(exchange=exchange)
        self.nodes = nodes(exchange.segments, len(self.cases))

    def most(self, flow: str) -> Real:
        """The heat rate of an endless core: that at which the streams first meet."""
        hot, cold = self.streams
        if flow == "parallel":
            rate = sum(each.capacity_rate(cold.T_in, hot.T_in) for each in self.streams)

            def imbalance(share: Array) -> Array:
                T = cold.T_in + share * self.span
                return (cold.heat_to(T) + hot.heat_to(T)) / (rate * self.span)

            T = cold.T_in + rising_root(imbalance, np.array(0.5), 0, 1) * self.span
            return np.minimum(cold.heat_to(T), -hot.heat_to(T))
        # If they met at T, the hot stream would have cooled to it and the cold one warmed to it.
        centre, reach = np.array(0.5), 0.5
        steps = np.linspace(-1, 1, _PINCH_POINTS).reshape(-1, *(1,) * len(self.cases))
        for _ in range(2):
            shares = np.clip(centre + reach * steps, 0, 1)
            T = cold.T_in + shares * self.span
            heats, shares = np.broadcast_arrays(cold.heat_to(T) - hot.heat_to(T), shares)
            centre = np.take_along_axis(shares, heats.argmin(axis=0)[None], 0)
            reach *= 2 / (_PINCH_POINTS - 1)
        return heats.min(axis=0)

    def _temperatures(self, heat: Real, passed: Array) -> tuple[Array, Array]:
        """Both streams, where the hot one has given up the share ``passed`` of ``heat``."""
        taken = 1 - passed if self.core.flow == "counter" else passed
        return self.hot.temperature(-heat * passed), self.cold.temperature(heat * taken)

    def _films(self, *temperatures: Array) -> list[_Film]:
        states = [each.state(T) for each, T in zip(self.streams, temperatures, strict=True)]
        parts = list(
            zip(self.sides, self.streams, temperatures, states, (False, True), strict=True)
        )
        bare = [side.h(state) for side, _, _, state, _ in parts]
        effects = [
            stream.wall_effect("Nu", T, state, side.reynolds(state), heating)
            for side, stream, T, state, heating in parts
        ]
        (T_hot, T_cold), h = temperatures, bare
        is_corrected = any(each.wall_correction and each.table for each in self.streams)
        for left in reversed(range(_WALL_PASSES if is_corrected else 1)):
            films = [side.resistance(each) for side, each in zip(self.sides, h, strict=True)]
            flow = (T_hot - T_cold) / (films[0] + self.core.wall_resistance + films[1])
            walls = T_hot - flow * films[0], T_cold + flow * films[1]
            if left:
                h = [bare[i] * effects[i](walls[i]) for i in (0, 1)]
        return list(map(_Film, temperatures, states, h, films, walls))

    def _segments(self, heat: Real) -> tuple[Array, Array, list[_Film]]:
        """Each segment's share of the core's length, the log of its fall in ΔT, and its films."""
        T_hot, T_cold = np.broadcast_arrays(*self._temperatures(heat, self.nodes))
        difference = np.maximum(T_hot - T_cold, _CLOSEST * self.span / 1e3)
        growth = np.diff(np.log(difference), axis=0)
        # ΔT is exponential in length, so the fluid spends longest where the streams are closest.
        safe = np.where(abs(growth) < 1e-4, 1, growth)
        mean = np.where(abs(growth) < 1e-4, 0.5 - growth / 12, 1 / safe - 1 / np.expm1(safe))
        films = self._films(*(T[:-1] + mean * np.diff(T, axis=0) for T in (T_hot, T_cold)))
        resistance = films[0].resistance + self.core.wall_resistance + films[1].resistance
        log_mean = difference[:-1] * exprel(growth)
        return heat * np.diff(self.nodes, axis=0) * resistance / log_mean, growth, films

    def length_needed(self, heat: Real) -> Real:
        """The length that passes ``heat``, over the core's own."""
        return self._segments(heat)[0].sum(axis=0)

    def heat_rate(self) -> Real:
        """The heat rate that the core's length allows."""
        # The search is in the NTU of a like core with constant properties, which follows length.
        most = self.most(self.core.flow)
        rates = [each.capacity_rate(self.cold.T_in, self.hot.T_in) for each in self.streams]
        C_r = np.minimum(*rates) / np.maximum(*rates) * (self.core.flow == "counter")

        def heat(log_units: Array) -> Real:
            return most * effectiveness(np.exp(log_units), C_r)

        limits = -700.0, np.log(ntu(1 - _CLOSEST, C_r))
        start = np.zeros(self.cases)
        return heat(rising_root(lambda x: np.log(self.length_needed(heat(x))), start, *limits))

    def _pinch(self, heat: Real) -> Array:
        """The share of the heat that has passed at the node where the streams are closest."""
        T_hot, T_cold = self._temperatures(heat, self.nodes)
        differences, passed = np.broadcast_arrays(T_hot - T_cold, self.nodes)
        return np.take_along_axis(passed, differences.argmin(axis=0)[None], 0)

    def results(self, heat: Real) -> dict[str, Real]:
        """The "heat_rate", and each field of the sides' ratings, such as "hot.T_out"."""
        shares, _, films = quietly(lambda: self._segments(heat))
        # The nodes show the walls' extremes, and the last of these stands for any idle length.
        places = np.concatenate(
            [
                np.broadcast_to(self.nodes, (len(self.nodes), *self.cases)),
                np.broadcast_to(self._pinch(heat), (1, *self.cases)),
            ]
        )
        at_nodes = quietly(lambda: self._films(*self._temperatures(heat, places)))
        weights = np.concatenate([shares, np.maximum(1 - shares.sum(axis=0, keepdims=True), 0)])
        weights /= weights.sum(axis=0)
        results = {"heat_rate": heat * self.scale}
        for index, stream in enumerate((self.given_hot, self.cold)):
            found = self._side(
                index, stream, heat * self.scale, weights, films[index], at_nodes[index]
            )
            results |= {f"{SIDES[index]}.{name}": value for name, value in found.items()}
        return results

    def _side(
        self,
        index: int,
        stream: LocalStream,
        heat: Real,
        weights: Array,
        film: _Film,
        at_nodes: _Film,
    ) -> dict[str, Real]:
        side, heating = self.sides[index], SIDES[index] == "cold"

        def along(name: str) -> Array:
            inside = np.broadcast_to(getattr(film, name), weights[1:].shape)
            idle = np.broadcast_to(getattr(at_nodes, name), (len(weights) + 1, *self.cases))[-1:]
            return np.concatenate([inside, idle])

        T, T_out = along("T"), stream.temperature(heat if heating else -heat)
        state = stream.state(T)
        inlet, mean, outlet = map(stream.state, (stream.T_in, (stream.T_in + T_out) / 2, T_out))
        wall_effect = stream.wall_effect("f", T, state, side.reynolds(state), heating)
        f = quietly(lambda: side.f(state)) * wall_effect(along("T_wall"))
        volume = (1 / inlet.density + 1 / outlet.density) / 2
        drop = side.pressure_drop((weights * f / state.density).sum(axis=0) / volume, inlet, outlet)
        h, conductance = (
            (weights * each).sum(axis=0) for each in (along("h"), 1 / along("resistance"))
        )
        side.h(mean), side.f(mean)  # for their ranges
        guards.check_properties(stream, at_nodes.T, at_nodes.T_wall, side.reynolds(mean))
        walls = self.cold.T_in + (at_nodes.T_wall - self.cold.T_in) * self.scale
        return {
            "T_out": T_out,
            "pressure_drop": drop,
            "pumping_power": drop * stream.mass_flow / mean.density,
            "Re": side.reynolds(mean),
            "Pr": mean.prandtl,
            "h": h,
            "surface_efficiency": conductance / (h * side.area),
            "resistance": 1 / conductance,
            "capacity_rate": stream.capacity_rate(stream.T_in, T_out),
            "T_wall_min": walls.min(axis=0),
            "T_wall_max": walls.max(axis=0),
        }

    def profile(self, name: str) -> Profile:
        """One side's temperatures at equal steps along the core."""
        heat = self.heat_rate()
        shares, growth, _ = self._segments(heat)
        position = nodes(PROFILE_POINTS - 1, len(self.cases))
        total = shares.sum(axis=0)
        idle, pinch = np.maximum(1 - total, 0), self._pinch(heat)[0]
        passed, start = np.zeros((PROFILE_POINTS, *self.cases)), 0.0
        for first, last, share, rate in zip(
            self.nodes, self.nodes[1:], shares, growth, strict=False
        ):
            beyond = position * (total + idle) - start - idle * (first >= pinch)
            within = np.clip(beyond / np.maximum(share, 1e-300), 0, 1)
            passed += (last - first) * within * exprel(rate * within) / exprel(rate)
            start = start + share
        film = self._films(*self._temperatures(heat, passed))[SIDES.index(name)]
        T_bulk, T_wall = (
            self.cold.T_in + (T - self.cold.T_in) * self.scale for T in (film.T, film.T_wall)
        )
        return Profile(position * self.core.length + np.zeros_like(T_bulk), T_bulk, T_wall)


def profile_of(exchange: Exchange, name: str) -> Profile:
    """The profile of the "hot" or "cold" side of a core that has been rated, and has warned."""
    return quietly(lambda: Exchanger(exchange).profile(name))
