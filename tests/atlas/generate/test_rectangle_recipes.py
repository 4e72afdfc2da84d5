import random

import pytest

from correlations import tables
from correlations.atlas.generate.rectangle_recipes import RECIPES

(RECIPE,) = RECIPES


def test_the_table_holds_every_case():
    stored = {(row["aspect_ratio"], row["use"]) for row in tables.load(RECIPE.name).rows()}
    assert stored == {(case["aspect_ratio"], case["use"]) for case in RECIPE.cases}


@pytest.mark.parametrize("case", [RECIPE.cases[0], random.Random(1).choice(RECIPE.cases[1:])])
def test_a_sample_is_solved_again_within_its_error(case):
    table = tables.load(RECIPE.name)
    own = table["aspect_ratio"] == case["aspect_ratio"]
    solved = [row["fRe"] for row in RECIPE.solve(case)]
    assert solved == pytest.approx(table["fRe"][own], rel=table["error"][own].max())
