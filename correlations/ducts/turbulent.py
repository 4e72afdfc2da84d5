"""Turbulent flow in smooth ducts, on the hydraulic diameter and with Fanning friction."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import wrightomega

from correlations.arguments import Array, Real, between, one_of, positive
from correlations.declarations import check_ranges, correlation


@correlation(
    source="agostini2004",
    equation="7 (Blasius), with the fourth digit and the range from fluids",
    ranges={"Re": (3e3, 2e5)},
    accuracy="within 3 % of Kármán-Nikuradse from Re = 4000 to 10⁵",
)
def blasius(Re: ArrayLike) -> Real:
    r"""Fully developed Fanning friction factor, as a power law.

    $$4f = 0.3164\,\mathrm{Re}^{-1/4}$$

    >>> round(blasius(1e4), 5)
    0.00791
    """
    Re = positive("Re", Re, allow_inf=True)
    check_ranges(Re=Re)
    return 0.3164 / 4 * Re**-0.25


@correlation(
    source="lee",
    equation="4 (Kármán and Nikuradse)",
    ranges={"Re": (4e3, math.inf)},
    accuracy="not stated; the range is ours",
)
def karman_nikuradse(Re: ArrayLike) -> Real:
    r"""Fully developed Fanning friction factor, from the logarithmic velocity profile.

    $$\frac{1}{\sqrt{4f}} = 2\log_{10}\left(\mathrm{Re}\sqrt{4f}\right) - 0.8$$

    >>> round(karman_nikuradse(1e5), 5)
    0.0045
    """
    Re = positive("Re", Re, allow_inf=True)
    check_ranges(Re=Re)
    # With 1/√(4f) = slope × ω the law reads ω + ln ω = constant, which defines Wright's ω.
    slope = 2 / math.log(10)
    return 0.25 / (slope * wrightomega(np.log(Re / slope) - 0.8 / slope)) ** 2


@correlation(
    source="agostini2004",
    equation="17 (Filonenko)",
    ranges={"Re": (2300.0, 1e6)},
    accuracy="within 2 % of Kármán-Nikuradse from Re = 10⁴ to 10⁶",
)
def filonenko(Re: ArrayLike) -> Real:
    r"""Fully developed Fanning friction factor: an explicit form of the logarithmic law.

    $$4f = (1.82\log_{10}\mathrm{Re} - 1.64)^{-2}$$

    >>> round(filonenko(1e5), 5)
    0.00449
    """
    Re = between("Re", Re, 8, math.inf)  # the bracket vanishes just below 8
    check_ranges(Re=Re)
    return _filonenko(Re)


def _filonenko(Re: Array) -> Real:
    return 0.25 / (1.82 * np.log10(Re) - 1.64) ** 2


@correlation(
    source="agostini2004",
    equation="16 and 17 (Gnielinski)",
    ranges={"Re": (2300.0, 1e6), "Pr": (0.6, 2000.0), "length_ratio": (1.0, math.inf)},
    accuracy="not stated; the source allows Pr up to 10⁵, and we keep the 2000 of ht",
)
def gnielinski(Re: ArrayLike, Pr: ArrayLike, length_ratio: ArrayLike = math.inf) -> Real:
    r"""Mean Nusselt number of a duct ``length_ratio`` = L/D_h long, with Filonenko's f.

    $$\mathrm{Nu} = \frac{(f/2)(\mathrm{Re} - 1000)\,\mathrm{Pr}}
    {1 + 12.7\sqrt{f/2}\,(\mathrm{Pr}^{2/3} - 1)}\left[1 + (D_h/L)^{2/3}\right]$$

    The source has no last bracket. It is Gnielinski's allowance for the entrance, as the
    Modelica Standard Library reports it.

    >>> round(gnielinski(1e4, 0.7), 1)
    29.8
    """
    Re = between("Re", Re, 1000, math.inf, include_low=False, include_high=False)
    Pr = positive("Pr", Pr)
    length_ratio = positive("length_ratio", length_ratio, allow_inf=True)
    check_ranges(Re=Re, Pr=Pr, length_ratio=length_ratio)
    half_f = _filonenko(Re) / 2
    denominator = 1 + 12.7 * half_f**0.5 * (Pr ** (2 / 3) - 1)
    if (denominator <= 0).any() if denominator.ndim else denominator <= 0:
        raise ValueError("Pr must be larger at so low an Re: the formula gives no positive Nu")
    return half_f * (Re - 1000) * Pr / denominator * (1 + length_ratio ** (-2 / 3))


@correlation(
    source="lee",
    equation="2 (Dittus and Boelter), with the exponent for cooling and the range from ht",
    ranges={"Re": (1e4, math.inf), "Pr": (0.6, 160.0)},
    accuracy="not stated",
)
def dittus_boelter(Re: ArrayLike, Pr: ArrayLike, *, heating: bool = True) -> Real:
    r"""Fully developed Nusselt number; n is 0.4 if the wall is ``heating`` the fluid, else 0.3.

    $$\mathrm{Nu} = 0.023\,\mathrm{Re}^{0.8}\,\mathrm{Pr}^n$$

    >>> round(dittus_boelter(1e5, 1.0))
    230
    """
    Re, Pr = positive("Re", Re, allow_inf=True), positive("Pr", Pr, allow_inf=True)
    check_ranges(Re=Re, Pr=Pr)
    return 0.023 * Re**0.8 * Pr ** (0.4 if one_of("heating", heating, (True, False)) else 0.3)
