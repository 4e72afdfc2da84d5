"""The marches to which :mod:`correlations.ducts.anchored` is fitted, and by which it is judged."""

import math

import numpy as np

from correlations.atlas.generate.recipes import Case, Recipe, Row
from correlations.atlas.trial_ducts import KINDS, trial_duct, trial_prandtl_numbers
from correlations.exact import cache
from correlations.exact.answers import USUAL_FIRST_Z_PLUS, first_resolved, nusselt_at_order

Z_STAR = np.array([float(f"{z:.3g}") for z in np.logspace(-5, 1, 19)])
_UNMARCHED = {"kind": "ellipse", "seed": 4}  # 68:1; the march fails at its ends
CASES = [{"kind": kind, "seed": seed} for seed in range(6) for kind in KINDS]
CASES.remove(_UNMARCHED)
_MARCH_ORDER, _GRAETZ_ORDER = 4, 5
# Near an inlet the ratio is 1.5 to 2. Less shows a march that rang, as one in a cusp can.
_LEAST_MEAN_OVER_LOCAL = 1.2


def solve_entrance(case: Case) -> list[Row]:
    """Friction and the four Nusselt curves of one duct, for each of its fluids."""
    shape, rows = trial_duct(**case), []
    for Pr in trial_prandtl_numbers(**case):
        z, order, columns = Z_STAR, _GRAETZ_ORDER, {}
        if Pr < math.inf:
            # These stations let both fluids share one march of the velocity.
            z = z[z >= first_resolved(Pr)]
            order = _MARCH_ORDER
            columns["fRe"] = cache.friction(shape, order, USUAL_FIRST_Z_PLUS, True).fRe.mean(z * Pr)
        for wall in ("T", "H1"):
            for kind in ("local", "mean"):
                Nu = nusselt_at_order(shape, z, wall, Pr, kind == "mean", True, order)
                columns[f"Nu_{wall}_{kind}"] = Nu
        if columns["Nu_H1_mean"][0] < _LEAST_MEAN_OVER_LOCAL * columns["Nu_H1_local"][0]:
            continue
        for index, station in enumerate(z.tolist()):
            values = {name: float(f"{column[index]:.4g}") for name, column in columns.items()}
            rows.append({**case, "Pr": Pr, "z_star": station, **values})
    cache.clear_cache()
    return rows


RECIPES = [
    Recipe(
        "atlas/trial_entrances",
        "Entrance flow in seeded ducts of every kind",
        """Each duct is atlas.trial_ducts.trial_duct(kind, seed); seeds from 4 up are held out
        of the fit. On the hydraulic diameter, with h on the heated perimeter. fRe is the apparent
        Fanning value at z+ = Pr z*. Each curve is one solution, at order 4 for a march and 5 for
        Pr = inf, so it has no error estimate of its own. A march that rang at the inlet is left
        out.""",
        CASES,
        solve_entrance,
    )
]
