"""Two tables for each family: fully developed values on a grid, and a few members' curves."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from correlations import exact
from correlations.arguments import Array
from correlations.atlas.families import FAMILIES, Family
from correlations.atlas.generate.recipes import Case, Recipe, Row
from correlations.exact import accuracy, cache, sampling
from correlations.exact.answers import USUAL_FIRST_Z_PLUS
from correlations.exact.entrance import Friction
from correlations.shapes import Shape

Z = 10.0 ** (np.arange(-30, 6) / 5)
"""The stations of every curve. Friction starts at the solver's usual first z+."""

_CONVENTIONS = """Lengths are on the hydraulic diameter, f is Fanning's and all walls are heated.
Each error is relative: the change in the last refinement."""


def _cells(estimates: dict[str, accuracy.Estimate], index: Any = ()) -> Row:
    row = {}
    for name, estimate in estimates.items():
        row[name] = float(np.asarray(estimate.value)[index])
        row[f"{name}_error"] = float(np.asarray(estimate.relative_error)[index])
    return row


def _developed(shape: Shape) -> Row:
    def peak(order: int) -> float:
        problem = cache.discretisation(shape, order)
        return sampling.peak(problem, problem.velocity)[0]

    solvers: dict[str, Callable[..., accuracy.Estimate]] = {
        "fRe": partial(exact.estimate_fRe, shape),
        **{f"Nu_{w}": partial(exact.estimate_nusselt, shape, wall=w) for w in ("T", "H1", "H2")},
        "peak_velocity": partial(accuracy.converge, "w_max", shape, peak),
    }
    return _cells({name: solve(rtol=1e-4) for name, solve in solvers.items()})


def _marched(shape: Shape, z_plus: Array) -> dict[str, accuracy.Estimate]:
    """The friction curve, K(∞) and the entrance length, from one series of ever finer marches."""

    def at_order(read: Callable[[Friction], Any], order: int) -> Any:
        return read(cache.friction(shape, order, USUAL_FIRST_Z_PLUS, True))

    wanted: dict[str, tuple[Callable[[Friction], Any], float]] = {
        "fRe": (lambda march: march.fRe.mean(z_plus), accuracy.MARCHING_RTOL),
        "K_inf": (lambda march: march.incremental_pressure_drop, 1e-2),
        "entrance_length": (lambda march: march.entrance_length, 5e-2),
    }
    return {
        name: accuracy.converge(name, shape, partial(at_order, read), rtol, marching=True)
        for name, (read, rtol) in wanted.items()
    }


def _member(case: Case) -> tuple[Row, Shape]:
    return dict(case["parameters"]), FAMILIES[case["family"]].shape(**case["parameters"])


def graetz_curves(shape: Shape) -> dict[str, accuracy.Estimate]:
    """The four Nusselt curves of a table, by column."""
    return {
        f"Nu_{wall}_{kind}": exact.estimate_nusselt(
            shape, Z, wall=wall, mean=kind == "mean", rtol=2e-3
        )
        for wall in ("T", "H1")
        for kind in ("local", "mean")
    }


def solve_developed(case: Case) -> list[Row]:
    """The one row of fully developed values of a member."""
    parameters, shape = _member(case)
    return [parameters | _developed(shape)]


def solve_curves(case: Case) -> list[Row]:
    """A row for each station of a member, and a last one for z = inf."""
    parameters, shape = _member(case)
    first = int(np.searchsorted(Z, 0.99 * USUAL_FIRST_Z_PLUS))
    entrance = _marched(shape, Z[first:])
    friction = {"fRe": entrance.pop("fRe")}
    heat = graetz_curves(shape)
    rows = [
        parameters
        | {"z": float(z)}
        | (_cells(friction, i - first) if i >= first else {"fRe": None, "fRe_error": None})
        | _cells(heat, i)
        for i, z in enumerate(Z)
    ]
    return [*rows, parameters | {"z": math.inf} | _developed(shape) | _cells(entrance)]


def _cases(family: Family, members: list[dict[str, Any]]) -> list[Case]:
    # The shape is part of the case so that a kept result is dropped if the family is redefined.
    return [
        {"family": family.name, "parameters": each, "shape": repr(family.shape(**each))}
        for each in members
    ]


def _meanings(family: Family) -> str:
    return " ".join(f"{each.name}: {each.meaning}." for each in family.parameters)


def _curves_recipe(family: Family) -> Recipe:
    notes = f"""{_meanings(family)} z is z+ for fRe, the apparent value from a uniform inlet, and
    z* for Nu, with a fully developed velocity profile. A mean is that of the local Nu from the
    inlet. The row z = inf holds the fully developed values, the entrance's extra pressure drop
    K_inf, and the z+ at which the peak velocity is within 1 % of its final value.
    {_CONVENTIONS} It leaves out the closure of the cross-flow."""
    title = f"{family.title}: friction and heat transfer in the entrance region"
    cases = _cases(family, family.curve_grid())
    return Recipe(f"atlas/{family.name}_curves", title, notes, cases, solve_curves)


def _developed_recipe(family: Family) -> Recipe:
    notes = f"{_meanings(family)} peak_velocity is over the mean velocity. {_CONVENTIONS}"
    title = f"{family.title}: fully developed friction and heat transfer"
    cases = _cases(family, family.grid())
    return Recipe(f"atlas/{family.name}_developed", title, notes, cases, solve_developed)


RECIPES = [make(each) for make in (_curves_recipe, _developed_recipe) for each in FAMILIES.values()]
