"""Creeping flow, form drag and sudden changes of area (Muzychka 1999, sections 6.3.4-6.3.5).

The surface models blend these far outside their own ranges. For that they use the constants,
:func:`creeping_fRe`, :func:`kozeny_coefficient` and the drag functions, which never warn.
Angles are in radians, from the direction of flow.
"""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ellipe

from correlations.arguments import (
    Array,
    Real,
    between,
    float_or_array,
    non_negative,
    one_of,
    positive,
)
from correlations.declarations import check_ranges, correlation

KOZENY_CONSTANT = 2.5
"""k₀ of a straight passage: midway between a circle's 2 and a slit's 3."""
PACKED_BED_COEFFICIENT = 5.0
"""Carman's value of k₀ times the square of the tortuosity (Eq. 6.17)."""
SLUG_NUSSELT = math.pi**2 / 2
"""Slug flow between isothermal plates, on their spacing: the 4.93 of Eq. 6.22."""
NORMAL_PLATE_DRAG = 2 * math.pi / (math.pi + 4)
"""Free-streamline drag of a plate across the flow: the 0.88 of Eq. 6.23."""
BLADE_DRAG = 2.4
"""Measured drag of a thin blade across the flow, with suction in its wake (Eq. 6.25)."""
TURBULATOR_ROW_LOSS = 0.878
"""The loss for each row in the turbulator model (Eq. 6.29).

It is the contraction and expansion loss at an area ratio of 1/4. At 1/2 they total 0.46.
"""

_ANY_ANGLE = {"angle": (0, math.pi / 2)}
_ANY_AREA_RATIO = {"area_ratio": (0, 1)}


@correlation(
    source="muzychka1999",
    equation="6.19 and 6.21",
    ranges={"width / wavelength": (0, math.inf)},
    accuracy="exact for the assumed path; not stated for real strips",
)
def kozeny_coefficient(width: ArrayLike, wavelength: ArrayLike) -> Real:
    """C₀ = 2.5 (Lₑ/L)² for fluid that weaves along (W/2) sin(4πx/λ).

    With b = 2πW/λ, C₀ = (10/π²) (1 + b²) E²(b/√(1 + b²)). The blades' ``width`` W and the
    strip's ``wavelength`` λ share one unit.

    >>> round(kozeny_coefficient(1e-3, 5e-3), 2)
    4.36
    """
    steepest_slope = 2 * np.pi * non_negative("width", width) / positive("wavelength", wavelength)
    # With a negative parameter, E is the arc length itself: the factor √(1 + b²) is inside it.
    tortuosity = 2 / np.pi * ellipe(-(steepest_slope**2))
    return KOZENY_CONSTANT * tortuosity**2


def creeping_fRe(coefficient: ArrayLike = PACKED_BED_COEFFICIENT) -> Real:
    """The asymptote f Re = 8 C₀ of Eq. 6.20, for use at any Reynolds number.

    >>> creeping_fRe(2)
    16.0
    """
    return float_or_array(8 * positive("coefficient", coefficient))


@correlation(
    source="muzychka1999",
    equation="6.17 and 6.20 (Carman 1956)",
    ranges={"Re": (0, 10)},
    accuracy="measured coefficients of packed beds lie between 4 and 6",
)
def creeping_friction(Re: ArrayLike, coefficient: ArrayLike = PACKED_BED_COEFFICIENT) -> Real:
    """Kozeny-Carman friction factor, f = 8 C₀/Re.

    ``Re`` is based on four times the free volume over the wetted area, and on the mean axial
    velocity in the pores. ``coefficient`` is C₀, as from :func:`kozeny_coefficient`.

    >>> creeping_friction(2)
    20.0
    """
    Re = positive("Re", Re, allow_inf=True)
    check_ranges(Re=Re)
    return creeping_fRe(coefficient) / Re


def inclination_factor(angle: ArrayLike, *, form: str = "rayleigh") -> Real:
    """Drag of an inclined plate over that of the same plate across the flow (Eq. 6.26).

    It is (π + 4) sin²θ/(4 + π sin θ). ``form="printed"`` gives the thesis's denominator,
    π + 4 sin θ, which its turbulator model was built with.

    >>> round(inclination_factor(math.pi / 4), 3)
    0.574
    >>> round(inclination_factor(math.pi / 4, form="printed"), 3)
    0.598
    """
    sine = np.sin(between("angle", angle, 0, math.pi / 2))
    printed = one_of("form", form, ("rayleigh", "printed")) == "printed"
    denominator = np.pi + 4 * sine if printed else 4 + np.pi * sine
    return float_or_array((np.pi + 4) * sine**2 / denominator)


@correlation(
    source="muzychka1999",
    equation="6.23 and 6.24, corrected (Lamb 1932)",
    ranges=_ANY_ANGLE,
    accuracy="exact if the wake is at the free-stream pressure; real plates have more drag",
)
def plate_drag(angle: ArrayLike = math.pi / 2, *, form: str = "rayleigh") -> Real:
    """Free-streamline drag coefficient of a plate, 2π sin²θ/(4 + π sin θ), on its chord.

    ``angle`` θ is in radians from the flow; ``form`` is as in :func:`inclination_factor`.

    >>> round(plate_drag(), 2)
    0.88
    """
    return NORMAL_PLATE_DRAG * inclination_factor(angle, form=form)


@correlation(
    source="muzychka1999",
    equation="6.25 and 6.26",
    ranges=_ANY_ANGLE,
    accuracy="not stated; 2.4 is the top of the measured range, 0.89 to 2.4",
)
def blade_drag(angle: ArrayLike = math.pi / 2, *, form: str = "rayleigh") -> Real:
    """Drag coefficient of a turbulator blade on its chord: 2.4 times the inclination factor.

    ``angle`` is in radians from the flow; ``form`` is as in :func:`inclination_factor`.

    >>> round(blade_drag(math.pi / 3), 2)
    1.91
    """
    return BLADE_DRAG * inclination_factor(angle, form=form)


@correlation(
    source="muzychka1999",
    equation="6.27, with β² the area ratio (White 1987)",
    ranges=_ANY_AREA_RATIO,
    accuracy="not stated; an empirical fit for sharp edges at high Reynolds number",
)
def contraction_loss(area_ratio: ArrayLike) -> Real:
    """Loss of total pressure at a sudden contraction, K = 0.42 (1 − σ).

    ``area_ratio`` σ is the smaller area over the larger. K multiplies ½ρw² in the smaller.

    >>> contraction_loss(0.5)
    0.21
    """
    return 0.42 * _blocked_fraction(area_ratio)


@correlation(
    source="muzychka1999",
    equation="6.28, with β² the area ratio (White 1987)",
    ranges=_ANY_AREA_RATIO,
    accuracy="exact for uniform velocity and no wall friction",
)
def expansion_loss(area_ratio: ArrayLike) -> Real:
    """Loss of total pressure at a sudden expansion, K = (1 − σ)².

    ``area_ratio`` σ is the smaller area over the larger. K multiplies ½ρw² in the smaller.

    >>> expansion_loss(0.5)
    0.25
    """
    return _blocked_fraction(area_ratio) ** 2


@correlation(
    source="achp",
    equation="Kays (1950), condensed by us from four published fits to his charts",
    ranges={"sigma": (0, 1), "K_d": (1.0, 1.65)},
    accuracy="within 0.02 of those fits",
)
def entrance_loss(sigma: ArrayLike, K_d: ArrayLike = 1.0) -> Real:
    """K_c = 0.4 (1 − σ²) + 2 (K_d − 1) of a core whose free-flow area is σ times its frontal one.

    ``K_d`` is the momentum factor of the velocity profile. An *apparent* friction factor already
    holds the second term, the momentum that the profile gains, so with one leave ``K_d`` at 1.

    >>> round(entrance_loss(0.5), 3), round(entrance_loss(0.5, K_d=4 / 3), 3)
    (0.3, 0.967)
    """
    sigma, K_d = _ends(sigma, K_d)
    return 0.4 * (1 - sigma**2) + 2 * (K_d - 1)


@correlation(
    source="achp",
    equation="Kays (1950)",
    ranges={"sigma": (0, 1), "K_d": (1.0, math.inf)},
    accuracy="exact for a momentum balance without wall friction, into a uniform stream",
)
def exit_loss(sigma: ArrayLike, K_d: ArrayLike = 1.0) -> Real:
    """K_e = 1 − 2 K_d σ + σ² of a core, with ``K_d`` the momentum factor at its outlet.

    It is negative where a peaked profile gives back pressure as it flattens.

    >>> round(exit_loss(0.5), 3), round(exit_loss(0.5, K_d=4 / 3), 3)
    (0.25, -0.083)
    """
    sigma, K_d = _ends(sigma, K_d)
    return 1 - 2 * K_d * sigma + sigma**2


def _ends(sigma: ArrayLike, K_d: ArrayLike) -> tuple[Array, Array]:
    K_d = between("K_d", K_d, 1, math.inf, include_high=False)
    check_ranges(K_d=K_d)
    return between("sigma", sigma, 0, 1), K_d


def _blocked_fraction(area_ratio: ArrayLike) -> Array:
    return 1 - between("area_ratio", area_ratio, 0, 1)
