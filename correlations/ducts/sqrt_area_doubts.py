"""Where the √A models are far off, found by setting them beside something better."""

from correlations import shapes
from correlations.declarations import out_of_range, quietly
from correlations.ducts import thin_gap
from correlations.ducts.wall_distance import moments
from correlations.shapes import Shape

_FAR_OFF = 0.15  # the widest error that the thesis claims
_JUTTING = 0.02  # a corner share, below which an outline is as good as convex
_UNEVEN_RING = 0.7  # the widest gap over D_h; it is 0.5 where the gap is even
_ALWAYS_SOUND = (shapes.Rectangle, shapes.Circle, shapes.ParallelPlates)
_ADVICE = "use ducts.anchored, which takes the same call"


def _better(shape: Shape, wall: str | None) -> float | None:
    from correlations import atlas

    for source in (atlas, thin_gap):
        try:
            return source.fRe(shape) if wall is None else source.nusselt(shape, wall=wall)
        except ValueError:  # outside the atlas, or with a hole
            continue
    return None


def doubt(shape: Shape, developed: float, wall: str | None = None) -> None:
    """Complain if the model's fully developed fRe, or Nu for a ``wall``, on D_h is far off."""
    if isinstance(shape, _ALWAYS_SOUND) or (wall and shape.adiabatic):
        return
    name, holes = "fRe" if wall is None else "Nu", len(shape.boundary) - 1
    if better := quietly(lambda: _better(shape, wall)):
        if abs(error := developed / better - 1) > _FAR_OFF:
            out_of_range(
                f"for this section the √A model's fully developed {name} is about {abs(error):.0%} "
                f"too {'high' if error > 0 else 'low'}; {_ADVICE}"
            )
        elif wall and isinstance(shape, shapes.Polygon) and moments(shape).corner_share > _JUTTING:
            # Here the thin-gap formula is too rough to clear it.
            out_of_range(f"with ribs or folds the √A model's Nu is seldom within 12 %; {_ADVICE}")
    elif holes > 1 or shape.inscribed_diameter > _UNEVEN_RING * shape.hydraulic_diameter:
        what = f"{holes} holes" if holes > 1 else "a ring of uneven width"
        out_of_range(
            f"the √A model takes {what} for one even ring, and {name} can be several times off; "
            f"{_ADVICE}"
        )
