"""Two ratings that any release can make. Run at a release, this pickles them for later ones.

PYTHONPATH=RELEASED_CHECKOUT python -P tests/released/ratings.py > tests/released/ratings.pickle
"""

import pickle
import sys

from correlations import design, properties, shapes, surfaces

WATER = properties.Fluid(997, 8.9e-4, 0.607, 4181)
STREAMS = design.Stream(WATER, 0.1, 350), design.Stream(WATER, 0.2, 290)


def rate(**method):
    channel = shapes.Rectangle(1.5e-3, 2.5e-3)
    core = design.Core(
        hot_surface=surfaces.PlainFin(channel, 1, 2e-4, **method),
        cold_surface=surfaces.OffsetStripFin(1.5e-3, 2.5e-3, 3e-3, 2e-4),
        length=0.5,
        width=0.06,
        layers=5,
        plate_thickness=5e-4,
        conductivity=200,
    )
    duct = design.rate_duct(channel, 0.2, 0.002, WATER, 293.15, 333.15, **method)
    return duct, design.rate_core(core, *STREAMS)


def numbers(rating):
    """Every number that a rating held at 96508e6."""
    parts = {"": rating, **{n: getattr(rating, n) for n in ("hot", "cold") if hasattr(rating, n)}}
    return {
        (side, name): value
        for side, part in parts.items()
        for name, value in vars(part).items()
        if isinstance(value, float) and not name.startswith("T_wall")
    }


if __name__ == "__main__":
    sys.stdout.buffer.write(pickle.dumps(rate(), protocol=0))
