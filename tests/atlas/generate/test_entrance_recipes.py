"""The stored entrance tables against fresh marches, known limits and their sources."""

import random

import numpy as np
import pytest
from pytest import approx

from correlations import tables
from correlations.atlas.generate.entrance_recipes import (
    RECIPES,
    solve_friction,
    solve_heat_transfer,
)
from correlations.atlas.marches import (
    FRICTION_DUCTS,
    HEATED_DUCTS,
    stored_friction,
    stored_heat_transfer,
)
from correlations.ducts import closed_forms

MARCHING_RTOL = 5e-3
HEATED_CASES = RECIPES[0].cases
# Sharp corners and narrow gaps take too long to be drawn.
QUICK_DUCTS = [name for name in FRICTION_DUCTS if name.startswith(("Circle", "Square", "Pentagon"))]


def assert_same(rows, stored, columns):
    for column in columns:
        assert stored[column] == approx([row[column] for row in rows], rel=MARCHING_RTOL)


@pytest.mark.parametrize("name", ["Parallel Plates b/a → 0", random.Random(7).choice(QUICK_DUCTS)])
def test_a_sample_of_the_friction_table_is_solved_again(name):
    rows, stored = solve_friction({"geometry": name}), stored_friction(name)
    assert_same(rows, stored, ["z_plus", "fRe"])
    for column in ("K_inf", "entrance_length"):
        assert stored[column][-1] == approx(rows[-1][column], rel=MARCHING_RTOL)


@pytest.mark.parametrize(("name", "cross_flow"), [("plates", True), ("square", False)])
def test_a_sample_of_the_heat_transfer_table_is_solved_again(name, cross_flow):
    (case,) = (c for c in HEATED_CASES if (c["geometry"], c["cross_flow"]) == (name, cross_flow))
    wall, Pr = random.Random(9).choice(case["runs"])
    rows = solve_heat_transfer({**case, "runs": [(wall, Pr)]})
    stored = stored_heat_transfer(name, wall=wall, Pr=Pr, cross_flow=cross_flow)
    assert_same(rows, stored, ["z_star", "Nu_local", "Nu_mean"])


def test_the_ducts_are_those_of_the_thesis():
    assert list(FRICTION_DUCTS) == tables.load("muzychka_4_7")["geometry"].tolist()


@pytest.mark.parametrize("recipe", RECIPES, ids=lambda recipe: recipe.name)
def test_every_stored_value_is_converged(recipe):
    table = tables.load(recipe.name)
    errors = np.array([table[column] for column in table if column.endswith("error")])
    assert table.kind == "computed"
    assert errors.max() <= MARCHING_RTOL


@pytest.mark.parametrize("name", FRICTION_DUCTS)
def test_friction_falls_from_the_short_duct_and_pays_its_toll_once(name):
    stored = stored_friction(name)
    z, fRe = stored["z_plus"], stored["fRe"]
    assert np.all(np.diff(fRe) < 0)
    assert 4 * z[-2] * (fRe[-2] - fRe[-1]) == approx(stored["K_inf"][-1], rel=MARCHING_RTOL)


@pytest.mark.parametrize(
    ("name", "fRe"),
    [
        ("Circular Annulus r_i/r_o = 0.05", closed_forms.annulus_fRe(0.05)),
        ("Rectangle b/a = 0.2", closed_forms.rectangle_fRe(0.2)),
        ("Ellipse b/a = 0.5", closed_forms.ellipse_fRe(0.5)),
        ("Isosceles Triangle 2φ = 60°", 40 / 3),
    ],
)
def test_friction_ends_at_the_closed_form(name, fRe):
    assert stored_friction(name)["fRe"][-1] == approx(fRe, rel=1e-5)


@pytest.mark.parametrize("name", [name for name in HEATED_DUCTS if name not in ("tube", "plates")])
@pytest.mark.parametrize("wall", ["T", "H1"])
def test_cross_flow_matters_only_in_the_entrance(name, wall):
    full, without = (
        stored_heat_transfer(name, wall=wall, Pr=0.72, cross_flow=flag)["Nu_local"]
        for flag in (True, False)
    )
    assert without[0] != approx(full[0], rel=10 * MARCHING_RTOL)
    assert without[-1] == approx(full[-1], rel=MARCHING_RTOL)


def test_a_curve_that_is_not_stored_is_refused_by_name():
    with pytest.raises(ValueError, match=r"geometry.*Pentagon"):
        stored_friction("Hexagon")
    with pytest.raises(ValueError, match=r"Pr.*0\.72"):
        stored_heat_transfer("square", wall="T", Pr=3)


@pytest.mark.parametrize("sides", [1, 2, 3, 4, 6])
def test_wibulswass_short_ducts_are_nearer_the_march_without_cross_flow(sides):
    table = tables.load("davidson_1")
    rows = (table["origin"] == "Wibulswas") & np.isclose(table["aspect_ratio"], 1 / sides)
    rows &= table["inverse_z_star"] >= 80
    name = "square" if sides == 1 else f"{sides}:1 rectangle"

    def gap(cross_flow):
        stored = stored_heat_transfer(name, wall="T", Pr=0.72, cross_flow=cross_flow)
        Nu = np.interp(1 / table["inverse_z_star"][rows], stored["z_star"], stored["Nu_mean"])
        return abs(Nu / table["Nu"][rows] - 1)

    assert gap(False).max() < gap(True).min()
