"""Heat transfer where the velocity and temperature profiles develop together."""

import math

import numpy as np
from numpy.typing import ArrayLike

from correlations.arguments import Real, one_of, positive
from correlations.declarations import check_ranges, correlation

_FLAT_PLATE_CONSTANTS = {"T": 0.332, "H1": 0.453}


@correlation(
    source="muzychka1999",
    equation="4.30 (the flat plate, from Schlichting 1979)",
    ranges={"Pr": (0.1, math.inf)},
    accuracy="Measured within 3 % of the similarity solution for Pr ≥ 0.6; "
    "10 % high at Pr = 0.1 (T)",
)
def flat_plate(z_star: ArrayLike, Pr: ArrayLike, *, wall: str = "T", mean: bool = True) -> Real:
    """Nusselt number of a flat plate, in a duct's variables: Nu = C / (√z* Pr^(1/6)).

    ``z_star`` = z/(ℒ Re Pr) and the result share one length scale ℒ, which may be any.
    C is 0.332 for ``wall="T"`` and 0.453 for ``"H1"``. The mean is the local value averaged
    over the length, twice it. A duct follows this asymptote only close to its inlet.

    >>> round(flat_plate(1e-4, 1.0), 1)
    66.4
    """
    constant = _FLAT_PLATE_CONSTANTS[one_of("wall", wall, _FLAT_PLATE_CONSTANTS)]
    if one_of("mean", mean, (True, False)):
        constant *= 2
    z_star = positive("z_star", z_star, allow_inf=True)
    Pr = positive("Pr", Pr, allow_inf=True)
    check_ranges(Pr=Pr)
    return constant / np.sqrt(z_star * np.cbrt(Pr))


@correlation(
    source="muzychka1999",
    equation="3.12 and 3.13 (Churchill and Ozoe 1973), with 10/9 for the printed 10/3",
    ranges={"z_star": (0, math.inf), "Pr": (0, math.inf)},
    accuracy="Measured within 11 % (T) and 7 % (H1) of a boundary-layer solution at Pr = 0.7 and 5",
)
def churchill_ozoe(z_star: ArrayLike, Pr: ArrayLike, *, wall: str = "T") -> Real:
    """Local Nusselt number of a circular tube, at any Prandtl number.

    With Gz = π/(4 z*), and the source's nested brackets multiplied out,

    ``wall="T"``: (Nu + 1.7)/5.357 = [1 + (Gz/97)^(8/9) + (Gz/(71 P))^(4/3)]^(3/8),
    where P² = 1 + (Pr/0.0468)^(2/3);

    ``wall="H1"``: (Nu + 1)/5.364 = [1 + (Gz/55)^(10/9) + (Gz/(28.8 P))^(5/3)]^(3/10),
    where P² = 1 + (Pr/0.0207)^(2/3).

    ``z_star`` = z/(D Re Pr) and Nu are on the diameter D. ``Pr=inf`` is the Graetz problem.

    >>> round(churchill_ozoe(1e-3, 0.7), 2)
    12.75
    """
    graetz = math.pi / 4 / positive("z_star", z_star, allow_inf=True)
    Pr = positive("Pr", Pr, allow_inf=True)
    if one_of("wall", wall, ("T", "H1")) == "T":
        plate = graetz / (71 * np.sqrt(1 + (Pr / 0.0468) ** (2 / 3)))
        return 5.357 * (1 + (graetz / 97) ** (8 / 9) + plate ** (4 / 3)) ** (3 / 8) - 1.7
    plate = graetz / (28.8 * np.sqrt(1 + (Pr / 0.0207) ** (2 / 3)))
    return 5.364 * (1 + (graetz / 55) ** (10 / 9) + plate ** (5 / 3)) ** (3 / 10) - 1


@correlation(
    source="muzychka1999",
    equation="3.14 (Stephan 1959) and 3.15 (Shah and Bhatti 1987)",
    ranges={"Pr": (0.1, 40)},
    accuracy="The mean is measured within 7 % of a boundary-layer solution for 0.7 ≤ Pr ≤ 10; "
    "it is up to 14 % low at Pr = 0.1, 16 % at 100 and 32 % at 1000. "
    "The source allows Pr up to 1000; the range, which leaves out oils, is ours",
)
def stephan(z_star: ArrayLike, Pr: ArrayLike, *, mean: bool = True) -> Real:
    """Nusselt number between parallel plates, both at one uniform temperature.

    The mean is Nu = 7.55 + 0.024 z*^(-1.14) / (1 + 0.0358 Pr^0.17 z*^(-0.64)), and the
    local value is d(z* Nu)/dz*. ``z_star`` = z/(D_h Re Pr) and Nu are on D_h, twice the gap.

    >>> round(stephan(0.01, 0.72), 2)
    10.33
    """
    one_of("mean", mean, (True, False))
    z_star = positive("z_star", z_star, allow_inf=True)
    Pr = positive("Pr", Pr)
    check_ranges(Pr=Pr)
    # Multiplied through by z*^0.64, which leaves one power to take and nothing to overflow.
    prandtl_term = 0.0358 * Pr**0.17
    denominator = z_star**0.64 + prandtl_term
    excess = 0.024 / (np.sqrt(z_star) * denominator)
    if mean:
        return 7.55 + excess
    return 7.55 + excess * (0.64 * prandtl_term / denominator - 0.14)


@correlation(
    source="muzychka1999",
    equation="3.16 (Sparrow 1955)",
    ranges={"z_star": (0, 0.01), "Pr": (2, math.inf)},
    accuracy="Measured within 8 % of a boundary-layer solution for z* ≤ 0.001 and Pr ≤ 100; "
    "15 to 19 % low at z* = 0.01",
)
def sparrow(z_star: ArrayLike, Pr: ArrayLike) -> Real:
    """Mean Nusselt number near the inlet of parallel plates at one uniform temperature.

    Nu = 0.664 z*^(-1/2) Pr^(-1/6) [1 + 6.27 (Pr z*)^(4/9)]^(1/2): the flat plate, corrected
    for the accelerating core. ``z_star`` = z/(D_h Re Pr) and Nu are on D_h, twice the gap.

    >>> round(sparrow(1e-3, 5.0), 1)
    20.3
    """
    z_star = positive("z_star", z_star, allow_inf=True)
    Pr = positive("Pr", Pr)
    check_ranges(z_star=z_star, Pr=Pr)
    return 0.664 * np.sqrt((1 / z_star + 6.27 * Pr ** (4 / 9) * z_star ** (-5 / 9)) / np.cbrt(Pr))
