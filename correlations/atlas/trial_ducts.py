"""Seeded ducts of every kind, on which the anchored entrance model is fitted and tested."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from random import Random

from correlations import shapes
from correlations.arguments import one_of, whole_number
from correlations.atlas import random_shapes
from correlations.atlas.families import FAMILIES, Family
from correlations.atlas.parameters import Continuous
from correlations.atlas.random_shapes import log_uniform
from correlations.shapes import Shape

FIRST_HELD_OUT_SEED = 4
"""No fit, and no choice of a formula, may see the ducts from this seed on."""

_WITHIN_RANGE = 0.85  # of a family's stretched range; a march at its very ends takes minutes


def _member(family: Family, draw: Random) -> Shape:
    values = {
        each.name: float(each.from_unit(_WITHIN_RANGE * draw.uniform(-1, 1)))
        if isinstance(each, Continuous)
        else each.nodes[int(draw.random() * len(each.nodes))]
        for each in family.parameters
    }
    return family.shape(**values)


def _outline(kind: str, draw: Random) -> Shape:
    return random_shapes.random_shape(kind, int(draw.uniform(1e3, 1e6)))


def _rectangle(adiabatic: tuple[int, ...], draw: Random) -> Shape:
    return shapes.Rectangle(1, log_uniform(draw, 0.1, 10), adiabatic=adiabatic)


def _annulus(adiabatic: int, draw: Random) -> Shape:
    return shapes.Annulus(1, draw.uniform(0.1, 0.9), adiabatic=[adiabatic])


def _with_lid(family: str, draw: Random) -> Shape:
    return replace(_member(FAMILIES[family], draw), adiabatic=[0])


def _partly_heated_outline(draw: Random) -> Shape:
    outline = random_shapes.random_shape("rounded", int(draw.uniform(1e3, 1e6)))
    count = len(outline.outer)
    return shapes.Polygon(outline.outer, adiabatic=range(round(count * draw.uniform(0.2, 0.7))))


def _tapered(draw: Random) -> Shape:
    return shapes.Trapezoid(1, draw.uniform(0.6, 0.98), log_uniform(draw, 2, 15))


def _rods(draw: Random) -> Shape:
    count, half = int(draw.uniform(2, 5)), draw.uniform(0.1, 0.3)
    corners = (-half, -half), (half, -half), (half, half), (-half, half)
    rods = [[(i + 0.5 + x, 0.5 + y) for x, y in corners] for i in range(count)]
    return shapes.Polygon([(0, 0), (count, 0), (count, 1), (0, 1)], rods)


_FAMILIES = {
    name: partial(_member, family)
    for name, family in FAMILIES.items()
    if family.parameters and name != "cusp"
}
_OUTLINES = {f"{kind} outline": partial(_outline, kind) for kind in random_shapes.KINDS}
_PARTLY_HEATED: dict[str, Callable[[Random], Shape]] = {
    "rectangle, three walls": partial(_rectangle, (2,)),
    "rectangle, opposite walls": partial(_rectangle, (1, 3)),
    "rectangle, adjacent walls": partial(_rectangle, (2, 3)),
    "rectangle, one wall": partial(_rectangle, (1, 2, 3)),
    "annulus, core heated": partial(_annulus, 0),
    "annulus, tube heated": partial(_annulus, 1),
    **{
        f"{family} with a lid": partial(_with_lid, family)
        for family in ("trapezoid", "isosceles_triangle", "circular_segment")
    },
    "partly heated outline": _partly_heated_outline,
}
KINDS: dict[str, Callable[[Random], Shape]] = {
    **_FAMILIES,
    "tapered channel": _tapered,
    **_PARTLY_HEATED,
    **_OUTLINES,
    "rods": _rods,
}


def trial_duct(kind: str, seed: int) -> Shape:
    """The duct of one of :data:`KINDS` that ``seed`` names.

    >>> trial_duct("rectangle, three walls", 1).adiabatic
    (2,)
    """
    draw = Random(f"trial {one_of('kind', kind, KINDS)} {whole_number('seed', seed, 0)}")
    return KINDS[kind](draw)


def trial_prandtl_numbers(kind: str, seed: int) -> tuple[float, float, float]:
    """A gas or a light mixture, a liquid, and the Graetz problem: the fluids for one duct."""
    draw = Random(f"fluids {kind} {seed}")
    low, high = (float(f"{log_uniform(draw, *span):.2g}") for span in ((0.1, 1.5), (1.5, 200)))
    return low, high, math.inf
