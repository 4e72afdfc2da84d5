"""The dimensions and areas of an offset strip fin, which are all that its models read."""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from correlations.arguments import Real, common_shape, dimension, float_or_array, require_all
from correlations.shapes import Rectangle, Shape
from correlations.shapes.base import require_shape
from correlations.surfaces.base import Layer


@dataclass(frozen=True, init=False)
class StripFinGeometry:
    """:class:`correlations.surfaces.OffsetStripFin` without its models; the sizes are as there."""

    spacing: Real
    height: Real
    length: Real
    thickness: Real
    hydraulic_diameter: Real = field(init=False)
    subchannel: Shape | None

    def __init__(
        self,
        spacing: Real,
        height: Real,
        length: Real,
        thickness: Real,
        hydraulic_diameter: Real | None = None,
        *,
        subchannel: Shape | None = None,
    ) -> None:
        given = {"spacing": spacing, "height": height, "length": length, "thickness": thickness}
        sizes = {name: dimension(name, size) for name, size in given.items()}
        common_shape(**sizes)
        vars(self).update(sizes)
        require_all(
            self.thickness < self.spacing,
            "thickness must be less than spacing, {:g}, or each strip closes the passage before "
            "it; got {:g}",
            self.spacing,
            self.thickness,
        )
        if subchannel is not None:
            self._check_fits(subchannel)
        object.__setattr__(self, "subchannel", subchannel)
        if hydraulic_diameter is None:
            hydraulic_diameter = 4 * self.passage.area * self.length / self._wetted_area
        diameter = dimension("hydraulic_diameter", hydraulic_diameter)
        object.__setattr__(self, "hydraulic_diameter", diameter)

    def _check_fits(self, subchannel: Shape) -> None:
        try:
            area, perimeter = require_shape(subchannel, sweep=True).area, subchannel.perimeter
        except ValueError:
            area = perimeter = math.inf
        fits = area <= 1.01 * self.spacing * self.height  # 1 % allows for rounded dimensions
        require_all(
            fits & (perimeter >= 2 * np.maximum(self.spacing, self.height)),
            "subchannel must be a closed shape as wide as spacing, {:g}, and as high as height, "
            "{:g}; got {}",
            self.spacing,
            self.height,
            repr(subchannel),
        )

    @cached_property
    def passage(self) -> Shape:
        """The cross-section of one sub-channel, given or rectangular."""
        return Rectangle(self.spacing, self.height) if self.subchannel is None else self.subchannel

    @property
    def edge_area(self) -> Real:
        """The cut edge that faces the flow, for one sub-channel: Ht + st/2 in a rectangle.

        The sheet runs round all but the open base, and the passage has half of its edge.
        """
        return self.thickness * (self.passage.perimeter - self.spacing) / 2

    @property
    def _wetted_area(self) -> Real:
        return self.passage.perimeter * self.length + 2 * self.edge_area

    @cached_property
    def layer(self) -> Layer:
        """The layer's areas. The wetted area is the one that ``hydraulic_diameter`` implies.

        A sub-channel is taken to lie against the plates as a trapezoid of its area would.
        """
        area, thickness = self.passage.area, self.thickness
        on_plates = 2 * area / self.height
        crest = float_or_array(np.maximum(on_plates - self.spacing, 0))
        metal = self.edge_area + thickness * crest / 2 + thickness**2
        plate_spacing, free_flow_fraction = self.height + thickness, area / (area + metal)
        return Layer(
            plate_spacing=plate_spacing,
            free_flow_fraction=free_flow_fraction,
            area_enhancement=2 * free_flow_fraction * plate_spacing / self.hydraulic_diameter,
            fin_area_fraction=1 - on_plates * self.length / self._wetted_area,
            fin_length=(self.passage.perimeter - on_plates) / 4,
            fin_thickness=thickness,
        )
