import math

import fluids
import ht
import numpy as np
import pytest

from correlations import RangeWarning, ducts, exact, shapes
from correlations.declarations import quietly
from correlations.design import duct
from correlations.properties import Fluid, fluid

LIQUID = Fluid(1000, 1e-3, 0.6, 4200)
TUBE = shapes.Circle(0.01)
CASE = {"shape": TUBE, "length": 1, "mass_flow": 0.01, "fluid": LIQUID, "T_in": 300, "T_wall": 340}


def rate(**changes):
    return duct.rate_duct(**{**CASE, **changes})


def test_reynolds_number_uses_the_true_area():
    assert rate(shape=shapes.Square(0.01)).Re == pytest.approx(1000)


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


def test_the_two_laminar_methods_agree_to_the_models_claim():
    model, solved = rate(length=[0.3, 10]), rate(length=[0.3, 10], method="exact")
    assert model.h == pytest.approx(solved.h, rel=0.15)
    assert model.pressure_drop == pytest.approx(solved.pressure_drop, rel=0.12)


def test_interpolating_in_prandtl_number_is_well_within_the_solvers_tolerance():
    # Plates march quickly. Each Pr is midway between two rungs.
    plates, z_star = shapes.ParallelPlates(1), np.geomspace(3e-4, 1, 12)
    for Pr in (10**-0.125, 10**0.875):
        between = duct._between_marches(plates, z_star, wall="T", Pr=np.full(12, Pr))
        assert between == pytest.approx(exact.nusselt(plates, z_star, Pr=Pr), rel=2e-3)


def unlike_the_model(z_star, Pr):
    return (5 + 2 / np.cbrt(z_star)) * Pr**-0.1


@pytest.fixture
def marches(monkeypatch):
    """Put formulas in the solver's place, and collect what it would have marched."""
    asked = set()

    def nusselt(shape, z_star, *, wall, Pr):
        asked.update(np.ravel(Pr).tolist())
        return unlike_the_model(z_star, Pr)

    def fRe(shape, z_plus):
        asked.add("flow")
        return quietly(lambda: ducts.fRe(shape, z_plus))

    monkeypatch.setattr(exact, "nusselt", nusselt)
    monkeypatch.setitem(duct._METHODS, "exact", duct._Laminar("formulas", fRe, nusselt))
    return asked


def test_a_constant_fluid_is_marched_once_at_its_own_prandtl_number(marches):
    rate(mass_flow=[0.001, 0.01], method="exact")
    assert marches == {"flow", LIQUID.prandtl}


def test_trial_temperatures_are_not_marched(marches):
    oil = fluid("transmission_oil")
    rating = rate(fluid=oil, length=5, T_in=295, T_wall=420, method="exact")
    assert len(marches - {"flow"}) <= 3
    z_star = 500 / (rating.Re * rating.Pr)
    # A power of Pr is interpolated without error.
    assert rating.Nu == pytest.approx(unlike_the_model(z_star, rating.Pr))


def test_turbulent_flow_is_not_marched_even_if_it_enters_below_the_limit(marches):
    case = {"fluid": fluid("water"), "mass_flow": 0.025, "length": 5, "T_wall": 360}
    assert 4 * 0.025 / (math.pi * 0.01 * case["fluid"].at(300).viscosity) < 4000
    rating = rate(**case, method="exact")
    assert rating.regime == "turbulent" and not marches
    assert rating.heat_rate == pytest.approx(rate(**case).heat_rate)


def test_the_guiding_models_range_does_not_limit_the_solver(marches):
    case = {"shape": shapes.Square(0.01, adiabatic=(1, 3)), "fluid": fluid("water")}
    with pytest.warns(RangeWarning, match="heated_fraction"):
        rate(**case)
    assert rate(**case, method="exact").regime == "laminar"


def test_a_search_without_guidance_finds_the_same_answer(marches, monkeypatch):
    case = {"fluid": fluid("water"), "mass_flow": [0.002, 0.02], "method": "exact"}
    guided = rate(**case)
    monkeypatch.setattr(duct, "_MAX_CORRECTIONS", 0)
    assert rate(**case).heat_rate == pytest.approx(guided.heat_rate)


def test_turbulent_flow_against_fluids_and_ht():
    rating = rate(mass_flow=0.2, length=10)
    expected = fluids.one_phase_dP(0.2, 1000, 1e-3, 0.01, L=10)
    assert rating.pressure_drop == pytest.approx(expected, rel=3e-4)
    developed = ht.turbulent_Gnielinski(rating.Re, 7, (1.82 * np.log10(rating.Re) - 1.64) ** -2)
    assert rating.h == pytest.approx(1.01 * developed * 60)
    assert rating.regime == "turbulent" and "laminar" not in rating.model


@pytest.mark.parametrize(
    ("name", "T_in", "T_wall"),
    [("water", 280, 360), ("water", 360, 280), ("transmission_oil", 420, 295)],
)
@pytest.mark.parametrize("method", ["sqrt_area", "exact"])
def test_energy_balance_at_the_mean_temperature_in_every_regime(
    name, T_in, T_wall, method, marches
):
    flow, liquid = np.geomspace(0.002, 0.5, 300), fluid(name)
    rating = rate(fluid=liquid, length=3, mass_flow=flow, T_in=T_in, T_wall=T_wall, method=method)
    assert len(marches) < 10
    state = liquid.at((T_in + rating.T_out) / 2)
    assert set(rating.regime) == {"laminar", "transitional", "turbulent"}
    assert rating.T_mean == pytest.approx((T_in + rating.T_out) / 2)
    assert rating.properties.viscosity == pytest.approx(state.viscosity, rel=1e-5)
    assert rating.Re == pytest.approx(4 * flow / (math.pi * 0.01 * state.viscosity), rel=1e-5)
    assert rating.heat_rate == pytest.approx(flow * state.heat_capacity * (rating.T_out - T_in))
    log_mean = (rating.T_out - T_in) / np.log((T_wall - T_in) / (T_wall - rating.T_out))
    assert rating.heat_rate == pytest.approx(rating.h * math.pi * 0.03 * log_mean)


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


def test_one_warning_and_none_for_trial_temperatures():
    oil = fluid("transmission_oil")
    assert rate(fluid=oil, length=20, T_in=285, T_wall=380).T_mean > 293.15
    with pytest.warns(RangeWarning) as caught:
        rate(fluid=oil, shape=shapes.Rectangle(1, 0.001), T_in=280, T_wall=285)
    assert len(caught) == 1
    assert "aspect_ratio" in str(caught[0].message) and "T = " in str(caught[0].message)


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
        ({"fluid": fluid("water"), "T_wall": 400}, "boils"),
    ],
)
def test_impossible_input_is_named(changes, message):
    with pytest.raises(ValueError, match=message):
        rate(**changes)
