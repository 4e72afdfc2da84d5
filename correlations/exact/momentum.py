"""The nonlinear momentum equation of the entrance, at one station."""

import math

import numpy as np

from correlations.arguments import Array
from correlations.exact.accuracy import ConvergenceError
from correlations.exact.discrete import Discretisation, as_operator
from correlations.exact.elements import ngsolve
from correlations.exact.marching import Step

_JACOBIANS = 3
_SWEEPS = 12  # with each Jacobian
_TOLERANCE = 2e-3  # of the change in one step
_CUSPED = math.radians(4)
_JET_CAPS = (2.5, 1.5, 0.9)  # V √z+; a flat wall's layer displaces 0.86
_SHARP = math.radians(25)


class Momentum:
    """Newton's method with a frozen Jacobian, sped up by Anderson's mixing."""

    def __init__(self, problem: Discretisation, cross_flow: bool, *, careful: bool = False) -> None:
        ngs, u, v = ngsolve(), problem.trial, problem.test
        self.problem, self.cross_flow = problem, cross_flow
        self.fields = [problem.field(np.zeros(problem.size)) for _ in range(3)]
        w, slope, potential = self.fields
        grad, measure = ngs.grad, problem.weighted_measure
        self.gain, self.slowness = ngs.Parameter(0), ngs.Parameter(0)
        self.mass = as_operator(problem.matrix(u * v), problem.size)
        self.potential_of = problem.resolvent("H2")
        self.free = problem.off(".*")

        # Fluid in a corner comes to rest abruptly, and a high-order step would overshoot:
        # neither w nor the value that its history points to may count as negative.
        forward = ngs.IfPos(w, w, 0)
        slowing = ngs.IfPos(slope - self.gain * w, self.gain * w, slope)
        across = grad(potential)
        self.cusped = problem.shape.min_corner_angle < _CUSPED
        if self.cusped:
            # A cusp squirts out its fluid in a jet whose front no polynomial can follow, so its
            # speed is capped here. The momentum that this leaves out goes back into the pressure.
            across = across / (1 + (across * across * self.slowness) ** 2) ** 0.25
        self.dropped = ngs.LinearForm(
            ((grad(potential) - across) * grad(w) * v).Compile() * measure
        )
        inertia = (forward * slowing + across * grad(w)) * v
        jacobian = self.gain * forward * u * v + grad(u) * grad(v)
        # Away from sharp corners the cross-flow may be left out of the Jacobian,
        # which is then symmetric and cheap.
        self.sharp = cross_flow and (careful or problem.shape.min_corner_angle < _SHARP)
        if self.sharp:
            jacobian += across * grad(u) * v
        symmetric = not self.sharp
        self.inertia = ngs.LinearForm(inertia.Compile() * measure)
        self.jacobian = ngs.BilinearForm(
            problem.space, symmetric=symmetric, symmetric_storage=symmetric
        )
        self.jacobian += jacobian.Compile() * measure

    def size_of(self, velocity: Array) -> float:
        """Its root mean square over the section."""
        return math.sqrt(abs(velocity @ self.mass(velocity)) / self.problem.area)

    def _capped(self) -> float:
        """The pressure gradient that stands for the capped part of the cross-flow."""
        if not self.cusped:
            return 0.0
        lost = self.dropped.Assemble().vec.FV().NumPy() @ self.problem.unity
        return float(lost) / self.problem.area

    def advance(self, step: Step, history: list[Array]) -> tuple[Array, Array, float]:
        """The velocity, the cross-flow's potential and -dp/dz at the next station."""
        self.gain.Set(step.gain)
        # A station that fails in a cusp is tried again with its jet capped lower.
        for cap in _JET_CAPS if self.cusped else _JET_CAPS[:1]:
            self.slowness.Set(step.z / cap**2)
            if solution := self._solve(step, history):
                return solution
        raise ConvergenceError(f"its momentum equation could not be solved at z+ = {step.z:.1e}")

    def _solve(self, step: Step, history: list[Array]) -> tuple[Array, Array, float] | None:
        problem, load, lag = self.problem, self.problem.volume_load, step.lag(history)
        w, slope, potential = (field.vec.FV().NumPy() for field in self.fields)
        method = "umfpack" if self.sharp else "sparsecholesky"

        def take(velocity: Array) -> None:
            w[:], slope[:] = velocity, step.gain * velocity + lag
            # In a sharp corner the made-up starting profile must settle for one step first.
            if self.cross_flow and (len(history) > 1 or not self.sharp):
                potential[:] = self.potential_of(self.mass(slope))

        take(step.guess(history))
        for _ in range(_JACOBIANS):
            inverse = problem.inverse(self.jacobian.Assemble().mat, self.free, method)
            pushed = inverse(load)
            iterates, corrections, weighted, gradients = [], [], [], []
            for _ in range(_SWEEPS):
                drift = -inverse(self.inertia.Assemble().vec.FV().NumPy() + problem.conduction(w))
                # The pressure gradient is the one that keeps the flow rate.
                gradients.append((problem.area - load @ (w + drift)) / (load @ pushed))
                corrections.append(drift + gradients[-1] * pushed)
                iterates.append(w + corrections[-1])
                weighted.append(self.mass(corrections[-1]))
                shares, remaining = _mixing(np.inner(corrections, weighted) / problem.area)
                take(shares @ iterates)
                if remaining < _TOLERANCE * self.size_of(w - history[-1]) + 1e-10:
                    return w.copy(), potential.copy(), float(shares @ gradients) + self._capped()
        return None


def _mixing(overlaps: Array) -> tuple[Array, float]:
    """The shares, summing to 1, in which corrections most nearly cancel, and what then remains."""
    scales = np.sqrt(np.abs(overlaps.diagonal())) + 1e-100
    balanced = overlaps / np.outer(scales, scales) + 1e-10 * np.eye(len(scales))
    shares = np.linalg.solve(balanced, 1 / scales) / scales
    shares /= shares.sum()
    return shares, math.sqrt(abs(shares @ overlaps @ shares))
