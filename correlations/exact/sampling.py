"""Values of finite-element functions at points spread over the elements and along the walls."""

from typing import Any

import numpy as np

from correlations.arguments import Array
from correlations.exact.discrete import Discretisation
from correlations.exact.elements import coarse_mesh_of, ngsolve
from correlations.shapes import ParallelPlates


def lattice(divisions: int) -> tuple[Array, Any]:
    """Evenly spaced points on the reference triangle, and the small triangles between them."""
    nodes = [(i, j) for i in range(divisions + 1) for j in range(divisions + 1 - i)]
    number = {node: index for index, node in enumerate(nodes)}
    cells = [
        [number[node] for node in cell]
        for i, j in nodes
        for cell in (((i, j), (i + 1, j), (i, j + 1)), ((i + 1, j), (i + 1, j + 1), (i, j + 1)))
        if all(node in number for node in cell)
    ]
    return np.array(nodes) / divisions, np.array(cells)


def _places(problem: Discretisation, nodes: Array, *, wall: bool = False) -> Any:
    ngs = ngsolve()
    rule = ngs.IntegrationRule([tuple(node) for node in nodes.tolist()], [0.0] * len(nodes))
    return problem.mesh.MapToAllElements(rule, ngs.BND if wall else ngs.VOL)


def in_elements(
    problem: Discretisation, function: Any, nodes: Array, *, wall: bool = False
) -> Array:
    """A function at reference ``nodes`` of every element, as (elements, nodes, components)."""
    values = function(_places(problem, nodes, wall=wall))
    return values.reshape(-1, len(nodes), values.shape[-1])


def in_metres(problem: Discretisation, x: Array, y: Array) -> tuple[Array, Array]:
    """The solver's coordinates moved back to the shape's own."""
    shape = problem.shape
    origin = 0j if isinstance(shape, ParallelPlates) else coarse_mesh_of(shape).section.origin
    return origin.real + x * shape.hydraulic_diameter, origin.imag + y * shape.hydraulic_diameter


def wall_slope(problem: Discretisation) -> Any:
    """∂w/∂n on the wall, as an NGSolve function."""
    ngs = ngsolve()
    if problem.mesh.dim == 1:  # two plates share the pressure force equally
        return ngs.CF(problem.fRe / 2)
    return ngs.Norm(ngs.BoundaryFromVolumeCF(ngs.grad(problem.field(problem.velocity))))


def mean_slope_root(problem: Discretisation, walls: str) -> float:
    """The mean of (∂w/∂n)^(1/3) over the walls whose name matches."""
    measure = ngsolve().ds(walls, bonus_intorder=4 * problem.order)
    weights = problem.load(wall_slope(problem) ** (1 / 3) * problem.test * measure)
    return float((weights @ problem.unity) / (problem.load(problem.test * measure) @ problem.unity))


def along_walls(problem: Discretisation, nodes: Array) -> tuple[Array, Array, Array]:
    """x, y and the shear over its mean, at ``nodes`` (0 to 1) of every wall edge."""
    ngs = ngsolve()
    function = ngs.CF((ngs.x, ngs.y, wall_slope(problem) * 2 / problem.fRe))
    x, y, shear = np.moveaxis(in_elements(problem, function, nodes[:, None], wall=True), -1, 0)
    return x, y, shear


def peak(problem: Discretisation, coefficients: Array) -> tuple[float, Any]:
    """A function's greatest value and its place, by zooming in on the likeliest elements."""
    function, dimension = problem.field(coefficients), problem.mesh.dim
    divisions = 6
    nodes = lattice(divisions)[0] if dimension == 2 else np.linspace(0, 1, divisions + 1)[:, None]
    places = _places(problem, nodes)
    values = function(places).reshape(-1, len(nodes))
    candidates = np.argsort(-values.max(axis=1))[:64]
    best = places.reshape(values.shape)[candidates, values[candidates].argmax(axis=1)]
    offsets = np.mgrid[-2:3, -2:3].reshape(2, -1) / 2 * np.array([[1], [dimension - 1]])
    for radius in 0.6 ** np.arange(24) * 2 / divisions:
        trials = np.repeat(best[:, None], offsets.shape[1], axis=1)
        u, v = (
            np.maximum(trials[name] + radius * step, 0)
            for name, step in zip("xy", offsets, strict=True)
        )
        trials["x"], trials["y"] = u / np.maximum(u + v, 1), v / np.maximum(u + v, 1)
        values = function(trials.ravel()).reshape(trials.shape)
        best = trials[np.arange(len(best)), values.argmax(axis=1)]
    return float(values.max()), best[[values.max(axis=1).argmax()]]
