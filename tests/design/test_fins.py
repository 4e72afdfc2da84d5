import numpy as np
import pytest
from scipy.integrate import solve_bvp

from correlations import design


@pytest.mark.parametrize("h", [10, 2000, 1e5])
def test_efficiency_is_that_of_the_fin_equation_solved_numerically(h):
    k, t, length = 180, 2e-4, 2e-3
    x = np.linspace(0, 1, 50)
    solution = solve_bvp(
        lambda _, y: np.array([y[1], 2 * h * length**2 / (k * t) * y[0]]),
        lambda root, tip: [root[0] - 1, tip[1]],
        x,
        np.ones((2, x.size)),
        tol=1e-8,
        max_nodes=10_000,
    )
    conducted = -k * t * solution.y[1, 0] / length
    assert design.fin_efficiency(h, k, t, length) == pytest.approx(conducted / (2 * h * length))


def test_a_fin_without_a_temperature_drop_is_ideal():
    assert design.fin_efficiency([0, 9, 9], [9, np.inf, 9], 1e-4, [1, 1, 0]).tolist() == [1, 1, 1]


def test_surface_efficiency_runs_from_the_plate_to_the_fin():
    assert design.surface_efficiency(0.6, [0, 0.5, 1]) == pytest.approx([1, 0.8, 0.6])


def test_impossible_fins_are_refused():
    with pytest.raises(ValueError, match="thickness"):
        design.fin_efficiency(100, 200, 0, 1e-3)
    with pytest.raises(ValueError, match="fin_area_fraction"):
        design.surface_efficiency(0.9, 48)


@pytest.mark.parametrize(("arguments", "name"), [((1.5, 1), "efficiency"), ((1, 1.5), "fraction")])
def test_a_share_above_one_is_refused(arguments, name):
    with pytest.raises(ValueError, match=f"{name} must be"):
        design.surface_efficiency(*arguments)
