"""Conduction round a thin, electrically heated wall, and the hot corners that it smooths."""

import numpy as np
from numpy.typing import ArrayLike

from correlations.arguments import Array, Real, float_or_array, non_negative, positive_number
from correlations.experiments.studies.gas_flow import measured


def corner_parameter(
    h: ArrayLike, hydraulic_diameter: ArrayLike, thickness: ArrayLike, wall_conductivity: ArrayLike
) -> Real:
    r"""Convection into the fluid over conduction round the wall. Arguments are SI or Pint.

    $$B = \frac{\mathrm{Nu}}{s^* k^*} = \frac{h D_h^2}{k_w s}$$

    Here s* = s/D_h and k* = k_w/k. Lee bases ``h`` on the midwall temperature.

    >>> round(corner_parameter(500, 0.01, 0.001, 20), 2)
    2.5
    """
    h = measured("h", h, "W/(m^2 K)")
    diameter = measured("hydraulic_diameter", hydraulic_diameter, "m")
    thickness = measured("thickness", thickness, "m")
    conductivity = measured("wall_conductivity", wall_conductivity, "W/(m K)")
    return float_or_array(h * diameter**2 / (conductivity * thickness))


def peripheral_temperature(local_h: ArrayLike, parameter: float, perimeter_ratio: float) -> Array:
    r"""θ = (T_w - T_m) h̄/q round a wall that generates q per unit area and is insulated outside.

    $$\frac{1}{B}\frac{d^2\theta}{d\xi^2} = \frac{h}{\bar h}\,\theta - 1$$

    ``local_h`` is h, to any scale, at evenly spaced points once round the wall, the first
    not repeated. ``parameter`` is B on the mean h̄, ξ is distance over D_h, and
    ``perimeter_ratio`` is P/D_h. The error falls as the square of the spacing.

    >>> peripheral_temperature([1, 1, 1, 1], 5.0, 4.0).round(6)
    array([1., 1., 1., 1.])
    """
    from scipy.sparse import diags
    from scipy.sparse.linalg import spsolve

    h = non_negative("local_h", local_h)
    if h.ndim != 1 or h.size < 3 or not h.any():
        raise ValueError("local_h must be a list of at least 3 values, not all zero")
    count = h.size
    spacing = positive_number("perimeter_ratio", perimeter_ratio) / count
    link = 1 / (positive_number("parameter", parameter) * spacing**2)
    bands = [h / h.mean() + 2 * link, -link, -link, -link, -link]
    offsets = [0, 1, -1, count - 1, 1 - count]
    return spsolve(diags(bands, offsets, shape=(count, count), format="csc"), np.ones(count))
