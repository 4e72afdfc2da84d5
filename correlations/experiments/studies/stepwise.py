"""The step-by-step uncertainty analysis of Muzychka (1999), Appendix D.

It is here to be compared with. Each step takes the results of earlier steps as independent,
which they are not; for a rig's own runs use :mod:`correlations.experiments.uncertainty`.
All uncertainties are in per cent.
"""

import math

from correlations import tables
from correlations.arguments import non_negative, one_of, single

LEVELS = ("oil_85", "oil_115")

_COOLANT_FILM = 5.0  # the text above Table D.5
_PRESSURE_DROP = 2.0  # inferred from the printed 3.20 % in f; Eq. D.13 would give 1.41
_HALF_UNIT = 0.005


def appendix_d(
    oil_change: float, coolant_change: float, lmtd: float, pressure_drop: float = _PRESSURE_DROP
) -> dict[str, float]:
    """Eqs. D.3 and D.5 to D.12 with Tables D.1 and D.2, and exact dimensions.

    The arguments are the uncertainties that the thesis does not print: those of each stream's
    temperature change, of the log-mean difference and of the pressure drop. As in Table D.3,
    the mean heat rate lacks its factor 1/2.

    >>> round(appendix_d(2.0, 8.4, 8.1)["Pr"], 2)
    0.87
    """
    given = {
        "oil_change": oil_change,
        "coolant_change": coolant_change,
        "lmtd": lmtd,
        "pressure_drop": pressure_drop,
    }
    for name, value in given.items():
        single(name, non_negative(name, value))
    flow = _column("d_1", "uncertainty")["flow"]
    fluid = _column("d_2", "uncertainty")
    rho, mu, c_p, k = (fluid[p] for p in ("density", "viscosity", "heat_capacity", "conductivity"))

    mass_flow = math.hypot(rho, flow)
    velocity = math.hypot(mass_flow, rho)  # inferred: from the mass flow, divided by the density
    found = {
        "Q_oil": math.hypot(mass_flow, c_p, oil_change),
        "Q_coolant": math.hypot(mass_flow, c_p, coolant_change),
        "Re": math.hypot(mass_flow, mu),
        "Pr": math.hypot(mu, c_p, k),
        "f": math.hypot(pressure_drop, rho, 2 * velocity),
    }
    found["Q_mean"] = math.hypot(found["Q_oil"], found["Q_coolant"])
    for side in ("oil", "coolant", "mean"):
        found[f"UA_{side}"] = math.hypot(found[f"Q_{side}"], lmtd)
    found["Nu"] = math.hypot(found["UA_mean"], _COOLANT_FILM, k)
    found["j"] = math.hypot(found["Nu"], found["Re"], found["Pr"] / 3)
    return found


def printed(level: str) -> dict[str, float]:
    """Tables D.3, D.4 and 5.4 (which is D.5, with Pr) for "oil_85" or "oil_115"."""
    one_of("level", level, LEVELS)
    return _column("d_3", level) | _column("d_4", level) | _column("5_4", level)


def inferred_inputs(level: str) -> dict[str, float]:
    """The arguments of :func:`appendix_d`, inferred from the printed Q_oil, Q_coolant and UA_oil.

    Those three cells are then matched by construction; the rest are a test.
    """
    return _invert(printed(level))


def rounding_allowance(level: str) -> dict[str, float]:
    """How far rounding to two decimals can part each printed cell from its reproduction.

    It is the cell's own half unit, plus the effect of half a unit in each cell behind the inferred
    inputs. Re and Pr need none of those.
    """
    cells = printed(level)
    centre = appendix_d(**_invert(cells))
    moved = [
        appendix_d(**_invert(cells | {name: cells[name] + _HALF_UNIT}))
        for name in ("Q_oil", "Q_coolant", "UA_oil")
    ]
    return {
        name: _HALF_UNIT + sum(abs(each[name] - centre[name]) for each in moved) for name in cells
    }


def _invert(cells: dict[str, float]) -> dict[str, float]:
    capacity_rate = appendix_d(0, 0, 0)["Q_oil"]
    return {
        "oil_change": math.sqrt(cells["Q_oil"] ** 2 - capacity_rate**2),
        "coolant_change": math.sqrt(cells["Q_coolant"] ** 2 - capacity_rate**2),
        "lmtd": math.sqrt(cells["UA_oil"] ** 2 - cells["Q_oil"] ** 2),
    }


def _column(number: str, column: str) -> dict[str, float]:
    table = tables.load(f"muzychka_{number}")
    return {row[table.columns[0]]: row[column] for row in table.rows()}
