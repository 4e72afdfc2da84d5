"""Any section with flat walls."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from correlations.shapes.base import MAX_VERTICES, Shape, ring_aspect_ratio, wall_indices
from correlations.shapes.outlines import (
    Outline,
    check_layout,
    joined,
    read_vertices,
    resolution,
    simplified,
)
from correlations.shapes.walls import Loop, Points, cross, straight_loop

_FULLY_BENT = 0.2  # the share of its convex hull left empty


@dataclass(frozen=True, init=False, repr=False)
class Polygon(Shape):
    """A section drawn as a list of (x, y) vertices, in either direction, with optional holes.

    ``adiabatic`` lists the outer edges (i, i + 1) that pass no heat, by the index i in
    ``outer`` as given; ``adiabatic_holes`` lists whole holes. Repeated and collinear vertices
    are ordinary input, and so is a last point that repeats the first, exactly or to within a
    thousandth of the hydraulic diameter. At most 5,000 vertices are accepted.

    The aspect ratio does not depend on position, rotation or vertex order:

    - With holes, it is that of the concentric annulus with the same inner and outer areas.
    - Otherwise it is the square root of the ratio of the principal second moments of area,
      which is b/a for a rectangle and 1 for a regular polygon.
    - A bent section (a U, a thin L), which leaves 20 % or more of its convex hull empty, is
      straightened: it takes the aspect ratio of the rectangle with its area and perimeter, if
      that is smaller. From convex to bent the value moves geometrically, without a jump.

    >>> ell = Polygon([(0, 0), (2, 0), (2, 1), (1, 1), (1, 2), (0, 2)])
    >>> ell.area, ell.hydraulic_diameter, round(ell.aspect_ratio, 2)
    (3.0, 1.5, 0.41)
    """

    outer: tuple[tuple[float, float], ...]
    holes: tuple[tuple[tuple[float, float], ...], ...]
    adiabatic_holes: tuple[int, ...]

    def __init__(
        self,
        outer: Any,
        holes: Any = (),
        adiabatic: Sequence[int] = (),
        *,
        adiabatic_holes: Sequence[int] = (),
    ) -> None:
        if not isinstance(holes, Iterable):
            raise ValueError(f"holes must be a list of vertex lists; got {holes!r}")
        wall = read_vertices("outer", outer)
        cores = [read_vertices(f"holes[{index}]", hole) for index, hole in enumerate(holes)]
        self._set("outer", _pairs(wall))
        self._set("holes", tuple(map(_pairs, cores)))
        wall, *cores = map(joined, (wall, *cores))
        count = sum(len(loop) - int(loop[0] == loop[-1]) for loop in (wall, *cores))
        if count > MAX_VERTICES:
            raise ValueError(
                f"outer and holes have {count:,} vertices; at most {MAX_VERTICES:,} are allowed"
            )
        self._set("adiabatic", wall_indices("adiabatic", adiabatic, len(wall)))
        self._set("adiabatic_holes", wall_indices("adiabatic_holes", adiabatic_holes, len(cores)))
        self._set("_outlines", self._cleaned(wall, cores))
        self._check_heated()

    def _cleaned(self, wall: Points, cores: list[Points]) -> list[Outline]:
        given = [Outline("outer", wall, ~np.isin(np.arange(len(wall)), self.adiabatic))]
        given += [
            Outline(f"holes[{index}]", core, np.full(len(core), index not in self.adiabatic_holes))
            for index, core in enumerate(cores)
        ]
        tolerance = resolution(wall)
        outlines = [simplified(outline, tolerance) for outline in given]
        check_layout(outlines, tolerance)
        return [each.turning(anticlockwise=index == 0) for index, each in enumerate(outlines)]

    def _loops(self) -> tuple[Loop, ...]:
        return tuple(straight_loop(each.vertices.tolist()) for each in vars(self)["_outlines"])

    @cached_property
    def heated(self) -> tuple[bool, ...]:
        return tuple(flag for each in vars(self)["_outlines"] for flag in each.heated.tolist())

    @cached_property
    def aspect_ratio(self) -> float:
        from scipy.spatial import ConvexHull

        if self.holes:
            return ring_aspect_ratio(self.boundary)
        vertices = vars(self)["_outlines"][0].vertices
        vertices = (vertices - vertices.mean()) / self.sqrt_area
        ratio = _principal_axis_ratio(vertices)
        hull_area = ConvexHull(np.column_stack([vertices.real, vertices.imag])).volume
        bend = min(max(1 - 1 / hull_area, 0) / _FULLY_BENT, 1)
        mean_side = max(self.perimeter / self.sqrt_area / 4, 1)
        straightened = (mean_side + math.sqrt(mean_side**2 - 1)) ** -2
        return float(ratio * min(straightened / ratio, 1) ** bend)


def _pairs(vertices: Points) -> tuple[tuple[float, float], ...]:
    return tuple(zip(vertices.real.tolist(), vertices.imag.tolist(), strict=True))


def _principal_axis_ratio(vertices: Points) -> float:
    # The second pass works on the principal axes, where a sliver's small moment keeps its digits.
    for _ in range(2):
        ends = np.roll(vertices, -1)
        weight = cross(vertices, ends)
        centroid = (weight * (vertices + ends)).sum() / (3 * weight.sum())
        start, end = vertices - centroid, ends - centroid
        weight = cross(start, end)
        along, across = (
            (weight * (a * a + a * b + b * b)).sum()
            for a, b in ((start.real, end.real), (start.imag, end.imag))
        )
        spread = (weight * (start * start + start * end + end * end)).sum()
        vertices = start * np.exp(-0.5j * np.angle(spread))
    return math.sqrt(min(along, across) / max(along, across))
