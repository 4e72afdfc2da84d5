"""The mean temperature difference of two streams whose heat capacities vary.

The log mean takes each stream's temperature to be a straight line in the heat that has passed.
Where c_p varies the line bows, and the streams may even meet inside the core.
"""

from collections.abc import Callable

import numpy as np
from scipy.special import exprel

from correlations.arguments import Array
from correlations.experiments.flags import Mask

_STEPS = 64
# The log mean stands while it is within the first of these, and gives way wholly by the second.
_NEGLIGIBLE, _SIGNIFICANT = 0.005, 0.01

HeatCapacity = Callable[[Array], Array]


def _at_equal_heats(heat_capacity: HeatCapacity, start: Array, end: Array, runs: Mask) -> Array:
    """A row of a stream's temperatures for each of ``runs``, at equal steps of its enthalpy."""

    def chosen(values: Array) -> Array:
        return np.broadcast_to(values, runs.shape)[runs]

    steps, span = np.linspace(0, 1, _STEPS + 1), end - start
    rises = [chosen(heat_capacity(start + step * span)) for step in (steps[1:] + steps[:-1]) / 2]
    heats = np.cumsum([np.zeros_like(rises[0]), *rises], axis=0).T
    # Setting the runs end to end lets one interpolation serve them all.
    apart = 2 * np.arange(len(heats))[:, None]
    known = (heats / heats[:, -1:] + apart).ravel()
    shares = np.interp(steps + apart, known, np.tile(steps, len(heats)))
    return chosen(start)[:, None] + chosen(span)[:, None] * shares


def _bow(heat_capacity: HeatCapacity, start: Array, end: Array) -> Array:
    """A generous estimate of how far, in K, a stream departs from the straight line."""
    values = [heat_capacity(start + step * (end - start)) for step in (0, 0.5, 1)]
    return np.ptp(np.log(np.broadcast_arrays(*values)), axis=0) * abs(end - start) / 4


def over_log_mean(
    hot: tuple[HeatCapacity, Array, Array], cold: tuple[HeatCapacity, Array, Array], sound: Mask
) -> Array:
    """The true mean difference over the log mean, for each ``sound`` run; 0 if the streams cross.

    Each stream is its c_p as a function of temperature, and its temperatures at the hot stream's
    inlet and outlet.
    """
    factor = np.ones(np.shape(sound))
    closest = np.minimum(hot[1] - cold[1], hot[2] - cold[2])
    if not np.any(sound & (_bow(*hot) + _bow(*cold) > _NEGLIGIBLE * closest)):
        return factor
    differences = _at_equal_heats(*hot, sound) - _at_equal_heats(*cold, sound)
    is_apart = differences.min(axis=1) > 0
    logs = np.log(np.where(is_apart[:, None], differences, 1))

    def mean(logs: Array) -> Array:
        return 1 / np.mean(np.exp(-logs[:, :-1]) / exprel(np.diff(logs)), axis=1)

    excess = mean(logs) / mean(logs[:, [0, -1]]) - 1
    counted = np.interp(abs(excess), [_NEGLIGIBLE, _SIGNIFICANT], [0, 1])
    factor[sound] = np.where(is_apart, 1 + counted * excess, 0)
    return factor
