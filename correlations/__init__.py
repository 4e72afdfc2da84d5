"""Friction and heat transfer in non-circular ducts and compact heat exchangers.

SI units, kelvin and radians throughout. ``f`` is the Fanning friction factor.
"""

import importlib
from types import ModuleType
from typing import TYPE_CHECKING

from correlations.declarations import RangeWarning

if TYPE_CHECKING:
    from correlations import (
        atlas,
        design,
        ducts,
        exact,
        experiments,
        properties,
        shapes,
        surfaces,
        tables,
    )

__version__ = "0.2.0"

__all__ = [
    "RangeWarning",
    "atlas",
    "design",
    "ducts",
    "exact",
    "experiments",
    "properties",
    "shapes",
    "surfaces",
    "tables",
]


def __getattr__(name: str) -> ModuleType:
    # Subpackages load on first use, so a program pays only for what it calls.
    if name in __all__:
        return importlib.import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
