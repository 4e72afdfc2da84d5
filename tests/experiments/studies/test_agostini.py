from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp
from scipy.optimize import curve_fit

from correlations import properties
from correlations.declarations import RangeWarning
from correlations.experiments import agostini

TUBE = agostini.Tube(2e-3, 1e-3, 10, 1.0, 0.6)
LIQUID = properties.Fluid(1250, 2e-4, 0.085, 1400)
RUN = {"mass_flow": 0.004, "power": 40, "T_in": 290, "T_wall_first": 295, "T_wall_last": 301}


@pytest.mark.parametrize("rise", [1.0, 0.0, -1.0])
def test_friction_by_hand(rise):
    # 200 kg/(m² s) has a dynamic pressure of 16 Pa, and the tube is 750 diameters long.
    drop = 16 * (4 * 0.02 * 750 + 15) + 1250 * 9.80665 * rise
    f = agostini.apparent_friction(TUBE, 0.004, drop, 1250, rise=rise)
    assert f == pytest.approx(0.02 + 15 / 3000)


def test_weighted_fit_against_scipy():
    Re = np.geomspace(300, 1800, 12)
    error = 5 / Re**1.5

    def law(Re, constant, xi):
        return (constant / Re + xi / 750) / 4

    f = np.random.default_rng(1).normal(law(Re, 57, 20), error)
    best, covariance = curve_fit(law, Re, f, sigma=error, absolute_sigma=True)
    errors = np.sqrt(np.diag(covariance))
    fit = agostini.fit_singular_loss(TUBE, Re, f, error, exponent=1)
    assert_allclose(fit, [*best, *errors, covariance[0, 1] / errors.prod()], rtol=1e-5)


def test_table_5_fits_and_their_gap():
    assert_allclose(4 * agostini.fitted_friction(2, [570, 1e4]), [0.1, 0.0347])
    assert 4 * agostini.fitted_friction(1, 7**4) == pytest.approx(0.419 / 7 + 18 * 1.17 / 1050)
    for Re in (1900, 8000):
        with pytest.warns(RangeWarning):
            agostini.fitted_friction(1, Re)


@pytest.mark.parametrize("quantity", ["D_h", "Re", "f", "fRe", "Nu"])
def test_sensitivity_against_the_reduction_itself(quantity):
    def reduced(tube):
        f = agostini.apparent_friction(tube, 0.004, 1000, 1250, rise=0)
        run = agostini.reduce_heating(tube, LIQUID, **RUN)
        values = {"D_h": tube.hydraulic_diameter, "f": f, "fRe": f * run.Re, **run._asdict()}
        return np.log(values[quantity])

    larger = [replace(TUBE, **{s: getattr(TUBE, s) * (1 + 1e-7)}) for s in ("width", "height")]
    slopes = [(reduced(tube) - reduced(TUBE)) / 1e-7 for tube in larger]
    assert_allclose(agostini.size_sensitivity(TUBE, quantity), slopes, atol=1e-6)


def test_heating_against_integration_of_equation_13():
    fluid, S = properties.fluid("R134a", 17e5), TUBE.heated_area

    def slope(x, T):
        wall = 295 + 6 * (x - 0.1) / 0.8
        return (40 - 15 * S * (wall - 288)) / (0.004 * fluid.at(T).heat_capacity)

    T = solve_ivp(slope, (0, 1), [290.0], t_eval=[0.1, 0.9, 1], rtol=1e-11, atol=1e-11).y[0]
    first, last = 295 - T[0], 301 - T[1]
    h = (40 / S - 15 * 10) * np.log(first / last) / (first - last)
    k = fluid.at(np.array([290, T[2]])).conductivity.mean()
    run = agostini.reduce_heating(TUBE, fluid, **RUN, T_ambient=288, loss_coefficient=15)
    assert_allclose([run.T_out, run.h, run.Nu], [T[2], h, h / 750 / k], rtol=1e-6)


def test_loss_coefficient_from_balances():
    excess = np.array([-4.0, 3, 10])
    absorbed = 40 - 15 * 0.036 * excess
    assert agostini.fit_loss_coefficient(TUBE, 40, absorbed, excess) == pytest.approx(15)


@pytest.mark.parametrize(
    ("name", "value"),
    [("T_in", 17), ("T_wall_last", 292), ("loss_coefficient", 5), ("inset", 0.3), ("power", 0)],
)
def test_an_impossible_run_is_named(name, value):
    with pytest.raises(ValueError, match=name):
        agostini.reduce_heating(TUBE, LIQUID, **{**RUN, name: value})


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("number", lambda: agostini.measured_tube(3)),
        ("heated_length", lambda: replace(TUBE, heated_length=2)),
        ("pressure_drop", lambda: agostini.apparent_friction(TUBE, 0.004, 900, 1250, rise=1)),
        ("Re", lambda: agostini.fit_singular_loss(TUBE, [500, 500], [1, 1], 0.1, exponent=1)),
        ("each run", lambda: agostini.fit_singular_loss(TUBE, [500, 900], [1], 0.1, exponent=1)),
        ("wall_excess", lambda: agostini.fit_loss_coefficient(TUBE, 40, 39, 0)),
    ],
)
def test_bad_input_is_named(name, call):
    with pytest.raises(ValueError, match=name):
        call()
