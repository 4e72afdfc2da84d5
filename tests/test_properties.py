from functools import partial

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from scipy.constants import atm, zero_Celsius

from correlations import RangeWarning, properties
from correlations.properties import Fluid, fluid, kelvin

OUTPUTS = {"density": "D", "viscosity": "V", "conductivity": "L", "heat_capacity": "C"}
every_digit = partial(pytest.approx, rel=1e-11, abs=0)


def test_a_constant_fluid_is_the_same_at_every_temperature():
    constant = Fluid(1000, 1e-3, 0.5, 4000)
    assert constant.at([300, 400]) is constant
    assert constant.prandtl == pytest.approx(8)


@pytest.mark.parametrize("name", OUTPUTS)
@pytest.mark.parametrize("bad", [0, -1, np.nan, "1"])
def test_impossible_properties_are_named(name, bad):
    with pytest.raises(ValueError, match=name):
        Fluid(**{**dict.fromkeys(OUTPUTS, 1.0), name: bad})


@pytest.mark.parametrize("T", [-10, 0, 20, [300, 140]])
def test_celsius_is_named(T):
    with pytest.raises(ValueError, match=r"T_in .*°C"):
        kelvin("T_in", T)


def test_cryogenic_temperatures_are_allowed_on_request():
    assert fluid("nitrogen", cryogenic=True).at(70).density == pytest.approx(
        PropsSI("D", "T", 70, "P", 101325, "nitrogen")
    )
    with pytest.raises(ValueError, match="positive"):
        kelvin("T", -1, cryogenic=True)


def test_the_oil_at_400_kelvin_where_the_root_is_twenty():
    oil = fluid("transmission_oil").at(400)
    assert np.log10(oil.viscosity) == every_digit(198.598 - 592.022 + 587.344 - 196.3784)
    assert oil.density == every_digit(1159.7 - 221.21 - 143.602)
    assert oil.conductivity == every_digit(0.178947 - 0.0534556 - 0.00263152)
    assert oil.heat_capacity == every_digit(237.467 + 1334.228 + 692.164)


def test_the_glycol_at_324_kelvin_where_the_root_is_eighteen():
    # Each term of Muzychka's Eqs. 5.5 to 5.8, multiplied out, so that every digit counts.
    glycol = fluid("glycol_50").at(324)
    assert np.cbrt(glycol.viscosity) == every_digit(3.23858 - 5.585166 + 2.46576312)
    assert glycol.density == every_digit(1416.3 - 400.3146 + 22.7813796)
    assert glycol.conductivity == every_digit(-1.12878 + 2.730006 - 1.1520144)
    assert glycol.heat_capacity == every_digit(4302.06 - 3363.714 + 2414.96964)


@pytest.mark.parametrize(("name", "output"), OUTPUTS.items())
def test_the_glycol_has_its_declared_accuracy(name, output):
    T = np.linspace(273.15, 373.15, 41)
    expected = PropsSI(output, "T", T, "P", 2e5, "INCOMP::MEG-50%")
    assert getattr(fluid("glycol_50").at(T), name) == pytest.approx(expected, rel=0.15)


@pytest.mark.parametrize("fit", [properties.transmission_oil, properties.glycol_50])
def test_the_fits_thin_throughout_their_range_and_warn_beyond_it(fit):
    low, high = fit.declaration.ranges["T"]
    assert (np.diff(fit(np.linspace(low, high)).viscosity) < 0).all()
    with pytest.warns(RangeWarning, match="T = "):
        fit(high + 1)


@pytest.mark.parametrize("pressure", [101325, 2e5])
def test_the_glycol_boils_where_raoults_law_says(pressure):
    boils = PropsSI("T", "P", pressure / 0.775, "Q", 0, "water")
    fluid("glycol_50", pressure).check_single_phase(300, boils - 1)
    with pytest.raises(ValueError, match="boils"):
        fluid("glycol_50", pressure).check_single_phase(300, boils + 1)


@pytest.mark.parametrize(
    ("name", "pressure", "low", "high"),
    [("water", 101325, 274, 450), ("air", 101325, 220, 1200), ("CO2", 8e6, 290, 330)],
)
def test_long_arrays_agree_with_coolprop(name, pressure, low, high):
    T = np.random.default_rng(0).uniform(low, high, (200, 100))
    state = fluid(name, pressure).at(T)
    for attribute, output in OUTPUTS.items():
        expected = PropsSI(output, "T", T[:, 0].copy(), "P", pressure, name)
        assert getattr(state, attribute)[:, 0] == pytest.approx(expected, rel=1e-5)


def test_iced_water_is_liquid_and_floats_give_floats():
    density = fluid("water").at(273.15).density
    assert isinstance(density, float)
    assert density == pytest.approx(PropsSI("D", "T", 273.16, "P", 101325, "water"))


@pytest.mark.parametrize(
    ("name", "temperatures", "message"),
    [
        ("water", (300, 380), "boils or condenses"),
        ("water", (400, [390, 350]), "350 to 400 K"),
        ("water", (300, 260), "freezes"),
        ("R134a", (300, 240), "change of phase"),
        ("glycol_50", (300, 230), "freezes"),
        ("air", (300, 3000), "no data"),
    ],
)
def test_a_change_of_phase_is_named(name, temperatures, message):
    with pytest.raises(ValueError, match=message):
        fluid(name).check_single_phase(*temperatures)


def test_pressure_keeps_water_liquid():
    assert fluid("water", 5e5).at(400).density > 900 > 1 > fluid("water").at(400).density


@pytest.mark.parametrize("name", ["watr", "", None, 3])
def test_unknown_names_say_what_is_allowed(name):
    with pytest.raises(ValueError, match=r"name must be .*glycol_50"):
        fluid(name)


def test_a_missing_transport_model_is_reported():
    with pytest.raises(ValueError, match="CoolProp has no properties of neon"):
        fluid("neon").at(300)


def test_temperatures_less_than_a_degree_apart_have_their_own_properties():
    expected = [PropsSI("V", "T", T, "P", 101325, "water") for T in (300, 300.01)]
    assert fluid("water").at([300, 300.01]).viscosity == pytest.approx(expected, rel=1e-9)


def test_a_mixture_starts_to_boil_at_its_bubble_point():
    blend = fluid("R407C", 1e6)
    bubble, dew = (PropsSI("T", "P", 1e6, "Q", quality, "R407C") for quality in (0, 1))
    blend.check_single_phase(280, bubble - 0.1)
    blend.check_single_phase(dew + 0.1, 320)
    for ends in [(280, bubble + 0.1), (dew - 0.1, 320)]:
        with pytest.raises(ValueError, match="boils or condenses"):
            blend.check_single_phase(*ends)


def test_the_glycol_freezes_where_coolprop_says():
    freezes = PropsSI("T_freeze", "INCOMP::MEG-50%")
    assert fluid("glycol_50").temperature_limits[0] == pytest.approx(freezes, abs=0.05)


def test_the_reference_constants_are_scipys():
    assert (zero_Celsius, atm) == (properties.ZERO_CELSIUS, properties.ATMOSPHERE)


@pytest.mark.parametrize(
    ("name", "meant"),
    [
        ("glycol_30", "INCOMP::MEG-30%"),
        ("propylene glycol 40%", "INCOMP::MPG-40%"),
        ("MEG-25%", "INCOMP::MEG-25%"),
        ("Glycol50", "glycol_50"),
        ("watr", "Water"),
        ("r134a ", "R134a"),
        ("oil", "transmission_oil"),
        ("T66", "INCOMP::T66"),
    ],
)
def test_an_unknown_name_gets_a_spelling_that_works(name, meant):
    with pytest.raises(ValueError) as refusal:
        fluid(name)
    assert str(refusal.value).endswith(f"Did you mean {meant!r}?")
    assert fluid(meant).at(300).density > 0


@pytest.mark.parametrize(
    ("name", "water_mole_fraction"),
    [("INCOMP::MEG-30%", 0.889), ("INCOMP::MPG[0.5]", 0.809), ("INCOMP::Water", 1)],
)
def test_coolprops_liquids_boil_where_raoults_law_says(name, water_mole_fraction):
    boils = PropsSI("T", "P", 5e4 / water_mole_fraction, "Q", 0, "water")
    fluid(name, 5e4).check_single_phase(300, boils - 1)
    with pytest.raises(ValueError, match="boils"):
        fluid(name, 5e4).check_single_phase(300, boils + 1)


def test_pressure_raises_the_melting_point_of_carbon_dioxide():
    with pytest.raises(ValueError, match="freezes"):
        fluid("CO2", 1e7).at(217.5)


@pytest.mark.parametrize(("name", "pressure"), [("water", 101325), ("CO2", 1e7), ("CO2", 7.6e6)])
def test_the_mean_heat_capacity_gives_the_change_in_enthalpy(name, pressure):
    low, high = PropsSI("H", "T", [295, 350], "P", pressure, name)
    found = properties.mean_heat_capacity(fluid(name, pressure), [295, 350], [350, 295])
    assert found == pytest.approx([(high - low) / 55] * 2, rel=1e-4)
