"""Fully developed flow in the random shapes, and what the models need to know of each shape."""

import contextlib
import math

from correlations import ducts, exact
from correlations.atlas.families import FAMILIES
from correlations.atlas.generate.recipes import Case, Recipe, Row
from correlations.atlas.random_shapes import CONVEX_KINDS, KINDS, random_shape
from correlations.atlas.survey import member_key
from correlations.declarations import quietly
from correlations.ducts.wall_distance import moments
from correlations.shapes import Shape

RTOL = 1e-3
CASES = [
    {"kind": kind, "seed": seed}
    for kind in KINDS
    for seed in range(60 if kind in CONVEX_KINDS else 36)
]


def solve_flow(case: Case) -> list[Row]:
    shape = random_shape(**case)
    estimates = {
        "fRe": exact.estimate_fRe(shape, rtol=RTOL),
        "Nu_T": exact.estimate_nusselt(shape, wall="T", rtol=RTOL),
        "Nu_H1": exact.estimate_nusselt(shape, wall="H1", rtol=RTOL),
    }
    values = {name: estimate.value for name, estimate in estimates.items()}
    return [{**case, **values, "error": max(each.relative_error for each in estimates.values())}]


def _geometry(shape: Shape) -> Row:
    row = {
        "holes": len(shape.boundary) - 1,
        "aspect_ratio": shape.aspect_ratio,
        "corner_degrees": math.degrees(shape.min_corner_angle),
        "gamma": ducts.gamma_for(shape),
        "sqrt_area": shape.sqrt_area / shape.hydraulic_diameter,
        "inscribed_diameter": shape.inscribed_diameter / shape.hydraulic_diameter,
    }
    with contextlib.suppress(ValueError):  # beyond the pole of Yilmaz's equations
        yilmaz = quietly(lambda: ducts.entrance_friction.yilmaz_constants(shape))
        row |= {f"yilmaz_{name}": value for name, value in yilmaz._asdict().items()}
    return row if row["holes"] else row | moments(shape)._asdict()


def measure_random(case: Case) -> list[Row]:
    return [{**case, **_geometry(random_shape(**case))}]


def measure_member(case: Case) -> list[Row]:
    family, parameters = case["family"], case["parameters"]
    shape = FAMILIES[family].shape(**parameters)
    return [{"member": member_key(family, parameters), **_geometry(shape)}]


_MEMBERS = {
    member_key(name, each): {"family": name, "parameters": each}
    for name, family in FAMILIES.items()
    for each in (*family.grid(), *family.curve_grid())
    if name != "parallel_plates"  # which have no √A
}
_GEOMETRY_NOTES = """Geometry alone; no flow was solved. Lengths are in hydraulic diameters. gamma
is that of ducts.gamma_for, the yilmaz columns are entrance_friction.yilmaz_constants, and the last
five are wall_distance.moments, which a section with holes lacks."""

RECIPES = [
    Recipe(
        "atlas/random_shapes",
        "Fully developed flow in seeded random polygons",
        """Each row is atlas.random_shapes.random_shape(kind, seed); odd seeds are held out of
        every fit. Fanning fRe and Nu are on the hydraulic diameter; error is the largest of
        their estimated relative errors.""",
        CASES,
        solve_flow,
    ),
    Recipe(
        "atlas/random_geometry",
        "The models' inputs for the seeded random polygons",
        _GEOMETRY_NOTES,
        CASES,
        measure_random,
    ),
    Recipe(
        "atlas/member_geometry",
        "The models' inputs for the members of the atlas",
        _GEOMETRY_NOTES,
        list(_MEMBERS.values()),
        measure_member,
    ),
]
