"""The stored marches and anchors of the entrance model, solved again."""

import numpy as np
import pytest
from pytest import approx

from correlations import exact, tables
from correlations.atlas.generate import anchor_recipes, trial_recipes
from correlations.atlas.trial_ducts import trial_duct

CASE = {"kind": "right_triangle", "seed": 5}


def stored(name, **case):
    return [row for row in tables.load(name).rows() if case.items() <= row.items()]


@pytest.mark.slow
def test_the_recipe_gives_the_stored_marches():
    found, rows = trial_recipes.solve_entrance(CASE), stored("atlas/trial_entrances", **CASE)
    for new, old in zip(found, rows, strict=True):
        assert new.pop("kind") == old["kind"]
        assert new == approx({name: old[name] for name in new}, rel=2e-3)


@pytest.mark.slow
def test_one_march_at_order_4_is_within_1_per_cent_of_a_converged_one():
    rows = stored("atlas/trial_entrances", **CASE)
    Pr = rows[0]["Pr"]
    z, local = np.array([(row["z_star"], row["Nu_T_local"]) for row in rows if row["Pr"] == Pr]).T
    assert local == approx(exact.nusselt(trial_duct(**CASE), z, Pr=Pr, mean=False), rel=0.01)


def test_the_recipes_give_the_stored_anchors():
    member = {"family": "annulus_core_heated", "parameters": {"radius_ratio": 0.5}}
    for (new,), (old,) in [
        (anchor_recipes.solve_trial(CASE), stored("atlas/trial_anchors", **CASE)),
        (
            anchor_recipes.solve_member(member),
            stored("atlas/annulus_core_heated_anchors", radius_ratio=0.5),
        ),
    ]:
        values = [name for name in new if name.startswith("ln_")]
        assert [new[name] for name in values] == approx([old[name] for name in values], abs=1e-3)
