"""Straight lines on logarithmic axes."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from correlations.arguments import Real, float_or_array, positive
from correlations.quantities import with_gaps

_UNKNOWN = (-np.inf, np.inf)


@dataclass(frozen=True)
class PowerLaw:
    """y = ``coefficient`` x^``exponent``. Call it to evaluate it.

    >>> PowerLaw(2, -0.5)(100)
    0.2
    """

    coefficient: float
    exponent: float

    def __call__(self, x: ArrayLike) -> Real:
        return float_or_array(self.coefficient * positive("x", x) ** self.exponent)


@dataclass(frozen=True)
class PowerLawFit(PowerLaw):
    """A fitted power law. Its 95 % intervals see the scatter, but no error that runs share."""

    coefficient_interval: tuple[float, float]
    exponent_interval: tuple[float, float]
    rms: float
    """The root mean square of y/fit − 1."""
    points: int
    x_range: tuple[float, float]


def fit_power_law(x: ArrayLike, y: ArrayLike) -> PowerLawFit:
    """Fit y = C xⁿ by least squares in the logarithms, which weighs equal percentages equally.

    Pairs with a NaN, as reduction leaves in impossible runs, are left out; so are masked ones.

    >>> fit = fit_power_law([10, 100, 1000], [1.6, 0.16, 0.016])
    >>> round(fit.coefficient, 6), round(fit.exponent, 6)
    (16.0, -1.0)
    """
    x, y = with_gaps("x", x), with_gaps("y", y)
    try:
        xs, ys = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
    except (TypeError, ValueError) as error:
        raise ValueError(f"x and y must be lists of numbers: {error}") from None
    if xs.ndim != 1 or xs.shape != ys.shape:
        raise ValueError(f"x and y must be lists of one length; got shapes {xs.shape}, {ys.shape}")
    present = ~(np.isnan(xs) | np.isnan(ys))
    xs, ys = positive("x", xs[present]), positive("y", ys[present])
    u, v, count = np.log(xs), np.log(ys), xs.size
    if count < 2 or np.ptp(u) < 1e-9:
        raise ValueError("x must have at least two different values, to fix an exponent")
    centred = u - u.mean()
    spread = centred @ centred
    exponent = float(centred @ (v - v.mean()) / spread)
    intercept = v.mean() - exponent * u.mean()
    residuals = v - intercept - exponent * u
    half_width = np.array(_UNKNOWN)
    if count > 2:
        scatter = np.sqrt(residuals @ residuals / (count - 2))
        half_width = np.array([-1, 1]) * stdtrit(count - 2, 0.975) * scatter
    # A narrow range of x leaves the coefficient unbounded, which inf says correctly.
    with np.errstate(over="ignore"):
        low, high = np.exp(intercept + half_width * np.sqrt(1 / count + u.mean() ** 2 / spread))
        coefficient = float(np.exp(intercept))
    least, most = exponent + half_width / np.sqrt(spread)
    return PowerLawFit(
        coefficient=coefficient,
        exponent=exponent,
        coefficient_interval=(float(low), float(high)),
        exponent_interval=(float(least), float(most)),
        rms=float(np.sqrt(np.mean(np.expm1(residuals) ** 2))),
        points=count,
        x_range=(float(xs.min()), float(xs.max())),
    )
