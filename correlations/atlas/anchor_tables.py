"""The stored anchors of :mod:`correlations.ducts.anchored`, partly heated ducts included."""

from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np

from correlations import shapes, tables
from correlations.arguments import Array
from correlations.atlas.families import FAMILIES, Family
from correlations.atlas.interpolation import evaluate, through_nodes
from correlations.atlas.matching import family_of
from correlations.atlas.parameters import Continuous

# By how many of a rectangle's level and upright walls are heated: its name and adiabatic walls.
_RECTANGLES = {
    (1, 0): ("rectangle_one_wall", (1, 2, 3)),
    (2, 0): ("rectangle_opposite_walls", (1, 3)),
    (1, 1): ("rectangle_adjacent_walls", (2, 3)),
    (1, 2): ("rectangle_three_walls", (2,)),
}
_ANNULI: dict[tuple[int, ...], str] = {(0,): "annulus_core_heated", (1,): "annulus_tube_heated"}
_HEIGHT_RATIO = Continuous("height_ratio", "height over a heated floor's width", 0.01, 100.0, 33)
_FLATTEST = 1e-3  # a flatter rectangle, heated all round, is within 0.3 % of this one
_MEMBERS_OF_OTHERS = ("square", "equilateral_triangle", "isosceles_right_triangle", "semicircle")


def _families() -> list[Family]:
    rectangle, annulus = FAMILIES["rectangle"], FAMILIES["annulus"]
    flatter = Continuous("aspect_ratio", "short over long side", _FLATTEST, 1.0, 25)
    return [
        *(each for name, each in FAMILIES.items() if name not in _MEMBERS_OF_OTHERS),
        replace(rectangle, parameters=(flatter,)),
        *(
            Family(name, "", partial(shapes.Rectangle, 1, adiabatic=walls), (_HEIGHT_RATIO,))
            for name, walls in _RECTANGLES.values()
        ),
        *(
            replace(annulus, name=name, build=partial(shapes.Annulus, 1, adiabatic=walls))
            for walls, name in _ANNULI.items()
        ),
        Family("plates_one_wall", "", partial(shapes.ParallelPlates, 1, adiabatic=(1,))),
    ]


ANCHORED_FAMILIES = {family.name: family for family in _families()}


def _match(shape: shapes.Shape) -> tuple[str, dict[str, Any]]:
    if isinstance(shape, shapes.Rectangle) and shape.adiabatic:
        bottom, right, top, left = shape.heated
        counts, ratio = (bottom + top, left + right), shape.height / shape.width
        if counts not in _RECTANGLES:
            counts, ratio = counts[::-1], 1 / ratio
        return _RECTANGLES[counts][0], {"height_ratio": ratio}
    name, parameters = family_of(shape)
    if not shape.adiabatic:
        if name == "rectangle":
            parameters = {"aspect_ratio": np.maximum(parameters["aspect_ratio"], _FLATTEST)}
        return name, parameters
    if name not in ("annulus", "parallel_plates"):
        raise ValueError("its heated walls are not stored")
    return _ANNULI[tuple(shape.adiabatic)] if name == "annulus" else "plates_one_wall", parameters


def stored_rows(family: str, columns: tuple[str, ...]) -> Array:
    """A row of ``columns`` for each member of a family's grid."""
    table = tables.load(f"atlas/{family}_anchors")
    return np.column_stack([table[column] for column in columns])


@cache
def _coefficients(family: str, columns: tuple[str, ...]) -> Array:
    return through_nodes(ANCHORED_FAMILIES[family], stored_rows(family, columns))


def look_up(shape: shapes.Shape, columns: tuple[str, ...]) -> Array | None:
    """A shape's ``columns`` along the last axis; None if it, or any of a sweep, is not stored."""
    try:
        name, parameters = _match(shape)
        ANCHORED_FAMILIES[name].checked(parameters)
    except ValueError:
        return None
    return evaluate(ANCHORED_FAMILIES[name], _coefficients(name, columns), parameters)
