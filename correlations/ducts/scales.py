"""Conversion of dimensionless groups between length scales."""

from numpy.typing import ArrayLike

from correlations.arguments import Real, float_or_array, non_negative, one_of
from correlations.shapes.base import SCALES, Shape, require_shape

_POWER_OF_LENGTH = {"fRe": 1, "Nu": 1, "Re": 1, "z_plus": -2, "z_star": -2}


def rescale(value: ArrayLike, shape: Shape, quantity: str, *, source: str, target: str) -> Real:
    """Move a group from the length scale ``source`` to ``target`` (Muzychka, Eqs. 4.10 to 4.13).

    ``quantity`` is "fRe", "Nu" or "Re", which are proportional to the length, or "z_plus" or
    "z_star", which go as its inverse square. The scales are "hydraulic", "sqrt_area" and
    "perimeter". The friction factor itself contains no length, and does not change.

    >>> from correlations.shapes import Circle
    >>> round(rescale(16, Circle(0.01), "fRe", source="hydraulic", target="sqrt_area"), 2)
    14.18
    """
    power = _POWER_OF_LENGTH[one_of("quantity", quantity, _POWER_OF_LENGTH)]
    old = require_shape(shape, sweep=True).length_scale(one_of("source", source, SCALES))
    new = shape.length_scale(one_of("target", target, SCALES))
    return float_or_array(non_negative("value", value, allow_inf=True) * (new / old) ** power)
