"""The member of the atlas that a shape is, whatever its size."""

import math
from typing import Any

from correlations import shapes


def family_of(shape: shapes.Shape) -> tuple[str, dict[str, Any]]:
    """The name of a shape's family, and its parameters, which may be outside the stored range.

    >>> family_of(shapes.Rectangle(0.001, 0.004))
    ('rectangle', {'aspect_ratio': 0.25})
    """
    match shape:
        case shapes.Circle():
            return "circle", {}
        case shapes.ParallelPlates():
            return "parallel_plates", {}
        case shapes.Rectangle():
            return "rectangle", {"aspect_ratio": shape.aspect_ratio}
        case shapes.Ellipse():
            return "ellipse", {"aspect_ratio": shape.aspect_ratio}
        case shapes.Stadium():
            return "stadium", {"aspect_ratio": shape.aspect_ratio}
        case shapes.ModifiedStadium():
            return "modified_stadium", {"aspect_ratio": shape.aspect_ratio}
        case shapes.RightTriangle():
            return "right_triangle", {"aspect_ratio": shape.aspect_ratio}
        case shapes.IsoscelesTriangle():
            return "isosceles_triangle", {"height_ratio": shape.height / shape.base}
        case shapes.SineDuct():
            return "sine_duct", {"height_ratio": shape.height / shape.width}
        case shapes.RegularPolygon():
            return "regular_polygon", {"sides": shape.sides}
        case shapes.CircularSector():
            return "circular_sector", {"angle": shape.angle}
        case shapes.CircularSegment():
            return "circular_segment", {"angle": shape.angle}
        case shapes.Rhombus():
            return "rhombus", {"angle": shape.angle}
        case shapes.Cusp():
            return "cusp", {"kind": shape.kind}
        case shapes.Annulus():
            return "annulus", {"radius_ratio": shape.inner_diameter / shape.outer_diameter}
        case shapes.AnnularSector():
            ratio = shape.inner_radius / shape.outer_radius
            return "annular_sector", {"radius_ratio": ratio, "angle": shape.angle}
        case shapes.Trapezoid() if shape.top == shape.bottom:
            return family_of(shapes.Rectangle(shape.top, shape.height))
        case shapes.EccentricAnnulus(offset=0):
            return family_of(shapes.Annulus(shape.outer_diameter, shape.inner_diameter))
        case shapes.Trapezoid():
            ratio = 2 * shape.height / (shape.top + shape.bottom)
            return "trapezoid", {"top_ratio": shape.top / shape.bottom, "height_ratio": ratio}
        case shapes.EccentricAnnulus():
            ratio = shape.inner_diameter / shape.outer_diameter
            return "eccentric_annulus", {"radius_ratio": ratio, "eccentricity": shape.eccentricity}
        case shapes.PolygonWithCircularCore():
            ratio = shape.core_diameter / shape.side * math.tan(math.pi / shape.sides)
            return "polygon_with_circular_core", {"sides": shape.sides, "radius_ratio": ratio}
        case shapes.CircleWithPolygonalCore():
            ratio = shape.core_side / shape.diameter / math.sin(math.pi / shape.sides)
            return "circle_with_polygonal_core", {"sides": shape.sides, "radius_ratio": ratio}
    raise ValueError(
        f"The atlas holds the named shapes only, not a {type(shape).__name__}; "
        "exact.fRe, exact.nusselt and exact.peak_velocity solve any outline"
    )
