"""A seeded sample of the stored tables, solved again."""

import random

import pytest
from numpy.testing import assert_allclose

from correlations import atlas, tables
from correlations.atlas.generate.family_recipes import RECIPES, graetz_curves

BY_NAME = {recipe.name: recipe for recipe in RECIPES}


def assert_case_is_stored(recipe, index):
    solved = recipe.solve(recipe.cases[index])
    stored = tables.load(recipe.name).rows()[index * len(solved) :]
    for new, old in zip(solved, stored, strict=False):
        for column, value in new.items():
            if isinstance(value, str):
                assert old[column] == value
            elif value is not None and not column.endswith("error"):
                allowed = 1e-5 + old.get(f"{column}_error", 0)
                assert old[column] == pytest.approx(value, rel=allowed), column


@pytest.mark.parametrize("family", atlas.FAMILIES)
def test_fully_developed_values(family):
    recipe = BY_NAME[f"atlas/{family}_developed"]
    assert_case_is_stored(recipe, random.Random(family).randrange(len(recipe.cases)))


@pytest.mark.parametrize("family", ["parallel_plates", "rhombus"])
def test_marched_curves(family):
    recipe = BY_NAME[f"atlas/{family}_curves"]
    assert_case_is_stored(recipe, random.Random(family).randrange(len(recipe.cases)))


def test_graetz_curves():
    for member in random.Random(1).sample(atlas.members(), 2):
        for column, solved in graetz_curves(member.shape).items():
            _, value, error = member.curves[column]
            assert_allclose(value, solved.value, rtol=1e-5 + error.max())
