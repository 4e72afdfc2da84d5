"""Averages over a section of d, the distance to the nearest wall, found without a mesh.

Rays leave the wall and stop where another wall becomes the nearer. Together they sweep the
section once, and along each the powers of d can be integrated exactly.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from correlations.arguments import Array, Real
from correlations.shapes import ParallelPlates, Shape
from correlations.shapes.base import require_shape
from correlations.shapes.distances import distance_to_edges
from correlations.shapes.walls import Points, trace

_RAYS_ALONG_WALLS = 300
_RAYS_A_RADIAN = 12
_PIECES_OF_A_CURVE = 64
_PAIRS_AT_ONCE = 2**15  # of a ray and an edge: few enough to stay in the processor's cache
_GENTLE_TURN = 0.3  # radians
_ROUNDING = 1e-9


class Moments(NamedTuple):
    """How d is distributed over a section; lengths are in D_h. The fields may be arrays."""

    mean_square: Real
    """⟨d²⟩, where ⟨ ⟩ is a mean over the area."""
    mean_sixth: Real
    """⟨d⁶⟩."""
    greatest: Real
    """d_max, the radius of the largest inscribed circle."""
    compactness: Real
    """φ = 6π⟨d²⟩/A: 1 for a circle, and 0 for an endless slot."""
    corner_share: Real
    """s, the share of ⟨d²⟩ from fluid whose nearest wall point is a corner that juts into it.

    A wall that bulges into the fluid counts as a chain of such corners. A convex duct has s = 0.
    """

    @property
    def unevenness(self) -> Real:
        """σ = ln[7⟨d⁶⟩/(27⟨d²⟩³)]: 0 for a uniform gap, and ln 2 for a circle or any triangle."""
        return np.log(7 * self.mean_sixth / (27 * self.mean_square**3))

    @property
    def peakedness(self) -> Real:
        """κ = ln[d_max²/(3⟨d²⟩)]: 0 for a uniform gap, and ln 2 for a circle or any triangle."""
        return np.log(self.greatest**2 / (3 * self.mean_square))


_PLATES = Moments(1 / (3 * 4**2), 1 / (7 * 4**6), 1 / 4, 0.0, 0.0)


class _Rays(NamedTuple):
    """A ray is d from its wall at ``foot + d * step``, and ``width + d * spread`` wide there."""

    foot: Points
    step: Points
    width: Array
    spread: Array


def moments(shape: Shape) -> Moments:
    """The moments of the distance to the wall of a section without holes.

    They do not depend on size or placement. ⟨d²⟩ is good to about 0.3 %, and ⟨d⁶⟩ to 1 %.

    >>> from correlations.shapes import Square
    >>> round(1 / moments(Square(0.002)).mean_square, 6)
    24.0
    """
    if isinstance(require_shape(shape), ParallelPlates):
        return _PLATES
    if holes := len(shape.boundary) - 1:
        raise ValueError(
            f"shape must have no holes; this {type(shape).__name__} has {holes}. "
            "Use exact.fRe and exact.nusselt, or the same calls in ducts.anchored"
        )
    corners = np.concatenate([trace(wall, _PIECES_OF_A_CURVE)[:-1] for wall in shape.walls])
    corners = (corners - corners[0]) / shape.hydraulic_diameter
    edges = np.roll(corners, -1) - corners
    turns = np.angle(edges / np.roll(edges, 1))
    both: tuple[Any, Any] = _from_edges(corners, edges, turns), _from_corners(corners, edges, turns)
    rays = _Rays(*(np.concatenate(pair) for pair in zip(*both, strict=True)))
    reach = _reach(rays, corners, edges, corners[turns < -_ROUNDING])

    def swept(power: int) -> Array:
        return reach ** (power + 1) * (rays.width / (power + 1) + rays.spread * reach / (power + 2))

    area, squares = float(swept(0).sum()), swept(2)
    mean_square = float(squares.sum()) / area
    return Moments(
        mean_square=mean_square,
        mean_sixth=float(swept(6).sum()) / area,
        greatest=_greatest(rays, reach, corners, edges),
        compactness=6 * math.pi * mean_square / area,
        corner_share=float(squares[rays.width == 0].sum() / squares.sum()),
    )


def _divide(wanted: Array) -> tuple[Any, Array, Array]:
    """Cut each item into about ``wanted`` equal parts: each part's item, middle and share."""
    # The margin keeps a whole number whole when the shape is moved and its last digits change.
    counts = np.ceil(wanted - 1e-6).astype(int)
    item = np.repeat(np.arange(len(counts)), counts)
    position = np.arange(len(item)) - (np.cumsum(counts) - counts)[item]
    return item, (position + 0.5) / counts[item], 1 / counts[item]


def _from_edges(corners: Points, edges: Points, turns: Array) -> _Rays:
    """Rays that lean, so as to fill the space between the bisectors of an edge's corners."""
    lengths = np.abs(edges)
    edge, along, share = _divide(np.maximum(_RAYS_ALONG_WALLS * lengths / lengths.sum(), 1))
    # A steeply leaning ray could stray behind a jutting corner and out again.
    may_lean = (turns > 0) & ((turns < _GENTLE_TURN) | (turns.min() > -_ROUNDING))
    lean = np.where(may_lean, np.tan(turns / 2), 0)
    first, last = lean[edge], np.roll(lean, -1)[edge]
    step = (edges / lengths)[edge] * (1j + first * (1 - along) - last * along)
    foot = corners[edge] + along * edges[edge]
    return _Rays(foot, step, lengths[edge] * share, -(first + last) * share)


def _from_corners(corners: Points, edges: Points, turns: Array) -> _Rays:
    """Rays that fan out from each corner that juts into the fluid."""
    corner, along, share = _divide(_RAYS_A_RADIAN * np.maximum(-turns, 0))
    opening = -turns[corner]
    step = 1j * np.exp(1j * (np.angle(edges[corner]) + opening * along))
    return _Rays(corners[corner], step, np.zeros(len(corner)), opening * share)


def _reach(rays: _Rays, corners: Points, edges: Points, jutting: Points) -> Array:
    """The d at which each ray meets its neighbours, or is as near to another wall as its own."""
    batches = math.ceil(len(rays.foot) * len(edges) / _PAIRS_AT_ONCE)
    feet, steps = (np.array_split(each[:, None], batches) for each in (rays.foot, rays.step))
    with np.errstate(divide="ignore", invalid="ignore"):
        apex = np.where(rays.spread < 0, -rays.width / rays.spread, np.inf)
        stops = [
            np.minimum(_to_edges(foot, step, corners, edges), _to_corners(foot, step, jutting))
            for foot, step in zip(feet, steps, strict=True)
        ]
    return np.minimum(apex, np.concatenate(stops))


def _to_edges(foot: Points, step: Points, corners: Points, edges: Points) -> Array:
    lengths = np.abs(edges)
    into_frame = edges.conj() / lengths  # real part along each edge, imaginary part off it
    start, rate = (foot - corners) * into_frame, step * into_frame
    depth = start.imag / (1 - rate.imag)
    beside = np.abs(start.real + depth * rate.real - lengths / 2) <= lengths / 2 + _ROUNDING
    meets = (start.imag > _ROUNDING) & (rate.imag < 1) & beside
    return depth.min(axis=1, where=meets, initial=np.inf)


def _to_corners(foot: Points, step: Points, corners: Points) -> Array:
    offset = corners - foot
    squared, ahead = np.abs(offset) ** 2, (offset * step.conj()).real
    # The lesser root of |offset - d step| = d; NaN where the ray passes by.
    depth = squared / (ahead + np.sqrt(ahead**2 - (np.abs(step) ** 2 - 1) * squared))
    return depth.min(axis=1, where=depth > 0, initial=np.inf)


def _greatest(rays: _Rays, reach: Array, corners: Points, edges: Points) -> float:
    """The greatest d, by ever finer grids round the end of the longest ray."""
    longest = reach.argmax()
    centre = rays.foot[longest] + reach[longest] * rays.step[longest]
    side = np.linspace(-1, 1, 9)
    grid = (side[:, None] + 1j * side).ravel() * np.exp(1j * np.angle(rays.step[longest]))
    for size in reach[longest] * np.array([0.1, 0.025, 0.006]):
        points = centre + size * grid
        depths = distance_to_edges(points[:, None], corners, corners + edges).min(axis=1)
        centre = points[depths.argmax()]
    return float(depths.max())
