"""Seeded random cross-sections, on which to fit and to test models."""

import math
from collections.abc import Callable
from random import Random
from typing import Any

import numpy as np

from correlations.arguments import one_of, whole_number
from correlations.shapes import Polygon


def log_uniform(draw: Random, low: float, high: float) -> float:
    """A number whose logarithm is uniformly distributed."""
    return low * (high / low) ** draw.random()


def _directions(draw: Random, count: int) -> Any:
    """Unit vectors round a circle, each shifted by up to a third of their spacing."""
    shifts = np.array([draw.uniform(-1, 1) / 3 for _ in range(count)])
    return np.exp(1j * math.tau * (draw.random() + (np.arange(count) + shifts) / count))


def _squashed(points: Any, ratio: float) -> Any:
    return points.real + 1j * ratio * points.imag


def _scatter_hull(draw: Random) -> Any:
    from scipy.spatial import ConvexHull

    points = np.array([(draw.random(), draw.random()) for _ in range(int(draw.uniform(5, 16)))])
    return points[ConvexHull(points).vertices] @ [1, 1j]


def _hull(draw: Random) -> Any:
    return _squashed(_scatter_hull(draw), log_uniform(draw, 0.3, 1))


def _slender(draw: Random) -> Any:
    return _squashed(_scatter_hull(draw), log_uniform(draw, 0.02, 0.3))


def _triangle(draw: Random) -> Any:
    return [0, 1, complex(draw.random(), log_uniform(draw, 0.04, 1))]


def _trapezoid(draw: Random) -> Any:
    top, height = draw.uniform(0.1, 1), log_uniform(draw, 0.03, 8)
    left = (1 - top) / 2 + draw.uniform(-1, 1) * min(height, 0.6)
    return [0, 1, complex(left + top, height), complex(left, height)]


def _rounded(draw: Random) -> Any:
    return _squashed(_directions(draw, int(draw.uniform(5, 15))), log_uniform(draw, 0.1, 1))


def _star(draw: Random) -> Any:
    arms = int(draw.uniform(3, 8))
    waist = draw.uniform(0.3, 0.8) * math.cos(math.pi / arms)
    radii = [radius * draw.uniform(0.85, 1.15) for radius in [1, waist] * arms]
    return _squashed(radii * _directions(draw, 2 * arms), draw.uniform(0.5, 1))


def _toothed(width: float, height: float, teeth: list[tuple[float, float, float]]) -> list[complex]:
    """A rectangle whose top is moved to ``level`` from ``left`` to ``right`` for each tooth."""
    points = [0j, complex(width), complex(width, height)]
    for left, right, level in sorted(teeth, reverse=True):
        points += [right + 1j * height, right + 1j * level, left + 1j * level, left + 1j * height]
    return [*points, 1j * height]


def _ell(draw: Random) -> Any:
    height = draw.uniform(0.4, 1)
    x, y = log_uniform(draw, 0.1, 0.8), height * log_uniform(draw, 0.1, 0.8)
    return [0, 1, 1 + 1j * y, x + 1j * y, x + 1j * height, 1j * height]


def _tee(draw: Random) -> Any:
    bar, stem = log_uniform(draw, 0.08, 0.5), log_uniform(draw, 0.08, 0.6)
    left = (1 - stem) * draw.uniform(0.25, 0.75)
    return _toothed(1, bar, [(left, left + stem, bar + draw.uniform(0.2, 1))])


def _u(draw: Random) -> Any:
    height = draw.uniform(0.4, 1.5)
    left, right, floor = (log_uniform(draw, 0.1, 0.4) for _ in range(3))
    return _toothed(1, height, [(left, 1 - right, floor * height)])


def _cross(draw: Random) -> Any:
    half_widths = [log_uniform(draw, 0.08, 0.45) for _ in range(2)]
    points = []
    for arm in range(4):
        half, root = half_widths[arm % 2], half_widths[1 - arm % 2]
        tip = root + draw.uniform(0.15, 1)
        points += [1j**arm * p for p in (root - 1j * half, tip - 1j * half, tip + 1j * half)]
    return points


def _notched(draw: Random) -> Any:
    """A convex polygon with a V cut in its longest side."""
    points = _squashed(_directions(draw, int(draw.uniform(4, 8))), draw.uniform(0.4, 1))
    points = np.roll(points, -1 - int(np.abs(np.roll(points, -1) - points).argmax()))
    side = points[0] - points[-1]
    mouth = points[-1] + side * draw.uniform(0.35, 0.65)
    half = side * draw.uniform(0.05, 0.3)
    tip = mouth + (points.mean() - mouth) * draw.uniform(0.3, 1.3)
    return [*points, mouth - half, tip, mouth + half]


def _ribbed(draw: Random) -> Any:
    count, height = int(draw.uniform(1, 5)), draw.uniform(0.25, 1)
    pitch = 1 / (count + 1)
    half, level = pitch * draw.uniform(0.05, 0.25), height * draw.uniform(0.3, 0.9)
    centres = pitch * np.arange(1, count + 1)
    return _toothed(1, height, [(centre - half, centre + half, level) for centre in centres])


def _bent(draw: Random) -> Any:
    """A strip of varying width along part of a circle."""
    count = int(draw.uniform(3, 7))
    sweep = min(draw.uniform(1.5, 5), 1.5 * (count - 1))
    spine = np.exp(1j * np.linspace(0, sweep, count))
    half = log_uniform(draw, 0.06, 0.35) * np.array([draw.uniform(0.6, 1.4) for _ in spine])
    return [*(spine * (1 + half)), *(spine * (1 - half))[::-1]]


CONVEX_KINDS: dict[str, Callable[[Random], Any]] = {
    "hull": _hull,
    "slender": _slender,
    "triangle": _triangle,
    "trapezoid": _trapezoid,
    "rounded": _rounded,
}
OTHER_KINDS: dict[str, Callable[[Random], Any]] = {
    "star": _star,
    "L": _ell,
    "T": _tee,
    "U": _u,
    "cross": _cross,
    "notched": _notched,
    "ribbed": _ribbed,
    "bent": _bent,
}
KINDS = CONVEX_KINDS | OTHER_KINDS


def random_shape(kind: str, seed: int) -> Polygon:
    """The polygon of one of :data:`KINDS` that ``seed`` names, the same on every machine.

    >>> len(random_shape("cross", 3).walls)
    12
    """
    # Python promises to keep this stream from one version to the next; NumPy does not.
    draw = Random(f"{one_of('kind', kind, KINDS)} {whole_number('seed', seed, 0)}")
    points = np.asarray(KINDS[kind](draw), dtype=complex)
    return Polygon(np.column_stack([points.real, points.imag]))


def is_held_out(seed: Any) -> Any:
    """Whether a seed's shapes are kept for testing: no fit may see the odd ones."""
    return seed % 2 == 1
