"""The log mean temperature difference and ε-NTU, for counter and parallel flow.

The printed forms are 0/0 for balanced streams, and lose their digits close by. These are
the same relations, arranged to stay accurate there.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import exprel

from correlations.arguments import (
    Array,
    Real,
    between,
    float_or_array,
    non_negative,
    one_of,
    positive,
)

FLOWS = ("counter", "parallel")
SIDES = ("hot", "cold")


def _log1p_over(x: Array) -> Array:
    """ln(1 + x)/x, which is 1 at x = 0."""
    return np.divide(np.log1p(x), x, out=np.ones_like(x), where=x != 0)


def _require_at_most(low: str, high: str, values: dict[str, Array], why: str) -> None:
    lower, higher = np.broadcast_arrays(values[low], values[high])
    if (wrong := lower > higher).any():
        raise ValueError(
            f"{low} must be at most {high}, {why}; got {lower[wrong][0]:g} and {higher[wrong][0]:g}"
        )


def lmtd(
    T_hot_in: ArrayLike,
    T_hot_out: ArrayLike,
    T_cold_in: ArrayLike,
    T_cold_out: ArrayLike,
    *,
    flow: str = "counter",
) -> Real:
    """(ΔT₁ − ΔT₂)/ln(ΔT₁/ΔT₂) of the two end differences, in kelvin (thesis Eq. 5.15).

    Equal end differences give their common value; streams that meet at one end give 0.

    >>> round(lmtd(400, 380, 350, 360), 2), lmtd(400, 380, 350, 370)
    (34.76, 30.0)
    """
    one_of("flow", flow, FLOWS)
    given = {
        "T_hot_in": T_hot_in,
        "T_hot_out": T_hot_out,
        "T_cold_in": T_cold_in,
        "T_cold_out": T_cold_out,
    }
    T = {name: positive(name, value) for name, value in given.items()}
    _require_at_most("T_hot_out", "T_hot_in", T, "since the hot stream gives up heat")
    _require_at_most("T_cold_in", "T_cold_out", T, "since the cold stream takes up heat")
    facing = ("T_cold_out", "T_cold_in") if flow == "counter" else ("T_cold_in", "T_cold_out")
    ends = []
    for hot, cold in zip(("T_hot_in", "T_hot_out"), facing, strict=True):
        _require_at_most(cold, hot, T, f"which it faces in {flow} flow")
        ends.append(T[hot] - T[cold])
    small, large = np.minimum(*ends), np.maximum(*ends)
    excess = np.divide(large - small, small, out=np.zeros_like(small), where=small > 0)
    return float_or_array(small / _log1p_over(excess))


def effectiveness(NTU: ArrayLike, C_r: ArrayLike, *, flow: str = "counter") -> Real:
    """ε = q/(C_min (T_hot_in − T_cold_in)), from NTU = UA/C_min and C_r = C_min/C_max.

    Counter flow: ε = (1 − e)/(1 − C_r e) with e = exp(−NTU (1 − C_r)), which is thesis
    Eq. 5.17 solved for ε. Parallel flow: ε = (1 − exp(−NTU (1 + C_r)))/(1 + C_r).

    >>> effectiveness(3, C_r=1), effectiveness(float("inf"), C_r=1, flow="parallel")
    (0.75, 0.5)
    """
    one_of("flow", flow, FLOWS)
    units, ratio = non_negative("NTU", NTU, allow_inf=True), between("C_r", C_r, 0, 1)
    if flow == "parallel":
        return float_or_array(-np.expm1(-units * (1 + ratio)) / (1 + ratio))
    endless = np.isinf(units)
    units = np.where(endless, 0, units)
    growth = units * exprel(-units * (1 - ratio))
    return float_or_array(np.where(endless, 1, np.minimum(growth / (1 + ratio * growth), 1)))


def ntu(effectiveness: ArrayLike, C_r: ArrayLike, *, flow: str = "counter") -> Real:
    """The number of transfer units UA/C_min that gives an effectiveness.

    Counter flow: NTU = ln((1 − ε C_r)/(1 − ε))/(1 − C_r), thesis Eq. 5.17. Parallel flow:
    NTU = −ln(1 − ε (1 + C_r))/(1 + C_r). The greatest effectiveness, which is 1 in counter
    flow and 1/(1 + C_r) in parallel flow, gives inf.

    >>> ntu(0.75, C_r=1)
    3.0
    """
    one_of("flow", flow, FLOWS)
    share, ratio = np.broadcast_arrays(
        between("effectiveness", effectiveness, 0, 1), between("C_r", C_r, 0, 1)
    )
    limit = 1 / (1 + ratio) if flow == "parallel" else np.ones_like(ratio)
    if (wrong := share > limit).any():
        raise ValueError(
            f"effectiveness must be at most 1/(1 + C_r) = {limit[wrong][0]:g} in parallel flow;"
            f" got {share[wrong][0]:g}"
        )
    endless = share == limit
    share = np.where(endless, 0, share)
    if flow == "parallel":
        units = -np.log1p(-share / limit) * limit
    else:
        balanced = share / (1 - share)
        units = balanced * _log1p_over(balanced * (1 - ratio))
    return float_or_array(np.where(endless, np.inf, units))
