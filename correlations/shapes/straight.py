"""Sections with flat walls. Wall 0 is the bottom, and the others follow anticlockwise."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from correlations.arguments import (
    Array,
    Real,
    common_shape,
    dimension,
    float_or_array,
    one_of,
)
from correlations.shapes.base import Shape, require_shape, slenderness
from correlations.shapes.walls import Line, Loop, regular_loop, straight_loop


@dataclass(frozen=True, repr=False)
class ParallelPlates(Shape):
    """Two infinite plates, walls 0 and 1. Area and perimeter are infinite; D_h is twice the gap.

    :attr:`boundary` holds a short stretch of each plate.
    """

    gap: float

    area = math.inf
    perimeter = math.inf
    min_corner_angle = math.pi

    def _loops(self) -> tuple[Loop, ...]:
        right, up = complex(5 * self.gap), 1j * self.gap
        return ((Line(0j, right), Line(right + up, up)),)

    @property
    def aspect_ratio(self) -> float:
        return 0.0

    @property
    def hydraulic_diameter(self) -> float:
        return 2 * self.gap

    @property
    def inscribed_diameter(self) -> float:
        return self.gap

    def length_scale(self, scale: str) -> float:
        one_of("scale, for plates of infinite area,", scale, ["hydraulic"])
        return self.hydraulic_diameter

    def outline(self) -> list[Array]:
        return [self.gap * np.array([[0.0, 0], [5, 0], [5, 1], [0, 1], [0, 0]])]


@dataclass(frozen=True, repr=False)
class Rectangle(Shape):
    """A rectangle. Arrays for its sides make a sweep, which the formulas and ratings take whole.

    >>> duct = Rectangle(4.0, 1.0)
    >>> duct.hydraulic_diameter, duct.sqrt_area, duct.aspect_ratio
    (1.6, 2.0, 0.25)
    >>> Rectangle([1, 4], 1).hydraulic_diameter
    array([1. , 1.6])
    """

    width: Real
    height: Real

    min_corner_angle = math.pi / 2
    _wall_count = 4

    def _check_dimensions(self) -> None:
        for name in ("width", "height"):
            self._set(name, dimension(name, getattr(self, name)))
        if not (type(self.width) is type(self.height) is float):
            common_shape(width=self.width, height=self.height)
            self._set("is_sweep", True)

    def _loops(self) -> tuple[Loop, ...]:
        require_shape(self)
        right, up = complex(self.width), 1j * self.height
        return (straight_loop([0j, right, right + up, up]),)

    @property
    def area(self) -> Real:
        return self.width * self.height

    @property
    def perimeter(self) -> Real:
        return 2 * (self.width + self.height)

    @property
    def heated_fraction(self) -> Real:
        if not self.adiabatic:
            return 1.0
        bottom, right, top, left = self.heated
        return ((bottom + top) * self.width + (left + right) * self.height) / self.perimeter

    @property
    def aspect_ratio(self) -> Real:
        return slenderness(self.width, self.height)

    @property
    def inscribed_diameter(self) -> Real:
        return float_or_array(np.minimum(self.width, self.height))


class Square(Rectangle):
    """A rectangle with equal sides."""

    def __init__(self, side: Real, *, adiabatic: Sequence[int] = ()) -> None:
        super().__init__(dimension("side", side), side, adiabatic=adiabatic)

    def _arguments(self) -> dict[str, object]:
        return {"side": self.width}


@dataclass(frozen=True, repr=False)
class RegularPolygon(Shape):
    """A polygon of ``sides`` equal sides, each ``side`` long."""

    sides: int
    side: float

    def _check_dimensions(self) -> None:
        self._check_sides()
        self._check_lengths("side")

    def _loops(self) -> tuple[Loop, ...]:
        return (regular_loop(self.sides, self.side),)

    @property
    def aspect_ratio(self) -> float:
        return 1.0

    @property
    def inscribed_diameter(self) -> float:
        return self.hydraulic_diameter


class EquilateralTriangle(RegularPolygon):
    """The regular polygon of three sides."""

    def __init__(self, side: float, *, adiabatic: Sequence[int] = ()) -> None:
        super().__init__(3, side, adiabatic=adiabatic)

    def _arguments(self) -> dict[str, object]:
        return {"side": self.side}


@dataclass(frozen=True, repr=False)
class _Triangle(Shape):
    base: float
    height: float

    @property
    def aspect_ratio(self) -> float:
        return slenderness(self.base, self.height)

    @property
    def inscribed_diameter(self) -> float:
        return self.hydraulic_diameter


class IsoscelesTriangle(_Triangle):
    """A triangle whose apex is ``height`` above the middle of its ``base``."""

    def _loops(self) -> tuple[Loop, ...]:
        return (straight_loop([0j, complex(self.base), complex(self.base / 2, self.height)]),)


class RightTriangle(_Triangle):
    """A triangle whose ``base`` and ``height`` meet at a right angle."""

    def _loops(self) -> tuple[Loop, ...]:
        return (straight_loop([0j, complex(self.base), 1j * self.height]),)


@dataclass(frozen=True, repr=False)
class Rhombus(Shape):
    """Four equal sides, two of which meet at ``angle``. ε is the ratio of the diagonals."""

    side: float
    angle: float

    def _check_dimensions(self) -> None:
        self._check_lengths("side")
        self._check_angle(math.pi)

    def _loops(self) -> tuple[Loop, ...]:
        right, slant = complex(self.side), cmath.rect(self.side, self.angle)
        return (straight_loop([0j, right, right + slant, slant]),)

    @property
    def aspect_ratio(self) -> float:
        return slenderness(math.sin(self.angle / 2), math.cos(self.angle / 2))


@dataclass(frozen=True, repr=False)
class Trapezoid(Shape):
    """A symmetric trapezoid. ε compares its height with its mean width."""

    bottom: float
    top: float
    height: float

    def _loops(self) -> tuple[Loop, ...]:
        bottom, top, up = complex(self.bottom / 2), self.top / 2, 1j * self.height
        return (straight_loop([-bottom, bottom, up + top, up - top]),)

    @property
    def aspect_ratio(self) -> float:
        return slenderness(self.height, (self.bottom + self.top) / 2)
