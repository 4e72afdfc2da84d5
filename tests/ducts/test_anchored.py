"""The anchored entrance model, against marches that played no part in its fit."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from correlations import RangeWarning, atlas, ducts, exact, shapes, tables
from correlations.atlas import entrance_fit, survey
from correlations.atlas.anchor_tables import ANCHORED_FAMILIES
from correlations.atlas.marches import HEATED_DUCTS
from correlations.atlas.trial_ducts import trial_duct
from correlations.declarations import quietly
from correlations.ducts import anchored, anchors
from correlations.exact import cache
from correlations.exact.marching import steps
from gallery import ELL

Z = np.geomspace(1e-4, 10, 16)
SQUARE_HOLE = [(1, 1), (3, 1), (3, 3), (1, 3)]
ORDINARY = [
    shapes.Circle(1),
    shapes.Rectangle(12, 1),
    shapes.Stadium(7, 1),
    shapes.Trapezoid(1, 0.85, 6),
    shapes.IsoscelesTriangle(1, 3),
    shapes.Annulus(1, 0.6, adiabatic=[0]),
    shapes.Rectangle(1, 3, adiabatic=[2]),
]


@pytest.fixture(scope="module")
def held_out():
    marches = entrance_fit.marches(held_out=True)
    kinds = marches.columns["kind"]
    juts = ["rods", *(f"{kind} outline" for kind in atlas.random_shapes.OTHER_KINDS)]
    assert len(set(zip(kinds, marches.columns["seed"], strict=True))) == 83
    return marches, np.isin(kinds, juts)


@pytest.mark.parametrize(
    ("formula", "target", "declared"), [("fRe", 0.04, 0.068), ("T", 0.06, 0.11), ("H1", 0.06, 0.11)]
)
def test_held_out_ducts_have_the_declared_errors(held_out, formula, target, declared):
    marches, juts = held_out
    errors = marches.errors(formula)
    assert survey.rms(errors) < 0.011
    assert abs(survey.worst(errors[:, ~juts].ravel())) < target
    assert abs(survey.worst(errors[:, juts].ravel())) < declared + 5e-4


@pytest.mark.slow
@pytest.mark.parametrize("formula", anchored.CONSTANTS)
def test_the_constants_are_the_fit_to_the_other_ducts(formula):
    # Some constants trade against others, so it is their predictions that must agree.
    fitted = entrance_fit.marches(held_out=False)
    again = fitted.errors(formula, entrance_fit.refit(formula))
    assert np.nanmax(abs(again - fitted.errors(formula))) < 2e-3


@pytest.mark.parametrize("kind", ["trapezoid", "rectangle, three walls", "hull outline"])
def test_the_call_gives_what_the_tables_were_judged_on(held_out, kind):
    marches, _ = held_out
    rows = (marches.columns["kind"] == kind) & (marches.columns["seed"] == 5)
    z, Pr, marched = (marches.columns[name][rows] for name in ("z_star", "Pr", "Nu_T_mean"))
    found = anchored.nusselt(trial_duct(kind, 5), z, Pr=Pr) / marched - 1
    assert found == approx(marches.errors("T")[0, rows], abs=2e-3)


def test_the_converged_marches_of_the_classic_ducts_are_within_4_per_cent():
    for row in tables.load("atlas/combined_entrance").rows()[::7]:
        if row["cross_flow"]:
            shape, how = HEATED_DUCTS[row["geometry"]], {"wall": row["wall"], "Pr": row["Pr"]}
            found = [anchored.nusselt(shape, row["z_star"], mean=m, **how) for m in (True, False)]
            assert found == approx([row["Nu_mean"], row["Nu_local"]], rel=0.04)


def test_every_graetz_curve_of_the_atlas_is_within_2_per_cent():
    for member, wall, kind in itertools.product(atlas.members(), ("T", "H1"), ("mean", "local")):
        z, Nu, _ = member.curves[f"Nu_{wall}_{kind}"]
        how = {"shape": member.shape, "z_star": z, "wall": wall, "mean": kind == "mean"}
        assert quietly(lambda how=how: anchored.nusselt(**how)) == approx(Nu, rel=0.02), (
            member.label
        )


@pytest.mark.parametrize(
    "shape",
    [
        *(
            shapes.Rectangle(1, 2.3, adiabatic=walls)
            for walls in ([0], [1], [1, 2], [0, 2], [0, 1, 2])
        ),
        shapes.Annulus(1, 0.37, adiabatic=[0]),
        shapes.Annulus(1, 0.37, adiabatic=[1]),
        shapes.ParallelPlates(1, adiabatic=[0]),
        shapes.EccentricAnnulus(1, 0.45, 0.1),
        shapes.Trapezoid(4, 3.98, 1),
        shapes.Rectangle(1, 1e-3),
    ],
    ids=repr,
)
def test_stored_sections_between_the_nodes_agree_with_the_solver(shape, monkeypatch):
    monkeypatch.setattr(anchors, "solved", None)
    assert anchored.fRe(shape) == approx(exact.fRe(shape, rtol=1e-4), rel=1e-3)
    for wall in ("T", "H1"):
        solved = exact.nusselt(shape, [*Z, math.inf], wall=wall, rtol=2e-3)
        assert anchored.nusselt(shape, [*Z, math.inf], wall=wall) == approx(solved, rel=0.01)


@pytest.mark.parametrize("name", ANCHORED_FAMILIES)
def test_each_table_holds_its_familys_members(name):
    family, table = ANCHORED_FAMILIES[name], tables.load(f"atlas/{name}_anchors")
    assert len(table) == len(family.grid())
    for parameter in family.parameters:
        assert table[parameter.name].tolist() == approx(
            [at[parameter.name] for at in family.grid()]
        )


def test_known_limits():
    tube, plates = shapes.Circle(1), shapes.ParallelPlates(1)
    assert (anchored.fRe(tube), anchored.nusselt(tube, wall="H1")) == approx((16, 48 / 11), 1e-12)
    assert anchored.nusselt(shapes.ParallelPlates(1, adiabatic=[0]), wall="H1") == approx(
        70 / 13, 1e-5
    )
    assert anchored.fRe(plates, 1e-12) == approx(3.44e6, rel=1e-4)
    assert anchored.nusselt(tube, 1e-15) == approx(1.6151e5, rel=1e-3)
    assert anchored.nusselt(tube, 1e-12, Pr=1) == approx(0.664e6, rel=0.015)
    momentum = [anchored.momentum_factor(each) for each in (tube, plates, shapes.Square(1))]
    assert momentum == approx([4 / 3, 1.2, 1.378], abs=1e-3)
    slug = quietly(lambda: anchors.anchors_of(tube))
    assert (slug.slug_T, slug.slug_H1) == approx((2.404826**2, 8), rel=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize("shape", ORDINARY[:5], ids=repr)
def test_the_momentum_factor_follows_the_march(shape):
    flow = cache._flow(shape, 4, 1e-3, True)
    problem, velocities = flow.problem, flow.velocities[1:-1]
    z = [
        step.z for step, _ in zip(steps(flow.start, flow.per_decade, ""), velocities, strict=False)
    ]
    squared = [
        problem.load(problem.field(w) * problem.test * problem.weighted_measure) @ w
        for w in velocities
    ]
    assert anchored.momentum_factor(shape, z) == approx(np.array(squared) / problem.area, abs=0.05)


@given(
    st.sampled_from(ORDINARY),
    st.sampled_from(["T", "H1"]),
    st.just(math.inf) | st.floats(-1, 4).map(lambda power: 10**power),
)
def test_the_mean_falls_and_is_the_mean_of_the_local_value(shape, wall, Pr):
    z = np.geomspace(1e-6, 10, 700)
    mean, local = (anchored.nusselt(shape, z, wall=wall, Pr=Pr, mean=m) for m in (True, False))
    assert np.all(np.diff(mean) < 0)
    added = np.cumsum(np.diff(z) * (local[1:] + local[:-1]) / 2)
    assert z[0] * mean[0] + added == approx((z * mean)[1:], rel=1e-4)


def test_both_length_scales_give_the_same_f_and_h():
    shape = shapes.Rectangle(3, 1)
    ratio, on_area = math.sqrt(3) / 1.5, {"scale": "sqrt_area"}
    z = 0.01 / ratio**2
    assert anchored.fRe(shape, z, **on_area) == approx(ratio * anchored.fRe(shape, 0.01))
    found = anchored.nusselt(shape, z, Pr=2, **on_area)
    assert found == approx(ratio * anchored.nusselt(shape, 0.01, Pr=2))
    assert anchored.momentum_factor(shape, z, **on_area) == approx(
        anchored.momentum_factor(shape, 0.01)
    )


@pytest.mark.parametrize(
    ("shape", "word"),
    [
        (shapes.Cusp("three_sided", 1), "shear_root"),
        (trial_duct("L outline", 3), "K_d"),
    ],
)
def test_sections_beyond_the_fit_warn(shape, word):
    with pytest.warns(RangeWarning, match=word):
        anchored.fRe(shape, 0.01)


@pytest.fixture
def no_solver(monkeypatch):
    """Take NGSolve away, as where only NumPy and SciPy are installed."""

    def missing(shape):
        raise ModuleNotFoundError("ngsolve")

    monkeypatch.setattr(anchors, "solved", missing)


@pytest.mark.parametrize("kind", ["hull", "slender", "trapezoid", "rounded", "triangle"])
def test_without_the_solver_a_convex_outline_is_estimated(held_out, kind, no_solver):
    columns = held_out[0].columns
    rows = (columns["kind"] == f"{kind} outline") & (columns["seed"] == 4) & (columns["Pr"] < 1e9)
    shape, z, Pr = trial_duct(f"{kind} outline", 4), columns["z_star"][rows], columns["Pr"][rows]
    assert anchored.nusselt(shape) == approx(ducts.thin_gap.nusselt(shape))
    # The model's 4 % and 6 %, with the 1.6 % and 6.8 % of the thin-gap formulas.
    assert anchored.fRe(shape, z * Pr) == approx(columns["fRe"][rows], rel=0.056)
    assert anchored.nusselt(shape, z, Pr=Pr) == approx(columns["Nu_T_mean"][rows], rel=0.128)


@pytest.mark.parametrize(
    "options", [{"adiabatic": [0]}, {"holes": [0.2 * np.array(SQUARE_HOLE)]}], ids=["lid", "hole"]
)
def test_without_the_solver_holes_and_lids_warn_every_time(options, no_solver):
    shape = shapes.Polygon(ELL, **options)
    for _ in range(2):
        with pytest.warns(RangeWarning, match="'exact' extra"):
            assert anchored.nusselt(shape, 0.01, Pr=5) > 0


def test_a_sweep_may_leave_the_stored_range():
    sweep = shapes.Rectangle(1, [[2, 150], [2, 3]], adiabatic=[2])
    expected = exact.nusselt(shapes.Rectangle(1, 150, adiabatic=[2]), rtol=1e-3)
    found = anchored.nusselt(sweep)
    assert found[0, 1] == approx(expected) and found[0, 0] == found[1, 0]
