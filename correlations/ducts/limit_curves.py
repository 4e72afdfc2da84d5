"""A thermal entrance with a fixed velocity profile, condensed into a few numbers."""

from typing import NamedTuple

import numpy as np

from correlations.arguments import Array, Real

TERMS = 12
_SMOOTHING = 2e-5  # holds the polynomial steady nearer the inlet than the solution reaches


class LimitCurve(NamedTuple):
    """Mean Nu = final × (1 + knee/z*)^power × exp[y (1 − y)³ P(2y − 1)].

    The first two factors are the asymptotes, which cross at z* = ``knee``. The last bends the
    curve between them: y = 1/[1 + (knee/z*)^(1/3)], and P has the coefficients ``bend``.
    """

    final: Real
    knee: Real
    power: float
    bend: Array

    def logarithm(self, z_star: Real) -> Real:
        """ln Nu."""
        nearness = self.knee / z_star
        y = 1 / (1 + np.cbrt(nearness))
        x, rest, total = 2 * y - 1, 1 - y, self.bend[-1]
        for coefficient in self.bend[-2::-1]:
            total = total * x + coefficient
        return np.log(self.final) + self.power * np.log1p(nearness) + y * rest * rest * rest * total

    def fitted(self, z_star: Array, mean: Array, local: Array) -> "LimitCurve":
        """The curve with these asymptotes that best follows a solution."""
        y = 1 / (1 + np.cbrt(self.knee / z_star))
        window, variable = np.polynomial.Polynomial.fromroots([0, 1, 1, 1]), [-1, 2]
        powers = [np.polynomial.Polynomial(variable) ** n for n in range(TERMS)]
        basis = [-window * power for power in powers]
        upstream = np.linspace(0, y[0], 8)
        equations = [
            np.column_stack([term(y) for term in basis]),
            np.column_stack([term.deriv()(y) * y * (1 - y) / 3 for term in basis]),
            np.column_stack([_SMOOTHING * power.deriv(2)(upstream) for power in powers]),
        ]
        wanted = [
            np.log(mean / self.final) - self.power * np.log1p(self.knee / z_star),
            local / mean - 1 + self.power * self.knee / (self.knee + z_star),
            np.zeros_like(upstream),
        ]
        return self._replace(bend=np.linalg.lstsq(np.vstack(equations), np.concatenate(wanted))[0])
