"""Muzychka's models as functions of the aspect ratio, with every group based on √A."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ellipe

from correlations.arguments import Array, Real, finite, one_of, positive, side_ratio
from correlations.declarations import check_ranges, correlation

SHORT_DUCT = 3.44
"""f_app Re √z+ at the inlet of any duct."""

CIRCLE_FRE = 8 * math.sqrt(math.pi)
"""fRe of a round tube, on √A."""

ROUNDED_GAMMA = 1 / 10
"""γ for the upper bound: rectangles, ellipses and other full sections."""

SHARP_GAMMA = -3 / 10
"""γ for the lower bound: triangles and other sections that taper to a point."""


@dataclass(frozen=True)
class Constants:
    """The constants of one wall condition: the thesis's C2, C3 and C5."""

    leveque: float
    fully_developed: float
    flat_plate: float


CONSTANTS = {
    "modified": {"T": Constants(0.409, 3.01, 0.332), "H1": Constants(0.501, 3.66, 0.453)},
    "elliptic": {"T": Constants(0.427, 3.24, 0.332), "H1": Constants(0.517, 3.86, 0.453)},
}
"""Table 4.9, centred on many shapes, and Table 4.8, taken from the elliptic duct."""

_LEVEQUE_MEAN = 1.5  # C1
_FLAT_PLATE_MEAN = 2.0  # C4
_ENTRANCE_EXCESS = 1.05  # an entrance ends where a group is 5 % above its final value
ASPECT_RATIOS = (0.01, 1.0)
PRANDTL_NUMBERS = (0.1, math.inf)


def _aspect_ratio(value: ArrayLike) -> Array:
    ratio = side_ratio("aspect_ratio", value)
    check_ranges(aspect_ratio=ratio)
    return ratio


def _shape_function(ratio: Array) -> Any:
    squared = ratio * ratio
    # SciPy's ellipe takes the parameter m = k², where the thesis writes the modulus k.
    return math.pi / 4 * (1 + squared) / (np.sqrt(ratio) * ellipe(1 - squared))


def with_entrance(developed_fRe: Any, z_plus: ArrayLike) -> Any:
    """Blend a fully developed fRe with the short-duct law, which holds on any length scale."""
    z = positive("z_plus", z_plus, allow_inf=True)
    return (SHORT_DUCT * SHORT_DUCT / z + developed_fRe * developed_fRe) ** 0.5


def _thermal_asymptotes(
    ratio: Array, wall: str, mean: bool, gamma: ArrayLike, constants: str
) -> tuple[Any, Any, float]:
    """Nu far downstream, Nu z*^(1/3) of Lévêque's layer, and Nu z*^(1/2) Pr^(1/6) of a plate."""
    by_wall = CONSTANTS[one_of("constants", constants, CONSTANTS)]
    chosen = by_wall[one_of("wall", wall, by_wall)]
    one_of("mean", mean, (True, False))
    shape = _shape_function(ratio)
    return (
        chosen.fully_developed * shape / ratio ** finite("gamma", gamma),
        chosen.leveque * (_LEVEQUE_MEAN if mean else 1) * np.cbrt(CIRCLE_FRE * shape),
        chosen.flat_plate * (_FLAT_PLATE_MEAN if mean else 1),
    )


def fifth_powers(
    aspect_ratio: ArrayLike,
    wall: str,
    mean: bool,
    gamma: ArrayLike,
    constants: str,
    length: Real = 1,
) -> tuple[Any, Any, Any]:
    """The terms of :func:`nusselt` that the section fixes, on a scale of ``length`` times √A."""
    asymptotes = _thermal_asymptotes(_aspect_ratio(aspect_ratio), wall, mean, gamma, constants)
    developed, leveque, plate = asymptotes
    return (developed * length) ** 5, leveque**5 * length ** (5 / 3), plate**5


def with_thermal_entrance(terms: tuple[Any, Any, Any], z_star: ArrayLike, Pr: ArrayLike) -> Any:
    """Blend the :func:`fifth_powers` at a distance along the duct."""
    developed, leveque, plate = terms
    z = positive("z_star", z_star, allow_inf=True)
    fifth_power = leveque * z ** (-5 / 3) + developed
    if Pr is not math.inf:
        prandtl = positive("Pr", Pr, allow_inf=True)
        check_ranges(Pr=prandtl)
        if prandtl.ndim or prandtl < math.inf:
            fifth_power = fifth_power + plate * prandtl ** (-5 / 6) * z**-2.5
    return fifth_power**0.2


@correlation(
    source="muzychka1999",
    equation="4.15",
    ranges={"aspect_ratio": ASPECT_RATIOS},
    accuracy="exact for the ellipse",
)
def shape_function(aspect_ratio: ArrayLike) -> Real:
    r"""The ratio of fRe in an ellipse to fRe in a circle, both on √A.

    $$g(\epsilon) = \frac{\pi}{4}\,
    \frac{1 + \epsilon^2}{\sqrt{\epsilon}\,\mathbf{E}(\sqrt{1 - \epsilon^2})}$$

    >>> round(CIRCLE_FRE * shape_function(0.5), 2)
    16.26
    """
    return _shape_function(_aspect_ratio(aspect_ratio))


@correlation(
    source="muzychka1999",
    equation="4.17",
    ranges={"aspect_ratio": (0.05, 1.0)},
    accuracy="about 2 % of Eq. 4.15; the source's range starts at 0.01, where it is 8.4 % high",
)
def approximate_shape_function(aspect_ratio: ArrayLike) -> Real:
    r"""The shape function without an elliptic integral, for a pocket calculator.

    $$g(\epsilon) \approx
    \left[(1/0.92)^{1-\epsilon}(\sqrt{\epsilon} - \epsilon^{3/2}) + \epsilon\right]^{-1}$$

    >>> approximate_shape_function(1.0)
    1.0
    """
    ratio = _aspect_ratio(aspect_ratio)
    return 1 / (0.92 ** (ratio - 1) * np.sqrt(ratio) * (1 - ratio) + ratio)


@correlation(
    source="muzychka1999",
    equation="4.34 and 4.35",
    ranges={"aspect_ratio": ASPECT_RATIOS},
    accuracy="±12 % claimed",
)
def fRe(aspect_ratio: ArrayLike, z_plus: ArrayLike = math.inf) -> Real:
    r"""Apparent Fanning fRe from the inlet to ``z_plus``, both on √A.

    $$f_\mathrm{app}\mathrm{Re} =
    \left[\frac{3.44^2}{z^+} + \left(8\sqrt{\pi}\,g(\epsilon)\right)^2\right]^{1/2}$$

    >>> round(fRe(1.0), 2), round(fRe(1.0, 0.01), 2)
    (14.18, 37.21)
    """
    return with_entrance(CIRCLE_FRE * _shape_function(_aspect_ratio(aspect_ratio)), z_plus)


@correlation(
    source="muzychka1999",
    equation="4.36 to 4.38",
    ranges={"aspect_ratio": ASPECT_RATIOS, "Pr": PRANDTL_NUMBERS},
    accuracy="±12 % claimed; ±15 % in the combined entrance",
)
def nusselt(
    aspect_ratio: ArrayLike,
    z_star: ArrayLike = math.inf,
    *,
    wall: str = "T",
    Pr: ArrayLike = math.inf,
    mean: bool = True,
    gamma: ArrayLike = ROUNDED_GAMMA,
    constants: str = "modified",
) -> Real:
    r"""Nu at ``z_star``, or its mean from the inlet, both on √A.

    $$\mathrm{Nu}^5 = \left[C_1 C_2\left(\frac{f\mathrm{Re}}{z^*}\right)^{1/3}\right]^5
    + \left[\frac{C_3\,f\mathrm{Re}}{8\sqrt{\pi}\,\epsilon^\gamma}\right]^5
    + \left[\frac{C_4 C_5}{\sqrt{z^*}\,\mathrm{Pr}^{1/6}}\right]^5$$

    ``wall`` is "T" or "H1", and ``constants`` is "modified" or "elliptic".

    >>> round(nusselt(1.0, wall="H1"), 2)
    3.66
    """
    terms = fifth_powers(aspect_ratio, wall, mean, gamma, constants)
    return with_thermal_entrance(terms, z_star, Pr)


@correlation(
    source="muzychka1999",
    equation="4.32",
    ranges={"aspect_ratio": ASPECT_RATIOS},
    accuracy="follows from Eq. 4.35",
)
def hydrodynamic_entrance_length(aspect_ratio: ArrayLike) -> Real:
    r"""The z+, on √A, at which apparent friction is 5 % above its final value.

    This is the "friction" definition of :func:`correlations.ducts.hydrodynamic_entrance_length`.

    $$z^+ = 0.9308\,\epsilon\left[\frac{\mathbf{E}(\sqrt{1-\epsilon^2})}{1+\epsilon^2}\right]^2$$

    >>> round(hydrodynamic_entrance_length(1.0), 2)
    0.57
    """
    developed = CIRCLE_FRE * _shape_function(_aspect_ratio(aspect_ratio))
    return (SHORT_DUCT / developed) ** 2 / (_ENTRANCE_EXCESS**2 - 1)


@correlation(
    source="muzychka1999",
    equation="4.33, with the exponent 1 + 3γ",
    ranges={"aspect_ratio": ASPECT_RATIOS},
    accuracy="follows from Eq. 4.37",
)
def thermal_entrance_length(
    aspect_ratio: ArrayLike,
    *,
    wall: str = "T",
    mean: bool = False,
    gamma: ArrayLike = ROUNDED_GAMMA,
    constants: str = "modified",
) -> Real:
    r"""The z*, on √A, at which the Graetz problem's Nu is 5 % above its final value.

    $$z^* = 49.736\,\epsilon^{1+3\gamma}\left(\frac{C_1 C_2}{C_3}\right)^3
    \left[\frac{\mathbf{E}(\sqrt{1-\epsilon^2})}{1+\epsilon^2}\right]^2$$

    >>> round(thermal_entrance_length(1.0), 3)
    0.077
    """
    ratio = _aspect_ratio(aspect_ratio)
    developed, leveque, _ = _thermal_asymptotes(ratio, wall, mean, gamma, constants)
    return (leveque / developed) ** 3 / (_ENTRANCE_EXCESS**5 - 1) ** (3 / 5)


# Released names.
friction = fRe
heat_transfer = nusselt
