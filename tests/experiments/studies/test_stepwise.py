"""Appendix D of the thesis, against its printed tables."""

import math

import pytest

from correlations import tables
from correlations.design import lmtd
from correlations.experiments.studies import stepwise

every_level = pytest.mark.parametrize("level", stepwise.LEVELS)


def reproduced(level):
    return stepwise.appendix_d(**stepwise.inferred_inputs(level))


@every_level
def test_all_but_Re_and_j_are_reproduced_to_rounding(level):
    found, allowance = reproduced(level), stepwise.rounding_allowance(level)
    gaps = {name: abs(found[name] - cell) for name, cell in stepwise.printed(level).items()}
    assert {name for name in gaps if gaps[name] > allowance[name]} == {"Re", "j"}
    assert max(allowance.values()) < 0.015


def test_Re_is_reproduced_from_a_rounded_mass_flow():
    assert round(math.hypot(round(math.hypot(1, 0.5), 2), 0.5), 2) == 1.23


@pytest.mark.parametrize(("level", "j"), [("oil_85", 13.02), ("oil_115", 7.34)])
def test_j_does_not_follow_from_the_printed_Nu_Re_and_Pr_either(level, j):
    cells = stepwise.printed(level)
    assert round(math.hypot(cells["Nu"], cells["Re"], cells["Pr"] / 3), 2) == j != cells["j"]
    assert round(reproduced(level)["j"], 2) == j


def test_eq_d13_does_not_give_the_printed_f():
    assert round(stepwise.appendix_d(0, 0, 0, pressure_drop=math.sqrt(2))["f"], 2) == 2.87


def test_eq_d4_as_printed_cannot_give_table_d3():
    even_in_celsius = 100 * math.hypot(0.05 / 65, 0.05 / 65)
    assert stepwise.appendix_d(0, even_in_celsius, 0)["Q_coolant"] < 1.23


@pytest.mark.parametrize(("level", "halved"), [("oil_85", 4.39), ("oil_115", 2.31)])
def test_the_mean_heat_rate_lacks_its_half(level, halved):
    from uncertainties import ufloat

    cells = stepwise.printed(level)
    mean = (ufloat(100, cells["Q_oil"]) + ufloat(100, cells["Q_coolant"])) / 2
    assert round(mean.std_dev, 2) == halved
    assert reproduced(level)["Q_mean"] == pytest.approx(2 * mean.std_dev)


def test_the_inferred_lmtd_is_far_less_certain_than_the_thermometers_allow():
    T = [358.15, 354.65, 338.15, 339.0]
    moved = [lmtd(*(t + 0.05 * (i == k) for k, t in enumerate(T))) for i in range(4)]
    assert round(100 * math.hypot(*(each / lmtd(*T) - 1 for each in moved)), 1) == 0.3
    assert round(stepwise.inferred_inputs("oil_85")["lmtd"], 1) == 8.1


def test_table_5_4_repeats_table_d5():
    assert tables.load("muzychka_5_4").rows()[:4] == tables.load("muzychka_d_5").rows()


def test_bad_input():
    with pytest.raises(ValueError, match="lmtd must be"):
        stepwise.appendix_d(1, 1, -1)
    with pytest.raises(ValueError, match="level must be one of"):
        stepwise.printed("85")
