"""The two flows between which a developing one lies: the uniform and the fully developed.

Neither profile changes along the duct, so both are linear problems, and need no march.
"""

from typing import NamedTuple

from correlations.exact import sampling
from correlations.exact.discrete import Discretisation
from correlations.exact.graetz import Response, responses
from correlations.shapes import Shape

FIRST_Z_STAR = 2e-5
"""The responses are good from here on."""

_NEAREST = FIRST_Z_STAR / 5
_MANY_WALLS = 60  # their elements are small already


class Limits(NamedTuple):
    """What the two flows do in one section, on D_h."""

    K_d: float
    """The mean of w² in fully developed flow, over the square of the mean."""
    settling: float
    """The z+ over which a uniform profile relaxes, if the flow is carried at its mean velocity."""
    shear_root: float
    """The mean of (τ_w/τ̄_w)^(1/3) round the whole perimeter."""
    heated_shear_root: float
    """That over the heated wall, to which Lévêque's layer answers."""
    developed: list[Response]
    """The thermal entrance for "T" and "H1"."""
    slug: list[Response]


def limits(shape: Shape) -> Limits:
    """Solve both flows on one mesh, to about 0.3 %."""
    order = 3 if len(shape.walls) > _MANY_WALLS else 4
    problem = Discretisation(shape, order, 0.8 * order * FIRST_Z_STAR**0.5)
    slug = responses(problem.with_uniform_velocity(), ("T", "H1"), _NEAREST)
    load, area = problem.bulk_load, problem.area
    K_d = float(load @ problem.velocity) / area
    response = float(load @ problem.inverse(problem.stiffness, problem.off(".*"))(load)) / area
    roots = [sampling.mean_slope_root(problem, walls) for walls in (".*", "heated")]
    whole, heated = (root / (problem.fRe / 2) ** (1 / 3) for root in roots)
    settling = (response - K_d**2 / (2 * problem.fRe)) / (K_d - 1)
    return Limits(K_d, settling, whole, heated, responses(problem, ("T", "H1"), _NEAREST), slug)
