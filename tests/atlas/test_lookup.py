import math
import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose

from correlations import atlas, exact, shapes
from correlations.atlas.parameters import Continuous
from correlations.ducts import closed_forms

STATED = 1e-3
INTERPOLATED = [
    family
    for family in atlas.FAMILIES.values()
    if any(isinstance(parameter, Continuous) for parameter in family.parameters)
]


def anywhere(parameter, rng):
    if isinstance(parameter, Continuous):
        return float(parameter.from_unit(rng.uniform(-1, 1)))
    return rng.choice(parameter.nodes).item()


@pytest.mark.parametrize("family", INTERPOLATED, ids=lambda family: family.name)
def test_it_agrees_with_the_solver_off_the_grid(family):
    rng = np.random.default_rng(list(family.name.encode()))
    for _ in range(2 * len(family.parameters)):
        at = {parameter.name: anywhere(parameter, rng) for parameter in family.parameters}
        shape = family.shape(**at)
        found = [atlas.fRe(family.name, **at), atlas.peak_velocity(family.name, **at)]
        solved = [exact.fRe(shape, rtol=2e-4), exact.peak_velocity(shape, rtol=2e-4)]
        for wall in ("T", "H1", "H2"):
            found.append(atlas.nusselt(family.name, wall=wall, **at))
            solved.append(exact.nusselt(shape, wall=wall, rtol=2e-4))
        assert_allclose(found, solved, rtol=STATED, err_msg=str(at))


@pytest.mark.parametrize("family", ["rectangle", "ellipse"])
def test_it_agrees_with_closed_forms_either_way_up(family):
    ratio = np.geomspace(0.01, 100, 1001)
    friction = getattr(closed_forms, f"{family}_fRe")(ratio)
    heat = getattr(closed_forms, f"{family}_nusselt_H1")(ratio)
    assert_allclose(atlas.fRe(family, aspect_ratio=ratio), friction, rtol=STATED)
    assert_allclose(atlas.nusselt(family, wall="H1", aspect_ratio=ratio), heat, rtol=STATED)


def test_annuli_agree_with_the_closed_form():
    ratio = np.linspace(0.01, 0.99, 500)
    expected = closed_forms.annulus_fRe(ratio)
    assert_allclose(atlas.fRe("annulus", radius_ratio=ratio), expected, rtol=STATED)
    inside = (ratio >= 0.1) & (ratio <= 0.9)
    centred = atlas.fRe("eccentric_annulus", radius_ratio=ratio[inside], eccentricity=0)
    assert_allclose(centred, expected[inside], rtol=STATED)


@pytest.mark.parametrize(
    ("family", "at", "same"),
    [
        ("isosceles_triangle", {"height_ratio": math.sqrt(3) / 2}, "equilateral_triangle"),
        ("isosceles_triangle", {"height_ratio": 0.5}, "isosceles_right_triangle"),
        ("circular_sector", {"angle": math.pi}, "semicircle"),
        ("circular_segment", {"angle": math.pi}, "semicircle"),
        ("trapezoid", {"top_ratio": 1, "height_ratio": 1}, "square"),
        ("rhombus", {"angle": math.pi / 2}, "square"),
        ("stadium", {"aspect_ratio": 1}, "circle"),
        ("modified_stadium", {"aspect_ratio": 0.9999}, "circle"),
    ],
)
def test_families_agree_where_they_meet(family, at, same):
    for wall in ("T", "H1", "H2"):
        expected = atlas.nusselt(same, wall=wall)
        assert atlas.nusselt(family, wall=wall, **at) == pytest.approx(expected, rel=STATED)


@pytest.mark.parametrize(
    ("family", "at", "shape"),
    [
        ("rhombus", {"angle": 2.5}, shapes.Rhombus(1, 2.5)),
        ("trapezoid", {"top_ratio": 4, "height_ratio": 0.8}, shapes.Trapezoid(1, 4, 2)),
        ("right_triangle", {"aspect_ratio": 4}, shapes.RightTriangle(1, 4)),
        ("isosceles_triangle", {"height_ratio": 4}, shapes.IsoscelesTriangle(1, 4)),
    ],
)
def test_a_ratio_is_turned_only_where_the_shape_is_the_same(family, at, shape):
    assert atlas.fRe(family, **at) == pytest.approx(exact.fRe(shape, rtol=1e-4), rel=STATED)


def test_parameters_broadcast():
    sides, ratio = [[3], [8]], [0.2, 0.5, 0.7]
    table = atlas.fRe("polygon_with_circular_core", sides=sides, radius_ratio=ratio)
    one = atlas.fRe("polygon_with_circular_core", radius_ratio=0.2, sides=8)
    assert table.shape == (2, 3) and type(one) is float
    assert table[1, 0] == pytest.approx(one)
    assert atlas.fRe("ellipse", aspect_ratio=[]).shape == (0,)
    # Muzychka's Table 4.3
    assert_allclose(atlas.fRe("cusp", kind=["four_sided", "three_sided"]), [6.61, 6.50], atol=0.005)


@pytest.mark.parametrize(
    ("family", "at", "message"),
    [
        ("rectangle", {"aspect_ratio": [0.5, 0.009]}, "aspect_ratio.*at least 0.01"),
        ("rectangle", {"aspect_ratio": 101}, "turned round.*at least 0.01"),
        ("rectangle", {"aspect_ratio": -4}, "aspect_ratio.*positive"),
        ("rectangle", {"aspect_ratio": math.nan}, "aspect_ratio"),
        ("rectangle", {"aspect_ratio": "wide"}, "aspect_ratio"),
        ("rectangle", {}, "takes aspect_ratio; got none"),
        ("circle", {"diameter": 1}, "takes no parameter; got diameter"),
        ("circular_sector", {"angle": 45}, "in radians.*at most 6.1"),
        ("rhombus", {"angle": 45}, "in radians"),
        ("annulus", {"radius_ratio": 0.995}, "at most 0.99"),
        ("regular_polygon", {"sides": 4.5}, "sides must be one of 3, 4"),
        ("regular_polygon", {"sides": "4"}, "sides must be one of 3, 4"),
        ("cusp", {"kind": "round"}, "kind must be one of 'three_sided'"),
        ("trapezoid", {"top_ratio": [0.5, 1], "height_ratio": [1, 2, 3]}, "must broadcast"),
        ("hexagram", {}, "family must be one of 'circle'"),
    ],
)
def test_bad_input_is_refused(family, at, message):
    with pytest.raises(ValueError, match=message):
        atlas.fRe(family, **at)


def test_an_unknown_wall_is_refused():
    with pytest.raises(ValueError, match="wall must be one of"):
        atlas.nusselt("circle", wall="H")


def test_it_needs_only_numpy_and_scipy():
    program = (
        "import sys\n"
        "sys.modules.update(dict.fromkeys(['ngsolve', 'shapely', 'matplotlib', 'tqdm']))\n"
        "from correlations import atlas\n"
        "print(atlas.fRe('ellipse', aspect_ratio=1))"
    )
    assert float(subprocess.check_output([sys.executable, "-c", program])) == pytest.approx(16)


def enlarged(shape, factor):
    lengths = {
        name: value * factor
        for name, value in shape._arguments().items()
        if name not in ("angle", "sides", "kind")
    }
    return type(shape)(**shape._arguments() | lengths)


@pytest.mark.parametrize("family", atlas.FAMILIES)
def test_a_shape_of_any_size_finds_the_member_that_was_solved(family):
    for member in atlas.members(family):
        shape = enlarged(member.shape, 0.0037)
        found = {
            "fRe": atlas.fRe(shape),
            "peak_velocity": atlas.peak_velocity(shape),
            **{f"Nu_{wall}": atlas.nusselt(shape, wall=wall) for wall in ("T", "H1", "H2")},
        }
        assert found == pytest.approx({name: member.values[name] for name in found}, rel=1e-3)


@pytest.mark.parametrize(
    "shape",
    [
        shapes.Trapezoid(1, 3, 1),
        shapes.Trapezoid(3, 3, 30),
        shapes.EccentricAnnulus(1, 0.05, 0),
        shapes.Rhombus(1, 2.5),
        shapes.RightTriangle(1, 3),
        shapes.Stadium(1, 4),
        shapes.Rectangle(1, 3, adiabatic=[0]),
    ],
    ids=repr,
)
def test_a_shape_may_be_turned_round_and_on_another_scale(shape):
    solved = exact.fRe(shape, scale="sqrt_area")
    assert atlas.fRe(shape, scale="sqrt_area") == pytest.approx(solved, rel=1e-3)


def test_nusselt_takes_a_scale():
    on_sqrt_area = 48 / 11 * np.sqrt(np.pi) / 2
    found = atlas.nusselt(shapes.Circle(2), wall="H1", scale="sqrt_area")
    assert found == pytest.approx(on_sqrt_area, rel=1e-3)


@pytest.mark.parametrize(
    ("family", "options", "message"),
    [
        (shapes.Polygon([(0, 0), (1, 0), (0, 1)]), {}, "not a Polygon; exact.fRe"),
        (shapes.Square(1, adiabatic=[2]), {}, "adiabatic ones; use exact.nusselt"),
        (shapes.Rectangle(1000, 1), {}, "outside the atlas: aspect_ratio.*exact"),
        (shapes.Square(1), {"aspect_ratio": 0.5}, "no further parameter; got aspect_ratio"),
        ("square", {"scale": "sqrt_area"}, "scale, for a family given by name"),
    ],
)
def test_what_the_atlas_does_not_hold_is_refused(family, options, message):
    with pytest.raises(ValueError, match=message):
        atlas.nusselt(family, **options)
