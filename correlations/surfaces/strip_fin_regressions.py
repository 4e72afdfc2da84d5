"""Power laws fitted to measurements on rectangular offset strip fins in air.

Each is written on its own diameter D. The velocity is the same in all, so the caller's Re
becomes Re D/d_h; the pressure gradient is the same too, so the fitted f is multiplied by d_h/D.
j holds no length and is left alone. Pr was never varied, so j warns unless the fluid is a gas.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from correlations.arguments import Array, Real, float_or_array, one_of, positive
from correlations.declarations import check_ranges, correlation, out_of_range
from correlations.ducts.blending import blend
from correlations.shapes import Rectangle
from correlations.surfaces.strip_fin_geometry import StripFinGeometry


class _PowerLaw(NamedTuple):
    """A constant, and the exponents of Re, L/D, s/H, t/D, t/L and t/s."""

    constant: float
    Re: float
    L_D: float = 0
    s_H: float = 0
    t_D: float = 0
    t_L: float = 0
    t_s: float = 0

    def at(self, fin: StripFinGeometry, D: float, Re: Array | float) -> Real:
        s, H, L, t = fin.spacing, fin.height, fin.length, fin.thickness
        shape = (L / D) ** self.L_D * (s / H) ** self.s_H * (t / D) ** self.t_D
        return self.constant * shape * (t / L) ** self.t_L * (t / s) ** self.t_s * Re**self.Re


# The laminar piece, then the turbulent one.
_PIECES = {
    ("wieting", "f"): (
        _PowerLaw(7.661, Re=-0.712, L_D=-0.384, s_H=-0.092),
        _PowerLaw(1.136, Re=-0.198, L_D=-0.781, t_D=0.534),
    ),
    ("wieting", "j"): (
        _PowerLaw(0.483, Re=-0.536, L_D=-0.162, s_H=-0.184),
        _PowerLaw(0.242, Re=-0.368, L_D=-0.322, t_D=0.089),
    ),
    ("joshi_webb", "f"): (
        _PowerLaw(8.12, Re=-0.74, L_D=-0.41, s_H=-0.02),
        _PowerLaw(1.12, Re=-0.36, L_D=-0.65, t_D=0.17),
    ),
    ("joshi_webb", "j"): (
        _PowerLaw(0.53, Re=-0.5, L_D=-0.15, s_H=-0.14),
        _PowerLaw(0.21, Re=-0.40, L_D=-0.24, t_D=0.02),
    ),
    ("manglik_bergles", "f"): (
        _PowerLaw(9.624, Re=-0.742, s_H=-0.186, t_L=0.305, t_s=-0.266),
        _PowerLaw(1.870, Re=-0.299, s_H=-0.094, t_L=0.682, t_s=-0.242),
    ),
    ("manglik_bergles", "j"): (
        _PowerLaw(0.652, Re=-0.540, s_H=-0.154, t_L=0.150, t_s=-0.068),
        _PowerLaw(0.244, Re=-0.406, s_H=-0.104, t_L=0.196, t_s=-0.173),
    ),
}
_WIETING_CROSSINGS = {
    "f": _PowerLaw(41, Re=0, L_D=0.772, s_H=-0.179, t_D=-1.04),
    "j": _PowerLaw(61.9, Re=0, L_D=0.952, s_H=-1.1, t_D=-0.53),
}
MODELS = ("wieting", "joshi_webb", "manglik_bergles")
GASES = {"Pr": (0.5, 1.1)}
"""Our range for what was measured in air alone."""
# The proportions are ours: those of the 13 surfaces of Kays and London, rounded outwards.
_MEASURED = {"Re": (200.0, 10000.0), "t_over_s": (0.04, 0.2), "t_over_L": (0.01, 0.1)}
_RECTANGLES = {"s_over_H": (0.0, 1.0)}


def diameter(fin: StripFinGeometry, model: str) -> Real:
    """A regression's own hydraulic diameter (thesis Table 3.4).

    s is the clear spacing in all three. Joshi and Webb's s − t is what is left of it where the
    next strip stands in the mouth of the passage; their denominator has s itself.
    """
    s, H, L, t = fin.spacing, fin.height, fin.length, fin.thickness
    return {
        "wieting": 2 * s * H / (s + H),
        "joshi_webb": 2 * (s - t) * H * L / (s * L + H * L + t * H),
        "manglik_bergles": 4 * s * H * L / (2 * (s * L + H * L + t * H) + t * s),
    }[one_of("model", model, MODELS)]


def wake_reynolds(fin: StripFinGeometry) -> Real:
    """The root of thesis Eq. 3.31, which is a quadratic in √Re whatever the diameter."""
    s, L, t, d_h = fin.spacing, fin.length, fin.thickness, fin.hydraulic_diameter
    on_wake_width = 257 * (L / s) ** 1.23 * (t / L) ** 0.58
    layers = 1.328 * np.sqrt(L * d_h)
    root = np.sqrt(layers**2 + 4 * t * on_wake_width * d_h)
    return float_or_array((2 * on_wake_width * d_h / (layers + root)) ** 2)


def gap(fin: StripFinGeometry, model: str) -> tuple[Real, Real]:
    """Where the laminar piece ends and the turbulent one starts, on the fin's own diameter."""
    thousand = 1000 * fin.hydraulic_diameter / diameter(fin, model)
    start = thousand if model == "wieting" else wake_reynolds(fin)
    return start, start + thousand


def _check_rectangular(fin: StripFinGeometry) -> None:
    if not isinstance(fin.passage, Rectangle):
        out_of_range("it was fitted to rectangular sub-channels, and treats this one as such")


def _evaluate(fin: StripFinGeometry, model: str, factor: str, Re: ArrayLike) -> Array:
    D = diameter(fin, model)
    ratio = D / fin.hydraulic_diameter
    Re = positive("Re", Re, allow_inf=True)
    s, H, L, t = fin.spacing, fin.height, fin.length, fin.thickness
    check_ranges(Re=Re, s_over_H=s / H, t_over_s=t / s, t_over_L=t / L)
    Re = Re * ratio
    _check_rectangular(fin)
    laminar, turbulent = _PIECES[model, factor]
    if model == "manglik_bergles":
        value = blend(laminar.at(fin, D, Re), turbulent.at(fin, D, Re), exponent=10)
    else:
        start, end = (ratio * edge for edge in gap(fin, model))
        across = np.clip(np.log(Re / start) / np.log(end / start), 0, 1)
        if np.any(within := (across > 1e-9) & (across < 1 - 1e-9)):
            low, high = (np.broadcast_to(e, within.shape)[within][0] for e in gap(fin, model))
            out_of_range(
                f"it has no formula for {low:.4g} < Re < {high:.4g}, "
                "where its two pieces are joined by a power law",
                topic="gap",
            )
        below = laminar.at(fin, D, np.minimum(Re, start))
        above = turbulent.at(fin, D, np.maximum(Re, end))
        value = below ** (1 - across) * above**across
    return value / ratio if factor == "f" else value


def _colburn(fin: StripFinGeometry, model: str, Re: ArrayLike, Pr: ArrayLike) -> Array:
    Pr = positive("Pr", Pr, allow_inf=True)
    check_ranges(Pr=Pr)
    return _evaluate(fin, model, "j", Re) * np.ones_like(Pr)


@correlation(
    source="muzychka1999",
    equation="Eqs. 3.19 and 3.21, from Wieting (1975)",
    ranges=_MEASURED | _RECTANGLES,
    accuracy="RMS 14 % on 13 surfaces of Kays and London, in air",
)
def wieting_f(fin: StripFinGeometry, Re: ArrayLike) -> Real:
    """Wieting's Fanning f, for ``Re`` on the fin's own diameter.

    On D = 2sH/(s + H):

    Re ≤ 1000: f = 7.661 (L/D)^−0.384 (s/H)^−0.092 Re^−0.712

    Re ≥ 2000: f = 1.136 (L/D)^−0.781 (t/D)^0.534 Re^−0.198

    >>> from correlations.surfaces import OffsetStripFin
    >>> fin = OffsetStripFin(1.5e-3, 5e-3, 3e-3, 0.15e-3)
    >>> round(wieting_f(fin, 400), 4)
    0.1009
    """
    return _evaluate(fin, "wieting", "f", Re)


@correlation(
    source="muzychka1999",
    equation="Eqs. 3.20 and 3.22, from Wieting (1975)",
    ranges=_MEASURED | _RECTANGLES | GASES,
    accuracy="RMS 14 % on 13 surfaces of Kays and London, in air",
)
def wieting_j(fin: StripFinGeometry, Re: ArrayLike, Pr: ArrayLike) -> Real:
    """Wieting's Colburn j, for ``Re`` on the fin's own diameter.

    On D = 2sH/(s + H):

    Re ≤ 1000: j = 0.483 (L/D)^−0.162 (s/H)^−0.184 Re^−0.536

    Re ≥ 2000: j = 0.242 (L/D)^−0.322 (t/D)^0.089 Re^−0.368

    >>> from correlations.surfaces import OffsetStripFin
    >>> fin = OffsetStripFin(1.5e-3, 5e-3, 3e-3, 0.15e-3)
    >>> round(wieting_j(fin, 400, 0.71), 4)
    0.0227
    """
    return _colburn(fin, "wieting", Re, Pr)


@correlation(
    source="muzychka1999",
    equation="Eqs. 3.27 and 3.29, from Joshi and Webb (1987)",
    ranges=_MEASURED | _RECTANGLES,
    accuracy="RMS 18 % on 13 surfaces of Kays and London, in air",
)
def joshi_webb_f(fin: StripFinGeometry, Re: ArrayLike) -> Real:
    """Joshi and Webb's Fanning f, for ``Re`` on the fin's own diameter.

    On D = 2(s − t)HL/(sL + HL + tH):

    Re ≤ Re*: f = 8.12 (L/D)^−0.41 (s/H)^−0.02 Re^−0.74

    Re ≥ Re* + 1000: f = 1.12 (L/D)^−0.65 (t/D)^0.17 Re^−0.36

    >>> from correlations.surfaces import OffsetStripFin
    >>> fin = OffsetStripFin(1.5e-3, 5e-3, 3e-3, 0.15e-3)
    >>> round(joshi_webb_f(fin, 400), 4)
    0.0995
    """
    return _evaluate(fin, "joshi_webb", "f", Re)


@correlation(
    source="muzychka1999",
    equation="Eqs. 3.28 and 3.30, from Joshi and Webb (1987)",
    ranges=_MEASURED | _RECTANGLES | GASES,
    accuracy="RMS 35 % on 13 surfaces of Kays and London, in air",
)
def joshi_webb_j(fin: StripFinGeometry, Re: ArrayLike, Pr: ArrayLike) -> Real:
    """Joshi and Webb's Colburn j, for ``Re`` on the fin's own diameter.

    On D = 2(s − t)HL/(sL + HL + tH):

    Re ≤ Re*: j = 0.53 (L/D)^−0.15 (s/H)^−0.14 Re^−0.5

    Re ≥ Re* + 1000: j = 0.21 (L/D)^−0.24 (t/D)^0.02 Re^−0.40

    >>> from correlations.surfaces import OffsetStripFin
    >>> fin = OffsetStripFin(1.5e-3, 5e-3, 3e-3, 0.15e-3)
    >>> round(joshi_webb_j(fin, 400, 0.71), 4)
    0.031
    """
    return _colburn(fin, "joshi_webb", Re, Pr)


@correlation(
    source="muzychka1999",
    equation="Eqs. 3.32, 3.34 and 3.36, from Manglik and Bergles (1990)",
    ranges=_MEASURED | _RECTANGLES,
    accuracy="RMS 11 % on 13 surfaces of Kays and London, in air",
)
def manglik_bergles_f(fin: StripFinGeometry, Re: ArrayLike) -> Real:
    """Manglik and Bergles's Fanning f, for ``Re`` on the fin's own diameter.

    On D = 4sHL/[2(sL + HL + tH) + ts]:

    f₁ = 9.624 (s/H)^−0.186 (t/L)^0.305 (t/s)^−0.266 Re^−0.742

    f₂ = 1.870 (s/H)^−0.094 (t/L)^0.682 (t/s)^−0.242 Re^−0.299, and f¹⁰ = f₁¹⁰ + f₂¹⁰

    >>> from correlations.surfaces import OffsetStripFin
    >>> fin = OffsetStripFin(1.5e-3, 5e-3, 3e-3, 0.15e-3)
    >>> round(manglik_bergles_f(fin, 400), 4)
    0.1051
    """
    return _evaluate(fin, "manglik_bergles", "f", Re)


@correlation(
    source="muzychka1999",
    equation="Eqs. 3.33, 3.35 and 3.37 (corrected), from Manglik and Bergles (1990)",
    ranges=_MEASURED | _RECTANGLES | GASES,
    accuracy="RMS 16 % on 13 surfaces of Kays and London, in air",
)
def manglik_bergles_j(fin: StripFinGeometry, Re: ArrayLike, Pr: ArrayLike) -> Real:
    """Manglik and Bergles's Colburn j, for ``Re`` on the fin's own diameter.

    On D = 4sHL/[2(sL + HL + tH) + ts]:

    j₁ = 0.652 (s/H)^−0.154 (t/L)^0.150 (t/s)^−0.068 Re^−0.540

    j₂ = 0.244 (s/H)^−0.104 (t/L)^0.196 (t/s)^−0.173 Re^−0.406, and j¹⁰ = j₁¹⁰ + j₂¹⁰

    >>> from correlations.surfaces import OffsetStripFin
    >>> fin = OffsetStripFin(1.5e-3, 5e-3, 3e-3, 0.15e-3)
    >>> round(manglik_bergles_j(fin, 400, 0.71), 4)
    0.0236
    """
    return _colburn(fin, "manglik_bergles", Re, Pr)


@correlation(
    source="muzychka1999",
    equation="Eqs. 3.23 and 3.24, from Wieting (1975)",
    ranges=_RECTANGLES,
    accuracy="within 3 % of where the two pieces cross",
)
def wieting_transition(fin: StripFinGeometry, factor: str = "f") -> Real:
    """Re, on the fin's own diameter, at which Wieting's pieces for "f" or "j" cross.

    For f, Re* = 41 (L/D)^0.772 (s/H)^−0.179 (t/D)^−1.04

    For j, Re* = 61.9 (L/D)^0.952 (s/H)^−1.1 (t/D)^−0.53

    >>> from correlations.surfaces import OffsetStripFin
    >>> fin = OffsetStripFin(1.5e-3, 5e-3, 3e-3, 0.15e-3)
    >>> round(wieting_transition(fin))
    1024
    """
    crossing = _WIETING_CROSSINGS[one_of("factor", factor, _WIETING_CROSSINGS)]
    check_ranges(s_over_H=fin.spacing / fin.height)
    _check_rectangular(fin)
    D = diameter(fin, "wieting")
    return crossing.at(fin, D, 1.0) * fin.hydraulic_diameter / D


@correlation(
    source="muzychka1999",
    equation="Eq. 3.31 (corrected), from Joshi and Webb (1987)",
    ranges=_RECTANGLES,
    accuracy="not stated",
)
def joshi_webb_transition(fin: StripFinGeometry) -> Real:
    """Re, on the fin's own diameter, at which the wakes of the strips start to oscillate.

    Re* = 257 (L/s)^1.23 (t/L)^0.58 d_h/(t + 1.328 L/√Re_L), with Re_L = Re* L/d_h

    >>> from correlations.surfaces import OffsetStripFin
    >>> fin = OffsetStripFin(1.5e-3, 5e-3, 3e-3, 0.15e-3)
    >>> round(joshi_webb_transition(fin))
    885
    """
    check_ranges(s_over_H=fin.spacing / fin.height)
    _check_rectangular(fin)
    return wake_reynolds(fin)
