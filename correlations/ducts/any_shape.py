"""The √A models applied to a shape, on whichever length scale the caller works in."""

import math

import numpy as np
from numpy.typing import ArrayLike

from correlations import tables
from correlations.arguments import Real, one_of, positive
from correlations.declarations import check_ranges, correlation, out_of_range
from correlations.ducts import sqrt_area
from correlations.shapes import (
    Annulus,
    CircleWithPolygonalCore,
    ParallelPlates,
    Polygon,
    PolygonWithCircularCore,
    Rectangle,
    Shape,
)
from correlations.shapes.base import require_shape
from correlations.shapes.walls import corner_angles

# Plates have no √A; the thesis lets this rectangle stand for them.
_PLATES = Rectangle(100.0, 1.0)
_PLATES_SETTLE = 0.011  # z+
_GEOMETRY = {"aspect_ratio": sqrt_area.ASPECT_RATIOS, "min_corner_angle_degrees": (15.0, 180.0)}
_HEATED = {"heated_fraction": (1.0, 1.0)}


def _modelled(shape: Shape, scale: str) -> tuple[float, float]:
    """The aspect ratio that the model sees, and the caller's length scale over √A."""
    length = require_shape(shape).length_scale(scale)
    if isinstance(shape, ParallelPlates):
        shape, length = _PLATES, _PLATES.hydraulic_diameter
    check_ranges(min_corner_angle_degrees=math.degrees(shape.min_corner_angle))
    if isinstance(shape, PolygonWithCircularCore | CircleWithPolygonalCore):
        _check_core(shape.sides, shape.radius_ratio)
    return shape.aspect_ratio, length / shape.sqrt_area


def _check_core(sides: int, radius_ratio: float) -> None:
    table = tables.load("muzychka_4_5")
    critical = np.interp(-1 / sides, -1 / table["sides"], table["critical"])
    if radius_ratio > critical:
        out_of_range(
            f"radius_ratio = {radius_ratio:.3g} is above {critical:.2g}, "
            "beyond which the core pinches the ring into separate passages"
        )


def _gamma(shape: Shape, gamma: float | None) -> float:
    check_ranges(heated_fraction=shape.heated_fraction)
    return gamma_for(shape) if gamma is None else gamma


def gamma_for(shape: Shape) -> float:
    """The exponent γ of the Nusselt model: -3/10 with an acute corner, otherwise 1/10.

    A ring is a slot without ends, so it takes 1/10 whatever its corners.

    >>> gamma_for(Rectangle(2, 1))
    0.1
    """
    # The margin keeps a right angle right when its vertices are typed to a few digits.
    acute = require_shape(shape).min_corner_angle < math.radians(89.9)
    return sqrt_area.SHARP_GAMMA if acute and len(shape.boundary) == 1 else sqrt_area.ROUNDED_GAMMA


@correlation(
    source="muzychka1999", equation="4.34 and 4.35", ranges=_GEOMETRY, accuracy="±12 % claimed"
)
def fRe(shape: Shape, z_plus: ArrayLike = math.inf, *, scale: str = "hydraulic") -> Real:
    """Apparent Fanning friction factor times Re, from the inlet to ``z_plus``, by the √A model.

    ``scale`` ("hydraulic" or "sqrt_area") is the length ℒ in both z+ = z/(ℒ Re) and the result.

    >>> round(fRe(Rectangle(0.004, 0.002), z_plus=0.05), 1)
    21.7
    """
    aspect_ratio, length = _modelled(shape, scale)
    return sqrt_area.with_entrance(length * sqrt_area.fRe(aspect_ratio), z_plus)


@correlation(
    source="muzychka1999",
    equation="4.36 to 4.38",
    ranges={**_GEOMETRY, **_HEATED, "Pr": sqrt_area.PRANDTL_NUMBERS},
    accuracy="±12 % claimed; ±15 % in the combined entrance",
)
def nusselt(
    shape: Shape,
    z_star: ArrayLike = math.inf,
    *,
    wall: str = "T",
    Pr: ArrayLike = math.inf,
    mean: bool = True,
    scale: str = "hydraulic",
    gamma: float | None = None,
    constants: str = "modified",
) -> Real:
    """Nusselt number by the √A model: the mean from the inlet to ``z_star``, or the local value.

    ``wall`` is "T" or "H1". ``Pr=inf`` is the Graetz problem; with a finite ``Pr`` the velocity
    develops too. ``scale`` is the length ℒ in both z* = z/(ℒ Re Pr) and the result. ``gamma``
    defaults to :func:`gamma_for`, and ``constants`` is "modified" (Table 4.9) or "elliptic" (4.8).

    >>> round(nusselt(Rectangle(0.004, 0.002), z_star=0.01, Pr=0.7), 1)
    8.1
    """
    aspect_ratio, length = _modelled(shape, scale)
    result = sqrt_area.nusselt(
        aspect_ratio,
        positive("z_star", z_star, allow_inf=True) * length**2,
        wall=wall,
        Pr=Pr,
        mean=mean,
        gamma=_gamma(shape, gamma),
        constants=constants,
    )
    result *= length
    return result


def _settling_doubt(shape: Shape) -> str | None:
    if len(shape.boundary) > 1:
        return None if isinstance(shape, Annulus) and shape.radius_ratio > 0.249 else "round a core"
    if isinstance(shape, Polygon) and corner_angles(shape.boundary[0]).max() > 1.01 * math.pi:
        return "in an outline that is not convex"
    return "in a duct more slender than 5:1" if shape.aspect_ratio < 0.199 else None


def _settling_length(shape: Shape) -> float:
    """The z+, on D_h, at which the peak velocity is within 1 % of its final value."""
    if isinstance(shape, ParallelPlates):
        return _PLATES_SETTLE
    if doubt := _settling_doubt(shape):
        out_of_range(f"{doubt}, the velocity's length can be off twofold or more; use exact")
    # Flow must cross the whole section to settle, unless the gap is the same everywhere.
    across_section = 14.2 * shape.aspect_ratio**-0.75 / fRe(shape) ** 2
    widening = max(shape.inscribed_diameter / shape.hydraulic_diameter - 0.5, 0)
    return min(across_section, _PLATES_SETTLE + 0.69 * widening)


@correlation(
    source="muzychka1999",
    equation='4.32 for "friction"; "velocity" is this book\'s own fit to marched solutions',
    ranges=_GEOMETRY,
    accuracy='against the atlas\'s marches, "friction" is from 55 % short to 70 % long, and '
    '"velocity" is within 25 % wherever it does not warn',
)
def hydrodynamic_entrance_length(
    shape: Shape, *, definition: str = "friction", scale: str = "hydraulic"
) -> Real:
    r"""The z+ at which the entrance ends, by the ``definition`` that suits your question.

    - "friction": :func:`fRe`, a mean from the inlet, is within 5 % of its final value. Beyond
      this length the entrance may be left out of a duct's pressure drop.
    - "velocity": the peak velocity is within 1 % of its final value. Beyond this length, which
      is several times shorter, the profile has settled and a pressure tapping may be placed.

    Always state it, since :func:`exact.hydrodynamic_entrance_length` defaults to the other one.

    These are estimates. "friction" is about half the marched length in a slender wedge, and 1.7
    times it between plates. "velocity" is within 25 % for standard shapes, and warns of those that
    are more slender than 5:1, are not convex, or have a core (other than a plain annulus).
    With $D_i$ the diameter of the largest inscribed circle, "velocity" is, on $D_h$,

    $$z^+ = \min\left[\frac{14.2}{\epsilon^{3/4}(f\mathrm{Re})^2},\;
    0.011 + 0.69\left(\frac{D_i}{D_h} - \frac12\right)\right]$$

    >>> round(hydrodynamic_entrance_length(Rectangle(1, 1), definition="friction"), 2)
    0.57
    >>> round(hydrodynamic_entrance_length(Rectangle(1, 1), definition="velocity"), 2)
    0.07
    """
    aspect_ratio, length = _modelled(shape, scale)
    if one_of("definition", definition, ("friction", "velocity")) == "friction":
        return sqrt_area.hydrodynamic_entrance_length(aspect_ratio) / length**2
    return _settling_length(shape) * (shape.hydraulic_diameter / shape.length_scale(scale)) ** 2


@correlation(
    source="muzychka1999",
    equation="4.33, with the exponent 1 + 3γ",
    ranges={**_GEOMETRY, **_HEATED},
    accuracy="follows from Eq. 4.37",
)
def thermal_entrance_length(
    shape: Shape,
    *,
    wall: str = "T",
    mean: bool = False,
    scale: str = "hydraulic",
    gamma: float | None = None,
    constants: str = "modified",
) -> Real:
    """The z* beyond which :func:`nusselt`, with ``Pr=inf``, is within 5 % of its final value.

    >>> round(thermal_entrance_length(Rectangle(1, 1)), 3)
    0.077
    """
    aspect_ratio, length = _modelled(shape, scale)
    on_sqrt_area = sqrt_area.thermal_entrance_length(
        aspect_ratio, wall=wall, mean=mean, gamma=_gamma(shape, gamma), constants=constants
    )
    return on_sqrt_area / length**2
