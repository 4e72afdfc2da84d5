"""The tables that :mod:`correlations.atlas.marches` reads."""

import math

import numpy as np

from correlations import exact
from correlations.atlas.generate.recipes import Case, Recipe, Row
from correlations.atlas.marches import FRICTION_DUCTS, HEATED_DUCTS

_Z_PLUS = [*np.logspace(-4, 1, 51).tolist(), math.inf]
_Z_STAR = np.logspace(-4, 0, 21)
_AIR = 0.72
_DAVIDSON_INVERSE_Z_STAR = np.array([10, 20, 30, 40, 50, *range(60, 221, 20), 2115, 6667])


def solve_friction(case: Case) -> list[Row]:
    """The apparent fRe along one duct; its last row holds what describes the whole entrance."""
    shape = FRICTION_DUCTS[case["geometry"]]
    fRe = exact.estimate_fRe(shape, _Z_PLUS)
    rows: list[Row] = [
        {"geometry": case["geometry"], "z_plus": z, "fRe": value, "fRe_error": error}
        for z, value, error in np.column_stack([_Z_PLUS, fRe.value, fRe.relative_error]).tolist()
    ]
    rows[-1]["K_inf"] = exact.incremental_pressure_drop(shape)
    rows[-1]["entrance_length"] = exact.hydrodynamic_entrance_length(shape, definition="velocity")
    return rows


def _stations(Pr: float) -> list[float]:
    z = np.union1d(_Z_STAR, 1 / _DAVIDSON_INVERSE_Z_STAR) if Pr == _AIR else _Z_STAR
    # Beginning at z+ = 1e-4 lets every fluid share one march of the velocity.
    return sorted({float(f"{each:.7g}") for each in z if each * Pr > 0.9999e-4})


def solve_heat_transfer(case: Case) -> list[Row]:
    """Local and mean Nu along one duct, for each of the case's walls and Prandtl numbers."""
    shape, rows = HEATED_DUCTS[case["geometry"]], []
    for wall, Pr in case["runs"]:
        z = _stations(Pr)
        columns = {"z_star": np.array(z)}
        for name in ("local", "mean"):
            Nu = exact.estimate_nusselt(
                shape, z, wall=wall, Pr=Pr, mean=name == "mean", cross_flow=case["cross_flow"]
            )
            columns[f"Nu_{name}"] = np.asarray(Nu.value)
            columns[f"Nu_{name}_error"] = np.asarray(Nu.relative_error)
        run = {"geometry": case["geometry"], "cross_flow": int(case["cross_flow"])}
        rows += [
            {**run, "wall": wall, "Pr": Pr, **dict(zip(columns, values, strict=True))}
            for values in np.column_stack(list(columns.values())).tolist()
        ]
    return rows


def _runs(walls: str, *prandtl_numbers: float) -> list[tuple[str, float]]:
    return [(wall, Pr) for wall in walls.split() for Pr in prandtl_numbers]


def _heated_cases() -> list[Case]:
    air = _runs("T H1", _AIR)
    wibulswas = [name for name in HEATED_DUCTS if name not in ("tube", "plates")]
    runs = {
        "tube": _runs("T H1", 0.7, 2, 5) + _runs("T", 1e5),
        "plates": _runs("T H1", 0.1, 0.7, _AIR, 2, 5, 10, 100, 1e3, 1e5),
        **dict.fromkeys(wibulswas, air),
        "square": air + _runs("H1", 0.1, 1, 10),
    }
    return [
        *({"geometry": name, "cross_flow": True, "runs": each} for name, each in runs.items()),
        *({"geometry": name, "cross_flow": False, "runs": air} for name in wibulswas),
    ]


RECIPES = [
    Recipe(
        name="atlas/combined_entrance",
        title="Nusselt numbers of simultaneously developing flow",
        notes="""On the hydraulic diameter, from a uniform inlet, for the ducts of Muzychka (1999),
            Tables 4.11 to 4.15. Errors are relative changes in the last refinement, and leave out
            that of the closure. Rows with cross_flow = 0 omit the transverse velocities, as
            Wibulswas did: they do not conserve energy and are not for design. The isothermal Nu
            comes from the bulk temperature.""",
        cases=_heated_cases(),
        solve=solve_heat_transfer,
    ),
    Recipe(
        name="atlas/hydrodynamic_entrance",
        title="Apparent friction of hydrodynamically developing flow",
        notes="""Fanning, on the hydraulic diameter, from a uniform inlet, for the ducts of
            Muzychka (1999), Table 4.7. Errors are relative changes in the last refinement, and
            leave out that of the closure. The row at z_plus = inf also gives K_inf (converged to
            0.5 %) and the z+ at which the peak velocity is within 1 % of its final value (2 %).
            The trapezoid's b/a is taken as its height over its short side.""",
        cases=[{"geometry": name} for name in FRICTION_DUCTS],
        solve=solve_friction,
    ),
]
