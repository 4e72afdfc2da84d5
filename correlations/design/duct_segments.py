"""A duct in segments from its inlet, each with its own properties and part of the entrance.

A segment takes from the constant-property model what that model would give between the same two
distances from the inlet, if all the fluid were in the segment's state. With constant properties
the parts add up to the model's own mean.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from correlations.arguments import Array, Real
from correlations.declarations import quietly
from correlations.design import guards
from correlations.design.results import PROFILE_POINTS, Profile
from correlations.design.searching import rising_root
from correlations.design.stream import LocalStream, State, nodes
from correlations.design.sweeps import Swept, cases_of
from correlations.ducts import any_regime
from correlations.shapes import Shape

_GRADING = 1.5  # of the nodes towards the inlet, where h changes fastest
_TOLERANCE = 1e-10
_MAX_PASSES = 600
_UNDAMPED_PASSES = 60


class Laminar(NamedTuple):
    """A laminar model, whose functions are called like those of ``ducts``."""

    description: str
    fRe: Callable[..., Real]
    nusselt: Callable[..., Real]


@dataclass(frozen=True, eq=False)
class Duct(Swept):
    """A duct and its stream, with either a wall temperature or a heat input; the other is None."""

    shape: Shape
    length: Real
    stream: LocalStream
    T_wall: Real
    heat_rate: Real
    laminar: Laminar
    segments: Real


def _settled(update: Callable[[Array], Array], value: Array) -> Array:
    """The fixed point of ``update``. Each pass settles at least one more segment."""
    for count in range(_MAX_PASSES):
        change = update(value) - value
        value = value + (change if count < _UNDAMPED_PASSES else change / 2)
        if np.all(abs(change) <= _TOLERANCE * abs(value)):
            return value
    raise RuntimeError("the temperatures did not settle: a property changes too abruptly here")


class Marcher:
    """The solution of one :class:`Duct`. Arrays run along the duct, then over the cases."""

    def __init__(self, duct: Duct, places: Array | None = None) -> None:
        self.duct, self.stream, self.shape = duct, duct.stream, duct.shape
        self.cases = cases_of(duct=duct)
        self.places = (
            nodes(duct.segments, len(self.cases)) ** _GRADING if places is None else places
        )
        self.diameter, self.G = (
            duct.shape.hydraulic_diameter,
            duct.stream.mass_flow / duct.shape.area,
        )
        self.area = duct.shape.heated_perimeter * duct.length
        self.is_isothermal = duct.T_wall is not None
        self.heating = duct.T_wall > duct.stream.T_in if self.is_isothermal else duct.heat_rate > 0

    def _reynolds(self, state: State) -> Real:
        return self.G * self.diameter / state.viscosity

    def _h(self, state: State, place: Real, mean: bool = True) -> Real:
        """The constant-property coefficient, at or up to a share of the length."""
        Nu = any_regime.nusselt(
            self.shape,
            self._reynolds(state),
            state.prandtl,
            place * self.duct.length / self.diameter,
            wall="T" if self.is_isothermal else "H1",
            mean=mean,
            laminar=self.duct.laminar.nusselt,
        )
        return Nu * state.conductivity / self.diameter

    def _f(self, state: State, place: Real) -> Real:
        ratio, laminar = place * self.duct.length / self.diameter, self.duct.laminar.fRe
        return any_regime.friction(self.shape, self._reynolds(state), ratio, laminar=laminar)

    def _parts(self, mean_up_to: Callable[[Array], Real]) -> Array:
        """What each segment adds to the mean over the whole length."""
        starts, ends = self.places[:-1], self.places[1:]
        if len(ends) == 1:
            return mean_up_to(ends)
        near, far = mean_up_to(np.array([np.maximum(starts, ends[0]), ends]))
        return ends * far - starts * near

    def _wall_effect(self, quantity: str, T: Real, state: State) -> Callable[[Real], Real]:
        return self.stream.wall_effect(quantity, T, state, self._reynolds(state), self.heating)

    def _wall(self, T: Array, state: State, h: Array) -> Array:
        """The wall's temperature under the heat input, where ``h`` is for constant properties."""
        excess, effect = self.duct.heat_rate / (self.area * h), self._wall_effect("Nu", T, state)

        def surplus(log_factor: Array) -> Array:
            return log_factor + np.log(effect(T + excess * np.exp(log_factor)))

        return T + excess * np.exp(rising_root(surplus, np.zeros(()), -20, 20))

    def _transfer_units(self) -> Array:
        """y at each node, where the stream has taken 1 − e^(−y) of all that the wall can give."""
        stream, T_wall = self.stream, self.duct.T_wall
        most = stream.heat_to(T_wall)

        def update(y: Array) -> Array:
            T = stream.temperature(-most * np.expm1(-(y[1:] + y[:-1]) / 2))
            state = stream.state(T)
            h = self._parts(partial(self._h, state)) * self._wall_effect("Nu", T, state)(T_wall)
            steps = h * self.area / stream.capacity_rate(T, T_wall)
            return np.concatenate([y[:1], np.cumsum(np.broadcast_to(steps, y[1:].shape), axis=0)])

        start = np.zeros((len(self.places), *self.cases))
        return update(start) if stream.table is None else _settled(update, start)

    def _temperatures(self) -> tuple[Real, Array, Array, Array]:
        """The heat rate, the bulk's temperature in each segment, and its and the wall's by node."""
        stream, heat = self.stream, self.duct.heat_rate
        if self.is_isothermal:
            y, most = self._transfer_units(), stream.heat_to(self.duct.T_wall)
            taken, midway = -most * np.expm1(-y), -most * np.expm1(-(y[1:] + y[:-1]) / 2)
            T = stream.temperature(taken)
            return taken[-1], stream.temperature(midway), T, self.duct.T_wall + np.zeros_like(T)
        T = stream.temperature(heat * self.places) + np.zeros((1, *self.cases))
        state = stream.state(T[1:])
        walls = self._wall(T[1:], state, self._h(state, self.places[1:], mean=False))
        midway = stream.temperature(heat * (self.places[1:] + self.places[:-1]) / 2)
        # At the inlet h is infinite, and the wall is at the fluid's temperature.
        return heat, midway, T, np.concatenate([T[:1], walls])

    def _means(self, T: Array) -> tuple[Real, Real]:
        """The means over the length of h and of f/ρ, from each segment's temperature."""
        state, T_wall = self.stream.state(T), self.duct.T_wall
        h = self._parts(partial(self._h, state))
        if T_wall is None:
            lengths = np.diff(self.places, axis=0)
            is_empty = lengths < 1e-9
            T_wall = self._wall(
                T, state, np.where(is_empty, np.inf, h / np.where(is_empty, 1, lengths))
            )
        h = h * self._wall_effect("Nu", T, state)(T_wall)
        f = self._parts(partial(self._f, state)) * self._wall_effect("f", T, state)(T_wall)
        return h.sum(axis=0), (f / state.density).sum(axis=0)

    def results(self) -> dict[str, Real]:
        """The numbers of a rating, with the least and greatest Re along the duct."""
        stream, length_ratio = self.stream, self.duct.length / self.diameter
        heat, midway, T, T_wall = quietly(self._temperatures)
        h, friction = quietly(lambda: self._means(midway))
        T_mean = (stream.T_in + T[-1]) / 2
        mean, ends = stream.state(T_mean), stream.state(T[[0, -1]])
        self._h(ends, 1.0), self._f(ends, 1.0)  # for their ranges
        guards.check_properties(stream, T, T_wall, self._reynolds(mean))
        volumes = np.broadcast_to(1 / ends.density, (2, *self.cases))
        Re = np.broadcast_to(self._reynolds(stream.state(T)), T.shape)
        return {
            "Re": self._reynolds(mean),
            "Pr": mean.prandtl,
            "f": friction * mean.density,
            "Nu": h * self.diameter / mean.conductivity,
            "velocity": self.G / mean.density,
            "pressure_drop": self.G**2 * (2 * friction * length_ratio + (volumes[1] - volumes[0])),
            "h": h,
            "ntu": h * self.area / stream.capacity_rate(stream.T_in, T[-1]),
            "T_out": T[-1],
            "T_mean": T_mean,
            "heat_rate": heat,
            "T_wall_min": T_wall.min(axis=0),
            "T_wall_max": T_wall.max(axis=0),
            "least_Re": Re.min(axis=0),
            "greatest_Re": Re.max(axis=0),
        }


def profile_of(duct: Duct, heat_rate: Real) -> Profile:
    """The temperatures along a duct that has been rated, and has warned."""
    places = nodes(PROFILE_POINTS - 1, len(cases_of(duct=duct))) ** 2
    _, _, T, T_wall = quietly(Marcher(duct, places)._temperatures)
    # These finer segments end a trace away from the rating's outlet.
    found = duct.stream.heat_to(T)
    T = duct.stream.temperature(found * heat_rate / np.where(found[-1] == 0, 1, found[-1]))
    return Profile(places * duct.length + np.zeros_like(T), T, T_wall)
