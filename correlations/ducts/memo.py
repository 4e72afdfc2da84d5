"""What a model has worked out about a shape, kept with the shape."""

from collections.abc import Callable
from typing import Any

from correlations.declarations import complaints_of, repeat
from correlations.shapes import Shape


def kept(shape: Shape, work_out: Callable[..., Any], *options: Any) -> Any:
    """``work_out(shape, *options)`` and its complaints, kept so that a second call is quick."""
    try:
        value, complaints = shape._memo[work_out, options]
    except KeyError:
        value, complaints = complaints_of(lambda: work_out(shape, *options))
        shape._memo[work_out, options] = value, complaints
    except (AttributeError, TypeError):  # not a shape, or not an option: let the checks say which
        return work_out(shape, *options)
    if complaints:
        repeat(complaints)
    return value
