"""Checks that turn a caller's argument into an array, or say why it is impossible."""

import math
import operator
from collections.abc import Collection
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from correlations.quantities import plain

Array: TypeAlias = NDArray[np.float64]
Real: TypeAlias = Any
"""What a correlation returns: a float for floats, an array for arrays."""

_Option = TypeVar("_Option")

# One sound number skips NumPy's array machinery, which costs ten times a typical formula. As a
# NumPy scalar it still behaves as a 0-d array does, giving inf where a float would raise.
_SCALARS = frozenset({float, int, np.float64})
_scalar: Any = np.float64
_LARGEST = 1e308
_WORDS, _LISTINGS = frozenset({str, bool}), frozenset({tuple, dict})


def _numbers(name: str, value: ArrayLike) -> Array:
    value = value if type(value) is np.ndarray else plain(name, value)
    try:
        array = np.asarray(value)
        if array.dtype.kind == "O" and value is not None:
            return np.reshape(plain(name, array.tolist()), array.shape).astype(float)
        if array.dtype.kind in "fiu":
            return array.astype(float, copy=False)
    except (TypeError, ValueError, OverflowError):
        pass
    raise ValueError(f"{name} must be a real number or an array of them; got {value!r:.60}")


def between(
    name: str,
    value: Any,
    low: float,
    high: float,
    *,
    include_low: bool = True,
    include_high: bool = True,
) -> Array:
    """``value`` as an array whose elements all lie between ``low`` and ``high``."""
    if type(value) in _SCALARS and low < value < high and abs(value) < _LARGEST:
        return _scalar(value)
    array = _numbers(name, value)
    if array.size == 0:
        return array
    above = operator.ge if include_low else operator.gt
    below = operator.le if include_high else operator.lt
    # NaN survives min() and max() and fails both comparisons, so two passes check everything.
    for extreme in (array.min(), array.max()):
        if not (above(extreme, low) and below(extreme, high)):
            allowed = _describe(low, high, include_low, include_high)
            raise ValueError(f"{name} must be {allowed}; got {extreme:g}")
    return array


def _describe(low: float, high: float, include_low: bool, include_high: bool) -> str:
    if low == -math.inf and high == math.inf:
        return "a finite number"
    lower = f"at least {low:g}" if include_low else f"greater than {low:g}"
    if high == math.inf:
        lower = "positive" if low == 0 and not include_low else lower
        return f"{lower} (inf is allowed)" if include_high else f"{lower} and finite"
    return f"{lower} and {'at most' if include_high else 'less than'} {high:g}"


def positive(name: str, value: Any, *, allow_inf: bool = False) -> Array:
    """``value`` as an array of numbers greater than zero."""
    if type(value) in _SCALARS and (0 < value < _LARGEST or (allow_inf and value == math.inf)):
        return _scalar(value)
    return between(name, value, 0, math.inf, include_low=False, include_high=allow_inf)


def non_negative(name: str, value: ArrayLike, *, allow_inf: bool = False) -> Array:
    """``value`` as an array of numbers that are zero or more."""
    return between(name, value, 0, math.inf, include_high=allow_inf)


def finite(name: str, value: ArrayLike) -> Array:
    """``value`` as an array without NaN or infinity."""
    return between(name, value, -math.inf, math.inf, include_low=False, include_high=False)


def single(name: str, array: Array) -> float:
    """A checked argument that may not be an array, as a float."""
    if array.ndim:
        raise ValueError(f"{name} must be a single number; got an array of shape {array.shape}")
    return float(array)


def positive_number(name: str, value: ArrayLike) -> float:
    """One finite number greater than zero, such as a dimension."""
    return single(name, positive(name, value))


def dimension(name: str, value: ArrayLike, *, allow_inf: bool = False) -> Real:
    """A positive size to be stored: a float, or for a sweep an array that nothing can alter."""
    return stored(positive(name, value, allow_inf=allow_inf))


def stored(array: Any) -> Real:
    """A checked argument as a float, or as a read-only copy."""
    if not np.ndim(array):
        return float(array)
    array = np.array(array)
    array.flags.writeable = False
    return array


def common_shape(**arrays: Any) -> tuple[int, ...]:
    """The shape to which these arguments broadcast."""
    shapes = {name: np.shape(array) for name, array in arrays.items()}
    try:
        return np.broadcast_shapes(*shapes.values())
    except ValueError:
        sizes = ", ".join(f"{name} {shape}" for name, shape in shapes.items() if shape)
        raise ValueError(
            f"arrays must broadcast together; got the shapes {sizes}. For every combination, "
            "give each its own axis, as np.meshgrid does"
        ) from None


def require_all(holds: Any, message: str, *values: Any) -> None:
    """Raise ``ValueError`` unless ``holds``, with the first failing ``values`` in ``message``."""
    if not np.all(holds):
        holds, *arrays = np.broadcast_arrays(holds, *values)
        raise ValueError(message.format(*(array[~holds][0] for array in arrays)))


def whole_number(name: str, value: Any, low: int, high: float = math.inf) -> int:
    """One integer from ``low`` to ``high``."""
    number = single(name, between(name, value, low, high, include_high=high < math.inf))
    if not number.is_integer():
        raise ValueError(f"{name} must be a whole number; got {number:g}")
    return int(number)


def side_ratio(name: str, value: ArrayLike, *, allow_zero: bool = False) -> Array:
    """A ratio of two sides, turned so that it is at most 1: a 4×1 duct is a 1×4 duct."""
    if type(value) in _SCALARS and 0 < value <= 1:  # type: ignore[operator]
        return _scalar(value)
    ratio = non_negative(name, value) if allow_zero else positive(name, value)
    if ratio.size and ratio.max() > 1:
        return np.where(ratio > 1, 1 / np.maximum(ratio, 1), ratio)
    return ratio


def one_of(name: str, value: _Option, options: Collection[_Option]) -> _Option:
    """``value`` itself, if it is among ``options``."""
    if type(value) in _WORDS and type(options) in _LISTINGS and value in options:
        return value
    if np.ndim(value) or value not in list(options):  # type: ignore[arg-type]
        allowed = ", ".join(repr(option) for option in options)
        raise ValueError(f"{name} must be one of {allowed}; got {value!r}")
    return value


def float_or_array(value: Any) -> Real:
    """A Python float for a NumPy scalar or a 0-d array; anything else as it is."""
    if type(value) is np.float64:
        return float(value)
    if isinstance(value, np.floating) or (isinstance(value, np.ndarray) and value.ndim == 0):
        return value.item()
    return value
