import math

import fluids
import numpy as np
import pytest
from scipy.integrate import quad
from scipy.linalg import eigvalsh_tridiagonal
from scipy.special import ellipe

from correlations import RangeWarning
from correlations.surfaces import losses


@pytest.mark.parametrize("width", [0, 0.3, 1, 4])
def test_kozeny_coefficient_is_the_arc_length_and_the_printed_closed_form(width):
    wavelength = 5
    b = 2 * math.pi * width / wavelength
    arc = quad(lambda x: math.hypot(1, b * math.cos(4 * math.pi * x / wavelength)), 0, wavelength)
    printed = 10 / math.pi**2 * (1 + b**2) * ellipe(b**2 / (1 + b**2)) ** 2
    coefficient = losses.kozeny_coefficient(width, wavelength)
    assert coefficient == pytest.approx(2.5 * (arc[0] / wavelength) ** 2)
    assert coefficient == pytest.approx(printed)


def test_creeping_flow_recovers_the_tube_and_the_slit():
    assert losses.creeping_friction(2, [2, 3]) == pytest.approx([16 / 2, 24 / 2])


def test_creeping_flow_is_carmans_packed_bed():
    sphere, porosity, superficial, density, viscosity = 1e-3, 0.4, 1e-10, 900, 0.05
    d_h, velocity = 2 / 3 * sphere * porosity / (1 - porosity), superficial / porosity
    f = losses.creeping_friction(density * velocity * d_h / viscosity)
    expected = fluids.packed_bed.Carman(sphere, porosity, superficial, density, viscosity)
    assert 2 * f * density * velocity**2 / d_h == pytest.approx(expected)


def test_creeping_flow_warns_where_inertia_matters():
    with pytest.warns(RangeWarning, match="Re"):
        losses.creeping_friction(11)


def test_slug_nusselt_is_the_slowest_mode_between_plates():
    cells = 2000
    diagonal = np.full(cells - 1, 2.0 * cells**2)
    slowest = eigvalsh_tridiagonal(diagonal, -diagonal[1:] / 2)[0]
    assert slowest / 2 == pytest.approx(losses.SLUG_NUSSELT)
    assert round(losses.SLUG_NUSSELT, 2) == 4.93


def free_streamline_drag(angle):
    """Bernoulli's pressure, 1 − u², integrated along the plate in the plane of the velocity u."""

    def length(u):
        return (1 - u**2) / (1 - 2 * u * math.cos(angle) + u**2) ** 3

    force = quad(lambda u: (1 - u**2) * length(u), -1, 1)[0]
    return math.sin(angle) * force / quad(length, -1, 1)[0]


@pytest.mark.parametrize("angle", np.radians([10, 30, 45, 70, 90]))
def test_plate_drag_is_the_free_streamline_solution(angle):
    assert losses.plate_drag(angle) == pytest.approx(free_streamline_drag(angle))


def test_printed_drag_is_right_only_across_the_flow():
    assert losses.plate_drag(form="printed") == pytest.approx(0.88, abs=0.005)
    excess = losses.plate_drag(math.pi / 6, form="printed") / free_streamline_drag(math.pi / 6)
    assert excess == pytest.approx(1.083, abs=5e-4)


@pytest.mark.parametrize("form", ["rayleigh", "printed"])
def test_blade_drag_has_its_stated_ends(form):
    assert losses.blade_drag([0, math.pi / 2], form=form) == pytest.approx([0, 2.4])


@pytest.mark.parametrize("area_ratio", [0.1, 0.5, 0.9])
def test_expansion_agrees_with_fluids(area_ratio):
    expected = fluids.diffuser_sharp(math.sqrt(area_ratio), 1)
    assert losses.expansion_loss(area_ratio) == pytest.approx(expected)


def test_the_printed_row_loss_belongs_to_an_area_ratio_of_a_quarter():
    ratios = [0.25, 0.5, 1]
    total = losses.contraction_loss(ratios) + losses.expansion_loss(ratios)
    assert total == pytest.approx([losses.TURBULATOR_ROW_LOSS, 0.46, 0], abs=5.0001e-4)


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("width", lambda: losses.kozeny_coefficient(-1, 1)),
        ("wavelength", lambda: losses.kozeny_coefficient(1, 0)),
        ("coefficient", lambda: losses.creeping_friction(1, 0)),
        ("angle", lambda: losses.blade_drag(60)),
        ("form", lambda: losses.plate_drag(form="measured")),
        ("area_ratio", lambda: losses.expansion_loss(2)),
        ("area_ratio", lambda: losses.contraction_loss(np.nan)),
    ],
)
def test_impossible_input_is_named(name, call):
    with pytest.raises(ValueError, match=f"^{name} must"):
        call()


def test_an_inclination_beyond_a_right_angle_is_refused():
    with pytest.raises(ValueError, match="angle must be"):
        losses.inclination_factor(2)


def test_a_flat_profile_loses_what_borda_and_carnot_say():
    sigma = np.linspace(0, 1, 5)
    assert losses.exit_loss(sigma) == pytest.approx((1 - sigma) ** 2)


def test_with_no_change_of_area_the_ends_give_back_the_profiles_momentum():
    assert losses.entrance_loss(1, K_d=4 / 3) == pytest.approx(2 / 3)
    assert losses.exit_loss(1, K_d=4 / 3) == pytest.approx(-2 / 3)
    with pytest.raises(ValueError, match="K_d must be at least 1"):
        losses.exit_loss(0.5, K_d=0.9)
