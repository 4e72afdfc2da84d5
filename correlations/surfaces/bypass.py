"""A turbulator strip in which some rows are left flat."""

from dataclasses import dataclass, replace

from numpy.typing import ArrayLike

from correlations.arguments import Array, Real, between, positive, single
from correlations.declarations import check_ranges, correlation
from correlations.surfaces.base import Layer, Surface

_PLATES_FRE = 24.0
_PLATES_NUSSELT = 7.55
_RANGES = {"fraction": (0.0, 0.25)}


@dataclass(frozen=True)
class BypassedTurbulator:
    """A ``strip``, modelled or measured, with a ``fraction`` κ of all its rows left flat.

    A flat row counts as an empty channel between parallel plates. It keeps its metal, so the
    free-flow area is the strip's, but it has no fin area. Re is on the whole layer's hydraulic
    diameter, and the strip is evaluated at the same velocity.

    >>> from correlations.surfaces.measured_turbulators import measured_turbulator
    >>> bypassed = BypassedTurbulator(measured_turbulator("CPI-1"), 0.25)
    >>> round(bypassed.layer.area_enhancement, 3)
    1.687
    """

    strip: Surface
    fraction: float

    def __post_init__(self) -> None:
        if not isinstance(self.strip, Surface):
            raise ValueError(f"strip must be a surface such as a Turbulator; got {self.strip!r}")
        fraction = single("fraction", between("fraction", self.fraction, 0, 1))
        object.__setattr__(self, "fraction", fraction)

    @property
    def includes_wall_effect(self) -> bool:
        """Whether the strip's f and j do, so that a rating must not add it again."""
        return getattr(self.strip, "includes_wall_effect", False)

    @property
    def layer(self) -> Layer:
        """The strip's layer, less the fin area of the flat rows."""
        full, kept = self.strip.layer, 1 - self.fraction
        area_enhancement = self.fraction + kept * full.area_enhancement
        fin_area = kept * full.fin_area_fraction * full.area_enhancement
        return replace(
            full, area_enhancement=area_enhancement, fin_area_fraction=fin_area / area_enhancement
        )

    @property
    def hydraulic_diameter(self) -> float:
        """The strip's, enlarged in proportion to the wetted area that was lost."""
        areas = self.strip.layer.area_enhancement / self.layer.area_enhancement
        return self.strip.hydraulic_diameter * areas

    @correlation(
        source="muzychka1999",
        equation="6.61, with d_h/2H for H/d_h",
        ranges=_RANGES,
        accuracy="18 % RMS is reported for the printed form, on one device",
    )
    def f(self, Re: ArrayLike) -> Real:
        """Fanning f = κ (24/Re) d_h/(2H) + (1 − κ) f_strip.

        >>> from correlations.surfaces.measured_turbulators import measured_turbulator
        >>> round(BypassedTurbulator(measured_turbulator("CPI-1"), 0.25).f(100), 2)
        0.58
        """
        on_plates, on_strip = self._reynolds_numbers(Re)
        check_ranges(fraction=self.fraction)
        return self._mix(_PLATES_FRE / on_plates, self.strip.f(on_strip))

    @correlation(
        source="muzychka1999",
        equation="6.62, with d_h/2H for H/d_h",
        ranges=_RANGES,
        accuracy="17 % RMS is reported for the printed form, on one device",
    )
    def j(self, Re: ArrayLike, Pr: ArrayLike) -> Real:
        """Colburn j = κ 7.55/(Re Pr^(1/3)) d_h/(2H) + (1 − κ) j_strip.

        >>> from correlations.surfaces.measured_turbulators import measured_turbulator
        >>> round(BypassedTurbulator(measured_turbulator("CPI-1"), 0.25).j(100, 100), 3)
        0.049
        """
        on_plates, on_strip = self._reynolds_numbers(Re)
        Pr = positive("Pr", Pr, allow_inf=True)
        check_ranges(fraction=self.fraction)
        return self._mix(_PLATES_NUSSELT / (on_plates * Pr ** (1 / 3)), self.strip.j(on_strip, Pr))

    def _reynolds_numbers(self, Re: ArrayLike) -> tuple[Array, Array]:
        """Re on twice the plate spacing, and on the strip's own hydraulic diameter."""
        per_metre = positive("Re", Re, allow_inf=True) / self.hydraulic_diameter
        return per_metre * 2 * self.layer.plate_spacing, per_metre * self.strip.hydraulic_diameter

    def _mix(self, flat: Real, strip: Real) -> Real:
        return self.fraction * flat + (1 - self.fraction) * strip
