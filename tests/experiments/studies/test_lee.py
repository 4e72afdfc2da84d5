import math

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from fluids.friction import Prandtl_von_Karman_Nikuradse
from ht import turbulent_Dittus_Boelter
from pint import Quantity
from pytest import approx

from correlations import shapes, tables
from correlations.declarations import RangeWarning
from correlations.experiments.studies import gas_flow, lee

SQUARE = lee.section("square")
INPUTS = {"mass_flow": 0.02, "T_in": 300, "T_surface": 700, "p_out": 2e5}
READINGS = {**INPUTS, "T_out": 440, "p_in": 2.15e5}


@pytest.mark.parametrize("row", tables.load("lee_sections").rows())
def test_sections_have_the_printed_diameter(row):
    duct = lee.section(row["section"])
    assert duct.shape.hydraulic_diameter / 0.0254 == approx(row["hydraulic_diameter_in"], abs=0.005)
    assert duct.length / 0.0254 / row["hydraulic_diameter_in"] == approx(
        row["length_ratio"], abs=0.5
    )


def test_printed_triangle_perimeter_contradicts_its_diameter():
    assert shapes.EquilateralTriangle(1.31 / 3).hydraulic_diameter == approx(0.25, abs=0.005)
    assert lee.section("triangle").shape.perimeter / 0.0254 == approx(2.34, abs=0.005)


def test_nusselt():
    Re = np.array([1e4, 2e5])
    assert lee.nusselt(Re, 0.7) == approx([turbulent_Dittus_Boelter(each, 0.7) for each in Re])
    assert lee.nusselt(1e5, 1, [53, 57]) / 1e4 == approx(0.023, abs=0.0005)


def test_friction_is_fanning_and_scales_with_film_density():
    # fluids has 0.7993 for the paper's 0.8.
    assert 4 * lee.friction(1e5) == approx(Prandtl_von_Karman_Nikuradse(1e5), rel=1e-3)
    assert lee.friction(1e5, 2) == approx(lee.friction(1e5) / 1.5)


def test_reduction_recovers_a_known_h_and_f():
    G, f, h = 20.0, 0.005, 80.0
    flow = gas_flow.integrate(G, 300, 500, exit_mach=0.01, resistance=4 * f * SQUARE.length_ratio)
    mass_flow = G * 0.01143**2
    heat = mass_flow * PropsSI("C", "T", 400, "P", 101325, "air") * 200
    surface = 400 + heat / (h * 4 * 0.01143 * 0.6096)
    pressures = {"p_in": flow.pressure[0], "p_out": flow.pressure[-1]}
    readings = {"mass_flow": mass_flow, "T_in": 300, "T_out": 500, "T_surface": surface}
    run = lee.reduce(SQUARE, **readings, **pressures, conductivity="actual")
    film = (400 + surface) / 2
    viscosity, k = (PropsSI(name, "T", film, "P", 101325, "air") for name in "VL")
    assert run.Nu == approx(h * 0.01143 / k)
    assert run.Re == approx(G * 400 / film * 0.01143 / viscosity)
    assert run.f == approx(f * film / 400, rel=0.01**2)
    assert lee.exit_temperature(mass_flow, 300, heat) == approx(500)
    root_k = PropsSI("L", "T", 535 / 1.8, "P", 101325, "air") * math.sqrt(1.8 * film / 535)
    assert lee.reduce(SQUARE, **readings, **pressures).Nu == approx(h * 0.01143 / root_k)


@pytest.mark.parametrize("name", ["square", "triangle", "rectangle"])
def test_rated_run_reduces_to_the_correlations(name):
    duct = lee.section(name)
    rated = lee.rate(duct, **INPUTS)
    run = lee.reduce(duct, **INPUTS, T_out=rated.T_out, p_in=rated.p_in)
    assert run.Nu == approx(lee.nusselt(run.Re, run.Pr, duct.length_ratio))
    assert run.f == approx(lee.friction(run.Re))


def test_us_units_and_arrays_give_the_same_run():
    run = lee.reduce(
        SQUARE,
        mass_flow=Quantity(0.02 * 3600 / 0.45359237, "lb/hr"),
        T_in=Quantity(540, "degR"),
        T_out=Quantity(np.array([332.33, 400]), "degF"),
        T_surface=Quantity(1260, "degR"),
        p_in=Quantity(2.15e5 / 6894.757293, "psi"),
        p_out=Quantity(2, "bar"),
    )
    expected = lee.reduce(SQUARE, **READINGS)
    assert (run.Nu[0], run.f[0]) == approx((expected.Nu, expected.f))


def test_laminar_rating_warns_once():
    with pytest.warns(RangeWarning, match="Re") as caught:
        lee.rate(SQUARE, **{**INPUTS, "mass_flow": 5e-4})
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"T_out": 290}, "T_out"),
        ({"T_surface": 350}, "T_surface"),
        ({"p_out": 2e4}, "choke"),
        ({"mass_flow": Quantity(1, "ft^3/hr")}, "mass_flow"),
        ({"conductivity": "cubic"}, "conductivity"),
    ],
)
def test_impossible_readings_are_named(change, message):
    with pytest.raises(ValueError, match=message):
        lee.reduce(SQUARE, **{**READINGS, **change})


def test_impossible_ducts_and_ratings_are_named():
    with pytest.raises(ValueError, match="name"):
        lee.section("circle")
    with pytest.raises(ValueError, match="shape"):
        lee.HeatedDuct(shapes.ParallelPlates(0.01), 1, 0.001)
    with pytest.raises(ValueError, match="T_surface"):
        lee.rate(SQUARE, **{**INPUTS, "T_surface": 300})
    with pytest.raises(ValueError, match="choke"):
        lee.rate(SQUARE, **{**INPUTS, "p_out": 2e4})
