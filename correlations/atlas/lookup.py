"""Fully developed values anywhere in a family's range, from the stored grid."""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from correlations.arguments import Array, Real, float_or_array, one_of
from correlations.atlas.families import FAMILIES, family_named
from correlations.atlas.interpolation import evaluate, through_nodes
from correlations.atlas.matching import family_of
from correlations.atlas.stored import developed_members
from correlations.shapes import Shape


@cache
def _coefficients(family: str, quantity: str) -> Array:
    logarithms = np.log([member.values[quantity] for member in developed_members(family)])
    return through_nodes(FAMILIES[family], logarithms)


def _interpolate(name: str, quantity: str, values: dict[str, ArrayLike]) -> Real:
    logarithm = evaluate(family_named(name), _coefficients(name, quantity), values)
    return float_or_array(np.exp(logarithm))


def _look_up(family: str | Shape, quantity: str, values: dict[str, ArrayLike]) -> Real:
    if not isinstance(family, Shape):
        return _interpolate(family, quantity, values)
    if values:
        raise ValueError(
            f"A shape takes no further parameter; got {', '.join(values)}. The look-up is for "
            "fully developed flow: for an entrance, use ducts or exact"
        )
    if family.adiabatic and quantity.startswith("Nu"):
        raise ValueError(
            f"The atlas heats every wall, and {family!r} has adiabatic ones; use exact.nusselt"
        )
    name, parameters = family_of(family)
    try:
        return _interpolate(name, quantity, parameters)
    except ValueError as error:
        raise ValueError(f"{family!r} is outside the atlas: {error}. Solve it with exact") from None


def _over_hydraulic(family: str | Shape, scale: str) -> float:
    """The caller's length scale over D_h."""
    if isinstance(family, Shape):
        return family.length_ratio(scale)
    one_of("scale, for a family given by name,", scale, ["hydraulic"])
    return 1.0


def fRe(family: str | Shape, *, scale: str = "hydraulic", **parameters: ArrayLike) -> Real:
    """Fully developed Fanning fRe, to 0.1 %, of a shape or of many members of one family.

    Give a shape from ``shapes``, with the length ``scale`` of your choice. For a sweep, give a
    family's name and its parameters, which broadcast; the result is then on D_h. Outside a
    parameter's range, which ``FAMILIES[family].parameters`` gives, it raises ValueError.

    >>> from correlations import shapes
    >>> round(fRe(shapes.Rectangle(0.004, 0.001)), 2)
    18.23
    >>> fRe("rectangle", aspect_ratio=[0.25, 1, 4]).round(2)
    array([18.23, 14.23, 18.23])
    """
    return _look_up(family, "fRe", parameters) * _over_hydraulic(family, scale)


def nusselt(
    family: str | Shape, *, wall: str = "T", scale: str = "hydraulic", **parameters: ArrayLike
) -> Real:
    """Fully developed Nu with all walls heated, to 0.1 %; see :func:`fRe`.

    ``wall`` is "T" (one temperature), "H1" (heat input uniform along the duct, temperature
    uniform round it) or "H2" (flux uniform both ways).

    >>> from correlations import shapes
    >>> round(nusselt(shapes.Ellipse(0.004, 0.002), wall="H1"), 2)
    4.56
    """
    quantity = f"Nu_{one_of('wall', wall, ('T', 'H1', 'H2'))}"
    return _look_up(family, quantity, parameters) * _over_hydraulic(family, scale)


def peak_velocity(family: str | Shape, **parameters: ArrayLike) -> Real:
    """Fully developed w_max over the mean velocity, to 0.1 %; see :func:`fRe`.

    >>> from correlations import shapes
    >>> round(peak_velocity(shapes.EquilateralTriangle(0.001)), 3)
    2.222
    """
    return _look_up(family, "peak_velocity", parameters)
