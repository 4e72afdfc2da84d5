"""The anchored entrance model, fitted to the trial ducts' marches and judged by others."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from correlations import tables
from correlations.arguments import Array, one_of
from correlations.atlas.trial_ducts import FIRST_HELD_OUT_SEED
from correlations.ducts import anchored
from correlations.ducts.anchors import COLUMNS, Anchors, from_columns

_STARTS = {"fRe": (0.7, 0, 0), "T": (1, 0, 2, 0, 0), "H1": (1, 0, 2, 0, 0)}
_RESTRAINT = 0.03  # on a trait's effect, so that no constant rests on one odd duct
_LARGE_ERROR = 0.02  # beyond this an error counts for more than its square


@dataclass(frozen=True, eq=False)
class Marches:
    """Stations of the marches: the columns of "atlas/trial_entrances", and each one's anchors."""

    columns: dict[str, Any]
    anchors: Anchors

    def errors(self, formula: str, constants: Any = None) -> Array:
        """Model over march, less one, for "fRe", "T" or "H1": a row for each of mean and local.

        Friction has no local row, and is NaN where the velocity is fully developed.
        """
        chosen = anchored.CONSTANTS[one_of("formula", formula, anchored.CONSTANTS)]
        fitted = anchored.parameters(self.anchors, chosen if constants is None else constants)
        z, Pr = self.columns["z_star"], self.columns["Pr"]
        if formula == "fRe":
            model = anchored.apparent_fRe(self.anchors, fitted, z * Pr)
            return np.array([model / self.columns["fRe"] - 1])
        return np.array(
            [
                anchored.heat_transfer(self.anchors, fitted, z, formula, Pr, kind == "mean")
                / self.columns[f"Nu_{formula}_{kind}"]
                - 1
                for kind in ("mean", "local")
            ]
        )


def marches(*, held_out: bool) -> Marches:
    """The ducts that the model was chosen on and fitted to, or those that it never saw."""
    stations, ducts = tables.load("atlas/trial_entrances"), tables.load("atlas/trial_anchors")
    chosen = (stations["seed"] >= FIRST_HELD_OUT_SEED) == held_out
    columns = {name: stations[name][chosen] for name in stations}
    row_of = {duct: row for row, duct in enumerate(zip(ducts["kind"], ducts["seed"], strict=True))}
    rows = [row_of[duct] for duct in zip(columns["kind"], columns["seed"], strict=True)]
    values = np.column_stack([ducts[name] for name in COLUMNS])[rows]
    return Marches(columns, from_columns(values, ducts["heated_fraction"][rows]))


def refit(formula: str) -> Array:
    """One entry of ``ducts.anchored.CONSTANTS``, by least squares on the fitted ducts."""
    from scipy.optimize import least_squares

    fitted = marches(held_out=False)
    start = np.zeros(np.shape(anchored.CONSTANTS[one_of("formula", formula, _STARTS)]))
    start[:, 0] = _STARTS[formula]
    spread = anchored.traits(fitted.anchors).std(axis=1)[: start.shape[1]]
    developing = np.isfinite(fitted.columns["Pr"])

    def misfit(constants: Array) -> Array:
        constants = constants.reshape(start.shape)
        errors = np.log1p(fitted.errors(formula, constants)[:, developing])
        errors *= (1 + (errors / _LARGE_ERROR) ** 2) ** 0.25
        return np.concatenate([errors.ravel(), (_RESTRAINT * spread * constants).ravel()])

    return least_squares(misfit, start.ravel(), x_scale="jac").x.reshape(start.shape)
