import numpy as np
import pytest
from scipy import stats

from correlations.experiments import fit_power_law


def test_it_agrees_with_scipy_and_skips_blanks():
    x = np.geomspace(10, 1000, 12)
    y = 3 * x**-0.4 * np.exp(np.random.default_rng(1).normal(0, 0.05, x.size))
    line, t = stats.linregress(np.log(x), np.log(y)), stats.t.ppf([0.025, 0.975], 10)
    fit = fit_power_law([*x, 5], [*y, np.nan])
    assert fit(50) == pytest.approx(np.exp(line.intercept) * 50**line.slope)
    assert fit.exponent_interval == pytest.approx(line.slope + t * line.stderr)
    assert np.log(fit.coefficient_interval) == pytest.approx(
        line.intercept + t * line.intercept_stderr
    )
    assert fit.rms == pytest.approx(np.sqrt(np.mean((y / fit(x) - 1) ** 2)))
    assert (fit.points, fit.x_range) == (12, (10, 1000))


def test_two_points_claim_no_confidence():
    assert fit_power_law([1, 2], [1, 4]).exponent_interval == (-np.inf, np.inf)


@pytest.mark.parametrize(
    ("x", "y", "message"),
    [
        ([1, 1], [1, 2], "different"),
        ([], [], "different"),
        ([1, 2], [1, -2], "y must be positive"),
        ([1, 2], [1], "one length"),
        (["a"], [1], "numbers"),
    ],
)
def test_impossible_data(x, y, message):
    with pytest.raises(ValueError, match=message):
        fit_power_law(x, y)


def test_three_points_are_enough_for_an_interval():
    x, y = [1, 2, 4], [1, 2.2, 3.9]
    line, t = stats.linregress(np.log(x), np.log(y)), stats.t.ppf([0.025, 0.975], 1)
    assert fit_power_law(x, y).exponent_interval == pytest.approx(line.slope + t * line.stderr)
