"""Each correlation's source, range and accuracy, declared once beside it."""

import functools
import threading
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, ParamSpec, TypeVar

import numpy as np

from correlations.arguments import float_or_array

_P = ParamSpec("_P")
_R = TypeVar("_R")

# A value on the edge of a range may arrive a few roundings outside it.
_ROUNDING = 1e-12
# The commonest result, converted without a further call.
_FLOAT64: type = np.float64
_to_float: Any = float


class RangeWarning(UserWarning):
    """The input is possible, but outside the range that the correlation's source states."""


@dataclass(frozen=True)
class Declaration:
    """What is known about one correlation."""

    name: str
    """The function's qualified name."""
    source: str
    """A key of the book's bibliography: the work that the equation was taken from."""
    equation: str
    """Its number there, and whose it first was if the source only reports it."""
    ranges: Mapping[str, tuple[float, float]]
    """The closed interval in which the source vouches for each quantity."""
    accuracy: str
    """The accuracy that the source states, or that this book measured."""


DECLARATIONS: dict[str, Declaration] = {}
"""Every correlation imported so far, by module and qualified name."""


class _Calls:
    """What the calls under way in one thread have to complain of."""

    __slots__ = ("complaints", "running")

    def __init__(self) -> None:
        self.running: Declaration | None = None
        self.complaints: dict[str, str] = {}


class _Thread(threading.local):
    # A correlation never awaits, so this serves as a ContextVar would, in a fifth of the time.
    def __init__(self) -> None:
        self.calls = _Calls()


_thread = _Thread()


def _gathering(function: Callable[_P, _R], declaration: Declaration) -> Callable[_P, _R]:
    """``function``, giving one warning for all that it calls, if nothing is gathering already."""

    @functools.wraps(function)
    def gathering(*args: _P.args, **kwargs: _P.kwargs) -> _R:
        calls = _thread.calls
        outer, calls.running = calls.running, declaration
        try:
            result: Any = function(*args, **kwargs)
        except BaseException:
            if outer is None:
                calls.complaints = {}
            raise
        finally:
            calls.running = outer
        if outer is None and calls.complaints:
            complaints, calls.complaints = calls.complaints, {}
            warnings.warn("; ".join(complaints.values()), RangeWarning, stacklevel=2)
        return _to_float(result) if type(result) is _FLOAT64 else float_or_array(result)

    return gathering


def _undeclared(name: str) -> Declaration:
    return Declaration(name, source="", equation="", ranges={}, accuracy="")


def warns_once(function: Callable[_P, _R]) -> Callable[_P, _R]:
    """Merge the range warnings of everything that ``function`` calls into one."""
    return _gathering(function, _undeclared(function.__qualname__))


def quietly(search: Callable[[], _R]) -> _R:
    """Run a search whose trial points may leave a range that its answer lies within."""
    calls = _thread.calls
    outer, complaints = calls.running, calls.complaints
    calls.running, calls.complaints = outer or _undeclared("a search"), {}
    try:
        return search()
    finally:
        calls.running, calls.complaints = outer, complaints


def correlation(
    *, source: str, equation: str, ranges: Mapping[str, tuple[float, float]], accuracy: str
) -> Callable[[Callable[_P, _R]], Callable[_P, _R]]:
    """Declare a function or method as a correlation.

    It then returns a float for floats, and warns once a call about whatever its body
    passes to :func:`check_ranges`.
    """

    def declare(function: Callable[_P, _R]) -> Callable[_P, _R]:
        declaration = Declaration(function.__qualname__, source, equation, ranges, accuracy)
        DECLARATIONS[f"{function.__module__}.{function.__qualname__}"] = declaration
        declared = _gathering(function, declaration)
        declared.__dict__["declaration"] = declaration
        return declared

    return declare


def declaration_of(function: Any) -> Declaration:
    """The declaration of a correlation."""
    try:
        return function.__dict__["declaration"]
    except (AttributeError, KeyError):
        raise ValueError(f"function must be a declared correlation; got {function!r}") from None


def _running() -> Declaration:
    if (declaration := _thread.calls.running) is None:
        raise LookupError("a range can be checked only inside a correlation")
    return declaration


def check_ranges(**quantities: Any) -> None:
    """Compare quantities with the ranges declared for the correlation that is running."""
    ranges = (_thread.calls.running or _running()).ranges
    for quantity, value in quantities.items():
        low, high = ranges[quantity]
        if isinstance(value, float) and low <= value <= high:
            continue
        array = np.asarray(value)
        if array.size == 0:
            continue
        if (least := array.min()) < low - _ROUNDING * abs(low):
            outlier = least
        elif (most := array.max()) > high + _ROUNDING * abs(high):
            outlier = most
        else:
            continue
        out_of_range(
            f"{quantity} = {outlier:.4g} is outside its range, {low:.4g} to {high:.4g}",
            topic=quantity,
        )


def out_of_range(reason: str, *, topic: str = "") -> None:
    """Add to the running correlation's warning a reason that no interval expresses."""
    name = _running().name
    # An iteration repeats a complaint with new numbers; the last is the converged one.
    _thread.calls.complaints[f"{name} {topic or reason}"] = f"{name}: {reason}"


def complaints_of(check: Callable[[], _R]) -> tuple[_R, dict[str, str]]:
    """What ``check`` returns, and its complaints held back, to be kept for :func:`repeat`."""
    return quietly(lambda: (check(), _thread.calls.complaints))


def repeat(complaints: dict[str, str]) -> None:
    """Add to the running correlation's warning what :func:`complaints_of` held back."""
    _thread.calls.complaints.update(complaints)
