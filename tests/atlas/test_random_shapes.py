import math
from random import Random

import pytest

from correlations import tables
from correlations.atlas import survey
from correlations.atlas.generate.random_recipes import CASES, RECIPES, RTOL
from correlations.atlas.random_shapes import CONVEX_KINDS, random_shape
from correlations.shapes.walls import corner_angles


def test_kinds_are_convex_as_named():
    for case in CASES:
        (loop,) = random_shape(**case).boundary
        assert (corner_angles(loop).max() < math.pi) == (case["kind"] in CONVEX_KINDS), case


def test_no_held_out_shape_is_trained_on():
    everything, training = survey.random_shapes(), survey.training_shapes()
    assert len(training) == len(everything) / 2
    assert not set(training["seed"]) & set(everything["seed"][everything["held_out"]])


def test_bad_arguments():
    with pytest.raises(ValueError, match="kind must be one of"):
        random_shape("blob", 0)
    with pytest.raises(ValueError, match="seed must be a whole number"):
        random_shape("star", 0.5)


@pytest.mark.parametrize("recipe", RECIPES, ids=lambda recipe: recipe.name)
def test_a_sample_of_each_table_is_reproduced(recipe):
    stored = tables.load(recipe.name).rows()
    assert len(stored) == len(recipe.cases)
    tolerance = RTOL if "error" in stored[0] else 1e-4  # that of the inscribed diameter
    for index in Random(6).sample(range(len(stored)), 12):
        (row,) = recipe.solve(recipe.cases[index])
        row.pop("error", None)
        for name, value in row.items():
            expected = value if isinstance(value, str) else pytest.approx(value, rel=tolerance)
            assert stored[index][name] == expected, (index, name)
