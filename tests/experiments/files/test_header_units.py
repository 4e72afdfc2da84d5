"""Every unit that the reader or its manual names, against its legal definition."""

import re

import pytest

from correlations.experiments import read_runs
from correlations.experiments.files import header_units
from correlations.locations import ROOT

INCH, POUND, GRAVITY, MINUTE, HOUR = 0.0254, 0.45359237, 9.80665, 60, 3600
LITRE, GALLON, CUBIC_FOOT = 1e-3, 231 * INCH**3, (12 * INCH) ** 3
WATER, MERCURY = 1000 * GRAVITY, 13595.1 * GRAVITY  # Pa for a metre of the conventional liquid

# Spellings, and one of that unit in SI.
FACTORS = {
    "p_in": {
        "Pa N/m2": 1,
        "mPa": 1e-3,
        "hPa mbar": 100,
        "kPa kN/m2": 1e3,
        "MPa mpa N/mm2": 1e6,
        "bar bara": 1e5,
        "psi psia psid": POUND * GRAVITY / INCH**2,
        "mmHg": 1e-3 * MERCURY,
        "inHg": INCH * MERCURY,
        "mmH2O": 1e-3 * WATER,
        "cmH2O": 1e-2 * WATER,
        "mH2O": WATER,
        "inH2O inWC inWG": INCH * WATER,
        "ftH2O": 12 * INCH * WATER,
    },
    "hot_flow": {
        "m3/s": 1,
        "m³/h": 1 / HOUR,
        "L/s lps dm3/s": LITRE,
        "l/min lpm Lmin ltr/min": LITRE / MINUTE,
        "L/h lph": LITRE / HOUR,
        "mL/min ML/min cm3/min": 1e-6 / MINUTE,
        "mm3/s": 1e-9,
        "gpm": GALLON / MINUTE,
        "gph": GALLON / HOUR,
        "cfs": CUBIC_FOOT,
        "cfm": CUBIC_FOOT / MINUTE,
        "cfh": CUBIC_FOOT / HOUR,
    },
    "hot_mass_flow": {
        "kg/s": 1,
        "kg/h": 1 / HOUR,
        "g/s": 1e-3,
        "t/h": 1000 / HOUR,
        "lbm/h": POUND / HOUR,
    },
}
# Spellings, and a reading of 500 in kelvin.
TEMPERATURES = {
    "K kelvin": 500,
    "C °C degC Celsius centigrade": 773.15,
    "F °F degF Fahrenheit": 533.15,
    "R °R Rankine": 2500 / 9,
}
CASES = [
    *((name, words, 500 * one) for name, units in FACTORS.items() for words, one in units.items()),
    *(("T_hot_in", words, kelvin) for words, kelvin in TEMPERATURES.items()),
]
SPELLINGS = {word for _, words, _ in CASES for word in words.split()}


@pytest.mark.parametrize(("name", "spellings", "expected"), CASES, ids=[case[1] for case in CASES])
def test_a_reading_of_500(tmp_path, name, spellings, expected):
    path = tmp_path / "runs.csv"
    for word in spellings.split():
        for spelling in {word} if word == "mPa" else {word, word.lower(), word.upper()}:
            path.write_text(f"{name} [{spelling}]\n500\n", encoding="utf-8")
            assert read_runs(path)[name].item() == pytest.approx(expected, rel=1e-12), spelling


def test_every_word_that_the_reader_knows_is_among_them():
    parts = {part for word in SPELLINGS for part in word.lower().split("/")}
    assert {*header_units._WORDS, *header_units._DEGREES} <= parts | {p.rstrip("23") for p in parts}


def test_every_unit_in_the_manual_is_among_them():
    manual = (ROOT / "docs/run-files.md").read_text("utf-8")
    rows = re.findall(r"(?m)^\| `.*\| (?:K|m³/s|kg/s|Pa) \| (.*) \|$", manual)
    assert len(rows) == 4
    assert {unit.replace(" ", "") for row in rows for unit in row.split(", ")} <= SPELLINGS
