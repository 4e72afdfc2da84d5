"""Each guard, met through every rating."""

import warnings
from dataclasses import replace

import pytest
from CoolProp.CoolProp import PropsSI

from cooler import CORE
from correlations import RangeWarning, shapes, surfaces
from correlations.design import Stream, rate_core, rate_duct, size_core
from correlations.properties import Fluid, fluid

WATER, AIR = fluid("water"), fluid("air")
TUBE = shapes.Circle(0.004)
STIFF = Fluid(1000, 1e-4, 50, 4000)  # a stream whose wall is at nearly its own temperature


def against(stream, T_other):
    other = Stream(STIFF, 50, T_other)
    return (other, stream) if T_other > stream.T_in else (stream, other)


RATINGS = {
    "duct": lambda s, T: rate_duct(TUBE, 0.01, s.mass_flow, s.fluid, s.T_in, T),
    "core": lambda s, T: rate_core(replace(CORE, length=0.005), *against(s, T)),
    "sizing": lambda s, T: size_core(CORE, *against(s, T), heat_rate=20),
}


@pytest.mark.parametrize("rating", RATINGS)
@pytest.mark.parametrize(
    ("stream", "T_other", "message"),
    [
        (Stream(WATER, 0.05, 300), 413, "boils"),
        (Stream(WATER, 0.05, 300), 250, "freezes"),
        (Stream(WATER, 0.001, 450), 350, "condenses"),
        (Stream(fluid("glycol_50"), 0.05, 300), 413, "boils"),
        (Stream(fluid("INCOMP::MEG-30%", 3e4), 0.05, 300), 365, "boils"),
        (Stream(fluid("INCOMP::Ethanol"), 0.05, 300), 400, "boils"),
        (Stream(fluid("R407C", 1e6), 0.001, 320), 295, "291.84 to 297.47 K"),
        (Stream(fluid("INCOMP::MPG-20%"), 0.05, 300), 240, "freezes"),
    ],
)
def test_a_change_of_phase_at_the_wall_is_refused(rating, stream, T_other, message):
    with pytest.raises(ValueError, match=message):
        RATINGS[rating](stream, T_other)


@pytest.mark.parametrize("rating", RATINGS)
def test_pressure_keeps_the_same_wall_from_boiling(rating):
    assert RATINGS[rating](Stream(fluid("water", 5e5), 0.05, 300), 413).heat_rate > 0


def test_a_hot_stream_above_boiling_is_allowed_if_the_wall_stays_below():
    rating = rate_core(CORE, Stream(AIR, 0.005, 600), Stream(WATER, 0.2, 300))
    assert 300 < rating.cold.T_wall_max < 373


@pytest.mark.parametrize(
    ("heat_rate", "liquid", "message"),
    [
        (300, WATER, "wall of the duct would be at .* boils"),
        (3000, WATER, "bulk of the fluid would be at .* boils"),
        (-100, WATER, "freezes"),
        (-1e5, STIFF, "no fluid can give up so much heat"),
        ([10, 300], WATER, r"in case \[1\] of the sweep"),
    ],
)
def test_a_heat_input_that_changes_the_phase_is_refused(heat_rate, liquid, message):
    with pytest.raises(ValueError, match=message):
        rate_duct(TUBE, 0.1, 0.002, liquid, 300, heat_rate=heat_rate)


@pytest.mark.parametrize("air", [AIR, AIR.at(320)], ids=["named", "constant"])
@pytest.mark.parametrize(
    "rate",
    [
        lambda air: rate_core(CORE, Stream(air, 0.06, 350), Stream(WATER, 0.2, 290)),
        lambda air: size_core(CORE, Stream(air, 0.06, 350), Stream(WATER, 0.2, 290), heat_rate=3e3),
        lambda air: rate_duct(TUBE, 20, 0.002, air, 350, 290),
    ],
)
def test_a_gas_cannot_lose_more_than_its_pressure_in_silence(rate, air):
    with pytest.warns(RangeWarning, match="gas_pressure.*more than all its pressure") as caught:
        rate(air)
    assert len(caught) == 1


def test_a_fast_gas_warns_even_in_a_short_duct():
    with pytest.warns(RangeWarning, match="mach") as caught:
        rate_duct(TUBE, 0.01, 0.002, AIR, 300, 310)
    assert "gas_pressure" not in str(caught[0].message)


def test_a_liquid_may_lose_more_than_an_atmosphere():
    assert rate_duct(TUBE, 20, 0.05, WATER, 300, 310).pressure_drop > 1e5


@pytest.mark.parametrize(
    ("stream", "T_wall", "word"),
    [
        (Stream(fluid("CO2", 7.5e6), 0.001, 340), 304.9, "heat_capacity_wall_over_bulk"),
        (Stream(AIR, 1e-4, 300), 1200, "temperature_ratio"),
        (Stream(fluid("transmission_oil"), 0.01, 420), 275, "viscosity_ratio"),
    ],
)
def test_a_wall_too_unlike_the_bulk_warns(stream, T_wall, word):
    with pytest.warns(RangeWarning, match=word):
        RATINGS["duct"](stream, T_wall)


def test_a_wall_that_boils_in_a_sweep_is_named():
    with pytest.raises(ValueError, match=r"380.0 K in case \[2\]"):
        rate_duct(TUBE, 0.1, 0.002, WATER, 300, [340, 350, 380, 390])


def test_sizing_adds_layers_to_keep_a_wall_from_boiling():
    plain = surfaces.PlainFin(shapes.Rectangle(1.5e-3, 2.5e-3), 1, 2e-4)
    problem = replace(CORE, cold_surface=plain), Stream(AIR, 0.02, 600), Stream(WATER, 0.05, 330)
    sized = size_core(*problem, heat_rate=3000)
    assert sized.cold.T_wall_max < 373.13
    with pytest.raises(ValueError, match="boils"):
        size_core(*problem, heat_rate=3000, max_layers=sized.core.layers - 1)


def test_a_liquid_that_would_flash_warns():
    refrigerant, tube = fluid("R134a", 7e5), shapes.Circle(0.001)  # it boils below 6.3e5 Pa
    assert rate_duct(tube, 0.5, 0.002, refrigerant, 295, 296).pressure_drop < 6e4
    with pytest.warns(RangeWarning, match="vapour pressure"):
        rate_duct(tube, [0.5, 3], 0.002, refrigerant, 295, 296)


def test_a_fin_given_in_millimetres_warns():
    huge = surfaces.OffsetStripFin(1.5, 2.5, 3, 0.2)
    with pytest.warns(RangeWarning, match="core_width"):
        rate_core(replace(CORE, hot_surface=huge), Stream(WATER, 0.1, 350), Stream(WATER, 0.1, 300))


@pytest.mark.filterwarnings("ignore::correlations.RangeWarning")
@pytest.mark.parametrize(
    ("named", "T_in", "heat_rate"),
    [(fluid("CO2", 7.4e6), 290, 300), (fluid("Helium", 3e5, cryogenic=True), 4.5, 40)],
)
def test_a_duct_is_heated_through_a_near_critical_peak(named, T_in, heat_rate):
    T_out = rate_duct(shapes.Circle(0.002), 2, 0.002, named, T_in, heat_rate=heat_rate).T_out
    entering, leaving = PropsSI("H", "T", [T_in, T_out], "P", named.pressure, named.name)
    assert 0.002 * (leaving - entering) == pytest.approx(heat_rate, rel=1e-3)


def test_a_refusal_leaves_no_complaint_for_the_next_call():
    with pytest.raises(ValueError, match="boils"):
        rate_duct(shapes.Circle(1), 0.1, 0.002, WATER, 300, heat_rate=1e4)
    with warnings.catch_warnings(action="error"):
        assert rate_duct(TUBE, 0.1, 0.002, WATER, 300, 310).heat_rate > 0
