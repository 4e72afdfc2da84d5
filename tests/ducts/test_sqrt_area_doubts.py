"""The √A calls say when they are far off, and their γ follows the shape without a jump."""

import math
import warnings

import numpy as np
import pytest
from pytest import approx

from correlations import RangeWarning, ducts, shapes
from correlations.atlas import survey
from correlations.atlas.random_shapes import random_shape

PIN = np.array([(0.4, 0.4), (0.6, 0.4), (0.6, 0.6), (0.4, 0.6)])
FRAME = [(0, 0), (5, 0), (5, 5), (0, 5)]
PINS = shapes.Polygon(FRAME, [PIN + np.array([i, j]) for i in range(5) for j in range(5)])


def warns(call, *arguments, **options):
    with warnings.catch_warnings(record=True, action="always") as caught:
        call(*arguments, **options)
    return bool(caught)


@pytest.mark.parametrize(
    ("call", "shape", "message"),
    [
        (ducts.nusselt, shapes.Ellipse(10, 1), "Nu is about 40% too high"),
        (ducts.thermal_entrance_length, shapes.Ellipse(10, 1), "Nu is about 40% too high"),
        (ducts.fRe, shapes.AnnularSector(1, 0.1, math.radians(10)), "fRe is about 38% too high"),
        (ducts.nusselt, shapes.Annulus(2, 1), "Nu is about 21% too low"),
        (ducts.fRe, random_shape("star", 0), "too high"),
        (ducts.nusselt, random_shape("ribbed", 0), "too high"),
        (ducts.fRe, PINS, "25 holes"),
        (ducts.hydrodynamic_entrance_length, PINS, "25 holes"),
        (ducts.nusselt, shapes.Polygon(FRAME, [3 * PIN]), "ring of uneven width"),
    ],
)
def test_a_section_that_the_model_misses_warns_every_time(call, shape, message):
    for _ in range(2):
        with pytest.warns(RangeWarning, match=f"{message}.*ducts.anchored"):
            call(shape)


@pytest.mark.parametrize(
    "shape",
    [
        shapes.Rectangle(20, 1),
        shapes.Stadium(8, 1),
        shapes.Ellipse(2, 1),
        shapes.IsoscelesTriangle(1, 2),
        shapes.Trapezoid(4, 3.98, 1),
    ],
    ids=repr,
)
def test_an_ordinary_section_does_not(shape):
    assert not any([warns(ducts.fRe, shape), warns(ducts.nusselt, shape)])


@pytest.mark.parametrize("quantity", ["fRe", "Nu_T"])
def test_no_random_shape_is_far_off_in_silence(quantity):
    solved = survey.random_shapes()
    far_off = solved.where((abs(solved.errors("sqrt_area", quantity)) > 0.25) & solved["held_out"])
    call = ducts.fRe if quantity == "fRe" else ducts.nusselt
    cases = list(zip(far_off["kind"], far_off["seed"].astype(int).tolist(), strict=True))
    assert len(cases) > 50
    assert [case for case in cases if not warns(call, random_shape(*case))] == []


def test_a_slight_taper_changes_nu_slightly():
    tapered, straight = shapes.Trapezoid(4, 3.98, 1), shapes.Rectangle(4, 1)
    assert ducts.nusselt(tapered) == approx(ducts.nusselt(straight), rel=0.005)


@pytest.mark.parametrize(
    "family",
    [
        lambda x: shapes.Trapezoid(4, 4 * x, 1),
        lambda x: shapes.Rhombus(1, x * math.pi / 2),
        lambda x: shapes.CircularSector(1, x * math.pi),
        lambda x: shapes.Polygon([(0, 0), (4, 0), (4, x), (0, 1)]),
    ],
)
def test_gamma_passes_from_one_bound_to_the_other_without_a_jump(family):
    gammas = [ducts.gamma_for(family(x)) for x in np.linspace(0.01, 1, 200)]
    assert (gammas[0], gammas[-1]) == (-0.3, 0.1)
    assert abs(np.diff(gammas)).max() < 0.03


def test_blunting_a_triangles_corners_leaves_it_a_triangle():
    e = 1e-4
    blunt = [(e, 0), (4 - e, 0), (4 - e, e / 4), (e, 1 - e / 4), (0, 1 - e), (0, e)]
    assert ducts.gamma_for(shapes.Polygon(blunt)) == -0.3
