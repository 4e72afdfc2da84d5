import numpy as np
import pytest

from correlations import design, properties, shapes, surfaces

STRIP = surfaces.measured_turbulator("CPI-1")
OIL = properties.Fluid(810, 5e-3, 0.125, 2200)
DUTY = {"mass_flow": 0.1, "fluid": OIL, "T": 380}


def test_equation_1_2_is_the_entropy_balance_of_stream_and_wall():
    q, length, area, T = 20, 0.2, 6e-4, 380
    made = design.entropy_generation(STRIP, length=length, flow_area=area, heat_rate=q, **DUTY)
    d, w = STRIP.hydraulic_diameter, 0.1 / (810 * area)
    Re = 810 * w * d / 5e-3
    h = STRIP.j(Re, 88) * Re * 88 ** (1 / 3) * 0.125 / d
    difference = q / (h * 4 * area * length / d)
    rise = q / (0.1 * 2200)
    balance = 0.1 * 2200 * np.log((T + rise / 2) / (T - rise / 2)) - q / (T + difference)
    # Eq. 1.2 drops terms of the order of ΔT/T.
    assert made.heat_transfer == pytest.approx(balance, rel=2 * difference / T)
    pressure_drop = 4 * STRIP.f(Re) * length / d * 810 * w**2 / 2
    assert made.friction == pytest.approx(pressure_drop * w * area / T)


def test_a_plain_fin_is_cut_to_the_passage():
    problem = {"length": 0.05, "flow_area": 6e-4, "heat_rate": 20, **DUTY}
    long, cut = (surfaces.PlainFin(shapes.Square(0.002), length, 1e-4) for length in (9, 0.05))
    assert design.entropy_generation(long, **problem) == design.entropy_generation(cut, **problem)


@pytest.mark.filterwarnings("ignore:.*Pr = 2.798")
def test_a_cryogenic_stream_is_allowed():
    nitrogen = properties.fluid("nitrogen", cryogenic=True)
    problem = {"length": 0.05, "flow_area": 6e-4, "heat_rate": 20, "mass_flow": 0.005, "T": 70}
    named = design.entropy_generation(STRIP, fluid=nitrogen, **problem)
    warm = design.entropy_generation(STRIP, fluid=nitrogen.at(70), **problem | {"T": 280})
    assert named.friction == pytest.approx(4 * warm.friction)


def test_best_length_is_the_closed_form():
    problem = {"flow_area": 6e-4, "heat_rate": -3000, **DUTY}
    metre = design.entropy_generation(STRIP, length=1, **problem)
    best = design.minimum_entropy_generation(STRIP, **problem)
    assert best.length == pytest.approx(np.sqrt(metre.heat_transfer / metre.friction), rel=1e-6)


def test_at_fixed_volume_the_exponents_set_the_shares():
    best = design.minimum_entropy_generation(STRIP, volume=2e-4, heat_rate=1000, **DUTY)
    assert best.length * best.flow_area == pytest.approx(2e-4)
    assert best.friction / best.heat_transfer == pytest.approx((1 - 0.2989) / (3 - 0.6083), 1e-5)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"heat_rate": 1e3}, "exactly one"),
        ({"heat_rate": 1e3, "volume": 1e-4, "flow_area": 1e-3}, "exactly one"),
        ({"heat_rate": 1e15, "flow_area": 6e-4}, "a longer passage"),
        ({"heat_rate": 0, "volume": 1e-4}, "must put the minimum"),
        ({"heat_rate": 1e3, "volume": 1e-4, "T": 100}, "°C"),
    ],
)
def test_impossible_input_is_named(given, message):
    with pytest.raises(ValueError, match=message):
        design.minimum_entropy_generation(STRIP, **DUTY | given)
