"""Steps along the duct, shared by the velocity and the temperature.

Near the inlet everything is a power series in s = √z+, so derivatives are taken in s, by
third-order backward differences on steps that grow geometrically.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from correlations.arguments import Array
from correlations.exact.accuracy import ConvergenceError
from correlations.progress import meter

_MEMORY = 3
_FARTHEST = 1e14
_QUIET_SECONDS = 2
_SETTLING = 0.02  # the z+ about which profiles settle exponentially, and steps are halved


@dataclass(frozen=True)
class Step:
    """One station, with weights for the values at the latest stations before it."""

    z: float
    gain: float
    """A derivative in z+ is ``gain`` times the new value, plus :meth:`lag`."""
    lag_weights: Array
    guess_weights: Array

    def lag(self, history: Sequence[Any]) -> Any:
        return _combine(self.lag_weights, history)

    def guess(self, history: Sequence[Any]) -> Any:
        """The new value, extrapolated."""
        return _combine(self.guess_weights, history)


def _combine(weights: Array, history: Sequence[Any]) -> Any:
    return sum(w * value for w, value in zip(weights, history[-len(weights) :], strict=True))


def steps(start: float, per_decade: float, what: str) -> Iterator[Step]:
    """Stations after ``start``, until the caller stops. A long march shows its progress."""
    roots = [math.sqrt(start)]
    label, layout = f"Marching the {what}", "{desc} [{elapsed}]"
    with meter(desc=label, delay=_QUIET_SECONDS, leave=False, bar_format=layout) as progress:
        while (z := roots[-1] ** 2) < _FARTHEST:
            density = per_decade * (1 + math.exp(-(math.log10(z / _SETTLING) ** 2)))
            root = roots[-1] * 10 ** (0.5 / density)
            offsets = np.array(roots[-_MEMORY:]) / root - 1
            guess = np.linalg.inv(np.vander(offsets, increasing=True))[0]
            slope = np.linalg.inv(np.vander(np.append(offsets, 0), increasing=True))[1]
            slope /= 2 * root**2
            yield Step(root**2, float(slope[-1]), slope[:-1], guess)
            roots.append(root)
            progress.set_description_str(f"{label}: z+ = {z:.1e}", refresh=False)
            progress.update()
    raise ConvergenceError(f"its {what} did not settle")


@dataclass(frozen=True)
class Curve:
    """A positive quantity and its integral from the inlet. It is constant past the last station."""

    stations: Array
    local_values: Array
    integrals: Array

    def _at(self, values: Array, z: Array) -> Array:
        from scipy.interpolate import CubicSpline

        logs = np.log(np.minimum(z, self.stations[-1]))
        return np.exp(CubicSpline(np.log(self.stations), np.log(values))(logs))

    def local(self, z: Array) -> Array:
        return self._at(self.local_values, z)

    def mean(self, z: Array) -> Array:
        beyond = np.maximum(1 - self.stations[-1] / z, 0)
        return self._at(self.integrals, z) / z + beyond * self.local_values[-1]
