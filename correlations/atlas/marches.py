"""Stored entrance flow in the ducts of Tables 4.7 and 4.11 to 4.15 of Muzychka (1999)."""

import math
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from correlations import shapes, tables
from correlations.arguments import one_of


def _isosceles(apex_degrees: float) -> shapes.Shape:
    return shapes.IsoscelesTriangle(2 * math.tan(math.radians(apex_degrees) / 2), 1)


FRICTION_DUCTS: dict[str, shapes.Shape] = {
    "Circle": shapes.Circle(1),
    **{
        f"Circular Annulus r_i/r_o = {ratio:.2f}": shapes.Annulus(1, ratio)
        for ratio in (0.05, 0.1, 0.5, 0.75)
    },
    "Square b/a = 1": shapes.Square(1),
    **{f"Rectangle b/a = {ratio}": shapes.Rectangle(1, ratio) for ratio in (0.5, 0.2)},
    "Parallel Plates b/a → 0": shapes.ParallelPlates(1),
    **{f"Isosceles Triangle 2φ = {apex}°": _isosceles(apex) for apex in (30, 60, 90)},
    **{
        f"Eccentric Annulus e* = {e}, r* = {r}": shapes.EccentricAnnulus(1, r, e * (1 - r) / 2)
        for e, r in [(0.5, 0.5), (0.5, 0.1), (0.7, 0.3), (0.9, 0.1), (0.9, 0.5)]
    },
    "Ellipse b/a = 1": shapes.Circle(1),
    **{f"Ellipse b/a = {ratio}": shapes.Ellipse(1, ratio) for ratio in (0.5, 0.2)},
    **{
        f"Circular Sector 2φ = {apex}°": shapes.CircularSector(1, math.radians(apex))
        for apex in (11.25, 22.5, 45, 90)
    },
    "Pentagon": shapes.RegularPolygon(5, 1),
    "Trapezoid φ = 72°, b/a = 1.123": shapes.Trapezoid(
        1 + 2 * 1.123 / math.tan(math.radians(72)), 1, 1.123
    ),
}
"""By their names in Table 4.7. The trapezoid's b/a is read as its height over its short side."""

HEATED_DUCTS: dict[str, shapes.Shape] = {
    "tube": shapes.Circle(1),
    "plates": shapes.ParallelPlates(1),
    "square": shapes.Square(1),
    **{f"{sides}:1 rectangle": shapes.Rectangle(sides, 1) for sides in (2, 3, 4, 6)},
    "equilateral triangle": shapes.EquilateralTriangle(1),
    "isosceles right triangle": shapes.RightTriangle(1, 1),
}


@cache
def _columns(name: str) -> dict[str, NDArray[Any]]:
    table = tables.load(name)
    return {column: table[column] for column in table}


def _matching(name: str, **wanted: Any) -> dict[str, NDArray[Any]]:
    columns = _columns(name)
    rows = np.ones(len(columns["geometry"]), dtype=bool)
    for column, value in wanted.items():
        rows &= columns[column] == one_of(column, value, np.unique(columns[column][rows]).tolist())
    return {column: values[rows] for column, values in columns.items()}


def stored_friction(geometry: str) -> dict[str, NDArray[Any]]:
    """The stored columns for one of ``FRICTION_DUCTS``. The last row is at z+ = inf.

    >>> round(float(stored_friction("Circle")["K_inf"][-1]), 2)
    1.25
    """
    return _matching("atlas/hydrodynamic_entrance", geometry=geometry)


def stored_heat_transfer(
    geometry: str, *, wall: str, Pr: float, cross_flow: bool = True
) -> dict[str, NDArray[Any]]:
    """The stored columns for one of ``HEATED_DUCTS``, in order of z*.

    >>> round(float(stored_heat_transfer("tube", wall="T", Pr=5)["Nu_local"][-1]), 2)
    3.66
    """
    return _matching(
        "atlas/combined_entrance", geometry=geometry, wall=wall, Pr=Pr, cross_flow=cross_flow
    )
