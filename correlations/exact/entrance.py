"""Hydrodynamically developing flow: the boundary-layer equations from a uniform inlet.

    w ∂w/∂z + V·∇w = -dp/dz + ∇²w,    ∇·V = -∂w/∂z,    ∫ w dA = A

Continuity alone does not fix the two components of the cross-flow V. The closure is V = ∇φ: of
all cross-flows that satisfy continuity, the one of least energy. That is exact for tubes, plates
and concentric annuli. Elsewhere it leaves out streamwise vorticity, and slips along the wall.
"""

import math
from dataclasses import dataclass

import numpy as np

from correlations.arguments import Array
from correlations.exact import sampling
from correlations.exact.accuracy import ConvergenceError
from correlations.exact.discrete import Discretisation
from correlations.exact.elements import ngsolve
from correlations.exact.marching import Curve, steps
from correlations.exact.momentum import Momentum
from correlations.shapes import Shape

_MOMENTUM_THICKNESS = 0.664  # Blasius's, over √z+


@dataclass(frozen=True)
class Friction:
    """What the march says of pressure and of the velocity's peak."""

    fRe: Curve
    """The local value, from the pressure gradient; its mean is the apparent one."""
    incremental_pressure_drop: float
    entrance_length: float


@dataclass(frozen=True)
class DevelopingFlow:
    """The velocity and the cross-flow's potential at each station; the last are the final ones."""

    problem: Discretisation
    first_z: float
    start: float
    per_decade: float
    velocities: list[Array]
    potentials: list[Array]
    friction: Friction


def inlet_layer(problem: Discretisation, thickness: float, walls: str) -> Array:
    """1 - exp(-distance/thickness) from the named walls, to start a march from."""
    ngs, u, v = ngsolve(), problem.trial, problem.test
    screened = problem.matrix(thickness**2 * ngs.grad(u) * ngs.grad(v) + u * v)
    return problem.inverse(screened, problem.off(walls))(problem.volume_load)


def developing_flow(shape: Shape, order: int, first_z: float, cross_flow: bool) -> DevelopingFlow:
    """March until the flow is fully developed, resolving every z+ from ``first_z`` on.

    A higher order also takes shorter steps and starts nearer the inlet.
    """
    try:
        return _march(shape, order, first_z, cross_flow, careful=False)
    except ConvergenceError:
        # Thin layers round a corner that juts into the fluid can need a sharp corner's treatment.
        return _march(shape, order, first_z, cross_flow, careful=True)


def _march(
    shape: Shape, order: int, first_z: float, cross_flow: bool, *, careful: bool
) -> DevelopingFlow:
    start, per_decade = first_z / (25 * order**2), 2.2 * order
    thickness = 2 * _MOMENTUM_THICKNESS * math.sqrt(start)
    problem = Discretisation(shape, order, layer=4 * order * thickness)
    momentum = Momentum(problem, cross_flow, careful=careful)

    # The inlet is singular, so start just after it, with a layer of the right momentum thickness.
    profile = inlet_layer(problem, thickness, ".*")
    core = problem.area / (problem.volume_load @ profile)
    velocities, potentials = [core * profile], [np.zeros(problem.size)]
    stations, drops, gradients = [start], [(core**2 - 1) / 2], []
    for step in steps(start, per_decade, "velocity"):
        velocity, potential, gradient = momentum.advance(step, velocities)
        velocities.append(velocity)
        potentials.append(potential)
        stations.append(step.z)
        drops.append((gradient - step.lag(drops)) / step.gain)
        gradients.append(gradient)
        if all(momentum.size_of(w - problem.velocity) < 1e-4 for w in velocities[-2:]):
            break
    velocities.append(problem.velocity)
    potentials.append(potentials[0])

    z, local = np.array(stations[1:]), np.append(np.array(gradients[:-1]) / 2, problem.fRe)
    resolved = z > first_z / 10
    friction = Friction(
        Curve(z[resolved], local[resolved], np.array(drops[1:])[resolved] / 2),
        float(2 * drops[-1] - 4 * problem.fRe * stations[-1]),
        _settling_length(problem, np.array(stations), velocities[:-1]),
    )
    return DevelopingFlow(problem, first_z, start, per_decade, velocities, potentials, friction)


def _settling_length(problem: Discretisation, stations: Array, velocities: list[Array]) -> float:
    """Where the velocity at the place of the final peak comes within 1 % of that peak."""
    from scipy.interpolate import CubicSpline

    peak, place = sampling.peak(problem, problem.velocity)
    shortfall = [1 - problem.field(w)(place).item() / peak for w in velocities]
    return math.exp(CubicSpline(np.log(stations), shortfall).solve(0.01, extrapolate=False).max())
