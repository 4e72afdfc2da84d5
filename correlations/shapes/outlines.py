"""Turn lists of vertices into clean loops, or say what is wrong with them."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from correlations.arguments import finite
from correlations.shapes.distances import distance_to_edges, is_inside
from correlations.shapes.walls import Points, cross

# Gaps that are rounding errors and not walls, as shares of the hydraulic diameter.
_CLOSING_GAP = 1e-3
_JOINING_GAP = 1e-6


@dataclass(frozen=True)
class Outline:
    """A closed chain of edges, each from a vertex to the next, and whether each is heated."""

    name: str
    vertices: Points
    heated: NDArray[np.bool_]

    @property
    def ends(self) -> Points:
        return np.roll(self.vertices, -1)

    def without(self, dropped: NDArray[np.bool_]) -> "Outline":
        return Outline(self.name, self.vertices[~dropped], self.heated[~dropped])

    def turning(self, *, anticlockwise: bool) -> "Outline":
        relative = self.vertices - self.vertices[0]
        if (cross(relative, np.roll(relative, -1)).sum() > 0) == anticlockwise:
            return self
        return Outline(self.name, self.ends[::-1], self.heated[::-1])


def read_vertices(name: str, vertices: Any) -> Points:
    """A list of (x, y) pairs as complex numbers."""
    array = finite(name, vertices)
    if array.ndim != 2 or array.shape[1] != 2 or len(array) < 3:
        raise ValueError(
            f"{name} must be a list of at least 3 (x, y) vertices; got shape {array.shape}"
        )
    return array[:, 0] + 1j * array[:, 1]


def joined(vertices: Points) -> Points:
    """The vertices, with each that repeats the next but for a rounding error moved on to it."""
    relative = vertices - vertices[0]
    edges = np.abs(np.roll(relative, -1) - relative)
    if not edges.any():
        return vertices
    diameter = 2 * abs(cross(relative, np.roll(relative, -1)).sum()) / edges.sum()
    allowed = np.append(np.full(len(edges) - 1, _JOINING_GAP), _CLOSING_GAP) * diameter
    # The edges of a finely drawn curve are short too, but so are their neighbours.
    neighbours = np.minimum(np.roll(edges, 1), np.roll(edges, -1))
    return np.where(edges < np.minimum(allowed, neighbours / 20), np.roll(vertices, -1), vertices)


def resolution(vertices: Points) -> float:
    """The distance below which two points of an outline are taken to be one."""
    size = np.abs(vertices - vertices[0]).max()
    return float(1e-12 * size + 8 * np.finfo(float).eps * np.abs(vertices).max())


def simplified(outline: Outline, tolerance: float) -> Outline:
    """The same outline without repeated vertices or vertices part way along an edge."""
    outline = outline.without(np.abs(outline.ends - outline.vertices) <= tolerance)
    relative = outline.vertices - outline.vertices[:1]
    if len(relative) >= 3:
        farthest = relative[np.abs(relative).argmax()]
        if np.abs(cross(farthest, relative)).max() > tolerance * abs(farthest):
            return outline.without(_mid_edge(outline, tolerance))
    raise ValueError(f"{outline.name} has zero area: its vertices lie on one line")


def _mid_edge(outline: Outline, tolerance: float) -> NDArray[np.bool_]:
    leaving = outline.ends - outline.vertices
    arriving = np.roll(leaving, 1)
    straight = np.abs(cross(arriving, leaving)) <= tolerance * np.abs(arriving + leaving)
    onward = (leaving / arriving).real > 0
    return straight & onward & (outline.heated == np.roll(outline.heated, 1))


def check_layout(outlines: list[Outline], tolerance: float) -> None:
    """Refuse outlines that cross or touch, and holes that are not in the fluid."""
    _check_contacts(outlines, tolerance)
    outer, *holes = outlines
    probes = np.array([hole.vertices[0] for hole in holes], dtype=complex)
    for index in np.flatnonzero(~is_inside(probes, outer.vertices, outer.ends)):
        raise ValueError(f"{holes[index].name} lies outside the outer wall")
    for hole in holes:
        for index in np.flatnonzero(is_inside(probes, hole.vertices, hole.ends)):
            if holes[index] is not hole:
                raise ValueError(f"{holes[index].name} lies inside {hole.name}; holes cannot nest")


def _check_contacts(outlines: list[Outline], tolerance: float) -> None:
    sizes = np.array([len(outline.vertices) for outline in outlines])
    owner = np.repeat(np.arange(len(outlines)), sizes)
    starts = np.concatenate([outline.vertices for outline in outlines])
    following = np.arange(len(starts)) + 1
    following[np.cumsum(sizes) - 1] -= sizes
    ends = starts[following]

    for i, j in _overlapping_boxes(starts, ends, tolerance):
        a, b, c, d = starts[i], ends[i], starts[j], ends[j]
        # Neighbours share a vertex; they are at fault only if one folds back on the other.
        j_follows, i_follows = following[i] == j, following[j] == i
        touching = (
            ((distance_to_edges(c, a, b) <= tolerance) | (distance_to_edges(b, c, d) <= tolerance))
            & ~j_follows
        ) | (
            ((distance_to_edges(a, c, d) <= tolerance) | (distance_to_edges(d, a, b) <= tolerance))
            & ~i_follows
        )
        crossing = _separates(a, b, c, d, tolerance) & _separates(c, d, a, b, tolerance)
        for pair in np.flatnonzero(touching | crossing):
            first, second = outlines[owner[i[pair]]], outlines[owner[j[pair]]]
            edges = f"edges {_text(a[pair], b[pair])} and {_text(c[pair], d[pair])} meet"
            if first is second:
                raise ValueError(f"{first.name} crosses or touches itself: {edges}")
            other = "the outer wall" if first is outlines[0] else first.name
            raise ValueError(f"{second.name} touches or crosses {other}: {edges}")


def _separates(a: Points, b: Points, c: Points, d: Points, tolerance: float) -> Any:
    """Whether c and d lie clearly on opposite sides of the line through a and b."""
    direction = (b - a) / np.abs(b - a)
    sides = np.array([cross(direction, c - a), cross(direction, d - a)])
    return (sides.min(axis=0) < -tolerance) & (sides.max(axis=0) > tolerance)


def _overlapping_boxes(starts: Points, ends: Points, margin: float) -> Any:
    """Index pairs i < j of edges whose bounding boxes overlap, a block at a time."""
    corners = np.array([[starts.real, starts.imag], [ends.real, ends.imag]])
    low, high = corners.min(axis=0) - margin, corners.max(axis=0) + margin
    for first in range(0, len(starts), 256):
        block = slice(first, first + 256)
        overlap = (low[:, block, None] <= high[:, None, first:]) & (
            high[:, block, None] >= low[:, None, first:]
        )
        i, j = np.nonzero(np.triu(overlap.all(axis=0), 1))
        yield i + first, j + first


def _text(start: complex, end: complex) -> str:
    return f"({start.real:g}, {start.imag:g})–({end.real:g}, {end.imag:g})"
