import numpy as np
import pint
import pytest
from pytest import approx

from correlations.experiments.studies.wall_conduction import (
    corner_parameter,
    peripheral_temperature,
)

WAVE = np.cos(4 * np.linspace(0, 2 * np.pi, 2000, endpoint=False))


def test_parameter_is_nusselt_over_the_two_ratios():
    h, diameter, thickness, wall, air = 400, 0.0127, 0.000762, 20, 0.04
    expected = (h * diameter / air) / (thickness / diameter * wall / air)
    inches = pint.Quantity([0.5, 0.03], "inch")
    assert corner_parameter(h, *inches, wall) == approx(expected)


@pytest.mark.parametrize("B", [0.5, 5, 500])
def test_small_ripple_matches_the_linear_solution(B):
    theta = peripheral_temperature(1 - 1e-3 * WAVE, B, 4)
    assert np.ptp(theta) == approx(2e-3 * B / (B + 4 * np.pi**2), rel=1e-4)


def test_limits_and_energy_balance():
    h = 1 - 0.5 * WAVE
    assert peripheral_temperature(h, 1e9, 4) == approx(1 / h, rel=1e-6)
    assert peripheral_temperature(h, 1e-3, 4) == approx(1, abs=1e-4)
    assert np.mean(h * peripheral_temperature(7 * h, 5, 4)) == approx(1)


@pytest.mark.parametrize("h", [[1, 1], [0, 0, 0], [1, -1, 1], [[1, 1, 1]]])
def test_bad_distribution_is_refused(h):
    with pytest.raises(ValueError, match="local_h"):
        peripheral_temperature(h, 1, 4)
