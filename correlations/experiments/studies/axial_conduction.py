r"""Conduction along the wall of an electrically heated tube, in one dimension.

The wall generates the power $Q$ uniformly and passes it to the fluid with a constant $h$. With
$x = z/L$ and $\theta = (T - T_i)\,\dot m c_p/Q$,

$$M\theta_w'' + 1 = \mathrm{NTU}\,(\theta_w - \theta_m) = \theta_m'.$$

``ntu`` is $hS/\dot m c_p$, and ``conduction`` is $M = k_w A_w/(L\,\dot m c_p)$. The outlet end
of the wall is insulated. The inlet end takes in ``inlet_gain`` times $Q$ from outside, as it may
through an electrode; a loss is negative.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import exprel

from correlations.arguments import Real, between, finite, float_or_array, positive

__all__ = ["Profiles", "apparent_nusselt_ratio", "log_mean", "profiles"]


class Profiles(NamedTuple):
    """Temperature rises in units of Q/(ṁ c_p), and a heat flow in units of Q."""

    wall: Real
    fluid: Real
    conducted: Real
    """Along the wall, towards the inlet."""


def log_mean(first: ArrayLike, second: ArrayLike) -> Real:
    """The logarithmic mean of two positive differences, which may be equal.

    >>> round(log_mean(50, 20), 2), log_mean(3, 3)
    (32.74, 3.0)
    """
    first, second = positive("first", first), positive("second", second)
    return float_or_array(first * exprel(np.log(second / first)))


def profiles(
    position: ArrayLike, ntu: ArrayLike, conduction: ArrayLike, *, inlet_gain: ArrayLike = 0.0
) -> Profiles:
    """The exact solution at ``position`` = z/L.

    >>> [round(value, 3) for value in profiles(0.5, ntu=10, conduction=0.003)]
    [0.603, 0.503, 0.003]
    """
    x = between("position", position, 0, 1)
    ntu, M = positive("ntu", ntu), positive("conduction", conduction)
    gain = finite("inlet_gain", inlet_gain)

    # The conducted heat obeys φ'' + NTU φ' − (NTU/M) φ = −NTU, with φ(0) = −gain and φ(1) = 0.
    # Each exponential is written to decay from its own end, so none can overflow.
    inlet_rate = (ntu + np.sqrt(ntu**2 + 4 * ntu / M)) / 2
    outlet_rate = ntu / (M * inlet_rate)
    determinant = -np.expm1(-inlet_rate - outlet_rate)
    inlet_size = (gain - M * np.expm1(-outlet_rate)) / determinant
    outlet_size = M - inlet_size * np.exp(-inlet_rate)
    inlet_term = inlet_size * np.exp(-inlet_rate * x)
    outlet_term = outlet_size * np.exp(-outlet_rate * (1 - x))

    conducted = M - inlet_term - outlet_term
    fluid = x + conducted + gain
    wall = fluid + (1 + inlet_rate * inlet_term - outlet_rate * outlet_term) / ntu
    return Profiles(*map(float_or_array, (wall, fluid, conducted)))


def apparent_nusselt_ratio(
    ntu: ArrayLike, conduction: ArrayLike, *, inset: ArrayLike, inlet_gain: ArrayLike = 0.0
) -> Real:
    """The Nusselt number reported by a reduction that ignores conduction, over the true one.

    The reduction takes the heat flux as uniform, and the log mean of the wall's excess over the
    resulting fluid temperature at two thermocouples, each ``inset`` times L from an end. Away
    from the ends the ratio is 1/(1 + NTU (M + inlet_gain)).

    >>> round(apparent_nusselt_ratio(10, 0.003, inset=0.25), 3)
    0.971
    """
    first = between("inset", inset, 0, 0.5)
    excess = [
        positive(
            "the wall's apparent excess temperature, which conduction and inlet_gain set,",
            profiles(x, ntu, conduction, inlet_gain=inlet_gain).wall - x,
        )
        for x in (first, 1 - first)
    ]
    return float_or_array(1 / (positive("ntu", ntu) * log_mean(*excess)))
