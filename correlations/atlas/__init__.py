"""Stored finite-element results for the standard cross-sections. Needs NumPy and SciPy alone.

Everything is on the hydraulic diameter, with all walls heated; angles are in radians.
:func:`fRe`, :func:`nusselt` and :func:`peak_velocity` interpolate the fully developed values, and
:func:`members` gives the stored entrance curves. ``generate`` remakes the tables.
"""

from typing import TYPE_CHECKING

from correlations.atlas.families import FAMILIES, Family, shape
from correlations.atlas.lookup import fRe, nusselt, peak_velocity
from correlations.atlas.stored import Member, StoredCurve, developed_members, members
from correlations.moved import keep_old_paths

__all__ = [
    "FAMILIES",
    "Family",
    "Member",
    "StoredCurve",
    "developed_members",
    "fRe",
    "members",
    "nusselt",
    "peak_velocity",
    "shape",
]

if not TYPE_CHECKING:  # to a type checker, a __getattr__ would excuse every misspelt name
    __getattr__ = keep_old_paths(
        __name__,
        {
            "entrance_recipes": "marches generate.entrance_recipes",
            "family_recipes": "generate.family_recipes",
            "random_recipes": "generate.random_recipes",
            "recipes": "generate.recipes",
            "rectangle_recipes": "generate.rectangle_recipes",
        },
    )
