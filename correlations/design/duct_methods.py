"""The laminar models that :func:`correlations.design.rate_duct` can use."""

from functools import partial
from typing import Any

import numpy as np

from correlations import ducts, exact
from correlations.arguments import Array, Real, one_of
from correlations.declarations import quietly
from correlations.design.duct_segments import Laminar
from correlations.ducts import anchored
from correlations.exact.answers import first_resolved
from correlations.shapes import Shape

_RUNGS_A_DECADE = 4
_FORMULAS = {
    "anchored": Laminar("the anchored model", anchored.fRe, anchored.nusselt),
    "sqrt_area": Laminar("Muzychka's √A models (Eqs. 4.35 and 4.38)", ducts.fRe, ducts.nusselt),
}


def _marched_fRe(shortest: float, shape: Shape, z_plus: Array) -> Real:
    resolved = np.maximum(z_plus, min(first_resolved(), shortest))
    guide = quietly(lambda: anchored.fRe(shape, z_plus) / anchored.fRe(shape, resolved))
    return guide * exact.fRe(shape, resolved)


def _marched_nusselt(
    shortest: float, on_rungs: bool, shape: Shape, z_star: Array, *, Pr: Array, **options: Any
) -> Real:
    """The anchored model, times the solver's ratio to it at the nearest place and Pr marched."""

    def model(z: Array, Pr: Array) -> Real:
        return quietly(lambda: anchored.nusselt(shape, z, Pr=Pr, **options))

    def ratio(Pr: Array) -> Real:
        resolved = np.maximum(z_star, np.minimum(first_resolved(Pr), shortest))
        return exact.nusselt(shape, resolved, Pr=Pr, **options) / model(resolved, Pr)

    if not on_rungs:
        return model(z_star, Pr) * ratio(Pr)
    place = _RUNGS_A_DECADE * np.log10(Pr)
    below, above = (ratio(10 ** (pick(place) / _RUNGS_A_DECADE)) for pick in (np.floor, np.ceil))
    return model(z_star, Pr) * below * (above / below) ** (place % 1)


def laminar_model(method: str, z_plus: Real, Pr: Real, *, varies: bool) -> Laminar:
    """The model that ``method`` names, for ducts that are ``z_plus`` long at their inlet's state.

    A march costs more the nearer the inlet it starts, and again for each Prandtl number. So it
    starts no nearer than the ducts' lengths ask, and a Pr that ``varies`` uses a fixed ladder.
    """
    if one_of("method", method, (*_FORMULAS, "exact")) in _FORMULAS:
        return _FORMULAS[method]
    margin = 0.5 if varies else 1 - 1e-9
    least_z_plus, least_z_star = (margin * np.min(z, initial=1.0) for z in (z_plus, z_plus / Pr))
    return Laminar(
        "finite elements, marched from a uniform inlet",
        partial(_marched_fRe, least_z_plus),
        partial(_marched_nusselt, least_z_star, varies),
    )
