"""The models for plain ducts, set against the stored solutions.

Everything is on D_h, and an error is model/exact - 1. The models are evaluated afresh from stored
geometry, outside their ranges too: finding where they fail is the purpose.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from correlations import tables
from correlations.arguments import Array, one_of
from correlations.atlas import stored
from correlations.atlas.marches import HEATED_DUCTS
from correlations.atlas.random_shapes import is_held_out
from correlations.declarations import quietly
from correlations.ducts import entrance_friction, nusselt, sqrt_area, thin_gap
from correlations.ducts.wall_distance import Moments

QUANTITIES = ("fRe", "Nu_H1", "Nu_T")
MODELS = ("hydraulic", "sqrt_area", "yilmaz", "thin_gap")
CONVEX_WEIGHT = 3.0
"""How much more a convex shape's error counts in the fit, its target being the tighter."""


@dataclass(frozen=True, eq=False)
class Survey:
    """Solved sections. ``survey["column"]`` is an array with an element for each."""

    columns: Mapping[str, Any]

    def __getitem__(self, column: str) -> Any:
        return self.columns[one_of("column", column, self.columns)]

    def __len__(self) -> int:
        return len(self["fRe"])

    def where(self, chosen: Any) -> "Survey":
        """The sections that a mask or an array of indices picks."""
        return Survey({name: column[chosen] for name, column in self.columns.items()})

    @property
    def moments(self) -> Moments:
        return Moments(*(self[name] for name in Moments._fields))

    @property
    def convex(self) -> Any:
        return self["corner_share"] == 0

    def errors(self, model: str, quantity: str = "fRe", *, gamma: float | None = None) -> Array:
        """Each section's fully developed error: NaN where the model gives no answer.

        "hydraulic" takes the round tube's value. ``gamma`` overrides ``ducts.gamma_for``.
        """
        one_of("quantity", quantity, QUANTITIES)
        if one_of("model", model, MODELS) == "hydraulic":
            value = stored.members("circle")[0].values[quantity]
        elif model == "sqrt_area":
            value = _sqrt_area_model(self.columns, quantity, np.inf, gamma)
        elif model == "yilmaz":
            value = self["yilmaz_fRe"] if quantity == "fRe" else np.nan
        else:
            value = thin_gap.from_moments(quantity, self.moments)
        return value / self[quantity] - 1

    def curve_errors(self, model: str, curve: str = "fRe") -> Array:
        """Each section's largest error, with its sign, along one of its stored curves.

        "thin_gap" blends that formula with the short duct as the √A model does. Like "yilmaz",
        it has no curve of Nu, and gives NaN.
        """
        one_of("model", model, MODELS)
        tube = stored.members("circle")[0].curves
        z = tube[one_of("curve", curve, tube)].z
        truth = np.array([member.curves[curve].value for member in self["solution"]])
        upright = {name: column[:, None] for name, column in self.columns.items()}
        value = np.full(truth.shape, np.nan)
        if model == "hydraulic":
            value = tube[curve].value
        elif model == "sqrt_area":
            value = _sqrt_area_model(upright, curve, z, None)
        elif curve == "fRe" and model == "yilmaz":
            known = np.isfinite(self["yilmaz_fRe"])
            constants = {name: upright[f"yilmaz_{name}"][known] for name in ("fRe", "K_inf", "C")}
            value[known] = entrance_friction.shah_equation(z, **constants)
        elif curve == "fRe":
            value = sqrt_area.with_entrance(thin_gap.from_moments(curve, self.moments)[:, None], z)
        errors = value / truth - 1
        return errors[np.arange(len(self)), np.abs(errors).argmax(axis=1)]


def _sqrt_area_model(geometry: Mapping[str, Any], name: str, z: Any, gamma: float | None) -> Any:
    """``name`` is a quantity or a curve, such as "Nu_T" or "Nu_T_local"."""
    length, ratio = 1 / geometry["sqrt_area"], geometry["aspect_ratio"]
    if name == "fRe":
        return length * quietly(lambda: sqrt_area.fRe(ratio, z * length**2))
    options: dict[str, Any] = {
        "wall": name.split("_")[1],
        "mean": not name.endswith("local"),
        "gamma": geometry["gamma"] if gamma is None else gamma,
    }
    return length * quietly(lambda: sqrt_area.nusselt(ratio, z * length**2, **options))


def member_key(family: str, parameters: Mapping[str, Any]) -> str:
    """The name of a member of the atlas in the table of their geometry."""
    values = (each if isinstance(each, str) else f"{each:.5g}" for each in parameters.values())
    return " ".join([family, *values])


def random_shapes() -> Survey:
    """The seeded random polygons, with their "kind", "seed" and whether each is "held_out"."""
    both = tables.load("atlas/random_geometry"), tables.load("atlas/random_shapes")
    columns = {name: table[name] for table in both for name in table}
    return Survey(columns | {"held_out": is_held_out(columns["seed"])})


def atlas_members(*, curves: bool = False) -> Survey:
    """The atlas without parallel plates, which have no √A; or just its members with curves."""
    solved: Sequence[stored.Member] = stored.members() if curves else stored.developed_members()
    solved = [member for member in solved if member.family != "parallel_plates"]
    table = tables.load("atlas/member_geometry")
    row_of = {key: row for row, key in enumerate(table.printed("member"))}
    try:
        rows = [row_of[member_key(member.family, member.parameters)] for member in solved]
    except KeyError as missing:
        raise ValueError(
            f"{table.name} lacks the member {missing}; regenerate it with"
            f" python -m correlations.atlas.generate {table.name}"
        ) from None
    return Survey(
        {name: table[name][rows] for name in table}
        | {name: np.array([member.values[name] for member in solved]) for name in QUANTITIES}
        | {"family": np.array([member.family for member in solved]), "solution": np.array(solved)}
    )


def combined_entrance_errors() -> dict[tuple[str, str, float, str], float]:
    """The √A model's worst error along each stored curve of simultaneously developing flow.

    The keys are the duct, the wall condition, Pr, and "local" or "mean".
    """
    table = tables.load("atlas/combined_entrance")
    duct, wall, prandtl, z = (table[name] for name in ("geometry", "wall", "Pr", "z_star"))
    marched = table["cross_flow"] == 1
    runs = dict.fromkeys(zip(*(c[marched].tolist() for c in (duct, wall, prandtl)), strict=True))
    errors = {}
    for kind in ("local", "mean"):
        truth = table[f"Nu_{kind}"]
        for name, condition, Pr in runs:
            rows = marched & (duct == name) & (wall == condition) & (prandtl == Pr)
            options: dict[str, Any] = {"wall": condition, "Pr": Pr, "mean": kind == "mean"}
            model = nusselt(HEATED_DUCTS[name], z[rows], **options)
            errors[name, condition, Pr, kind] = worst(model / truth[rows] - 1)
    return errors


def training_shapes() -> Survey:
    """The half of the random shapes that the thin-gap formulas were chosen on and fitted to."""
    shapes = random_shapes()
    return shapes.where(~shapes["held_out"])


def refit(quantity: str, training: Survey | None = None) -> Array:
    """The constants of a thin-gap formula, by least squares on the training shapes.

    >>> refit("fRe").round(2)
    array([ 0.18,  0.13, -0.24])
    """
    shapes = training_shapes() if training is None else training
    weights = np.where(shapes.convex, CONVEX_WEIGHT, 1)
    values = shapes[one_of("quantity", quantity, QUANTITIES)]
    return thin_gap.fit(quantity, shapes.moments, values, weights)


def cross_validate(quantity: str, kept: Sequence[int] | None = None, folds: int = 5) -> Array:
    """Each training shape's error, from a fit that left its fold out.

    ``kept`` lists the terms of the correction to use, by their place in ``thin_gap.terms``.
    """
    shapes = training_shapes()
    terms = thin_gap.terms(quantity, shapes.moments)
    terms = terms if kept is None else terms[:, list(kept)]
    wanted = np.log(shapes[quantity] / thin_gap.slender_limit(quantity, shapes.moments))
    weights = np.where(shapes.convex, CONVEX_WEIGHT, 1)
    fold, misses = shapes["seed"] // 2 % folds, np.empty(len(shapes))
    for left_out in (fold == each for each in range(folds)):
        used = weights * ~left_out
        constants = np.linalg.lstsq(terms * used[:, None], wanted * used)[0]
        misses[left_out] = (terms @ constants - wanted)[left_out]
    return np.expm1(misses)


def rms(errors: Array) -> float:
    """The root mean square of the errors that are not NaN."""
    return float(np.sqrt(np.nanmean(np.square(errors))))


def worst(errors: Array) -> float:
    """The error of greatest size, with its sign, ignoring NaN."""
    return float(errors[np.nanargmax(np.abs(errors))])
