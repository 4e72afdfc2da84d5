"""Muzychka's (1999) model of a turbulator strip: rows of blades that face the flow."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from correlations.arguments import (
    Real,
    between,
    common_shape,
    dimension,
    float_or_array,
    one_of,
    positive,
    require_all,
    stored,
)
from correlations.declarations import check_ranges, correlation
from correlations.ducts.blending import blend
from correlations.surfaces import layers, losses
from correlations.surfaces.base import Layer
from correlations.surfaces.measured_turbulators import OILS, TESTED_RE

FRICTION_EXPONENT = 6 / 7
"""n, which joins the viscous and turbulent friction factors."""
CREEPING_EXPONENT = 9 / 2
"""p, which joins the creeping Colburn factor to the other two."""
PROFILE_EXPONENTS = {"straight": 7 / 5, "curved": 5.0}
"""q, which joins the laminar and turbulent Colburn factors. Eq. 6.79 prints 3/2 for 7/5."""

# Stagnation flow on a blade's front, with Re on its width. The first may be 1.232 √1.65 = 1.583
# with two digits swapped, but it is the value printed beside the fitted exponents.
STAGNATION_FRICTION = layers.PowerLaw(1.538, -1 / 2)
STAGNATION_COLBURN = layers.PowerLaw(0.849, -1 / 2)

# The shapes are those that the bounds of Table 5.3 allow.
_RANGES = {"Re": TESTED_RE, "angle_in_degrees": (20, 90), "width_over_wavelength": (1 / 12, 1 / 2)}


@dataclass(frozen=True, init=False)
class Turbulator:
    """A corrugated strip, slit into offset rows, with the flow along its waves.

    Lengths are in metres: the ``width`` W of a row across the flow, the ``height`` H from plate
    to plate, the ``wavelength`` λ along the flow, and the sheet's ``thickness`` t. ``profile``
    is ``"curved"`` for a rounded wave, or ``"straight"`` for one with flat blades.

    The rest is derived for thin, straight blades unless given:

    - ``angle`` θ = atan(2H/λ), in radians from the plates. Give it for a wave with flat crests.
    - ``area_enhancement`` AER = 1 + 2H/(λ sin θ), and ``hydraulic_diameter`` d_h = 2(H − t)/AER.
      If only one of them is given, the other follows from it.
    - ``fin_length`` S_o = H/(2 sin θ), half a blade.

    Re is on d_h and the velocity in the free-flow area, a fraction 1 − t/H of the channel.
    The asymptotes take any Re; :meth:`f` and :meth:`j` warn outside the tested range.
    Sizes may be arrays.

    >>> strip = Turbulator(width=1.5e-3, height=2.5e-3, wavelength=5e-3, thickness=0.25e-3)
    >>> round(math.degrees(strip.angle)), round(strip.layer.area_enhancement, 3)
    (45, 2.414)
    """

    width: Real
    height: Real
    wavelength: Real
    thickness: Real
    profile: str
    angle: Real
    hydraulic_diameter: Real
    layer: Layer

    def __init__(
        self,
        width: Real,
        height: Real,
        wavelength: Real,
        thickness: Real,
        *,
        profile: str = "curved",
        angle: Real | None = None,
        area_enhancement: Real | None = None,
        hydraulic_diameter: Real | None = None,
        fin_length: Real | None = None,
    ) -> None:
        height = dimension("height", height)
        wavelength = dimension("wavelength", wavelength)
        thickness = dimension("thickness", thickness)
        width = dimension("width", width)
        common_shape(width=width, height=height, wavelength=wavelength, thickness=thickness)
        message = "thickness must be less than height, {:g}; got {:g}"
        require_all(thickness < height, message, height, thickness)
        angle = _blade_angle(angle, height, wavelength, thickness)
        blade = float_or_array(height / np.sin(angle))
        area_enhancement, hydraulic_diameter = _area_and_diameter(
            area_enhancement, hydraulic_diameter, 1 + 2 * blade / wavelength, height - thickness
        )
        fin_length = blade / 2 if fin_length is None else dimension("fin_length", fin_length)
        vars(self).update(
            width=width,
            height=height,
            wavelength=wavelength,
            thickness=thickness,
            profile=one_of("profile", profile, PROFILE_EXPONENTS),
            angle=angle,
            hydraulic_diameter=hydraulic_diameter,
            layer=Layer(
                plate_spacing=height,
                free_flow_fraction=1 - thickness / height,
                area_enhancement=area_enhancement,
                fin_area_fraction=1 - 1 / area_enhancement,
                fin_length=fin_length,
                fin_thickness=thickness,
            ),
        )

    @correlation(
        source="muzychka1999",
        equation="6.71 to 6.75",
        ranges=_RANGES,
        accuracy="6 to 19 % RMS on each of the nine strips it was fitted to (Table 6.5)",
    )
    def f(self, Re: ArrayLike) -> Real:
        """Fanning f = [(f_creeping + f_laminar)^(6/7) + f_turbulent^(6/7)]^(7/6), with Re on d_h.

        >>> round(Turbulator(1.5e-3, 2.5e-3, 5e-3, 0.25e-3).f(100), 2)
        1.56
        """
        viscous = self.f_creeping(Re) + self.f_laminar(Re)
        self._check_ranges(Re)
        return blend(viscous, self.f_turbulent(Re), exponent=FRICTION_EXPONENT)

    @correlation(
        source="muzychka1999",
        equation="6.76 to 6.79, with q = 7/5 for straight profiles",
        ranges={**_RANGES, "Pr": OILS},
        accuracy="9 to 36 % RMS on each of the nine strips it was fitted to (Table 6.5)",
    )
    def j(self, Re: ArrayLike, Pr: ArrayLike) -> Real:
        """Colburn j = [j_creeping^p + (j_laminar^q + j_turbulent^q)^(p/q)]^(1/p), with Re on d_h.

        p is 9/2, and q is 5 for a curved profile or 7/5 for a straight one.

        >>> round(Turbulator(1.5e-3, 2.5e-3, 5e-3, 0.25e-3).j(100, 100), 3)
        0.055
        """
        q = PROFILE_EXPONENTS[self.profile]
        convective = blend(self.j_laminar(Re), self.j_turbulent(Re), exponent=q)
        self._check_ranges(Re)
        check_ranges(Pr=positive("Pr", Pr, allow_inf=True))
        return blend(self.j_creeping(Re, Pr), convective, exponent=CREEPING_EXPONENT)

    def f_creeping(self, Re: ArrayLike) -> Real:
        """Kozeny-Carman flow along a path that weaves round the blades, 8C₀/Re (Eq. 6.71)."""
        fRe = losses.creeping_fRe(losses.kozeny_coefficient(self.width, self.wavelength))
        return float_or_array(fRe / positive("Re", Re, allow_inf=True))

    def f_laminar(self, Re: ArrayLike) -> Real:
        """Laminar layers on the walls and the blades' fronts, and no shear behind (Eq. 6.73)."""
        front = self._front(layers.LAMINAR_FRICTION, STAGNATION_FRICTION, Re)
        return self._by_area(layers.LAMINAR_FRICTION(self._on(self.wavelength, Re)), front / 2)

    def f_turbulent(self, Re: ArrayLike) -> Real:
        """Turbulent layers on the walls, with form drag and the losses between rows (Eq. 6.74)."""
        drag = losses.blade_drag(self.angle, form="printed") / 2
        squeezing = losses.TURBULATOR_ROW_LOSS * np.sin(self.angle)
        walls = layers.TURBULENT_FRICTION(self._on(self.wavelength, Re))
        return self._by_area(walls, drag + squeezing)

    def j_creeping(self, Re: ArrayLike, Pr: ArrayLike) -> Real:
        """Fully developed slug flow between isothermal plates, Nu_H = π²/2 (Eq. 6.76)."""
        Pr = positive("Pr", Pr, allow_inf=True)
        return float_or_array(losses.SLUG_NUSSELT / (self._on(self.height, Re) * Pr ** (1 / 3)))

    def j_laminar(self, Re: ArrayLike) -> Real:
        """Laminar layers on the walls and the blades' fronts, and a wake behind (Eq. 6.77)."""
        front = self._front(layers.LAMINAR_COLBURN, STAGNATION_COLBURN, Re)
        walls = layers.LAMINAR_COLBURN(self._on(self.wavelength, Re))
        return self._by_area(walls, (front + self.j_turbulent(Re)) / 2)

    def j_turbulent(self, Re: ArrayLike) -> Real:
        """Separated flow over every surface (Eq. 6.78)."""
        return layers.SEPARATED_COLBURN(self._on(self.width, Re))

    def _on(self, length: Real, Re: ArrayLike) -> Real:
        """The Reynolds number on another length."""
        return positive("Re", Re, allow_inf=True) * (length / self.hydraulic_diameter)

    def _front(self, plate: layers.PowerLaw, stagnation: layers.PowerLaw, Re: ArrayLike) -> Real:
        along = plate(self._on(2 * self.layer.fin_length, Re))
        across = stagnation(self._on(self.width, Re))
        return along * np.cos(self.angle) ** 2 + across * np.sin(self.angle) ** 2

    def _by_area(self, walls: Real, blades: Real) -> Real:
        share = self.layer.fin_area_fraction
        return float_or_array((1 - share) * walls + share * blades)

    def _check_ranges(self, Re: ArrayLike) -> None:
        check_ranges(
            Re=positive("Re", Re, allow_inf=True),
            angle_in_degrees=np.degrees(self.angle),
            width_over_wavelength=self.width / self.wavelength,
        )


def _blade_angle(angle: Real | None, height: Real, wavelength: Real, thickness: Real) -> Real:
    if angle is None:
        return float_or_array(np.arctan(2 * height / wavelength))
    angle = dimension("angle", angle)
    shallowest = np.arctan(2 * (height - thickness) / wavelength)
    require_all(
        (shallowest <= angle) & (angle <= math.pi / 2),
        "angle must be in radians, from {:.4g} (a shallower blade cannot cross the channel in half "
        "a wavelength) to π/2; got {:g}",
        shallowest,
        angle,
    )
    return angle


def _area_and_diameter(
    area_enhancement: Real | None, diameter: Real | None, of_blades: Real, free_height: Real
) -> tuple[Real, Real]:
    """AER and d_h, whose product is twice the free height unless both are given."""
    if diameter is not None:
        diameter = dimension("hydraulic_diameter", diameter)
        message = "hydraulic_diameter must be greater than 0 and at most {:g}; got {:g}"
        require_all(diameter <= 2 * free_height, message, 2 * free_height, diameter)
    if area_enhancement is not None:
        name = "area_enhancement"
        ratio = stored(between(name, area_enhancement, 1, math.inf, include_high=False))
    else:
        ratio = of_blades if diameter is None else 2 * free_height / diameter
    return ratio, 2 * free_height / ratio if diameter is None else diameter
