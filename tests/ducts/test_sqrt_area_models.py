import math
import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.special import ellipe

from correlations import RangeWarning, ducts, shapes, tables
from correlations.ducts import sqrt_area
from gallery import gallery


def decades(low, high):
    return st.floats(low, high).map(lambda exponent: 10.0**exponent)


SMOOTH = {name: s for name, s in gallery().items() if s.min_corner_angle > math.radians(15)}
names = st.sampled_from(sorted(SMOOTH))
positions = decades(-7, 2)
options = st.fixed_dictionaries(
    {
        "wall": st.sampled_from(["T", "H1"]),
        "mean": st.booleans(),
        "Pr": st.just(math.inf) | decades(-1, 3),
        "constants": st.sampled_from(["modified", "elliptic"]),
    }
)
SQUARE = shapes.Square(1.0)
# These hold for the formulas whether or not they suit the section; test_sqrt_area_doubts asks that.
pytestmark = pytest.mark.filterwarnings("ignore:^[^;]*√A model's[^;]*; use ducts.anchored[^;]*$")


@given(names, decades(-6, 3), positions, options)
def test_size_does_not_matter(name, size, z, chosen):
    resized = gallery(size)[name]
    assert ducts.fRe(resized, z) == approx(ducts.fRe(SMOOTH[name], z))
    assert ducts.nusselt(resized, z, **chosen) == approx(ducts.nusselt(SMOOTH[name], z, **chosen))


@given(names, positions, options)
def test_both_length_scales_give_the_same_f_and_h(name, z, chosen):
    shape = SMOOTH[name]
    ratio = shape.perimeter / (4 * shape.sqrt_area)
    on_area = {"scale": "sqrt_area"}
    assert ducts.fRe(shape, z / ratio**2, **on_area) == approx(ducts.fRe(shape, z) * ratio)
    assert ducts.nusselt(shape, z / ratio**2, **on_area, **chosen) == approx(
        ducts.nusselt(shape, z, **chosen) * ratio
    )
    to_area = {"source": "hydraulic", "target": "sqrt_area"}
    assert ducts.rescale(z, shape, "z_star", **to_area) == approx(z / ratio**2)
    assert ducts.rescale(z, shape, "Nu", **to_area) == approx(z * ratio)


@given(names, decades(-7, -2), st.floats(1.01, 100), options)
def test_friction_and_heat_transfer_fall_along_the_duct(name, z, factor, chosen):
    shape = SMOOTH[name]
    assert np.all(np.diff(ducts.fRe(shape, [z, z * factor, math.inf])) < 0)
    assert np.all(np.diff(ducts.nusselt(shape, [z, z * factor, math.inf], **chosen)) < 0)


@given(names, decades(-7, -1), decades(-1, 3))
def test_mean_exceeds_local_and_a_developing_velocity_helps(name, z, Pr):
    shape = SMOOTH[name]
    assert ducts.nusselt(shape, z, Pr=Pr) > ducts.nusselt(shape, z)
    assert ducts.nusselt(shape, z, wall="H1") > ducts.nusselt(shape, z)
    assert ducts.nusselt(shape, z) > ducts.nusselt(shape, z, mean=False)


@given(names, decades(-1, 2))
def test_asymptotes(name, Pr):
    shape, z = SMOOTH[name], 1e-18
    assert ducts.fRe(shape, z) == approx(3.44 / math.sqrt(z))
    assert ducts.fRe(shape, 1e9) == approx(ducts.fRe(shape))
    assert ducts.nusselt(shape, z, mean=False) == approx(0.409 * (ducts.fRe(shape) / z) ** (1 / 3))
    assert ducts.nusselt(shape, z, Pr=Pr) == approx(0.664 / math.sqrt(z) / Pr ** (1 / 6))
    assert ducts.nusselt(shape, 1e9, Pr=Pr) == approx(ducts.nusselt(shape))


@given(decades(-2, 2), positions)
def test_a_duct_on_its_side_is_the_same_duct(width, z):
    assert ducts.nusselt(shapes.Rectangle(width, 1), z) == approx(
        ducts.nusselt(shapes.Rectangle(1, width), z)
    )
    assert sqrt_area.fRe(width, z) == approx(sqrt_area.fRe(1 / width, z))


@given(st.floats(max_value=0) | st.just(math.nan), st.booleans())
def test_impossible_numbers_are_named(bad, in_array):
    value = [0.5, bad] if in_array else bad
    for name, call in {
        "z_plus": lambda: ducts.fRe(SQUARE, value),
        "z_star": lambda: ducts.nusselt(SQUARE, value),
        "Pr": lambda: ducts.nusselt(SQUARE, 0.1, Pr=value),
        "aspect_ratio": lambda: sqrt_area.fRe(value),
    }.items():
        with pytest.raises(ValueError, match=f"{name} must be positive"):
            call()


@pytest.mark.parametrize("option", ["wall", "scale", "constants", "mean"])
def test_unknown_options_list_the_known_ones(option):
    with pytest.raises(ValueError, match=f"{option} must be one of .+; got 'H2'"):
        ducts.nusselt(SQUARE, **{option: "H2"})


def test_a_number_is_not_a_shape():
    with pytest.raises(ValueError, match="shape must be a cross-section"):
        ducts.fRe(0.5)


@given(st.lists(decades(-3, -1.01), min_size=1, max_size=5))
def test_one_warning_names_everything_out_of_range_and_points_at_the_caller(Pr):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        ducts.nusselt(shapes.IsoscelesTriangle(1, 200), 0.1, Pr=Pr)
    (warning,) = caught
    assert (warning.category, warning.filename) == (RangeWarning, __file__)
    assert all(word in str(warning.message) for word in ("aspect_ratio", "corner", "Pr"))


@pytest.mark.parametrize(
    ("shape", "word"),
    [
        (shapes.Rectangle(2, 1, adiabatic=[0]), "heated_fraction"),
        (shapes.PolygonWithCircularCore(4, 1, 0.95), "pinches"),
        (shapes.Cusp("side", 1), "corner"),
    ],
)
def test_shapes_that_the_thesis_excludes_warn(shape, word):
    with pytest.warns(RangeWarning, match=word):
        ducts.nusselt(shape)


def test_floats_give_floats_and_arrays_broadcast():
    assert type(ducts.fRe(SQUARE, 1)) is type(ducts.nusselt(SQUARE, Pr=np.float64(2))) is float
    grid = ducts.nusselt(SQUARE, [[0.01], [math.inf]], Pr=[0.7, 7, math.inf])
    assert grid.shape == (2, 3)
    assert grid[0, 2] == approx(ducts.nusselt(SQUARE, 0.01))
    assert ducts.fRe(SQUARE, []).shape == (0,)


def test_the_callers_array_is_left_alone():
    z = np.array([0.01, 0.1])
    ducts.fRe(SQUARE, z), ducts.nusselt(shapes.Circle(1), z)
    assert z.tolist() == [0.01, 0.1]


def test_the_model_is_exact_for_tube_and_ellipse():
    assert ducts.fRe(shapes.Circle(0.3)) == approx(16)
    assert ducts.fRe(shapes.Ellipse(2, 1), scale="sqrt_area") == approx(16.26, abs=0.005)


def test_plates_are_the_thesis_rectangle():
    assert ducts.fRe(shapes.ParallelPlates(1e-3)) == approx(111.35 / 5.05, abs=0.005 / 5.05)


def test_gamma_follows_the_shape_unless_given():
    triangle, on_area = shapes.RightTriangle(2, 1), {"scale": "sqrt_area"}
    g = 16.26 / 14.18
    assert ducts.nusselt(triangle, **on_area) == approx(3.01 * g * 0.5**0.3, rel=1e-3)
    assert ducts.nusselt(triangle, gamma=0.1, **on_area) == approx(3.01 * g / 0.5**0.1, rel=1e-3)
    assert ducts.gamma_for(shapes.Semicircle(1)) == 0.1
    assert ducts.gamma_for(shapes.PolygonWithCircularCore(3, 1, 0.2)) == 0.1


@pytest.mark.parametrize(("constants", "name"), [("elliptic", "4_8"), ("modified", "4_16")])
def test_constants_are_those_of_the_tables(constants, name):
    printed = {v for row in tables.load(f"muzychka_{name}").rows() for v in row.values()}
    for chosen in sqrt_area.CONSTANTS[constants].values():
        assert {chosen.leveque, chosen.fully_developed} <= printed


@given(names, st.sampled_from(["T", "H1"]), st.booleans())
def test_entrances_end_five_per_cent_above_the_final_value(name, wall, mean):
    shape = SMOOTH[name]
    z = ducts.hydrodynamic_entrance_length(shape)
    assert ducts.fRe(shape, z) == approx(1.05 * ducts.fRe(shape))
    z = ducts.thermal_entrance_length(shape, wall=wall, mean=mean)
    assert ducts.nusselt(shape, z, wall=wall, mean=mean) == approx(
        1.05 * ducts.nusselt(shape, wall=wall)
    )


@given(st.floats(0.01, 1))
def test_entrance_lengths_match_equations_4_32_and_4_33(ratio):
    bracket = (ellipe(1 - ratio**2) / (1 + ratio**2)) ** 2
    # The printed 0.9308 is 3.44²/(4π³ (1.05² - 1)) = 0.93086, cut off rather than rounded.
    assert 0.9308 < sqrt_area.hydrodynamic_entrance_length(ratio) / (ratio * bracket) < 0.9309
    corrected = 49.736 * ratio ** (1 + 3 * 0.1) * (0.409 / 3.01) ** 3 * bracket
    assert sqrt_area.thermal_entrance_length(ratio) == approx(corrected, rel=2e-5)
