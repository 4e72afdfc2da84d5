import math

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from correlations import shapes
from correlations.atlas.random_shapes import random_shape
from correlations.shapes import Polygon
from gallery import ELL

SQUARE = [(0, 0), (4, 0), (4, 4), (0, 4)]
CORE = [(1, 1), (3, 1), (3, 3), (1, 3)]


def ring(count):
    angles = np.arange(count) * math.tau / count
    return np.column_stack([np.cos(angles), np.sin(angles)])


def test_a_hole_takes_area_and_adds_perimeter():
    frame = Polygon(SQUARE, [CORE])
    assert (frame.area, frame.perimeter) == (12, 24)
    assert frame.aspect_ratio == approx(shapes.Annulus(2, 1).aspect_ratio)


@pytest.mark.parametrize("width", [1, 0.25, 3, 1000])
def test_a_drawn_rectangle_has_the_rectangles_aspect_ratio(width):
    drawn = Polygon([(0, 0), (width, 0), (width, 1), (0, 1)])
    assert drawn.aspect_ratio == approx(min(width, 1 / width))


@pytest.mark.parametrize("sides", [3, 5, 8])
def test_a_drawn_regular_polygon_has_aspect_ratio_one(sides):
    assert Polygon(ring(sides)).aspect_ratio == approx(1)


def test_a_bent_slot_is_straightened():
    bent = Polygon([(0, 0), (10, 0), (10, 1), (1, 1), (1, 10), (0, 10)])
    assert bent.aspect_ratio == approx(1 / 19)


def test_a_growing_rib_changes_the_aspect_ratio_without_a_jump():
    def ribbed(height):
        return Polygon([(0, 0), (3, 0), (3, height), (5, height), (5, 0), (8, 0), (8, 4), (0, 4)])

    ratios = [ribbed(height).aspect_ratio for height in np.linspace(0.01, 3.9, 200)]
    assert np.abs(np.diff(np.log(ratios))).max() < 0.03


@given(
    st.sampled_from([ELL, [(0, 0), (5, 0), (1, 2)], [(0, 0), (900, 0), (900, 1), (0, 1)]]),
    st.floats(0, math.tau),
    st.floats(-6, 3),
    st.floats(-1e3, 1e3),
    st.integers(0, 5),
    st.booleans(),
)
def test_placement_changes_nothing(vertices, angle, decades, shift, first, backwards):
    size = 10.0**decades
    points = np.roll([complex(*vertex) for vertex in vertices], first)[:: -1 if backwards else 1]
    points = (points * np.exp(1j * angle) + shift) * size
    moved, original = Polygon(np.column_stack([points.real, points.imag])), Polygon(vertices)
    assert moved.area == approx(original.area * size**2, rel=1e-9)
    assert moved.aspect_ratio == approx(original.aspect_ratio)
    assert moved.min_corner_angle == approx(original.min_corner_angle)


@pytest.mark.parametrize("seed", range(20, 26))
@pytest.mark.parametrize("kind", ["T", "L"])
def test_the_inscribed_circle_is_shapelys(kind, seed):
    shape = random_shape(kind, seed)
    outline = shapely.Polygon(shape.outline()[0])
    radius = shapely.maximum_inscribed_circle(outline, 1e-4 * shape.hydraulic_diameter).length
    assert shape.inscribed_diameter == approx(2 * radius, rel=1e-3)


def test_repeated_collinear_and_closing_vertices_are_ordinary():
    untidy = Polygon([(2, 0), (4, 0), (4, 0), (4, 1), (4, 4), (0, 4), (0, 0), (2, 0)])
    assert (untidy.area, len(untidy.walls), untidy.min_corner_angle) == (16, 4, math.pi / 2)


def test_adiabatic_indices_follow_the_vertices_as_given():
    clockwise = Polygon([(0, 0), (0, 0), (0, 1), (1, 1), (5, 1), (5, 0)], adiabatic=[2])
    (insulated,) = np.compress(~np.array(clockwise.heated), clockwise.walls)
    assert {insulated.start, insulated.end} == {1j, 1 + 1j}
    assert clockwise.heated_perimeter == approx(11)


def test_either_wall_of_a_frame_may_be_adiabatic():
    assert Polygon(SQUARE, [CORE], adiabatic=range(4)).heated_perimeter == approx(8)
    assert Polygon(SQUARE, [CORE], adiabatic_holes=[0]).heated_perimeter == approx(16)


def test_the_largest_outline_is_accepted():
    assert Polygon(ring(shapes.MAX_VERTICES)).area == approx(math.pi, rel=1e-6)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([(0, 0), (1, 1), (1, 0), (0, 1)],), "outer crosses or touches itself"),
        (([(0, 0), (2, 0), (1, 1), (2, 2), (0, 2), (1, 1)],), "touches itself"),
        (([(0, 0), (3, 0), (2, 0), (2, 2)],), "touches itself"),
        (([(0, 0), (1, 1), (2, 2)],), "zero area"),
        (([(1, 1), (1, 1), (1, 1)],), "zero area"),
        (([(0, 0), (1, 0)],), "at least 3"),
        (([(0, 0), (1, 0), (1,)],), "outer must be"),
        (([(0, 0), (1, 0), (1, math.nan)],), "outer must be a finite"),
        ((SQUARE, [[(5, 5), (6, 5), (6, 6)]]), r"holes\[0\] lies outside"),
        ((CORE, [SQUARE]), r"holes\[0\] lies outside"),
        ((SQUARE, [[(0, 2), (1, 1), (1, 3)]]), "touches or crosses the outer wall"),
        ((SQUARE, [CORE, [(2, 2), (3.5, 2), (3.5, 2.5)]]), r"crosses holes\[0\]"),
        ((SQUARE, [CORE, [(2, 2), (2.5, 2), (2.5, 2.5)]]), "cannot nest"),
        ((SQUARE, CORE), r"holes\[0\] must be a list"),
        ((SQUARE, (), [0, 1, 2, 3]), "all walls"),
        (([*SQUARE, (0, 0)], (), [0, 1, 2, 3]), "all walls"),
        ((SQUARE, (), [4]), "adiabatic index"),
        ((ring(shapes.MAX_VERTICES + 1),), "at most 5,000"),
    ],
)
def test_impossible_outlines_are_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        Polygon(*arguments)


@pytest.mark.parametrize("miss", [1e-13, 1e-9, 1e-6, 1e-4])
@pytest.mark.parametrize("direction", [(1, 0), (0, 1), (-1, -1), (1, -1)])
def test_an_outline_that_closes_a_rounding_error_from_its_start_is_closed(miss, direction):
    corners = [(0, 0), (2, 0), (2, 1), (0, 1)]
    shape = Polygon([*corners, miss * np.array(direction)], adiabatic=[3])
    assert shape.walls == Polygon(corners).walls
    assert shape.heated == (True, True, True, False)


def test_a_slots_short_last_wall_is_no_rounding_error():
    assert len(Polygon([(0, 0), (1, 0), (1, 1e-6), (0, 1e-6)]).walls) == 4
