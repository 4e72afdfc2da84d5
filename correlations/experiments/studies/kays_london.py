"""Kays and London's plain plate-fin surfaces, each with the ``PlainFin`` that stands for it."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from correlations import shapes, tables
from correlations.arguments import Array
from correlations.surfaces import PlainFin

__all__ = ["MeasuredPlainFin", "plain_fins"]

_INCH = 0.0254


@dataclass(frozen=True, eq=False)
class MeasuredPlainFin:
    """One surface and its points in air. What was not measured is NaN."""

    name: str
    fin: PlainFin
    tiers: int
    """How many layers of passages lie between two plates."""
    stated_diameter: float
    """The tabulated D_h in metres, on which ``Re`` is based."""
    Re: Array
    f: Array
    """Comparable with ``fin.f_wall``."""
    j: Array


def _passage(row: dict[str, Any], tiers: int) -> shapes.Shape:
    thickness = row["thickness_in"] * _INCH
    width = _INCH / row["fins_per_in"] - thickness
    height = (row["plate_spacing_in"] * _INCH - (tiers - 1) * thickness) / tiers - thickness
    if row["surface"].endswith("T"):
        return shapes.IsoscelesTriangle(2 * width, height)
    return shapes.Rectangle(width, height)


def plain_fins() -> list[MeasuredPlainFin]:
    """The 18 surfaces. Their passages are **inferred** from the tabulated sizes, not from f or j.

    A name that ends in T is taken for isosceles triangles, and any other for rectangles. There are
    two tiers, parted by a sheet, where that comes nearer to the stated D_h than one does. The
    length is the one that gives the tabulated L/D_h.

    >>> [each.name for each in plain_fins() if each.tiers == 2]
    ['16.96T', '25.79T']
    """
    points, found = tables.load("kays_london_plain_fins"), []
    for row in tables.load("kays_london_plain_geometry").rows():
        stated = 12 * _INCH * row["hydraulic_diameter_ft"]
        passages = [_passage(row, tiers) for tiers in (1, 2)]
        shape = min(passages, key=lambda each: abs(each.hydraulic_diameter - stated))
        ratio = row["length_ratio"]
        ratio = row["length_in"] * _INCH / stated if np.isnan(ratio) else ratio
        fin = PlainFin(shape, ratio * shape.hydraulic_diameter, row["thickness_in"] * _INCH)
        own = (points[name][points["surface"] == row["surface"]] for name in ("Re", "f", "j"))
        found.append(MeasuredPlainFin(row["surface"], fin, passages.index(shape) + 1, stated, *own))
    return found
