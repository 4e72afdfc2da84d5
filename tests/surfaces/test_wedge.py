import math

import numpy as np
import pytest
from scipy.integrate import quad, solve_bvp
from scipy.special import erf, gamma

from correlations import RangeWarning, tables
from correlations.surfaces import wedge

BETAS = np.linspace(0, 1, 11)


@pytest.mark.parametrize(("beta", "Pr"), [(-0.18, 0.7), (0, 7), (0.5, 0.05), (1, 20)])
def test_shooting_agrees_with_collocation_in_the_unstretched_variable(beta, Pr):
    m = beta / (2 - beta)

    def equations(_, y):
        f, u, shear, _, flux = y
        inflow = (m + 1) / 2 * f
        return [u, shear, -inflow * shear - m * (1 - u**2), flux, -Pr * inflow * flux]

    def ends(wall, far):
        return [wall[0], wall[1], wall[3], far[1] - 1, far[3] - 1]

    eta = np.linspace(0, 45, 400)
    decay = np.exp(-eta)
    guess = [eta - 1 + decay, 1 - decay, decay, 1 - decay, decay]
    other = solve_bvp(equations, ends, eta, np.array(guess), tol=1e-8, max_nodes=50_000)
    flow = wedge.solve(beta)
    assert other.success
    assert flow.wall_gradient == pytest.approx(other.y[2, 0], rel=1e-6)
    assert flow.nusselt_coefficient(Pr) == pytest.approx(other.y[4, 0], rel=1e-6)
    assert flow.velocity(eta) == pytest.approx(other.sol(eta)[1], abs=1e-5)
    assert flow.temperature(eta, Pr) == pytest.approx(other.sol(eta)[3], abs=1e-5)


def test_table_6_1():
    table = tables.load("muzychka_6_1")
    plate, stagnation, separated = table.rows()
    assert wedge.separation_beta() == pytest.approx(separated["beta"], abs=5e-5)
    assert wedge.solve(0).wall_gradient == pytest.approx(plate["wall_gradient"], abs=5e-4)
    # 1.2326 is cut short in the table, not rounded.
    assert 5e-4 < wedge.solve(1).wall_gradient - stagnation["wall_gradient"] < 1e-3
    at_unit_prandtl = [wedge.solve(beta).nusselt_coefficient(1) for beta in (0, 1)]
    assert at_unit_prandtl == pytest.approx(table["coefficient"][:2], abs=5e-4)


def test_separating_layer_follows_the_quarter_power_of_prandtl():
    beta, Pr = wedge.separation_beta(), 1e8
    flow = wedge.solve(beta)
    parabolic_profile = (-beta * Pr / 24) ** 0.25 / gamma(1.25) / math.sqrt(2 - beta)
    assert flow.wall_gradient == 0
    assert flow.nusselt_coefficient(Pr) == pytest.approx(parabolic_profile, rel=1e-5)
    assert parabolic_profile / Pr**0.25 == pytest.approx(0.224, abs=5e-4)


def test_shear_falls_steadily_to_separation():
    steps = (0, 1e-12, 1e-8, 1e-4, 1e-2)
    shear = [wedge.solve(wedge.separation_beta() + step).wall_gradient for step in steps]
    assert shear == sorted(shear)
    assert 0 < shear[2] < 1e-3


@pytest.mark.parametrize("beta", [0, 1])
def test_a_liquid_metal_sees_slug_flow(beta):
    flow, Pr = wedge.solve(beta), 1e-10
    rate = math.sqrt(Pr / (2 * (2 - beta)))
    assert flow.nusselt_coefficient(Pr) == pytest.approx(2 * rate / math.sqrt(math.pi), rel=1e-4)
    assert flow.temperature([1 / rate, np.inf], Pr) == pytest.approx([erf(1), 1], rel=1e-4)


def test_fits_keep_their_declared_accuracy():
    flows = [wedge.solve(beta) for beta in BETAS]
    gradients = np.array([flow.wall_gradient for flow in flows])
    assert wedge.wall_gradient(BETAS) == pytest.approx(gradients, rel=0.008)
    assert wedge.friction(BETAS, 4, mean=False) == pytest.approx(gradients, rel=0.008)
    for Pr, accuracy in [(10, 0.07), (100, 0.03)]:
        solved = [flow.nusselt_coefficient(Pr) for flow in flows]
        assert wedge.nusselt(BETAS, 1, Pr, mean=False) == pytest.approx(solved, rel=accuracy)


def test_equation_6_6_is_the_limit_of_large_prandtl():
    limits = [wedge.solve(beta).nusselt_coefficient(1e8) / 1e8 ** (1 / 3) for beta in (0, 1)]
    assert limits == pytest.approx([0.339, 0.661], abs=5e-4)
    # The fit's constant has three digits, and its gradient is good to 0.8 %, under a cube root.
    fitted = wedge.nusselt([0, 1], 1, 1e3, mean=False) / 10
    assert fitted == pytest.approx(limits, rel=0.005 / 1.12 + 0.008 / 3)


@pytest.mark.parametrize("beta", [0, 0.4, 1])
def test_means_are_integrals_of_local_values(beta):
    m = beta / (2 - beta)
    shear = quad(lambda x: wedge.friction(beta, x ** (m + 1), mean=False) * x ** (2 * m), 0, 1)
    heat = quad(lambda x: wedge.nusselt(beta, x ** (m + 1), 50, mean=False) / x, 0, 1)
    assert wedge.friction(beta, 1) == pytest.approx(shear[0])
    assert wedge.nusselt(beta, 1, 50) == pytest.approx(heat[0])


def test_inclined_blade_passes_through_its_stated_values():
    assert wedge.inclined(np.radians([0, 45, 90]), plate=2, stagnation=6) == pytest.approx(
        [2, 4, 6]
    )


def test_fits_warn_for_air_and_for_a_retarded_flow():
    with pytest.warns(RangeWarning, match="Pr"):
        wedge.nusselt(1, 100, 0.7)
    with pytest.warns(RangeWarning, match="beta"):
        wedge.wall_gradient(wedge.separation_beta())


@pytest.mark.parametrize("fit", [wedge.friction, lambda beta, Re: wedge.nusselt(beta, Re, 100)])
def test_fits_warn_for_a_turbulent_layer_and_for_a_retarded_flow(fit):
    with pytest.warns(RangeWarning, match="beta = .*Re = "):
        fit(-0.19, 1e8)


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("beta", lambda: wedge.solve(-0.2)),
        ("beta", lambda: wedge.solve(1.5)),
        ("angle", lambda: wedge.inclined(2, plate=1, stagnation=2)),
        ("beta", lambda: wedge.solve([0, 1])),
        ("beta", lambda: wedge.friction(2, 100)),
        ("Re", lambda: wedge.nusselt(0, -1, 100)),
        ("mean", lambda: wedge.friction(0, 100, mean="local")),
        ("Pr", lambda: wedge.solve(0).nusselt_coefficient(0)),
        ("eta", lambda: wedge.solve(0).velocity(-1)),
        ("angle", lambda: wedge.inclined(45, plate=1, stagnation=2)),
    ],
)
def test_impossible_input_is_named(name, call):
    with pytest.raises(ValueError, match=f"^{name} must"):
        call()
