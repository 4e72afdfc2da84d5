"""A rig refuses, by name, what no rig can be."""

from dataclasses import replace

import pytest

from correlations.experiments import Coolant, Losses, Uncertainty, virtual_rig

RIG = virtual_rig.thesis_rig()
POSITIVE = {
    "passage": "hydraulic_diameter free_flow_area area length",
    "fins": "length thickness conductivity",
    "wall": "thickness conductivity area",
    "coolant": "area coefficient hydraulic_diameter free_flow_area",
}


@pytest.mark.parametrize(
    ("part", "name", "value"),
    [
        *((part, name, 0) for part, names in POSITIVE.items() for name in names.split()),
        ("passage", "sigma", 1.5),
        ("fins", "area_fraction", 1.5),
        ("coolant", "Pr_exponent", 1.5),
        ("coolant", "Re_exponent", 2.5),
        ("uncertainty", "flow", 1),
        ("uncertainty", "pressure", -0.1),
    ],
)
def test_an_impossible_value_in_a_part(part, name, value):
    with pytest.raises(ValueError, match=f"^{name} must be"):
        replace(getattr(RIG, part), **{name: value})


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"hot": "water"}, "hot must be a fluid"),
        ({"balance_tolerance": 1}, "fraction below 1"),
        ({"uncertainty": None}, "uncertainty must be"),
        ({"wall": 0.001}, "wall must be"),
        ({"coolant": None}, "viscosity_correction needs"),
        ({"passage": None}, "viscosity_correction needs"),
    ],
)
def test_an_impossible_rig(change, message):
    with pytest.raises(ValueError, match=message):
        replace(RIG, **change)


def test_a_coolant_says_what_it_was_given():
    with pytest.raises(ValueError, match=r"^h must be positive"):
        Coolant(0.1, h=0)
    with pytest.raises(ValueError, match=r"got h, coefficient$"):
        Coolant(0.1, h=1, coefficient=1)
    with pytest.raises(ValueError, match=r"got coefficient$"):
        Coolant(0.1, coefficient=1)


def test_losses_may_be_constant_but_not_empty():
    assert Losses((250,)).at(0.3) == 250
    with pytest.raises(ValueError, match="coefficients"):
        Losses(())


def test_a_thermometers_limit_is_in_kelvin_and_may_exceed_one():
    assert Uncertainty(temperature=2).temperature == 2
