import math

import numpy as np
import pytest
from scipy.integrate import quad

from correlations import RangeWarning, tables
from correlations.surfaces import Turbulator, turbulator
from correlations.surfaces.base import Surface

W, H, WAVE, T = 1.5e-3, 2.5e-3, 6e-3, 0.25e-3
STRIP = Turbulator(W, H, WAVE, T)


@pytest.mark.parametrize(("profile", "q"), [("curved", 5), ("straight", 7 / 5)])
def test_matches_the_printed_equations(profile, q):
    theta, aer, d, s_o, Pr = 1.0, 2.2, 2.1e-3, 1.9e-3, 90
    given = {"angle": theta, "area_enhancement": aer, "hydraulic_diameter": d, "fin_length": s_o}
    strip = Turbulator(W, H, WAVE, T, profile=profile, **given)
    Re = np.geomspace(20, 200, 7)
    wall, along, across = Re * WAVE / d, Re * 2 * s_o / d, Re * W / d
    sin, cos, fins = math.sin(theta), math.cos(theta), 1 - 1 / aer
    path = quad(lambda x: math.hypot(1, 2 * np.pi * W / WAVE * np.cos(4 * np.pi * x)), 0, 1)[0]
    f_lam = 1.328 / wall**0.5 / aer
    f_lam += (1.328 / along**0.5 * cos**2 + 1.538 / across**0.5 * sin**2) / 2 * fins
    f_tur = 0.074 / wall**0.2 / aer
    f_tur += (1.2 * (np.pi + 4) * sin**2 / (np.pi + 4 * sin) + 0.878 * sin) * fins
    f = ((20 * path**2 / Re + f_lam) ** (6 / 7) + f_tur ** (6 / 7)) ** (7 / 6)
    j_tur = 0.191 / across ** (1 / 3)
    j_lam = (0.664 / along**0.5 * cos**2 + 0.849 / across**0.5 * sin**2 + j_tur) / 2 * fins
    j_lam += 0.664 / wall**0.5 / aer
    j_cf = 4.93 / (Re * Pr ** (1 / 3)) * d / H
    j = (j_cf**4.5 + (j_lam**q + j_tur**q) ** (4.5 / q)) ** (1 / 4.5)
    assert strip.f(Re) == pytest.approx(f, rel=1e-7)
    assert strip.j(Re, Pr) == pytest.approx(j, rel=0.005 / 4.93)


def test_creeping_limit_is_kozeny_carman_and_slug_flow():
    narrow, Re = Turbulator(1e-9, H, WAVE, T), 1e-24
    with pytest.warns(RangeWarning):
        fRe, nusselt = narrow.f(Re) * Re, STRIP.j(Re, 8) * Re * 2
    assert fRe == pytest.approx(8 * 2.5)
    assert nusselt * H / STRIP.hydraulic_diameter == pytest.approx(4.93, abs=0.005)


def test_inertial_limit_is_form_drag():
    upright = Turbulator(W, H, WAVE, T, angle=math.pi / 2, area_enhancement=2)
    with pytest.warns(RangeWarning, match="Re = inf"):
        limits = upright.f(math.inf), upright.j(math.inf, 100)
    assert limits == pytest.approx(((2.4 / 2 + 0.878) / 2, 0))


@pytest.mark.parametrize(("profile", "ratio"), [("curved", 1.000), ("straight", 1.101)])
def test_the_wake_in_the_laminar_term_keeps_j_above_its_turbulent_asymptote(profile, ratio):
    strip = Turbulator(W, H, WAVE, T, profile=profile, area_enhancement=2)
    with pytest.warns(RangeWarning):
        j = strip.j(1e60, 100)
    assert j / strip.j_turbulent(1e60) == pytest.approx(ratio, abs=5e-4)


def test_derived_geometry_is_that_of_a_zigzag():
    blade = math.hypot(H, WAVE / 2)
    wetted, free_volume = 2 * W * WAVE + 4 * W * blade, W * WAVE * (H - T)
    assert isinstance(STRIP, Surface)
    assert (STRIP.thickness, STRIP.layer.fin_thickness, STRIP.layer.plate_spacing) == (T, T, H)
    assert math.sin(STRIP.angle) == pytest.approx(H / blade)
    assert STRIP.layer.fin_length == pytest.approx(blade / 2)
    assert STRIP.layer.area_enhancement == pytest.approx(wetted / (2 * W * WAVE))
    assert STRIP.hydraulic_diameter == pytest.approx(4 * free_volume / wetted)


def test_area_and_diameter_follow_from_each_other_as_in_appendix_c():
    sizes = (W, 0.002438, WAVE, 0.0003)
    by_area = Turbulator(*sizes, area_enhancement=1.7213476)
    by_diameter = Turbulator(*sizes, hydraulic_diameter=0.002484098)
    assert by_area.hydraulic_diameter == pytest.approx(0.002484098, abs=1e-8)
    assert by_area.layer.free_flow_fraction == pytest.approx(0.876948, abs=5e-7)
    assert by_diameter.layer.fin_area_fraction == pytest.approx(0.4190602, abs=1e-6)


def test_stagnation_constants_against_their_ingredients():
    colburn, friction = turbulator.STAGNATION_COLBURN(1), turbulator.STAGNATION_FRICTION(1)
    assert colburn == pytest.approx(0.661 * 1.65**0.5, abs=5e-4)
    assert round(1.232 * 1.65**0.5, 3) == 1.583 != friction


def test_straight_exponent_is_the_nearer_to_the_fitted_ones():
    fitted = tables.load("muzychka_6_4")["q"]
    mean = fitted[fitted < 2].mean()
    assert abs(turbulator.PROFILE_EXPONENTS["straight"] - mean) < abs(3 / 2 - mean)


def test_broadcasts_and_gives_floats():
    assert STRIP.j([[30], [60]], [50, 100, 150]).shape == (2, 3)
    values = [STRIP.f(50), STRIP.f_creeping(50), STRIP.f_laminar(50), STRIP.j_creeping(50, 9)]
    assert {type(value) for value in values} == {float}


def test_warns_once_for_an_untested_shape():
    with pytest.warns(
        RangeWarning, match="degrees.*20 to 90.*wavelength.*0.08333 to 0.5"
    ) as caught:
        Turbulator(W, H, 0.05, T).f(50)
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("width", -1),
        ("height", math.nan),
        ("wavelength", 0),
        ("thickness", H),
        ("profile", "square"),
        ("angle", 45),
        ("angle", 1.6),
        ("angle", math.atan(2 * (H - T) / WAVE) - 0.01),
        ("area_enhancement", 0.9),
        ("area_enhancement", math.inf),
        ("hydraulic_diameter", 0),
        ("hydraulic_diameter", 2.01 * (H - T)),
        ("fin_length", 0),
    ],
)
def test_refuses_impossible_geometry(name, value):
    sizes = {"width": W, "height": H, "wavelength": WAVE, "thickness": T}
    with pytest.raises(ValueError, match=f"^{name} must"):
        Turbulator(**sizes | {name: value})


def test_a_blade_may_be_as_shallow_as_its_thickness_allows():
    angle = math.atan(2 * (H - T) / WAVE) + 0.01
    assert Turbulator(W, H, WAVE, T, angle=angle).angle == angle


def test_refuses_impossible_flow():
    with pytest.raises(ValueError, match="Re must"):
        STRIP.f(0)
    with pytest.raises(ValueError, match="Pr must"):
        STRIP.j(50, -1)
