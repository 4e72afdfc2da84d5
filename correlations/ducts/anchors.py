"""What the anchored model knows of a section: stored in the atlas, else solved, else estimated."""

import math
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from correlations import shapes
from correlations.arguments import Array, Real, float_or_array
from correlations.declarations import out_of_range, quietly
from correlations.ducts import any_shape, closed_forms, thin_gap
from correlations.ducts.limit_curves import TERMS, LimitCurve
from correlations.ducts.memo import kept
from correlations.ducts.thermal_entrance import LEVEQUE_CONSTANTS
from correlations.shapes import Shape

WALLS = ("T", "H1")
SLUG_CONSTANTS = {"T": 2 / math.sqrt(math.pi), "H1": math.sqrt(math.pi)}
"""Mean Nu √z* near the inlet of any duct, if the velocity stays uniform."""

_NUMBERS = ("fRe", "Nu_T", "Nu_H1", "slug_T", "slug_H1")
_PROFILE = ("K_d", "settling", "shear_root", "heated_shear_root")
_CURVES = [f"{flow}_{wall}" for flow in ("Nu", "slug") for wall in WALLS]
COLUMNS = (
    *(f"ln_{name}" for name in (*_NUMBERS, *_PROFILE)),
    *(f"{curve}_{term}" for curve in _CURVES for term in range(TERMS)),
)
"""The numbers that are stored for a section. Logarithms interpolate better than their values."""

_FIRST_BEND = len(_NUMBERS) + len(_PROFILE)
_LIKE_OUTLINES = ("rectangle", "ellipse", "trapezoid", "isosceles_triangle", "eccentric_annulus")
_LIKENESS = 0.05  # the difference in ln fRe or ln Nu within which two sections are alike


class Anchors(NamedTuple):
    """A section's own values on D_h, for fully developed flow and for slug flow."""

    fRe: Real
    Nu_T: Real
    Nu_H1: Real
    slug_T: Real
    """Nu far downstream, if the velocity stayed uniform."""
    slug_H1: Real
    K_d: Real
    """The momentum of the fully developed profile over that of a uniform one."""
    settling: Real
    """The scale of z+ on which the profile forms."""
    shear_root: Real
    """The mean of (τ_w/τ̄_w)^(1/3) round the perimeter: 1 where the shear is even."""
    heated_shear_root: Real
    heated_fraction: Real
    bends: Array
    """The coefficients of the four :class:`LimitCurve`, one after another."""

    def curves(self, wall: str) -> tuple[LimitCurve, LimitCurve]:
        """The thermal entrance in fully developed flow, and in slug flow."""
        final, slug = getattr(self, f"Nu_{wall}"), getattr(self, f"slug_{wall}")
        leveque = 1.5 * LEVEQUE_CONSTANTS[wall] * self.heated_shear_root
        bends = self.bends.reshape(2, 2, TERMS, *self.bends.shape[1:])[:, WALLS.index(wall)]
        return (
            LimitCurve(final, self.fRe * (leveque / final) ** 3, 1 / 3, bends[0]),
            LimitCurve(slug, (SLUG_CONSTANTS[wall] / slug) ** 2, 1 / 2, bends[1]),
        )


def from_columns(values: Array, heated_fraction: Real) -> Anchors:
    """The anchors whose ``COLUMNS`` lie along the last axis of ``values``."""
    values = np.ascontiguousarray(np.moveaxis(values, -1, 0))
    numbers = [float_or_array(each) for each in np.exp(values[:_FIRST_BEND])]
    return Anchors._make([*numbers, heated_fraction, values[_FIRST_BEND:]])


@lru_cache(maxsize=256)
def solved(shape: Shape, rtol: float = 1e-3) -> Array:
    """A section's ``COLUMNS`` by finite elements; ``rtol`` is for the fully developed values."""
    from correlations import exact
    from correlations.exact.limits import FIRST_Z_STAR, limits

    found = limits(shape)
    developed = [exact.fRe(shape, rtol=rtol)]
    developed += [exact.nusselt(shape, wall=wall, rtol=rtol) for wall in WALLS]
    slug = [response.nusselt(np.array([1e50]), False)[0] for response in found.slug]
    values = np.zeros(len(COLUMNS))
    values[:_FIRST_BEND] = np.log([*developed, *slug, *(getattr(found, n) for n in _PROFILE)])
    unbent = from_columns(values, shape.heated_fraction)
    curves = [unbent.curves(wall)[flow] for flow in (0, 1) for wall in WALLS]
    bends = []
    for curve, response in zip(curves, [*found.developed, *found.slug], strict=True):
        z = np.geomspace(FIRST_Z_STAR, 1e4 * curve.knee, 80)
        bends.append(curve.fitted(z, response.nusselt(z, True), response.nusselt(z, False)).bend)
    return np.concatenate([values[:_FIRST_BEND], *bends])


@cache
def _relatives() -> Array:
    from correlations.atlas.anchor_tables import stored_rows

    return np.vstack([stored_rows(family, COLUMNS) for family in _LIKE_OUTLINES])


def estimated(shape: Shape) -> Array:
    """A section's ``COLUMNS`` without the solver.

    Formulas give the fully developed values, and the stored sections most like it the rest.
    """
    model = thin_gap if len(shape.boundary) == 1 else any_shape
    own = np.log([model.fRe(shape), *(model.nusselt(shape, wall=wall) for wall in WALLS)])
    relatives = _relatives()
    distances = ((relatives[:, :3] - own) ** 2).sum(axis=1) / _LIKENESS**2
    weights = np.exp(distances.min() - distances)
    values = weights @ relatives / weights.sum()
    values[3:5] += own[1:] - values[1:3]
    values[:3] = own
    return values


def _unstored(shape: Shape) -> Array:
    from correlations.exact import ConvergenceError

    try:
        return solved(shape)
    except ModuleNotFoundError:
        if not shape.adiabatic and len(shape.boundary) == 1:
            return estimated(shape)
        reason = "holes and adiabatic walls need the solver, which comes with the 'exact' extra"
    except ConvergenceError as error:
        reason = f"the solver failed ({error})"
    out_of_range(f"{reason}; this section's values are estimates, which may be far off")
    return quietly(lambda: estimated(shape))


def _columns(shape: Shape) -> Array:
    from correlations.atlas.anchor_tables import look_up

    if (stored := look_up(shape, COLUMNS)) is not None:
        return stored
    if not isinstance(shape, shapes.Rectangle) or not shape.is_sweep:
        return _unstored(shape)
    ratios, places = np.unique(shape.height / shape.width, return_inverse=True)
    each = [_columns(shapes.Rectangle(1, ratio, adiabatic=shape.adiabatic)) for ratio in ratios]
    return np.array(each)[places.reshape(np.shape(shape.area))]


def _closed_form(shape: Shape) -> dict[str, Real]:
    match shape:
        case shapes.Circle():
            found = closed_forms.CIRCLE_FRE, closed_forms.CIRCLE_NUSSELT_H1
        case shapes.ParallelPlates():
            found = closed_forms.PLATES_FRE, closed_forms.PLATES_NUSSELT_H1
        case shapes.Rectangle(aspect_ratio=ratio):
            found = closed_forms.rectangle_fRe(ratio), closed_forms.rectangle_nusselt_H1(ratio)
        case shapes.Ellipse(aspect_ratio=ratio):
            found = closed_forms.ellipse_fRe(ratio), closed_forms.ellipse_nusselt_H1(ratio)
        case _:
            return {}
    return {"fRe": found[0]} if shape.adiabatic else {"fRe": found[0], "Nu_H1": found[1]}


def _best(shape: Shape) -> Anchors:
    return from_columns(_columns(shape), shape.heated_fraction)._replace(**_closed_form(shape))


def anchors_of(shape: Shape) -> Anchors:
    """The best values to be had for a shape, which are kept with it. For use in a correlation."""
    return kept(shape, _best)
