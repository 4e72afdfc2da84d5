"""The table to which :mod:`correlations.ducts.rectangle_entrance` is fitted, and tested."""

import numpy as np

from correlations import exact, shapes
from correlations.atlas.generate.recipes import Case, Recipe, Row

_ASPECT_RATIOS = {
    "fit": (0.0, 0.05, 0.125, 0.25, 0.5, 0.75, 1.0),
    "test": (0.02, 0.1, 0.2, 0.35, 0.6, 0.9),
}


def apparent_friction(case: Case) -> list[Row]:
    """Six stations a decade along one rectangle; an aspect ratio of 0 is parallel plates."""
    ratio = case["aspect_ratio"]
    shape = shapes.Rectangle(1, ratio) if ratio else shapes.ParallelPlates(1)
    z_plus = np.logspace(-4, 1, 31)
    solved = exact.estimate_fRe(shape, z_plus)
    return [
        {**case, "z_plus": z, "fRe": value, "error": error}
        for z, value, error in zip(z_plus, solved.value, solved.relative_error, strict=True)
    ]


RECIPES = [
    Recipe(
        name="rectangle_entrance",
        title="Apparent friction in the entrance of rectangular ducts",
        notes="""Fanning fRe and z_plus are on the hydraulic diameter, from a uniform inlet. An
            aspect_ratio of 0 is parallel plates. error is the estimated relative error. use says
            whether ducts.rectangle_entrance is fitted to the row, or only tested against it.""",
        cases=[
            {"aspect_ratio": ratio, "use": use}
            for use, ratios in _ASPECT_RATIOS.items()
            for ratio in ratios
        ],
        solve=apparent_friction,
    )
]
