import math

import pytest

from correlations import ducts, shapes
from correlations.surfaces import PlainFin
from correlations.surfaces.base import Surface

FOLDED = [
    shapes.Rectangle(2, 6),
    shapes.IsoscelesTriangle(3, 4),
    shapes.EquilateralTriangle(3),
    shapes.Trapezoid(3, 1, 4),
    shapes.SineDuct(3, 4),
]


def test_factors_are_the_ducts_groups():
    square = shapes.Square(0.002)
    fin = PlainFin(square, 0.1, 1e-4)
    assert isinstance(fin, Surface)
    assert fin.f(500) == pytest.approx(ducts.fRe(square, 0.1) / 500)
    assert fin.j([500], 8) == pytest.approx([ducts.nusselt(square, 0.1 / 8, Pr=8) / 1000])
    assert PlainFin(shapes.Circle(1), math.inf, 0.1).f(100) == pytest.approx(0.16)


@pytest.mark.parametrize("wall", ["T", "H1"])
def test_j_is_for_the_fins_wall(wall):
    square = shapes.Square(0.002)
    j = PlainFin(square, math.inf, 1e-4, wall=wall).j(500, 8)
    assert j == pytest.approx(ducts.nusselt(square, wall=wall) / 1000)


def test_a_rectangular_layer():
    layer = PlainFin(shapes.Rectangle(2, 6), 100, 0.5).layer
    assert layer.plate_spacing == 6.5
    assert layer.free_flow_fraction == pytest.approx(12 / (2.5 * 6.5))
    assert layer.area_enhancement == pytest.approx(16 / 5)
    assert (layer.fin_area_fraction, layer.fin_length, layer.fin_thickness) == (0.75, 3, 0.5)


def test_thin_equilateral_fins_triple_the_area():
    layer = PlainFin(shapes.EquilateralTriangle(1), 100, 1e-9).layer
    found = layer.area_enhancement, layer.fin_area_fraction, layer.free_flow_fraction
    assert found == pytest.approx((3, 2 / 3, 1))


@pytest.mark.parametrize("shape", FOLDED, ids=repr)
def test_a_layer_has_the_hydraulic_diameter_of_its_passages(shape):
    layer = PlainFin(shape, 100, 0.2).layer
    diameter = 2 * layer.free_flow_fraction * layer.plate_spacing / layer.area_enhancement
    assert diameter == pytest.approx(shape.hydraulic_diameter)
    thin = PlainFin(shape, 100, 1e-9).layer
    assert thin.fin_area_fraction == pytest.approx(1 - 1 / thin.area_enhancement)


def test_other_shapes_need_a_layer():
    with pytest.raises(ValueError, match="given_layer"):
        _ = PlainFin(shapes.Circle(1), 10, 0.1).layer
    layer = PlainFin(FOLDED[0], 10, 0.1).layer
    assert PlainFin(shapes.Circle(1), 10, 0.1, given_layer=layer).layer is layer


@pytest.mark.parametrize("name", ["shape", "length", "thickness", "wall", "given_layer"])
def test_bad_arguments_are_named(name):
    with pytest.raises(ValueError, match=name):
        PlainFin(**{"shape": FOLDED[0], "length": 1, "thickness": 0.1, name: -1})
