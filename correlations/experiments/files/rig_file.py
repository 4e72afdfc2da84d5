"""Reading a rig from a TOML file. The format is described in docs/rig-files.md."""

import codecs
import difflib
import tomllib
from collections.abc import Collection
from dataclasses import MISSING, fields
from os import PathLike
from pathlib import Path
from typing import Any

from correlations.experiments.rig import PARTS, SIDES, Rig
from correlations.properties import Fluid, fluid

VERSION = 1
_LARGEST = 2**20  # bytes; a real rig file is about a thousand
_NAMED_FLUID = ("fluid", "pressure", "cryogenic")


def _keys(kind: type) -> list[str]:
    return [each.name for each in fields(kind)]


_SETTINGS = ["version", *(key for key in _keys(Rig) if key not in PARTS and key not in SIDES)]


def _text(path: Path) -> str:
    with path.open("rb") as file:
        raw = file.read(_LARGEST + 1)
    if len(raw) > _LARGEST:
        raise ValueError("a rig file must be smaller than 1 MB; is this the file of runs?")
    wide = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = raw.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        raise ValueError(f"line {line} is not UTF-8 text: save the file as UTF-8") from None
    if "\0" in text:
        raise ValueError("this is not UTF-8 text: save the file as UTF-8")
    # Text pasted from a web page brings no-break spaces, which TOML refuses and nobody can see.
    return text.replace("\r\n", "\n").replace("\r", "\n").replace("\u00a0", " ")


def _refuse_unknown(table: dict[str, Any], allowed: Collection[str]) -> None:
    for key in (key for key in table if key not in allowed):
        spellings = {name.lower(): name for name in allowed}
        if key in _SETTINGS:
            hint = "it belongs at the top of the file, above the first [table]"
        elif close := difflib.get_close_matches(key.lower(), spellings, n=1):
            hint = f"did you mean {spellings[close[0]]!r}?"
        else:
            hint = f"the keys are {', '.join(allowed)}"
        raise ValueError(f"unknown key {key!r:.60}; {hint}")


def _part(kind: type, table: dict[str, Any]) -> Any:
    _refuse_unknown(table, _keys(kind))
    needed = [each.name for each in fields(kind) if each.default is MISSING]
    if missing := [key for key in needed if key not in table]:
        raise ValueError(f"needs {', '.join(missing)} too")
    for key, value in table.items():
        listed = key == "coefficients" and isinstance(value, list)
        if any(type(number) not in (int, float) for number in (value if listed else [value])):
            raise ValueError(
                f"{key} must be a plain number in SI units, without quotes; got {value!r:.60}"
            )
    return kind(**table)


def _fluid(table: dict[str, Any]) -> Any:
    _refuse_unknown(table, [*_NAMED_FLUID, *_keys(Fluid)])
    named = [key for key in table if key in _NAMED_FLUID]
    if table and not named:
        return _part(Fluid, table)
    if "fluid" not in table or len(named) < len(table):
        raise ValueError(
            f'needs either a name, such as fluid = "water", or {", ".join(_keys(Fluid))}; not both'
        )
    if not isinstance(table.get("cryogenic", False), bool):
        raise ValueError(f"cryogenic must be true or false; got {table['cryogenic']!r:.60}")
    return fluid(table["fluid"], **{key: table[key] for key in named if key != "fluid"})


def _rig(document: dict[str, Any]) -> Rig:
    # The version comes first: a newer file's keys would otherwise look like slips.
    version = document.get("version")
    if type(version) is int and version > VERSION:
        raise ValueError(
            f"the file has version {version}, but this release reads rig files up to version "
            f"{VERSION}: upgrade the correlations package"
        )
    _refuse_unknown(document, ["version", *_keys(Rig)])
    if type(version) is not int or version < 1:
        found = "" if version is None else f"; got {version!r:.60}"
        raise ValueError(f"the file must begin with version = {VERSION}{found}")
    arguments = {key: value for key, value in document.items() if key != "version"}
    for name in (*SIDES, *(name for name in PARTS if name in document)):
        if not isinstance(table := document.get(name), dict):
            raise ValueError(f"the file must have a table headed [{name}], with its keys below it")
        try:
            arguments[name] = _fluid(table) if name in SIDES else _part(PARTS[name], table)
        except ValueError as error:
            raise ValueError(f"[{name}] {error}") from None
    return Rig(**arguments)


def load_rig(path: str | PathLike[str]) -> Rig:
    """The rig that a TOML file describes. A fault raises ``ValueError``, naming file and key."""
    try:
        return _rig(tomllib.loads(_text(Path(path))))
    except tomllib.TOMLDecodeError as error:
        raise ValueError(
            f"{path}: not valid TOML: {error}. Numbers take a decimal point and no unit, and "
            "text goes in straight quotes"
        ) from None
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
