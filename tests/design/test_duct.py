import math

import fluids
import ht
import numpy as np
import pytest

from correlations import RangeWarning, ducts, exact, shapes
from correlations.declarations import quietly
from correlations.design import duct, duct_methods
from correlations.properties import Fluid, fluid

LIQUID = Fluid(1000, 1e-3, 0.6, 4200)
TUBE = shapes.Circle(0.01)
CASE = {"shape": TUBE, "length": 1, "mass_flow": 0.01, "fluid": LIQUID, "T_in": 300, "T_wall": 340}


def rate(**changes):
    return duct.rate_duct(**{**CASE, **changes})


def test_reynolds_number_uses_the_true_area():
    assert rate(shape=shapes.Square(0.01)).Re == pytest.approx(1000)


@pytest.mark.slow
def test_a_long_tube_obeys_poiseuille_and_graetz():
    rating = rate(length=1e4, mass_flow=1e-3, method="exact")
    assert rating.pressure_drop == pytest.approx(128 * 1e-3 * 1e4 * 1e-6 / (math.pi * 1e-8), 1e-4)
    assert rating.Nu == pytest.approx(3.657, rel=1e-3)
    assert rating.T_out == pytest.approx(340)
    assert "finite elements" in rating.model


def test_exact_charges_a_tube_its_known_entrance_loss():
    rating = rate(length=10, method="exact")
    lost = rating.pressure_drop / (1000 * rating.velocity**2 / 2)
    K_inf = ducts.entrance_friction.SHAH_TUBE.K_inf
    assert lost - 64 / rating.Re * 1000 == pytest.approx(K_inf, abs=0.01)


@pytest.mark.parametrize(
    ("method", "in_h", "in_f"), [("anchored", 0.06, 0.04), ("sqrt_area", 0.15, 0.12)]
)
def test_the_formulas_agree_with_the_march_to_their_claims(method, in_h, in_f):
    model, solved = (rate(length=[0.3, 10], method=each) for each in (method, "exact"))
    assert model.h == pytest.approx(solved.h, rel=in_h)
    assert model.pressure_drop == pytest.approx(solved.pressure_drop, rel=in_f)


@pytest.mark.parametrize(("method", "model"), [("anchored", ducts.anchored), ("sqrt_area", ducts)])
def test_constant_properties_give_the_models_own_mean(method, model):
    rating, Re = rate(method=method), 4 * 0.01 / (math.pi * 0.01 * 1e-3)
    Nu = model.nusselt(TUBE, 100 / Re / 7, Pr=7)
    rise = 40 * (1 - math.exp(-Nu * 0.6 * math.pi / 42))
    found = rating.Nu, rating.f, rating.T_out, rating.heat_rate
    assert found == pytest.approx(
        (Nu, model.fRe(TUBE, 100 / Re) / Re, 300 + rise, 42 * rise), 1e-12
    )
    assert rating.properties is LIQUID


def test_the_default_is_the_anchored_model():
    assert rate() == rate(method="anchored")


def test_interpolating_in_prandtl_number_is_well_within_the_solvers_tolerance():
    # Plates march quickly. Each Pr is midway between two rungs.
    plates, z_star = shapes.ParallelPlates(1), np.geomspace(4e-4, 1, 12)
    on_rungs = duct_methods.laminar_model("exact", 1.0, 1.0, varies=True).nusselt
    for Pr in (10**-0.125, 10**0.875):
        between = on_rungs(plates, z_star, wall="T", Pr=np.full(12, Pr))
        assert between == pytest.approx(exact.nusselt(plates, z_star, Pr=Pr), rel=2e-3)


def unlike_the_model(z_star, Pr):
    return (5 + 2 / np.cbrt(z_star)) * Pr**-0.1


@pytest.fixture
def marches(monkeypatch):
    """Put formulas in the solver's place, and collect what it would have marched."""
    asked = set()

    def nusselt(shape, z_star, *, wall, Pr, mean=True):
        asked.update(np.ravel(Pr).tolist())
        return unlike_the_model(z_star, Pr)

    def fRe(shape, z_plus):
        asked.add("flow")
        return quietly(lambda: ducts.fRe(shape, z_plus))

    monkeypatch.setattr(exact, "nusselt", nusselt)
    monkeypatch.setattr(exact, "fRe", fRe)
    return asked


def test_a_constant_fluid_is_marched_once_at_its_own_prandtl_number(marches):
    rate(mass_flow=[0.001, 0.01], method="exact")
    assert marches == {"flow", LIQUID.prandtl}


def test_a_named_fluid_is_marched_at_four_prandtl_numbers_a_decade(marches):
    rate(fluid=fluid("water"), mass_flow=[0.001, 0.005], T_wall=[310, 320], method="exact")
    assert sorted(marches - {"flow"}) == pytest.approx([10**0.5, 10**0.75, 10])


def test_turbulent_flow_is_not_marched(marches):
    case = {"fluid": fluid("water"), "mass_flow": 0.05, "length": 5, "T_wall": 360}
    rating = rate(**case, method="exact")
    assert rating.regime == "turbulent" and not marches
    assert rating.heat_rate == pytest.approx(rate(**case).heat_rate)


def test_the_guiding_models_range_does_not_limit_the_solver(marches):
    case = {"fluid": Fluid(1e4, 1e-3, 10, 150)}
    with pytest.warns(RangeWarning, match="Pr = 0.015"):
        rate(**case)
    assert rate(**case, method="exact").regime == "laminar"


def test_turbulent_flow_against_fluids_and_ht():
    rating = rate(mass_flow=0.2, length=10)
    expected = fluids.one_phase_dP(0.2, 1000, 1e-3, 0.01, L=10)
    assert rating.pressure_drop == pytest.approx(expected, rel=3e-4)
    developed = ht.turbulent_Gnielinski(rating.Re, 7, (1.82 * np.log10(rating.Re) - 1.64) ** -2)
    assert rating.h == pytest.approx(1.01 * developed * 60)
    assert rating.regime == "turbulent" and "laminar" not in rating.model


def test_groups_are_at_the_mean_temperature():
    water = fluid("water")
    rating = rate(fluid=water, length=3, mass_flow=np.geomspace(0.002, 0.5, 30), T_wall=360)
    state = water.at((300 + rating.T_out) / 2)
    assert set(rating.regime) == {"laminar", "transitional", "turbulent"}
    assert rating.T_mean == pytest.approx((300 + rating.T_out) / 2)
    assert rating.properties.viscosity == pytest.approx(state.viscosity, rel=1e-5)
    assert rating.Re == pytest.approx(
        state.density * rating.velocity * 0.01 / state.viscosity, 1e-5
    )
    assert rating.Nu == pytest.approx(rating.h * 0.01 / state.conductivity, rel=1e-5)


def test_a_uniform_heat_input_in_a_long_tube_keeps_the_wall_a_fixed_step_above_the_bulk():
    rating = rate(length=50, mass_flow=0.002, T_wall=None, heat_rate=[84, -84])
    step = 84 / (math.pi * 0.01 * 50) / (48 / 11 * 0.6 / 0.01)
    assert rating.T_out == pytest.approx([310, 290], rel=1e-12)
    assert rating.T_wall_max == pytest.approx([310 + step, 300], abs=1e-3 * step)
    assert rating.T_wall_min == pytest.approx([300, 290 - step], abs=1e-3 * step)
    assert rating.profile.T_bulk[:, 0] == pytest.approx(300 + rating.profile.z[:, 0] / 5)


@pytest.mark.slow
def test_a_heated_wall_follows_the_marchs_local_coefficient():
    case = {"T_wall": None, "heat_rate": 100}
    profile, z = rate(**case).profile, np.array([0.25, 1.0])
    Nu = exact.nusselt(TUBE, z * 0.6 * math.pi / (4 * 42), wall="H1", Pr=7, mean=False)
    excess = 100 / (math.pi * Nu * 0.6)
    assert np.interp(z, profile.z, profile.T_wall - profile.T_bulk) == pytest.approx(excess, 0.03)
    solved = rate(**case, method="exact")
    assert solved.T_wall_max - solved.T_out == pytest.approx(excess[1], rel=1e-6)


def test_the_summary_gives_the_answer_with_its_units():
    rating = rate(T_wall=None, heat_rate=420)
    lines = [" ".join(line.split()) for line in str(rating).splitlines()]
    assert lines[:2] == ["Duct in laminar flow", "heat rate 420 W"]
    assert {"outlet 310.00 K (36.9 °C)", "Re 1,273"} <= set(lines)
    assert "heat rate      42 to 420 W" in str(rate(T_wall=None, heat_rate=[42, 420]))


def test_the_summary_says_when_a_laminar_mean_hides_a_transition():
    rating = duct.rate_duct(shapes.Circle(0.005), 30, 0.005, fluid("water"), 300, 340)
    assert str(rating).startswith("Duct in laminar flow, but transitional in part")


def test_no_temperature_difference_moves_no_heat():
    rating = rate(fluid=fluid("water"), T_wall=300)
    assert (rating.heat_rate, rating.T_out) == (0, 300)
    assert isinstance(rating.h, float) and rating.h > 0


def test_only_heated_walls_pass_heat(marches):
    rating = rate(shape=shapes.Square(0.01, adiabatic=(1, 3)), method="exact")
    assert rating.NTU == rating.ntu == pytest.approx(rating.h * 0.02 / 42)


def test_arrays_broadcast():
    water = fluid("water")
    rating = rate(fluid=water, mass_flow=[0.001, 0.02, 0.1], T_wall=[[290], [350]])
    assert rating.regime.shape == rating.pressure_drop.shape == (2, 3)
    assert rating.h[1, 1] == pytest.approx(rate(fluid=water, mass_flow=0.02, T_wall=350).h)
    assert rate(T_wall=[310, 320]).Re.shape == (2,)


def test_one_warning_names_everything_out_of_range():
    case = {"fluid": fluid("transmission_oil"), "T_in": 280, "T_wall": 285, "method": "sqrt_area"}
    with pytest.warns(RangeWarning) as caught:
        rate(**case, shape=shapes.Rectangle(1, 0.001))
    assert len(caught) == 1
    assert "aspect_ratio" in str(caught[0].message) and "T = " in str(caught[0].message)


@pytest.mark.parametrize(
    ("changes", "word"), [({"mass_flow": 1e-6}, "peclet"), ({"length": 0.005}, "length_ratio")]
)
def test_axial_conduction_and_a_stub_are_beyond_the_model(changes, word):
    with pytest.warns(RangeWarning, match=word):
        rate(**changes)


def test_a_gas_that_loses_much_of_its_pressure_warns():
    with pytest.warns(RangeWarning, match="gas_pressure"):
        rate(fluid=fluid("air"), length=3)
    assert rate(fluid=fluid("air"), length=1, mass_flow=0.002).pressure_drop < 0.1 * 101325


def test_a_cryogenic_fluid_is_rated_below_200_kelvin():
    assert 70 < rate(fluid=fluid("nitrogen", cryogenic=True), T_in=70, T_wall=75).T_out < 75


@pytest.mark.parametrize(
    ("Re", "used"),
    [
        (2000, ["laminar"]),
        (3000, ["laminar", "transitional", "turbulent"]),
        (5000, ["turbulent"]),
    ],
)
def test_the_description_names_the_models_that_were_used(Re, used):
    model = rate(mass_flow=Re * math.pi * 0.01 * 1e-3 / 4).model
    assert [part.partition(":")[0] for part in model.split("; ")] == used


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"shape": shapes.ParallelPlates(0.001)}, "finite area"),
        ({"fluid": "water"}, "fluid must"),
        ({"T_in": 20}, "T_in.*°C"),
        ({"T_wall": 80}, "T_wall.*°C"),
        ({"mass_flow": 0}, "mass_flow"),
        ({"length": math.inf}, "length"),
        ({"method": "best"}, "method"),
        ({"T_wall": None}, "exactly one of T_wall and heat_rate"),
        ({"heat_rate": 10}, "exactly one of T_wall and heat_rate"),
        ({"T_wall": None, "heat_rate": math.nan}, "heat_rate"),
        ({"wall_correction": "no"}, "wall_correction"),
        ({"length": [1, 2, 3], "mass_flow": [1, 2]}, "must broadcast"),
        ({"shape": shapes.Square([0.01, 0.02]), "method": "exact"}, "one cross-section"),
        ({"fluid": fluid("water"), "T_wall": 400}, "boils"),
    ],
)
def test_impossible_input_is_named(changes, message):
    with pytest.raises(ValueError, match=message):
        rate(**changes)
