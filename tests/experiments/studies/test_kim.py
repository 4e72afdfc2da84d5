"""Kim's tubes, against their own table, geometry and the finite-element solver."""

import math

import numpy as np
import pytest

from correlations import exact, tables
from correlations.declarations import RangeWarning
from correlations.experiments import kim

RE = np.array([300, 650, 1000])
PR = 4.83
UNCERTAINTY = 0.112


def test_only_tube_a_disagrees_with_its_own_area_and_perimeter():
    table = tables.load("kim_1")
    diameter = 4 * table["area"] / table["perimeter"]
    rounding = table.half_unit("hydraulic_diameter") + diameter * sum(
        table.half_unit(key) / table[key] for key in ("area", "perimeter")
    )
    assert list(abs(diameter - table["hydraulic_diameter"]) > rounding) == [True] + 5 * [False]


def test_tube_a_is_printed_with_less_perimeter_than_circles_need():
    flat = kim.dimensions("A")
    assert flat.perimeter < math.sqrt(4 * math.pi * flat.area * flat.ports)


def test_inferred_port_of_tube_b_has_the_printed_diameter():
    assert kim.smooth_port("B").hydraulic_diameter == pytest.approx(1.35e-3, abs=5e-6)


def test_two_heated_walls_are_the_floor_and_roof():
    port = kim.smooth_port("C")
    assert port.heated_perimeter == pytest.approx(2 * 22.7e-3 / 4 / 2)


def test_fit_lies_between_the_two_wall_solutions_only_with_the_factor_1000():
    low, high = (kim.smooth_theory("A", RE, PR, wall=wall) for wall in ("T", "H1"))
    fit = kim.nusselt("A", RE, PR)
    assert np.all((low < fit) & (fit < high))
    assert np.all(3.85 + 128.716 * kim.graetz_number("A", RE, PR) > 50 * high)


@pytest.mark.parametrize(("tube", "claimed"), [("A", 0.035 + 0.059), ("B", 0.136)])
def test_fits_agree_with_the_papers_recipe(tube, claimed):
    # Tube A's allowance includes the stated error of the entrance correlation.
    theory = kim.smooth_theory(tube, RE, PR, entrance="scaled")
    assert kim.nusselt(tube, RE, PR) == pytest.approx(theory, rel=claimed)


def test_finned_port_has_the_printed_area_and_perimeter():
    port = kim.micro_finned_port(facets=16)
    assert 4 * port.area == pytest.approx(22.7e-6)
    # One fin more or fewer in each port would move the perimeter by 0.9 mm.
    assert 4 * port.perimeter == pytest.approx(58.0e-3, abs=0.45e-3)


def test_port_without_fins_is_the_rectangle():
    bare = kim.micro_finned_port(0, 0, heated_walls=2)
    assert exact.nusselt(bare) == pytest.approx(exact.nusselt(kim.smooth_port("C")), rel=2e-5)


def test_finned_port_reproduces_tube_c():
    z_star = math.pi / (4 * kim.graetz_number("C", RE, PR))
    computed = exact.nusselt(kim.micro_finned_port(heated_walls=2), z_star, rtol=5e-3)
    assert computed == pytest.approx(kim.nusselt("C", RE, PR), rel=UNCERTAINTY)


@pytest.mark.parametrize(("tube", "expected"), [("A", 34.7), ("B", 30.0), ("C", 43.2)])
def test_annulus_constants(tube, expected):
    assert kim.annulus_nusselt(tube, 1700, 8) / 2 == pytest.approx(expected, abs=0.05)


def test_reduction_undoes_three_resistances_in_series():
    h, area, wall = np.array([500, 3000]), 0.02, 0.4e-3 / (15 * 0.019)
    UA = 1 / (1 / 300 + wall + 1 / (h * area))
    found = kim.tube_side_coefficient(UA, outer_conductance=300, wall_resistance=wall, area=area)
    assert found == pytest.approx(h)


@pytest.mark.parametrize("fit", [kim.nusselt, kim.annulus_nusselt])
def test_untested_reynolds_number_warns(fit):
    with pytest.warns(RangeWarning, match="Re = 100"):
        fit("A", 100, PR)


@pytest.mark.parametrize(
    ("call", "argument"),
    [
        (lambda: kim.nusselt("D", 500, PR), "tube"),
        (lambda: kim.nusselt("A", -1, PR), "Re"),
        (lambda: kim.annulus_nusselt("A", 1700, math.nan), "Pr"),
        (lambda: kim.smooth_port("A", heated_walls=3), "heated_walls"),
        (lambda: kim.smooth_theory("A", 500, PR, entrance="none"), "entrance"),
        (lambda: kim.micro_finned_port(8), "floor_fins"),
        (
            lambda: kim.tube_side_coefficient(9, outer_conductance=8, wall_resistance=0, area=1),
            "UA",
        ),
    ],
)
def test_bad_input_is_named(call, argument):
    with pytest.raises(ValueError, match=f"^{argument} must"):
        call()
