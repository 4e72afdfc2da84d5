"""Units as people type them in a heading, turned into Pint's.

Pint's own parser evaluates expressions, so it only ever sees one word at a time.
"""

import functools
import re
import unicodedata
from typing import Any

from correlations.extras import require

LONGEST_UNIT = 40

_DEGREES = {"c": "degC", "celsius": "degC", "centigrade": "degC", "k": "K", "kelvin": "K"} | {
    "f": "degF",
    "fahrenheit": "degF",
    "r": "degR",
    "rankine": "degR",
}
# Looked up in lower case. To Pint, H is a henry, S a siemens and cfm a centifermi.
_WORDS = {
    **{word.lower(): word for word in ("Pa", "hPa", "kPa", "MPa", "N", "kN", "L", "mL", "mmHg")},
    **{word.lower(): word for word in ("inHg", "mmH2O", "cmH2O", "mH2O", "inH2O", "ftH2O")},
    **{word: word for word in ("s", "h", "g", "kg", "m", "dm", "cm", "mm", "mbar", "t")},
    **dict.fromkeys(("psia", "psid"), "psi"),
    **dict.fromkeys(("inwc", "inwg"), "inH2O"),
    **dict.fromkeys(("lpm", "lmin"), "L/min"),
    "c": "degC",
    "f": "degF",
    "bara": "bar",
    "lbm": "lb",
    "ltr": "L",
    "lph": "L/h",
    "lps": "L/s",
    "gpm": "gallon/min",
    "gph": "gallon/h",
    "cfm": "ft**3/min",
    "cfh": "ft**3/h",
    "cfs": "ft**3/s",
}
_GAUGE = re.compile(r"(psi|bar|[km]?pa) ?\(?(g|gauge)\)?", re.IGNORECASE)
_FACTOR = re.compile(r" ?(/)? ?((?:mm|cm|m|in|ft)h2o|[^\W\d_]+)(?:\^?(-?[1-4]))?", re.IGNORECASE)


@functools.cache
def registry() -> Any:
    """The Pint registry, built on first use."""
    return require("pint", extra="lab").UnitRegistry()


def tidy(text: str) -> str:
    """``text`` with one spelling for spaces, degree signs, powers and minus signs."""
    text = unicodedata.normalize("NFKC", re.sub("[º˚]", "°", text))
    text = re.sub("[\u200b\u200e\u200f\u2060\ufeff]", "", text).replace("−", "-")
    return " ".join(text.split())


def _word(word: str) -> Any:
    if not word.replace("μ", "u").isascii():
        return None
    if word == "mPa":
        return registry().Unit(word)
    for spelling in (_WORDS.get(word.lower(), word.lower()), word):
        try:
            return registry().Unit(spelling)
        except (require("pint", extra="lab").PintError, ValueError):
            continue
    return None


def parse_unit(text: str, si_unit: str) -> Any:
    """The Pint unit that ``text`` spells, or None. It may have any dimension.

    ``si_unit`` settles whether ``kg_s`` is a product or a quotient.
    """
    if len(text) > LONGEST_UNIT:
        return None
    text = tidy(text.replace("_", " "))
    degrees = re.sub(r"^(°|deg(rees?)?\.?|o) ?| ?°$", "", text.lower())
    if degrees in _DEGREES:
        return registry().Unit(_DEGREES[degrees])
    text = re.sub(r"(?i)\bper\b", "/", text.replace("**", "^"))
    text = re.sub(r"(?i)\b(mm|cm|m|in|ft)\.? (h2o|hg|wc|wg)\b", r"\1\2", text)
    text = re.sub(r"(?i)\bk pa\b", "kPa", text)
    text = tidy(re.sub(r"[*·⋅.]", " ", text))
    factors, position = [], 0
    while position < len(text):
        match = _FACTOR.match(text, position)
        if match is None or (word := _word(match[2])) is None:
            return None
        factors.append(word ** (int(match[3] or 1) * (-1 if match[1] else 1)))
        position = match.end()
    if not factors:
        return None
    if len(factors) == 2 and not re.search("[/-]", text) and fits(factors[0] / factors[1], si_unit):
        return factors[0] / factors[1]
    return functools.reduce(lambda product, factor: product * factor, factors)


def fits(unit: Any, si_unit: str) -> bool:
    """Whether ``unit`` measures what ``si_unit`` does."""
    if unit is None or "delta_" in str(unit):
        return False
    if si_unit == "K" and " " in str(unit):  # a product would lose the scale's zero
        return False
    return bool(unit.dimensionality == registry().Unit(si_unit).dimensionality)


def why_unfit(text: str, si_unit: str) -> str:
    """What is wrong with ``text`` as a unit for a quantity measured in ``si_unit``."""
    if _GAUGE.fullmatch(text):
        return (
            f"{text!r} is a gauge pressure; give p_in and p_out as absolute pressures, "
            "and a pressure drop in a plain unit such as psi"
        )
    unit = parse_unit(text, si_unit)
    if unit is None:
        garbled = "" if text.isascii() else " (if it looks garbled, pass encoding=)"
        return f"{text!r:.50} is not a unit that is understood{garbled}"
    needed = registry().Unit(si_unit).dimensionality
    return f"{text!r} is {unit}, of dimension {unit.dimensionality}, but {needed} is needed"


def to_si(values: Any, unit: Any, si_unit: str) -> Any:
    """``values``, given in ``unit``, in ``si_unit``."""
    return registry().Quantity(values, unit).m_as(si_unit)
