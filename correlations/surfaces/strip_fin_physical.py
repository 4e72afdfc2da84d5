"""Models of offset strip fins that are built from simpler flows (Muzychka 1999, section 6.4).

Both give a shear stress and a heat transfer coefficient from the velocity and real lengths,
so neither depends on how the fin's hydraulic diameter is defined.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Polynomial
from numpy.polynomial.polynomial import polyval
from numpy.typing import ArrayLike

from correlations import ducts
from correlations.arguments import Array, Real, float_or_array, positive
from correlations.declarations import check_ranges, correlation, out_of_range, warns_once
from correlations.ducts.blending import blend
from correlations.shapes import Rectangle, Shape
from correlations.surfaces import layers, losses
from correlations.surfaces.strip_fin_geometry import StripFinGeometry
from correlations.surfaces.strip_fin_regressions import GASES, wake_reynolds

EDGE_DRAG = round(losses.NORMAL_PLATE_DRAG, 2)
"""The drag coefficient of a strip's blunt edge, 0.88 as both models round it."""
RECTANGLE_FRE = Polynomial([23.94, -30.05, 32.37, -12.08])
"""Thesis Eq. 6.69, in the aspect ratio: within 0.5 % of the exact value."""
RECTANGLE_NUSSELT = Polynomial([7.45, -16.9, 22.1, -9.75])
"""Thesis Eq. 6.70, for isothermal walls: within 3 % of the exact value."""

# Neither model knows of the squeeze past a strip's edge. This limit is ours: twice the greatest
# ratio among the measured surfaces.
_THIN_FINS = {"Re": (0.0, math.inf), "t_over_s": (0.0, 0.32)}


class FrictionAsymptotes(NamedTuple):
    """The terms of Muzychka's Fanning f."""

    developed: Real
    """Fully developed flow in the sub-channel, fRe/Re_Dh: the limit as Re → 0."""
    laminar_plate: Real
    """A laminar layer on each strip, 1.328 Re_L^(−1/2)."""
    turbulent_plate: Real
    """A turbulent layer on each strip, 0.074 Re_L^(−1/5)."""
    form_drag: Real
    """The drag of the edges, 0.88 (Ht + st/2)/[2L(H + s)]: the limit as Re → ∞."""

    @property
    def laminar(self) -> Real:
        """Thesis Eq. 6.30."""
        return self.developed + self.laminar_plate

    @property
    def turbulent(self) -> Real:
        """Thesis Eq. 6.32."""
        return self.turbulent_plate + self.form_drag


class ColburnAsymptotes(NamedTuple):
    """The terms of Muzychka's Colburn j."""

    developed: Real
    """Fully developed flow in the sub-channel, Nu/(Re_Dh Pr^(1/3)): the limit as Re → 0."""
    developing: Real
    """Lévêque's layer on each strip, 0.641 (fRe D_h/L)^(1/3) Re_Dh^(−2/3)."""
    turbulent: Real
    """A turbulent layer on each strip, 0.037 Re_L^(−1/5): the limit as Re → ∞."""

    @property
    def laminar(self) -> Real:
        """Thesis Eq. 6.36."""
        return blend(self.developed, self.developing, exponent=5)


def _fRe(passage: Shape) -> Real:
    if isinstance(passage, Rectangle):
        return float_or_array(polyval(passage.aspect_ratio, RECTANGLE_FRE.coef))
    return ducts.fRe(passage)


def _nusselt(passage: Shape) -> Real:
    if isinstance(passage, Rectangle):
        return float_or_array(polyval(passage.aspect_ratio, RECTANGLE_NUSSELT.coef))
    return ducts.nusselt(passage, wall="T")


def _reynolds_on(length: float, fin: StripFinGeometry, Re: ArrayLike) -> Array:
    return positive("Re", Re, allow_inf=True) * (length / fin.hydraulic_diameter)


@warns_once
def friction_asymptotes(fin: StripFinGeometry, Re: ArrayLike) -> FrictionAsymptotes:
    """The terms of :func:`muzychka_f`, each shaped like ``Re``."""
    passage = fin.passage
    on_strip = _reynolds_on(fin.length, fin, Re)
    drag = EDGE_DRAG * fin.edge_area / (passage.perimeter * fin.length)
    return FrictionAsymptotes(
        developed=float_or_array(_fRe(passage) / _reynolds_on(passage.hydraulic_diameter, fin, Re)),
        laminar_plate=layers.LAMINAR_FRICTION(on_strip),
        turbulent_plate=layers.TURBULENT_FRICTION(on_strip),
        form_drag=float_or_array(drag * np.ones_like(on_strip)),
    )


@warns_once
def colburn_asymptotes(fin: StripFinGeometry, Re: ArrayLike, Pr: ArrayLike) -> ColburnAsymptotes:
    """The terms of :func:`muzychka_j`, each shaped like ``Re`` and ``Pr`` together."""
    Re, Pr = np.broadcast_arrays(
        positive("Re", Re, allow_inf=True), positive("Pr", Pr, allow_inf=True)
    )
    passage = fin.passage
    D_h = passage.hydraulic_diameter
    on_passage = _reynolds_on(D_h, fin, Re)
    leveque = 0.641 * np.cbrt(_fRe(passage) * D_h / fin.length)
    return ColburnAsymptotes(
        developed=float_or_array(_nusselt(passage) / (on_passage * np.cbrt(Pr))),
        developing=float_or_array(leveque * on_passage ** (-2 / 3)),
        turbulent=layers.TURBULENT_COLBURN(_reynolds_on(fin.length, fin, Re)),
    )


@correlation(
    source="muzychka1999",
    equation="Eqs. 6.63 to 6.65",
    ranges=_THIN_FINS,
    accuracy="RMS 15 % on 13 surfaces of Kays and London, in air; untested below Re = 200",
)
def muzychka_f(fin: StripFinGeometry, Re: ArrayLike) -> Real:
    """Muzychka's Fanning f, for ``Re`` on the fin's own diameter and any sub-channel.

    f³ = (developed + laminar plate)³ + (turbulent plate + form drag)³

    See :class:`FrictionAsymptotes` for the terms.

    >>> from correlations.surfaces import OffsetStripFin
    >>> round(muzychka_f(OffsetStripFin(1.5e-3, 5e-3, 3e-3, 0.15e-3), 400), 4)
    0.1011
    """
    terms = friction_asymptotes(fin, Re)
    check_ranges(t_over_s=fin.thickness / fin.spacing)
    return blend(terms.laminar, terms.turbulent, exponent=3)


@correlation(
    source="muzychka1999",
    equation="Eqs. 6.66 to 6.68",
    ranges=_THIN_FINS,
    accuracy="RMS 20 % on 13 surfaces of Kays and London, in air; untested below Re = 200",
)
def muzychka_j(fin: StripFinGeometry, Re: ArrayLike, Pr: ArrayLike) -> Real:
    """Muzychka's Colburn j, for ``Re`` on the fin's own diameter and any sub-channel.

    j^(7/2) = (developed⁵ + developing⁵)^(7/10) + turbulent^(7/2)

    See :class:`ColburnAsymptotes` for the terms.

    >>> from correlations.surfaces import OffsetStripFin
    >>> round(muzychka_j(OffsetStripFin(1.5e-3, 5e-3, 3e-3, 0.15e-3), 400, 0.71), 4)
    0.0276
    """
    terms = colburn_asymptotes(fin, Re, Pr)
    check_ranges(t_over_s=fin.thickness / fin.spacing)
    return blend(terms.laminar, terms.turbulent, exponent=3.5)


def _laminar_strip_reynolds(fin: StripFinGeometry, Re: ArrayLike) -> Array:
    check_ranges(t_over_s=fin.thickness / fin.spacing)
    given, limit = np.broadcast_arrays(positive("Re", Re, allow_inf=True), wake_reynolds(fin))
    if (beyond := given > limit).any():
        reason = f"it needs laminar wakes, which end at Re = {limit[beyond][0]:.4g} for this fin"
        out_of_range(reason, topic="wakes")
    return _reynolds_on(fin.length, fin, Re)


@correlation(
    source="muzychka1999",
    equation="Eq. 3.17, from Kays and Crawford (1993); for laminar wakes only",
    ranges=_THIN_FINS,
    accuracy="RMS 20 % on 13 surfaces of Kays and London, in air",
)
def kays_f(fin: StripFinGeometry, Re: ArrayLike) -> Real:
    """Kays's Fanning f of a lone strip, 1.328 Re_L^(−1/2) + 0.88 t/(2L).

    ``Re`` is on the fin's own diameter. It warns above Joshi and Webb's transition.

    >>> from correlations.surfaces import OffsetStripFin
    >>> round(kays_f(OffsetStripFin(1.5e-3, 5e-3, 3e-3, 0.15e-3), 400), 4)
    0.079
    """
    drag = EDGE_DRAG * fin.thickness / (2 * fin.length)
    return layers.LAMINAR_FRICTION(_laminar_strip_reynolds(fin, Re)) + drag


@correlation(
    source="muzychka1999",
    equation="Eq. 3.18, from Kays and Crawford (1993); for laminar wakes only",
    ranges=_THIN_FINS | GASES,
    accuracy="RMS 26 % on 13 surfaces of Kays and London, in air",
)
def kays_j(fin: StripFinGeometry, Re: ArrayLike, Pr: ArrayLike) -> Real:
    """Kays's Colburn j of a lone strip, 0.664 Re_L^(−1/2), for a gas.

    ``Re`` is on the fin's own diameter. It warns above Joshi and Webb's transition.

    >>> from correlations.surfaces import OffsetStripFin
    >>> round(kays_j(OffsetStripFin(1.5e-3, 5e-3, 3e-3, 0.15e-3), 400, 0.71), 4)
    0.0285
    """
    j = layers.LAMINAR_COLBURN(_laminar_strip_reynolds(fin, Re))
    Pr = positive("Pr", Pr, allow_inf=True)
    check_ranges(Pr=Pr)
    return j * np.ones_like(Pr)
