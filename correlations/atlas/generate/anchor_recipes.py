"""The tables that :mod:`correlations.atlas.anchor_tables` reads, and those of the trial ducts."""

from correlations.atlas.anchor_tables import ANCHORED_FAMILIES
from correlations.atlas.families import Family
from correlations.atlas.generate.recipes import Case, Recipe, Row
from correlations.atlas.generate.trial_recipes import CASES
from correlations.atlas.trial_ducts import trial_duct
from correlations.ducts.anchors import COLUMNS, solved
from correlations.shapes import Shape

_NOTES = """On the hydraulic diameter, with h on the heated perimeter. ducts.anchors defines the
columns: the logarithms of nine values, then the coefficients of four ducts.limit_curves."""


def _row(shape: Shape) -> Row:
    values = zip(COLUMNS, solved(shape, 1e-4).tolist(), strict=True)
    return {name: round(value, 6 if name.startswith("ln_") else 3) for name, value in values}


def solve_member(case: Case) -> list[Row]:
    parameters = case["parameters"]
    return [{**parameters, **_row(ANCHORED_FAMILIES[case["family"]].shape(**parameters))}]


def solve_trial(case: Case) -> list[Row]:
    shape = trial_duct(**case)
    return [{**case, "heated_fraction": shape.heated_fraction, **_row(shape)}]


def _recipe(family: Family) -> Recipe:
    meanings = " ".join(f"{each.name}: {each.meaning}." for each in family.parameters)
    return Recipe(
        f"atlas/{family.name}_anchors",
        f"{family.title}: the anchors of the entrance model",
        f"{meanings} {_NOTES}",
        [{"family": family.name, "parameters": each} for each in family.grid()],
        solve_member,
    )


RECIPES = [
    Recipe("atlas/trial_anchors", "The anchors of the trial ducts", _NOTES, CASES, solve_trial),
    *map(_recipe, ANCHORED_FAMILIES.values()),
]
