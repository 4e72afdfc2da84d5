"""What is known of a fluid by its name: its spelling, and where it freezes and boils."""

import contextlib
import difflib
import math
import re
from functools import lru_cache
from typing import Any

import numpy as np

from correlations.arguments import Array
from correlations.extras import require

ATMOSPHERE = 101325.0
TRIPLE_POINT_MARGIN = 0.02  # K; CoolProp's water starts at 273.16 K, and iced water is 273.15 K
OWN_NAMES = ("transmission_oil", "glycol_50")
OUTPUTS = ("Dmass", "viscosity", "conductivity", "Cpmass")  # CoolProp's names for a Fluid's fields

_WATER_MOLAR_MASS = 18.015
_GLYCOL_MOLAR_MASSES = {"EG": 62.07, "PG": 76.09}
_EVERYDAY_NAMES = {"oil": "transmission_oil", "steam": "water", "seawater": "INCOMP::MITSW[0.035]"}


def _library() -> Any:
    return require("CoolProp.CoolProp", extra="lab")


def coolprop(*arguments: Any) -> Any:
    """CoolProp's ``PropsSI``."""
    return _library().PropsSI(*arguments)


@lru_cache(maxsize=1024)
def constant(name: str, *query: Any) -> float:
    """CoolProp's answer, or NaN if this fluid has none."""
    with contextlib.suppress(ValueError):
        return coolprop(*query, name)
    return math.nan


@lru_cache(maxsize=256)
def freezing_point(name: str, pressure: float) -> float:
    """Where a fluid of CoolProp's freezes, or its equations start if that is warmer."""
    library, known = _library(), [constant(name, "Tmin"), constant(name, "T_freeze")]
    with contextlib.suppress(ValueError):
        state = library.AbstractState("HEOS", name)
        known.append(state.melting_line(library.iT, library.iP, pressure))
    return max(each for each in known if not math.isnan(each))


def vapour_pressure(name: str, T: Array) -> Array:
    """In Pa at each of a row of temperatures; 0 where CoolProp has none."""
    if name.startswith("INCOMP::") or name in OWN_NAMES:
        return np.zeros_like(T)
    with contextlib.suppress(ValueError):
        return np.nan_to_num(coolprop("P", "T", T, "Q", 0, name), posinf=0)
    return np.zeros_like(T)


def glycol_boiling_point(pressure: float, glycol: str, mass_fraction: float) -> float:
    """An estimate from Raoult's law and Clausius-Clapeyron, from water's normal boiling point."""
    water = (1 - mass_fraction) / _WATER_MOLAR_MASS
    water_pressure = pressure * (1 + mass_fraction / _GLYCOL_MOLAR_MASSES[glycol] / water)
    latent_heat_over_R = 2.257e6 / 461.5
    inverse = 1 / 373.12 - math.log(water_pressure / ATMOSPHERE) / latent_heat_over_R
    return 1 / inverse if inverse > 0 else math.inf


@lru_cache(maxsize=256)
def liquid_boiling_point(name: str, pressure: float) -> float:
    """Where one of CoolProp's incompressible liquids boils; inf if not within its data.

    Without a vapour pressure, a pure liquid boils as its compressible namesake does, if it has
    one. A solution counts as water, raised by its glycol if it has any.
    """
    from scipy.optimize import brentq

    parts = re.fullmatch(r"INCOMP::(\w+)(?:-([\d.]+)%|\[([\d.]+)\])?", name)
    if parts is None:
        return math.inf
    coldest, hottest = freezing_point(name, pressure), constant(name, "Tmax")

    def surplus(T: float) -> float:
        with contextlib.suppress(ValueError):
            return coolprop("P", "T", T, "Q", 0, name) - pressure
        return -pressure

    if surplus(hottest) > 0:
        return coldest if surplus(coldest) > 0 else brentq(surplus, coldest, hottest) - 1e-6
    if surplus(hottest) > -pressure:
        return math.inf
    if not (parts[2] or parts[3]):
        namesake = constant(parts[1], "T", "P", pressure, "Q", 0)
        return namesake if namesake > coldest else math.inf
    fraction = float(parts[2]) / 100 if parts[2] else float(parts[3])
    glycol = next((each for each in _GLYCOL_MOLAR_MASSES if each in parts[1]), None)
    return glycol_boiling_point(pressure, glycol or "EG", fraction if glycol else 0.0)


def likely_spelling(name: str) -> str | None:
    """The name that was probably meant, if any works."""
    word = name.strip().lower().removeprefix("incomp::")
    for own in OWN_NAMES:
        if re.sub(r"[\W_]", "", word) == own.replace("_", ""):
            return own
    if re.search(r"glycol|antifreeze|^[ma]?[ep]gw?(?![a-z])", word):
        kind = "MPG" if re.search(r"propyl|pg", word) else "MEG"
        share = float(found[0]) if (found := re.search(r"\d*\.?\d+", word)) else 50
        share = 100 * share if share < 1 else share
        if 0 < share <= 60:
            return f"INCOMP::{kind}-{share:g}%"
        return None
    listed = _library().get_global_param_string
    liquids = [f"INCOMP::{each}" for each in listed("incompressible_list_pure").split(",")]
    names = [*liquids, *listed("FluidsList").split(","), "CO2", *OWN_NAMES]
    known = {each.lower().removeprefix("incomp::"): each for each in names} | _EVERYDAY_NAMES
    closest = difflib.get_close_matches(word, known, n=1, cutoff=0.7)
    return known[closest[0]] if closest else None
