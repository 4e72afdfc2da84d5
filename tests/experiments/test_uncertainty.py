"""Propagated limits against hand derivations, Monte Carlo, and trials of the virtual rig."""

from dataclasses import replace
from math import hypot, sqrt

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.stats import binom
from uncertainties import ufloat, umath

from correlations.experiments import (
    Coolant,
    Passage,
    Rig,
    Uncertainty,
    reduce_runs,
    uncertainty,
    virtual_rig,
)
from correlations.properties import Fluid, fluid

WATER = Fluid(1000, 1e-3, 0.6, 4000)
# q = 4000 W and UA = 100 W/K. The coolant's resistance is a quarter of the test side's.
RUN = {"T_hot_in": [350], "T_hot_out": [340], "T_cold_in": [300], "T_cold_out": [310]}
RUN |= {"hot_flow": [1e-4], "cold_flow": [1e-4], "pressure_drop": [5e3]}


def plain_rig(heat_rate="hot", **limits):
    return Rig(
        WATER,
        WATER,
        passage=Passage(0.002, 1e-4, 0.1, 0.5),
        coolant=Coolant(area=0.1, h=5000),
        heat_rate=heat_rate,
        uncertainty=Uncertainty(**limits),
    )


def relative(runs, rig, **options):
    limits = uncertainty.propagate(runs, rig, **options).rename(columns=lambda name: name[:-4])
    return limits / reduce_runs(runs, rig)[limits.columns]


@pytest.mark.parametrize(
    ("limit", "expected"),
    [
        # h ∝ (ṁ c_p)^1.25 here, and j = h Pr^(2/3) A_c/(ṁ c_p): most of the flow's error cancels.
        ("flow", {"UA_lmtd": 1, "h": 1.25, "Re": 1, "j": 0.25, "f": 2, "balance": sqrt(2)}),
        ("pressure", {"f": 1, "j": 0}),
        ("coolant_h", {"UA_lmtd": 0, "h": 0.25, "Nu": 0.25, "j": 0.25}),
        (
            "properties",
            {"Pr": sqrt(3), "Re": sqrt(2), "f": 1, "j": hypot(0.25, 0.25 + 2 / 3, 2 / 3, 2 / 3)},
        ),
        ("dimensions", {"Re": sqrt(2), "f": sqrt(6), "j": hypot(1, 1, 0.25)}),
        # 0.01 K on a change of 10 K, and with weight 1/2 on a mean difference of 40 K.
        ("temperature", {"q": sqrt(2) / 10, "UA_lmtd": hypot(7, 9, 1, 1) / 80, "Re": 0}),
    ],
)
def test_hand_derived_sensitivities(limit, expected):
    found = relative(RUN, plain_rig(**{limit: 0.01})).iloc[0]
    assert found[list(expected)].tolist() == pytest.approx(
        [0.01 * each for each in expected.values()], rel=1e-5, abs=1e-9
    )


def test_against_exact_derivatives_of_an_independent_reduction():
    hot_in, hot_out, cold_in, cold_out = (ufloat(T, 0.2) for T in (350, 340, 300, 305))
    hot_flow, cold_flow = ufloat(0.1, 0.002), ufloat(0.2, 0.004)
    q = 4000 * (hot_flow * (hot_in - hot_out) + cold_flow * (cold_out - cold_in)) / 2
    ends = hot_in - cold_out, hot_out - cold_in
    UA = q * umath.log(ends[0] / ends[1]) / (ends[0] - ends[1])
    j = 10 / (1 / UA - 1 / 500) * WATER.prandtl ** (2 / 3) * 1e-4 / (hot_flow * 4000)
    run = RUN | {"T_cold_out": [305], "hot_mass_flow": [0.1], "cold_mass_flow": [0.2]}
    found = uncertainty.propagate(run, plain_rig("mean", temperature=0.2, flow=0.02))
    assert_allclose(found[["UA_lmtd_U95", "j_U95"]].iloc[0], [UA.s, j.s], rtol=1e-5)


def test_an_offset_common_to_all_thermometers_cancels():
    rig = plain_rig(temperature=0.1)
    alone, matched = (relative(RUN, rig, thermometer_correlation=r).j[0] for r in (0, 0.75))
    assert matched == pytest.approx(alone / 2, rel=1e-5)


@pytest.mark.parametrize(("options", "share"), [({}, 1), ({"thermometer_correlation": 0.75}, 0.5)])
def test_every_method_takes_the_thermometers_correlation(options, share):
    rig = plain_rig(temperature=0.1)
    limit = share * 400 * 0.1 * sqrt(2)  # of q = 400 (T_in - T_out)
    number = uncertainty.correlated(RUN, rig, **options).q[0]
    assert number.s * uncertainty.COVERAGE == pytest.approx(limit, rel=1e-5)
    parts = uncertainty.budget(RUN, rig, "q", **options).contribution
    assert 4000 * hypot(*parts) == pytest.approx(limit, rel=1e-5)
    # Four standard errors of 10,000 draws, for a deviation and for a half-width.
    spread = uncertainty.sample(RUN, rig, **options).q.std()
    assert spread * uncertainty.COVERAGE == pytest.approx(limit, rel=0.028)
    drawn = uncertainty.monte_carlo(RUN, rig, **options).iloc[0]
    assert (drawn.q_high - drawn.q_low) / 2 == pytest.approx(limit, rel=0.039)


@pytest.mark.parametrize("method", [uncertainty.sample, uncertainty.monte_carlo])
def test_the_seed_settles_the_draws(method):
    first, again, other = (
        method(RUN, plain_rig(flow=0.01), draws=100, seed=seed) for seed in (1, 1, 2)
    )
    assert first.equals(again) and not first.equals(other)


def test_readings_are_taken_to_scatter_unless_said_to_be_fixed():
    first, second = uncertainty.correlated(pd.DataFrame(RUN).iloc[[0, 0]], plain_rig(flow=0.01)).Re
    assert (first - second).s == pytest.approx(sqrt(2) * first.s)


@pytest.mark.parametrize(
    ("liquid", "T"),
    [
        (fluid("water", 1e6), (420, 410, 380, 390)),
        (fluid("nitrogen", 1e6, cryogenic=True), (95, 90, 75, 80)),
    ],
)
def test_a_fluid_keeps_its_pressure_and_its_range_when_its_properties_are_varied(liquid, T):
    run = RUN | {name: [value] for name, value in zip(RUN, T, strict=False)}
    rig = replace(plain_rig(properties=0.01), hot=liquid, cold=liquid, coolant=None)
    assert relative(run, rig).q[0] == pytest.approx(0.01 * sqrt(2), rel=1e-5)


def test_a_pair_of_gauges_has_the_limit_of_its_difference():
    run = {k: v for k, v in RUN.items() if k != "pressure_drop"} | {"p_in": [2e5], "p_out": [1.9e5]}
    assert relative(run, plain_rig(pressure=0.01)).f[0] == pytest.approx(0.01, rel=1e-5)


def test_flagged_runs_get_nan_and_leave_the_others_alone():
    rig = replace(plain_rig(temperature=0.1, properties=0.01), hot=fluid("water"))
    runs = pd.DataFrame(RUN).iloc[[0] * 6].astype(float).set_axis(list("abcdef"))
    runs.loc["b", "T_cold_out"] = 360
    runs.loc["c", "hot_flow"] = np.nan
    runs.loc["d", "T_hot_in"] = 77
    runs.loc["e", "T_hot_in"] = 400
    runs.loc["f", "T_hot_out"] = 350
    for method in (uncertainty.propagate, uncertainty.correlated, uncertainty.monte_carlo):
        found = method(runs, rig)
        assert found.loc["a"].notna().all()
        assert found.loc["b":].isna().all(axis=None)
    assert_allclose(uncertainty.propagate(runs, rig)[:1], uncertainty.propagate(RUN, rig))
    isothermal = uncertainty.propagate(runs, rig, include_flagged=True).loc["f"]
    assert isothermal.f_U95 > 0
    assert np.isnan(isothermal.j_U95)
    with pytest.raises(ValueError, match="run must be one without a flag"):
        uncertainty.budget(runs, rig, run=1)


def test_no_limits_no_passage_and_no_runs():
    bare = Rig(WATER, WATER)
    assert uncertainty.propagate(RUN, bare).to_dict("list") == {
        f"{name}_U95": [0] for name in ("q", "balance", "UA_lmtd", "UA_ntu")
    }
    assert uncertainty.budget(RUN, bare, "q").empty
    assert uncertainty.propagate(pd.DataFrame(RUN)[:0], plain_rig(flow=0.01)).empty


def test_blocks_of_rows_join_up(monkeypatch):
    runs, rig = virtual_rig.simulate(), virtual_rig.thesis_rig()
    whole = uncertainty.propagate(runs, rig)
    monkeypatch.setattr(uncertainty, "_ROWS_AT_ONCE", 10)
    assert_allclose(uncertainty.propagate(runs, rig), whole, rtol=1e-6)


def test_budget_is_ranked_and_adds_up_to_the_limit():
    runs, rig = virtual_rig.simulate(), virtual_rig.thesis_rig()
    budget = uncertainty.budget(runs, rig, "j", run=5)
    assert budget.contribution.is_monotonic_decreasing
    assert hypot(*budget.contribution) == pytest.approx(relative(runs, rig).j[5])
    by_hand = uncertainty.budget(RUN, plain_rig(flow=0.01, pressure=0.01), "f")
    assert by_hand.share.to_dict() == pytest.approx({"hot_flow": 0.8, "pressure_drop": 0.2}, 1e-5)


@pytest.mark.parametrize(
    ("limit", "fixed", "gain"), [("flow", False, 2), ("flow", True, 1), ("properties", False, 1)]
)
def test_averaging_four_runs_halves_scatter_and_leaves_bias(limit, fixed, gain):
    runs = pd.DataFrame(RUN).iloc[[0] * 4]
    Re = uncertainty.correlated(runs, plain_rig(**{limit: 0.01}), fixed_readings=fixed).Re.tolist()
    assert (sum(Re) / 4).s == pytest.approx(Re[0].s / gain)


def test_monte_carlo_agrees_when_errors_are_small():
    rig = replace(virtual_rig.thesis_rig(), heat_rate="hot")
    runs = virtual_rig.simulate(rig, hot_flow=[30e-6, 140e-6])
    linear, drawn = uncertainty.propagate(runs, rig), uncertainty.monte_carlo(runs, rig)
    assert (drawn.failed == 0).all()
    for name in uncertainty.QUANTITIES:
        # A half-width from 10,000 draws has a standard error of 0.96 %; allow four.
        half_width = (drawn[f"{name}_high"] - drawn[f"{name}_low"]) / 2
        assert_allclose(half_width, linear[f"{name}_U95"], rtol=0.039)


def test_monte_carlo_reports_draws_with_a_negative_resistance():
    # A draw fails when the coolant's h falls by the factor 1/1.25: here, one standard deviation.
    rig = plain_rig(coolant_h=uncertainty.COVERAGE * np.log(1.25))
    found = uncertainty.monte_carlo(RUN, replace(rig, coolant=Coolant(area=0.1, h=1250)))
    low, high = binom.interval(0.9999, 10_000, 0.15866)
    assert low <= 10_000 * found.failed[0] <= high


@pytest.mark.parametrize("hot_flow", [30e-6, 140e-6])
def test_intervals_cover_the_truth_95_times_in_100(hot_flow):
    """Each trial is another laboratory: its true rig and fluids differ from those on paper."""
    trials, paper = 2000, virtual_rig.thesis_rig()
    generator = np.random.default_rng(17)

    def off(part, limit, *keys):
        errors = generator.normal(1, limit / 1.96, (len(keys), trials))
        return replace(part, **{k: getattr(part, k) * e for k, e in zip(keys, errors, strict=True)})

    class TrueFluid:
        def __init__(self, nominal):
            self.nominal, self.errors = nominal, generator.normal(1, 0.005 / 1.96, (4, trials))

        def at(self, T):
            values = vars(self.nominal.at(T)).values()
            return Fluid(*(v * e for v, e in zip(values, self.errors, strict=True)))

    sizes = ("hydraulic_diameter", "free_flow_area", "area")
    real = replace(
        paper,
        hot=TrueFluid(paper.hot),
        cold=TrueFluid(paper.cold),
        passage=off(paper.passage, 0.005, *sizes, "length"),
        fins=off(paper.fins, 0.005, "length", "thickness"),
        wall=off(paper.wall, 0.005, "thickness", "area"),
        coolant=off(off(paper.coolant, 0.005, *sizes), 0.05, "coefficient"),
    )
    exact = virtual_rig.exact_readings(real, hot_flow=np.full(trials, hot_flow))
    truth = reduce_runs(exact, real)
    assert_allclose(truth.j, virtual_rig.KNOWN_J(truth.Re), rtol=1e-6)
    runs = virtual_rig.add_noise(exact, paper.uncertainty, generator)
    found = reduce_runs(runs, paper)
    limits = uncertainty.propagate(runs, paper, include_flagged=True)
    low, high = binom.interval(0.999, trials, 0.95)
    for name in ("UA_lmtd", "h", "Re", "Nu", "j", "f"):
        covered = ((found[name] - truth[name]).abs() <= limits[f"{name}_U95"]).sum()
        assert low <= covered <= high, name


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda rig: uncertainty.propagate("runs.csv", rig), "runs must be a table"),
        (lambda rig: uncertainty.propagate(RUN, "rig.toml"), "rig must be a Rig"),
        (lambda rig: uncertainty.propagate(RUN | {"hot_flow": ["x"]}, rig), "hot_flow must hold"),
        (lambda rig: uncertainty.propagate(RUN, rig, thermometer_correlation=2), "thermometer_"),
        (lambda rig: uncertainty.budget(RUN, rig, "St"), "quantity must be one of"),
        (lambda rig: uncertainty.budget(RUN, rig, run=1), "run must be"),
        (lambda rig: uncertainty.monte_carlo(RUN, rig, draws=3), "draws must be"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call(plain_rig(flow=0.01))
