"""The tables in ``data/``, with their citations and the precision they were printed to.

A table is a UTF-8 CSV file: ``# key: value`` lines, a row of column names, then the rows.

================  ==========================================================
``title``         What the table holds.
``citation``      Where it was printed, or how it was computed.
``kind``          ``published`` (digits as printed), ``measured`` or ``computed``.
``notes``         Optional, and may be repeated.
``text_columns``  Optional: the columns that hold words, separated by commas.
================  ==========================================================

Every other cell is a decimal number, an exact fraction such as ``1/3``, ``inf`` or blank.
Trailing zeros carry the precision, so edit the files as text: a spreadsheet drops them.

>>> table = load("muzychka_4_1")
>>> table["fRe_hydraulic"][:2]
array([13.33, 14.23])
>>> table.half_unit("fRe_hydraulic")[:2]
array([0.005, 0.005])
"""

import csv
import html
import io
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from correlations.arguments import Array, one_of
from correlations.locations import DATA

__all__ = ["Table", "load", "names"]

_KINDS = ("published", "measured", "computed")
_REQUIRED_KEYS = ("title", "citation", "kind")
_KEYS = (*_REQUIRED_KEYS, "notes", "text_columns")
_DECIMAL = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?")
_FRACTION = re.compile(r"([+-]?\d+)/([1-9]\d*)")


@dataclass(frozen=True)
class Table:
    """A cited table. ``table["column"]`` is a new array: text, or floats with NaN for blanks."""

    name: str
    title: str
    citation: str
    kind: str
    columns: tuple[str, ...]
    notes: str = field(repr=False)
    _text_columns: frozenset[str] = field(repr=False)
    _cells: tuple[tuple[str, ...], ...] = field(repr=False)

    def __len__(self) -> int:
        return len(self._cells)

    def __iter__(self) -> Iterator[str]:
        """The column names, as for a dict or a DataFrame."""
        return iter(self.columns)

    def __getitem__(self, column: str) -> NDArray[Any]:
        cells = self.printed(column)
        if column in self._text_columns:
            return np.array(cells)
        return np.array([_number(cell)[0] for cell in cells])

    def printed(self, column: str) -> list[str]:
        """The cells of a column as they are written, trailing zeros included."""
        index = self.columns.index(one_of(f"column of {self.name}", column, self.columns))
        return [row[index] for row in self._cells]

    def half_unit(self, column: str) -> Array:
        """Half a unit of each cell's last digit: 0 for a fraction or inf, NaN for a blank."""
        cells = self.printed(column)
        if column in self._text_columns:
            raise ValueError(f"column must hold numbers; {column!r} of {self.name} holds text")
        return np.array([_number(cell)[1] for cell in cells])

    def rows(self) -> list[dict[str, Any]]:
        """Each row as a dict from column name to float or text."""
        values = [self[column].tolist() for column in self.columns]
        return [dict(zip(self.columns, row, strict=True)) for row in zip(*values, strict=True)]

    def _repr_html_(self) -> str:
        def row(tag: str, cells: tuple[str, ...]) -> str:
            return f"<tr>{''.join(f'<{tag}>{html.escape(cell)}</{tag}>' for cell in cells)}</tr>"

        caption = html.escape(f"{self.title} ({self.kind}). {self.citation}")
        body = "".join(row("td", cells) for cells in self._cells)
        return (
            f'<table class="dataframe"><caption>{caption}</caption>'
            f"<thead>{row('th', self.columns)}</thead><tbody>{body}</tbody></table>"
        )


def names() -> list[str]:
    """The names that ``load`` accepts; a table in a sub-folder is ``"folder/name"``."""
    found = [path.relative_to(DATA).as_posix().removesuffix(".csv") for path in DATA.rglob("*.csv")]
    visible = [name for name in found if "/." not in f"/{name}"]  # not editors' checkpoints
    return sorted(visible, key=lambda name: re.sub(r"\d+", lambda n: n[0].zfill(9), name))


def load(name: str) -> Table:
    """The table in ``data/<name>.csv``, read afresh so that an edit shows at once."""
    path = DATA / f"{one_of('name', name, names())}.csv"
    try:
        return _parse(name, _decode(path))
    except (ValueError, csv.Error) as error:
        raise ValueError(f"Cannot read {path}: {error}") from None


def _decode(path: Path) -> str:
    try:
        text = path.read_text(encoding="utf-8-sig")
        if "\0" not in text:
            return text
    except UnicodeDecodeError:
        pass
    raise ValueError("it is not UTF-8 text; save it as CSV in UTF-8")


def _records(text: str) -> Iterator[tuple[int, list[str]]]:
    """The line number and cells of each row that is not empty."""
    for number, line in enumerate(io.StringIO(text), start=1):
        try:
            cells = next(csv.reader([line], strict=not line.lstrip().startswith("#")))
        except csv.Error:
            raise ValueError(f"line {number} has a stray or unclosed quotation mark") from None
        if any(cell.strip() for cell in cells):
            yield number, cells


def _parse(name: str, text: str) -> Table:
    records = list(_records(text))
    start = next(
        (i for i, (_, cells) in enumerate(records) if not cells[0].lstrip().startswith("#")),
        len(records),
    )
    header = _header(records[:start])
    if len(records) < start + 2:
        raise ValueError("it needs a row of column names and at least one row of values")
    columns = _column_names(*records[start])
    text_columns = {part.strip() for part in header.get("text_columns", "").split(",")} - {""}
    for column in sorted(text_columns):
        one_of("each of text_columns", column, columns)
    return Table(
        name=name,
        title=header["title"],
        citation=header["citation"],
        kind=one_of("kind", header["kind"], _KINDS),
        columns=columns,
        notes=header.get("notes", ""),
        _text_columns=frozenset(text_columns),
        _cells=tuple(_row(*record, columns, text_columns) for record in records[start + 1 :]),
    )


def _header(records: list[tuple[int, list[str]]]) -> dict[str, str]:
    header: dict[str, str] = {}
    for line, cells in records:
        # A spreadsheet splits these lines at their commas and pads them with more.
        key, _, value = ",".join(cells).strip().strip("#, ").partition(":")
        key = one_of(f"the key on line {line}", key.strip(), _KEYS)
        if key in header and key != "notes":
            raise ValueError(f"line {line} gives {key} a second time")
        header[key] = f"{header.get(key, '')} {value.strip()}".strip()
    for key in _REQUIRED_KEYS:
        if not header.get(key):
            raise ValueError(f"it needs a line '# {key}: ...' at the top")
    return header


def _column_names(line: int, cells: list[str]) -> tuple[str, ...]:
    columns = tuple(cell.strip() for cell in cells)
    while not columns[-1]:
        columns = columns[:-1]
    if re.search(r"[;\t|]", columns[0]):
        raise ValueError(f"line {line} must separate the columns with commas")
    if len(set(columns)) < len(columns) or not all(c and not _is_number(c) for c in columns):
        raise ValueError(f"line {line} must give each column a name of its own; got {columns}")
    return columns


def _row(
    line: int, cells: list[str], columns: tuple[str, ...], text_columns: set[str]
) -> tuple[str, ...]:
    row = tuple(" ".join(cell.split()) for cell in cells)
    if len(row) < len(columns) or any(row[len(columns) :]):
        raise ValueError(f"line {line} has {len(row)} cells for {len(columns)} columns")
    for column, cell in zip(columns, row, strict=False):
        if column not in text_columns and not _is_number(cell):
            raise ValueError(
                f"line {line} has {cell!r} under {column!r}; write a number such as -1.25 or 1/3,"
                " leave it blank, or list the column in '# text_columns:'"
            )
    return row[: len(columns)]


def _is_number(cell: str) -> bool:
    return cell in ("", "inf") or bool(_DECIMAL.fullmatch(cell) or _FRACTION.fullmatch(cell))


def _number(cell: str) -> tuple[float, float]:
    """A cell's value, and half a unit of its last digit."""
    if not cell:
        return math.nan, math.nan
    if cell == "inf":
        return math.inf, 0.0
    if fraction := _FRACTION.fullmatch(cell):
        return int(fraction[1]) / int(fraction[2]), 0.0
    return float(cell), float(f"0.5e{Decimal(cell).as_tuple().exponent}")
