"""The parameters that pick one member of a family, and where the atlas samples them."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit, logit

from correlations.arguments import Array, between, finite, positive
from correlations.quantities import plain

_ROUNDING = 1e-6  # an end of a range may come back from a table, in seven digits


@dataclass(frozen=True)
class Stretch:
    """A change of variable in which the results are smooth, and its inverse."""

    forward: Callable[[Any], Any]
    backward: Callable[[Any], Any]


LOG = Stretch(np.log, np.exp)
LOGIT = Stretch(logit, expit)
LOG_ARCSINE = Stretch(lambda x: np.log(np.arcsin(x)), lambda u: np.sin(np.exp(u)))


def crowded_at(end: float, width: float) -> Stretch:
    """For results that change quickly within about ``width`` of ``end``."""
    return Stretch(lambda x: np.arcsinh((x - end) / width), lambda u: end + width * np.sinh(u))


@dataclass(frozen=True)
class Continuous:
    """A parameter that takes any value from ``low`` to ``high``."""

    name: str
    meaning: str
    low: float
    high: float
    count: int
    """How many nodes the table has along it."""
    stretch: Stretch = LOG
    mirror: Callable[[Array], Array] | None = None
    """For a value above ``high``, the smaller one that gives the same shape."""

    def to_unit(self, value: ArrayLike) -> Array:
        """The stretched variable, scaled to run from -1 to 1."""
        low, high = self.stretch.forward(np.array([self.low, self.high]))
        return 2 * (self.stretch.forward(value) - low) / (high - low) - 1

    def from_unit(self, unit: ArrayLike) -> Array:
        """The inverse of :meth:`to_unit`."""
        low, high = self.stretch.forward(np.array([self.low, self.high]))
        return self.stretch.backward(low + (np.asarray(unit) + 1) / 2 * (high - low))

    @property
    def nodes(self) -> tuple[float, ...]:
        """Chebyshev points of the stretched variable, rounded so that a table holds them whole."""
        inner = self.from_unit(-np.cos(np.linspace(0, math.pi, self.count)[1:-1]))
        return (self.low, *(float(f"{node:.5g}") for node in inner), self.high)

    def checked(self, value: ArrayLike) -> Array:
        """``value`` as an array within the range, mirrored where that is the same shape."""
        name = f"{self.name} ({self.meaning})"
        array = finite(name, value)
        if self.mirror is not None and (over := positive(name, array) > self.high).any():
            name += f", for the same shape as {array.max():g} turned round,"
            array = np.where(over, self.mirror(np.maximum(array, self.high)), array)
        nearest = np.clip(array, self.low, self.high)
        array = np.where(np.abs(array - nearest) <= _ROUNDING * nearest, nearest, array)
        return between(name, array, self.low, self.high)


@dataclass(frozen=True)
class Discrete:
    """A parameter that takes one of a few values, all of which are in the table."""

    name: str
    meaning: str
    nodes: tuple[Any, ...]

    def checked(self, value: ArrayLike) -> Any:
        """``value`` as an array whose elements are all among the nodes."""
        array = np.asarray(plain(self.name, value))
        known = (array[..., None] == np.array(self.nodes)).any(axis=-1)
        if not known.all():
            allowed = ", ".join(map(repr, self.nodes))
            stranger = array[~known].tolist()[0]
            raise ValueError(f"{self.name} must be one of {allowed}; got {stranger!r:.60}")
        return array


Parameter = Continuous | Discrete


def describe(name: str, value: Any) -> str:
    """A parameter's value in words, with an angle in degrees."""
    if isinstance(value, str):
        return value.replace("_", " ")
    if name == "angle":
        return f"{math.degrees(value):.4g}°"
    return f"{value} sides" if name == "sides" else f"{name.replace('_', ' ')} {value:.4g}"
