"""What every cross-section knows about itself."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any

import numpy as np

from correlations.arguments import (
    Array,
    between,
    float_or_array,
    one_of,
    positive_number,
    single,
    whole_number,
)
from correlations.shapes import drawing
from correlations.shapes.distances import largest_inscribed_radius
from correlations.shapes.walls import Loop, Wall, corner_angles, enclosed_area, trace

SCALES = ("hydraulic", "sqrt_area", "perimeter")
MAX_VERTICES = 5000


@dataclass(frozen=True, repr=False)
class Shape(ABC):
    """A duct's cross-section. Shapes are immutable, and equal if their arguments are.

    Every shape takes ``adiabatic``, the indices in :attr:`walls` of the walls that pass no
    heat. Lengths are in metres and angles in radians.
    """

    adiabatic: Sequence[int] = field(default=(), kw_only=True)

    is_sweep = False
    """Whether this is many sections at once: a :class:`Rectangle` with an array for a side."""

    def __post_init__(self) -> None:
        self._check_dimensions()
        self._set("adiabatic", wall_indices("adiabatic", self.adiabatic, self._wall_count))
        self._check_heated()

    def _check_dimensions(self) -> None:
        self._check_lengths(*(each.name for each in fields(self) if not each.kw_only))

    def _check_lengths(self, *names: str) -> None:
        for name in names:
            self._set(name, positive_number(name, getattr(self, name)))

    def _check_angle(self, limit: float) -> None:
        name = "angle (in radians)"
        angle = between(name, vars(self)["angle"], 0, limit, include_low=False, include_high=False)
        self._set("angle", single(name, angle))

    def _check_sides(self) -> None:
        self._set("sides", whole_number("sides", vars(self)["sides"], 3, MAX_VERTICES))

    def _check_heated(self) -> None:
        if not any(self.heated):
            raise ValueError("adiabatic names all walls; at least one wall must be heated")

    def _set(self, name: str, value: Any) -> None:
        object.__setattr__(self, name, value)

    @abstractmethod
    def _loops(self) -> tuple[Loop, ...]: ...

    @property
    @abstractmethod
    def aspect_ratio(self) -> float:
        """Slenderness ε, at most 1, as Muzychka's Table 4.4 defines it."""

    @cached_property
    def _memo(self) -> dict[Any, Any]:
        """What the models have worked out about this shape. It cannot go stale, nor outlive it."""
        return {}

    @cached_property
    def boundary(self) -> tuple[Loop, ...]:
        """Closed loops of walls: the outer one anticlockwise, then any holes clockwise."""
        return self._loops()

    @property
    def walls(self) -> tuple[Wall, ...]:
        """The walls of all loops, in order."""
        return tuple(wall for loop in self.boundary for wall in loop)

    @property
    def _wall_count(self) -> int:
        return len(self.walls)

    @cached_property
    def heated(self) -> tuple[bool, ...]:
        """Whether each of :attr:`walls` passes heat."""
        adiabatic = set(self.adiabatic)
        return tuple(index not in adiabatic for index in range(self._wall_count))

    @cached_property
    def area(self) -> float:
        """The flow area A."""
        return math.fsum(map(enclosed_area, self.boundary))

    @cached_property
    def perimeter(self) -> float:
        """The wetted perimeter P, holes and adiabatic walls included."""
        return math.fsum(wall.length for wall in self.walls)

    @cached_property
    def heated_fraction(self) -> float:
        """The share of the perimeter that passes heat."""
        lengths = [wall.length for wall in self.walls]
        return math.fsum(np.compress(self.heated, lengths)) / math.fsum(lengths)

    @property
    def heated_perimeter(self) -> float:
        """The part of the perimeter on which h is based."""
        return self.perimeter * self.heated_fraction

    @property
    def hydraulic_diameter(self) -> float:
        """D_h = 4A/P."""
        return 4 * self.area / self.perimeter

    @property
    def sqrt_area(self) -> float:
        """√A."""
        return float_or_array(np.sqrt(self.area))

    @cached_property
    def min_corner_angle(self) -> float:
        """The sharpest corner that the fluid fills: 0 at a cusp, π if there is none."""
        return min(math.pi, *(float(corner_angles(loop).min()) for loop in self.boundary))

    @cached_property
    def inscribed_diameter(self) -> float:
        """The diameter of the largest circle that fits in the fluid, to about 1 part in 10⁴."""
        return 2 * largest_inscribed_radius(self.boundary, self.hydraulic_diameter)

    def length_scale(self, scale: str) -> float:
        """The length that ``scale`` names: "hydraulic", "sqrt_area" or "perimeter"."""
        one_of("scale", scale, SCALES)
        return self.hydraulic_diameter if scale == "hydraulic" else getattr(self, scale)

    def length_ratio(self, scale: str) -> float:
        """That length over D_h: fRe and Nu are proportional to it."""
        return self.length_scale(scale) / self.hydraulic_diameter

    def outline(self) -> list[Array]:
        """One closed (n, 2) array of points for each loop, fine enough to plot."""
        loops = []
        for loop in self.boundary:
            points = np.concatenate([trace(wall)[:-1] for wall in loop])
            points = np.append(points, points[0])
            loops.append(np.column_stack([points.real, points.imag]))
        return loops

    def draw(self, ax: Any = None) -> Any:
        """Draw the section on Matplotlib axes, adiabatic walls dashed, and return the axes."""
        return drawing.on_axes(self.outline(), self.walls, self.heated, ax)

    def _repr_svg_(self) -> str | None:
        if self.is_sweep:
            return None
        return drawing.as_svg(self.outline(), self.walls, self.heated, type(self).__name__)

    def _arguments(self) -> dict[str, object]:
        return {each.name: getattr(self, each.name) for each in fields(self) if not each.kw_only}

    def __getstate__(self) -> dict[str, Any]:
        # A pickle may be opened by a later release, whose models work out other things.
        return {name: value for name, value in vars(self).items() if name != "_memo"}

    def __repr__(self) -> str:
        arguments = {**self._arguments(), "adiabatic": self.adiabatic}.items()
        given = {k: v for k, v in arguments if not isinstance(v, tuple) or v}
        shown = ", ".join(f"{name}={value!r}" for name, value in given.items())
        return f"{type(self).__name__}({shown})"


def wall_indices(name: str, indices: Any, count: int) -> tuple[int, ...]:
    """Distinct indices below ``count``, in order."""
    if isinstance(indices, str) or not isinstance(indices, Iterable):
        raise ValueError(f"{name} must be a list of indices, such as (0, 2); got {indices!r}")
    return tuple(sorted({whole_number(f"{name} index", i, 0, count - 1) for i in indices}))


def slenderness(first: float, second: float) -> float:
    """The shorter of two lengths over the longer."""
    return float_or_array(np.minimum(first, second) / np.maximum(first, second))


def ring_aspect_ratio(boundary: tuple[Loop, ...]) -> float:
    """Gap over mean circumference of the concentric annulus with the same inner and outer areas."""
    outer, *holes = map(enclosed_area, boundary)
    beta = math.sqrt(-sum(holes) / outer)
    return (1 - beta) / (math.pi * (1 + beta))


def require_shape(shape: Any, *, sweep: bool = False) -> Shape:
    """``shape`` itself, if it is one. Set ``sweep`` if arrays of dimensions will do."""
    if not isinstance(shape, Shape):
        raise ValueError(
            f"shape must be a cross-section such as shapes.Rectangle(2, 1); got {shape!r:.60}"
        )
    if shape.is_sweep and not sweep:
        raise ValueError("shape must be one cross-section here, with no array for a dimension")
    return shape
