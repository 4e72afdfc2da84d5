"""``ducts.any_regime`` against Kays and London's plain fins, Cornish's duct and McKeon's pipe."""

import csv
from dataclasses import dataclass

import numpy as np

from correlations import shapes
from correlations.arguments import Array
from correlations.declarations import quietly
from correlations.ducts import anchored, any_regime
from correlations.experiments import kays_london
from validation.strip_fins import AIR_PRANDTL, MEASUREMENTS

REGIMES = ("laminar", "transitional", "turbulent")


@dataclass(frozen=True)
class Comparison:
    """Measured and predicted values of one factor. What was not measured is NaN."""

    name: str
    Re: Array
    measured: Array
    predicted: Array

    def differences(self, regime: str) -> Array:
        """100 (measured − model)/measured at the points of one regime."""
        chosen = (any_regime.regime(self.Re) == regime) & ~np.isnan(self.measured)
        return 100 * (1 - self.predicted[chosen] / self.measured[chosen])


def _read(name: str) -> list[dict[str, str]]:
    with (MEASUREMENTS / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def _column(rows: list[dict[str, str]], name: str) -> Array:
    return np.array([float(row[name] or "nan") for row in rows])


def plain_fins(factor: str) -> list[Comparison]:
    """Every plain fin's "f" (as wall friction) or "j", in the model's range or not."""

    def compare(surface: kays_london.MeasuredPlainFin) -> Comparison:
        fin, Re = surface.fin, surface.Re
        predicted = quietly(lambda: fin.f_wall(Re) if factor == "f" else fin.j(Re, AIR_PRANDTL))
        return Comparison(surface.name, Re, getattr(surface, factor), predicted)

    return [compare(surface) for surface in kays_london.plain_fins()]


def cornish() -> Comparison:
    """Fully developed friction of water in a duct of 1.178 by 0.404 cm, less flagged rows."""
    rows = [row for row in _read("cornish_1928_rect_duct_friction.csv") if not row["flag"]]
    Re = 4 * _column(rows, "Re_on_hydraulic_radius")
    predicted = any_regime.friction(shapes.Rectangle(0.01178, 0.00404), Re, laminar=anchored.fRe)
    return Comparison("Cornish's duct", Re, 2 * _column(rows, "tau_over_rhoU2"), predicted)


def mckeon() -> Comparison:
    """Fully developed friction in smooth pipes."""
    rows = _read("mckeon_2004_smooth_pipe.csv")
    Re = _column(rows, "Re")
    predicted = any_regime.friction(shapes.Circle(1.0), Re, laminar=anchored.fRe)
    return Comparison("McKeon's pipe", Re, _column(rows, "f_darcy") / 4, predicted)


def pooled(comparisons: list[Comparison], regime: str) -> Array:
    """The differences of several comparisons in one regime."""
    return np.concatenate([each.differences(regime) for each in comparisons])


def rms(differences: Array) -> float:
    """The root mean square."""
    return float(np.sqrt(np.mean(differences**2)))


def _cells(differences: Array) -> list[str]:
    if not differences.size:
        return ["0", "–", "–"]
    mean = f"{differences.mean():+.1f}".replace("-", "−")
    return [str(differences.size), f"{rms(differences):.1f}", mean]


def _table(title: str, comparisons: list[Comparison], *, total: bool) -> str:
    groups = {each.name: [each] for each in comparisons}
    if total:
        groups["**All**"] = comparisons
    rows = [
        [title, *(cell for name in REGIMES for cell in (f"Points, {name}", "RMS %", "Mean %"))],
        ["---", *["--:"] * (3 * len(REGIMES))],
        *(
            [label, *(cell for name in REGIMES for cell in _cells(pooled(group, name)))]
            for label, group in groups.items()
        ),
    ]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in rows)


def report() -> str:
    """Markdown tables by regime: long ducts, then the plain fins' f and j."""
    fins = [_table(f"Plain fin, {factor}", plain_fins(factor), total=True) for factor in "fj"]
    return "\n\n".join([_table("Long duct, f", [cornish(), mckeon()], total=False), *fins])
