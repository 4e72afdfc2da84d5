import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import solve_bvp

from correlations.experiments.studies.axial_conduction import apparent_nusselt_ratio, profiles

X = np.linspace(0, 1, 41)


@pytest.mark.parametrize(
    ("ntu", "M", "gain"), [(12, 0.003, 0), (0.5, 2, 0), (4, 0.1, 0.05), (8, 0.02, -0.01)]
)
def test_against_collocation_of_the_original_equations(ntu, M, gain):
    def slopes(x, y):
        wall, fluid, conducted = y
        return [conducted / M, ntu * (wall - fluid), ntu * (wall - fluid) - 1]

    def ends(inlet, outlet):
        return [inlet[1], inlet[2] + gain, outlet[2]]

    solved = solve_bvp(slopes, ends, X, np.zeros((3, X.size)), tol=1e-8, max_nodes=20000)
    assert solved.success
    assert_allclose(profiles(X, ntu, M, inlet_gain=gain), solved.sol(X), atol=1e-8)


def test_a_wall_that_does_not_conduct_gives_uniform_flux():
    wall, fluid, _ = profiles(X[1:-1], 5, 1e-14)
    assert_allclose([wall, fluid], [X[1:-1] + 1 / 5, X[1:-1]], atol=1e-12)


def test_a_perfect_conductor_is_isothermal():
    wall, fluid, _ = profiles(X, 2, 1e7)
    assert_allclose(wall, 1 / (1 - np.exp(-2)), atol=1e-6)
    assert_allclose(fluid, (1 - np.exp(-2 * X)) / (1 - np.exp(-2)), atol=1e-6)


def test_the_fluid_leaves_with_all_the_heat():
    assert_allclose(profiles(1, [0.1, 3, 500], [[1e-6], [10]], inlet_gain=0.02).fluid, 1.02)


def test_bias_away_from_the_ends():
    ratio = apparent_nusselt_ratio(20, 0.002, inset=0.4, inlet_gain=0.003)
    assert ratio == pytest.approx(1 / (1 + 20 * 0.005))


@pytest.mark.parametrize(
    ("name", "value"), [("ntu", 0), ("conduction", -1), ("inset", 0.6), ("inlet_gain", -0.9)]
)
def test_bad_input_is_named(name, value):
    with pytest.raises(ValueError, match=name):
        apparent_nusselt_ratio(**{"ntu": 10, "conduction": 0.01, "inset": 0.1, name: value})
