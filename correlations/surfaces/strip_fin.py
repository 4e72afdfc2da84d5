"""The offset strip fin: one way in to every model of it."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from correlations.arguments import Real, one_of
from correlations.shapes import Shape
from correlations.surfaces import strip_fin_physical as physical
from correlations.surfaces import strip_fin_regressions as regressions
from correlations.surfaces.strip_fin_geometry import StripFinGeometry

_MODELS = {
    "muzychka": (physical.muzychka_f, physical.muzychka_j),
    "kays": (physical.kays_f, physical.kays_j),
    "wieting": (regressions.wieting_f, regressions.wieting_j),
    "joshi_webb": (regressions.joshi_webb_f, regressions.joshi_webb_j),
    "manglik_bergles": (regressions.manglik_bergles_f, regressions.manglik_bergles_j),
}
STRIP_FIN_MODELS = tuple(_MODELS)
"""The names that ``model`` accepts."""


@dataclass(frozen=True, init=False)
class OffsetStripFin(StripFinGeometry):
    """Rows of short fins, each row shifted sideways by half a pitch. Lengths are in metres.

    ``spacing`` s and ``height`` H are the *clear* sides of one sub-channel: the fin pitch is
    s + t, and the plates are H + t apart. ``length`` L is that of one strip along the flow,
    and ``thickness`` t that of the sheet.

    Whatever the model, Re and f are on the fin's own ``hydraulic_diameter`` d_h and the mean
    velocity in a sub-channel. Give it if your data have one. The default, which
    ``dataclasses.replace`` also goes back to, is four times the fluid's volume over the wetted
    area, cut edges included: 4sHL / [2(sL + HL + tH) + ts].

    ``subchannel`` is the cross-section of a passage that is not a rectangle; s is then its
    width at the open base. Only Muzychka's model accounts for it; the regressions warn.

    ``model`` is the one that :meth:`f` and :meth:`j` use unless told otherwise, and so the one that
    a core made with this fin uses. Take "manglik_bergles" for air. Sizes may be arrays.

    >>> fin = OffsetStripFin(spacing=1.5e-3, height=5e-3, length=3e-3, thickness=0.15e-3)
    >>> round(1000 * fin.hydraulic_diameter, 3)
    2.21
    >>> round(fin.f(500), 4), round(fin.j(500, 0.71), 4)
    (0.0873, 0.0239)
    """

    model: str = "muzychka"

    def __init__(
        self,
        spacing: Real,
        height: Real,
        length: Real,
        thickness: Real,
        hydraulic_diameter: Real | None = None,
        *,
        subchannel: Shape | None = None,
        model: str = "muzychka",
    ) -> None:
        sizes = spacing, height, length, thickness, hydraulic_diameter
        super().__init__(*sizes, subchannel=subchannel)
        object.__setattr__(self, "model", one_of("model", model, _MODELS))

    def _chosen(self, model: str | None) -> str:
        return self.model if model is None else one_of("model", model, _MODELS)

    def f(self, Re: ArrayLike, model: str | None = None) -> Real:
        """The Fanning friction factor: a core of length z loses (4 f z/d_h) ρw²/2.

        ``model`` is "muzychka", "kays", "wieting", "joshi_webb" or "manglik_bergles", and by
        default the fin's own. Wieting and Joshi-Webb give no formula between their laminar and
        turbulent pieces; there the result is the straight line on logarithmic axes that joins
        them, with a RangeWarning.
        """
        return _MODELS[self._chosen(model)][0](self, Re)

    def j(self, Re: ArrayLike, Pr: ArrayLike, model: str | None = None) -> Real:
        """The Colburn factor h Pr^(2/3)/(ρ w c_p). See :meth:`f` for the models."""
        return _MODELS[self._chosen(model)][1](self, Re, Pr)

    def f_asymptotes(self, Re: ArrayLike) -> physical.FrictionAsymptotes:
        """The four terms of Muzychka's f, apart."""
        return physical.friction_asymptotes(self, Re)

    def j_asymptotes(self, Re: ArrayLike, Pr: ArrayLike) -> physical.ColburnAsymptotes:
        """The three terms of Muzychka's j, apart."""
        return physical.colburn_asymptotes(self, Re, Pr)

    def model_diameter(self, model: str) -> float:
        """The hydraulic diameter in which a model is written (thesis Table 3.4)."""
        if one_of("model", model, _MODELS) in regressions.MODELS:
            return regressions.diameter(self, model)
        return self.hydraulic_diameter

    def transition_reynolds(self, model: str = "joshi_webb", factor: str = "f") -> float:
        """Re at which the wakes stop being laminar, on the fin's own diameter.

        "joshi_webb" is a criterion for the wake, and "manglik_bergles" adopts it. "wieting" is
        where his two pieces cross, which depends on ``factor``, "f" or "j".
        """
        one_of("factor", factor, ("f", "j"))
        if one_of("model", model, regressions.MODELS) == "wieting":
            return regressions.wieting_transition(self, factor)
        return regressions.joshi_webb_transition(self)

    def gap(self, model: str) -> tuple[float, float]:
        """The span of Re, on the fin's own diameter, that a two-piece model leaves uncovered."""
        one_of("model", model, ("wieting", "joshi_webb"))
        return regressions.gap(self, model)
