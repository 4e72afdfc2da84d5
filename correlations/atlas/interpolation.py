"""A polynomial in a family's stretched parameters that passes through every stored value.

The nodes are Chebyshev's, so it does not oscillate between them.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.polynomial.chebyshev import chebvander
from numpy.typing import ArrayLike

from correlations.arguments import Array
from correlations.atlas.families import Family
from correlations.atlas.parameters import Discrete, Parameter


def _basis(parameter: Parameter, values: Any) -> Array:
    """A row of basis functions for each of a flat array of values."""
    if isinstance(parameter, Discrete):
        return np.equal(values[:, None], parameter.nodes).astype(float)
    return chebvander(parameter.to_unit(values), parameter.count - 1).astype(float, copy=False)


def through_nodes(family: Family, values: Array) -> Array:
    """The coefficients for ``values``, which has a row for each member of the family's grid."""
    result = values.reshape(*(len(each.nodes) for each in family.parameters), *values.shape[1:], 1)
    for axis, parameter in enumerate(family.parameters):
        inverse = np.linalg.inv(_basis(parameter, np.array(parameter.nodes)))
        result = np.moveaxis(np.tensordot(inverse, result, (1, axis)), 0, axis)
    return result[..., 0]


def evaluate(family: Family, coefficients: Array, parameters: Mapping[str, ArrayLike]) -> Array:
    """The polynomial at ``parameters``, whose axes come before those of one stored row."""
    arrays = family.checked(parameters)
    if not arrays:
        return coefficients
    try:
        arrays = list(np.broadcast_arrays(*arrays))
    except ValueError:
        names = " and ".join(parameters)
        sizes = " and ".join(str(np.shape(value)) for value in parameters.values())
        raise ValueError(f"{names} must broadcast; got shapes {sizes}") from None
    first, *second = (
        _basis(parameter, array.ravel())
        for parameter, array in zip(family.parameters, arrays, strict=True)
    )
    result = np.tensordot(first, coefficients, 1)
    if second:
        result = np.einsum("ij...,ij->i...", result, second[0])
    return result.reshape(arrays[0].shape + result.shape[1:])
