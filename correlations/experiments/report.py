"""What ``ductbook reduce`` makes of a file of runs: a table, a plot and a summary."""

import re
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from correlations.arguments import one_of
from correlations.experiments.files.reading import read_runs
from correlations.experiments.files.rig_file import load_rig
from correlations.experiments.power_law import PowerLawFit, fit_power_law
from correlations.experiments.reduction import FLOWS, TEMPERATURES, reduce_runs
from correlations.experiments.rig import Rig, Uncertainty
from correlations.experiments.uncertainty import propagate
from correlations.extras import require

_COLUMNS_BY_UNIT = {
    "K": (*TEMPERATURES, "lmtd", "T_wall"),
    "m^3/s": FLOWS[:2],
    "kg/s": FLOWS[2:],
    "Pa": ("pressure_drop", "p_in", "p_out", "core_pressure_drop"),
    "W": ("q_hot", "q_cold", "q"),
    "W/K": ("UA_lmtd", "UA_ntu"),
    "K/W": ("R_coolant", "R_wall", "R_test"),
    "W/(m^2 K)": ("h", "h_coolant"),
}
_UNITS = {name: unit for unit, names in _COLUMNS_BY_UNIT.items() for name in names}
_LABELS = {
    "j": "Colburn j",
    "f": "Fanning f",
    "UA_lmtd": "UA, W/K",
    "balance": "heat balance, cold over hot",
}
_MOST_POINTS = 2000
_NUMBER = re.compile(r"\s*[+-]?(\d+([.,]\d*)?|[.,]\d+)([eE][+-]?\d+)?\s*")
# A spreadsheet set to another separator starts a new cell after a semicolon, tab or line break.
_FORMULA = re.compile(r'(^|[;\t\r\n])(?=[ "]*[=+\-@])')


def results_table(runs: Any, rig: Rig) -> Any:
    """``reduce_runs``, and a column of 95 % limits (``j_U95``, ...) if the rig states any."""
    results = reduce_runs(runs, rig)
    if rig.uncertainty != Uncertainty():
        for name, limits in propagate(runs, rig, include_flagged=True).items():
            if name in results:
                label = name
                while label in results:
                    label += "_input"
                results.rename(columns={name: label}, inplace=True)
            results.insert(len(results.columns) - 1, name, limits)
    return results


def _available(results: Any, name: str) -> bool:
    """Whether the reduction gave this result; the runs may have their own column of that name."""
    return name in results.columns[results.columns.get_loc("q_hot") :]


def _trusted(results: Any, name: str) -> Any:
    # An isothermal test flags every run for its lack of heat, which is no fault in its f.
    if name == "f" and results["UA_lmtd"].isna().all():
        return results["f"].notna().to_numpy()
    return ((results["flag"] == "") & results[name].notna()).to_numpy()


def fit_results(results: Any) -> dict[str, PowerLawFit]:
    """Power laws in Re for j and f, where enough sound runs have them."""
    fits = {}
    for name in (name for name in ("j", "f") if _available(results, name)):
        Re, values = (results[each].to_numpy()[_trusted(results, name)] for each in ("Re", name))
        # Repeats at one flow differ a little in Re, but cannot fix an exponent.
        if Re.size > 1 and Re.max() > 1.1 * Re.min():
            fits[name] = fit_power_law(Re, values)
    return fits


def _as_text(value: Any) -> Any:
    if not isinstance(value, str) or _NUMBER.fullmatch(value):
        return value
    return _FORMULA.sub(r"\1'", value)


def write_table(results: Any, path: Path) -> None:
    """Write a CSV with units in its headings, in which no text can run as a formula."""
    table = results.copy(deep=False)
    for name in (name for name in table if table[name].dtype.kind == "O"):
        table[name] = table[name].map({text: _as_text(text) for text in table[name].unique()})
    units = (_UNITS.get(str(name).removesuffix("_U95")) for name in table)
    headings = [
        _as_text(f"{name} [{unit}]" if unit else name)
        for name, unit in zip(table, units, strict=True)
    ]
    # The mark makes Excel read the file as UTF-8.
    table.to_csv(path, header=headings, index=False, encoding="utf-8-sig", lineterminator="\r\n")


def _equation(name: str, fit: PowerLawFit) -> str:
    return f"{name} = {fit.coefficient:.4g} Re^{fit.exponent:.4f}"


def _draw(axes: Any, results: Any, name: str, fit: PowerLawFit | None) -> None:
    against_Re = name in ("j", "f")
    x = results["Re"].to_numpy() if against_Re else np.arange(1, len(results) + 1)
    y, trusted = results[name].to_numpy(), _trusted(results, name)
    groups = [("runs", trusted, "o", "#0072B2"), ("flagged", ~trusted, "x", "#D55E00")]
    for label, chosen, marker, colour in groups:
        rows = np.flatnonzero(chosen & np.isfinite(y))
        if rows.size > _MOST_POINTS:
            label += f" ({_MOST_POINTS:,} of {rows.size:,})"
            rows = rows[np.linspace(0, rows.size - 1, _MOST_POINTS).astype(int)]
        bars = {}
        for key, column in {"xerr": "Re_U95" if against_Re else "", "yerr": f"{name}_U95"}.items():
            if _available(results, column):
                bars[key] = results[column].to_numpy()[rows]
        if rows.size:
            label += ", with 95 % limits" if bars else ""
            style = {"fmt": marker, "color": colour, "ms": 4, "elinewidth": 0.8}
            axes.errorbar(x[rows], y[rows], label=label, **style, **bars)
    if fit:
        label = f"{name} = {fit.coefficient:.4g} Re$^{{{fit.exponent:.3f}}}$"
        axes.plot(fit.x_range, fit(fit.x_range), color="black", lw=1, label=label)
    axes.set(xlabel="Re" if against_Re else "run", ylabel=_LABELS[name])
    if not np.isfinite(y).any():
        axes.text(0.5, 0.5, "no run gives this: see the flags", ha="center")
        return
    ticker = require("matplotlib.ticker", extra="lab")
    if against_Re:
        axes.set(xscale="log", yscale="log")
        for axis in (axes.xaxis, axes.yaxis):
            low, high = axis.get_view_interval()
            if high < 100 * low:
                axis.set_major_locator(ticker.LogLocator(subs=(1, 1.5, 2, 3, 5, 7)))
                axis.set_major_formatter("{x:g}")
                axis.set_minor_formatter(ticker.NullFormatter())
    else:
        axes.xaxis.set_major_locator(ticker.MaxNLocator(6, integer=True))
    axes.grid(color="#e4e4e4")
    axes.legend()


def plot_results(results: Any, fits: dict[str, PowerLawFit], title: str = "") -> Any:
    """A Matplotlib figure of j and f, or of UA where there is no j, and of the heat balance."""
    names = ["j" if _available(results, "j") else "UA_lmtd"]
    names += ["f", "balance"] if _available(results, "f") else ["balance"]
    figure = require("matplotlib.figure", extra="lab").Figure(
        figsize=(4.4 * len(names), 4.2), layout="constrained"
    )
    for axes, name in zip(figure.subplots(1, len(names)), names, strict=True):
        _draw(axes, results, name, fits.get(name))
    figure.suptitle(title, parse_math=False)
    return figure


def summarise(results: Any, fits: dict[str, PowerLawFit]) -> list[str]:
    """The counts, the flags, the range of the balance and the fits, as lines of text."""
    flags = results["flag"][results["flag"] != ""]
    lines = [f"Runs: {len(results):,}, of which {len(flags):,} flagged"]
    lines += [f"  {count:,}: {reason}" for reason, count in flags.value_counts().items()]
    for name in ("balance", "UA_lmtd"):
        if (column := results[name]).notna().any():
            lines.append(f"{_LABELS[name]}: {column.min():.4g} to {column.max():.4g}")
    for name in (name for name in ("j", "f") if _available(results, name)):
        if fit := fits.get(name):
            (least, most), (low, high) = fit.x_range, fit.exponent_interval
            lines.append(
                f"{_equation(name, fit)} for Re from {least:.4g} to {most:.4g}; rms {fit.rms:.1%}; "
                f"95 % interval of the exponent {low:.3f} to {high:.3f}"
            )
        else:
            lines.append(f"No fit for {name}: it needs sound runs that span 10 % or more in Re")
    if not _available(results, "q_U95"):
        lines.append("No error bars: the rig file gives no limits under [uncertainty]")
    return lines


def _same_file(one: Path, other: Path) -> bool:
    if one.exists() and other.exists():
        return one.samefile(other)
    return one.resolve() == other.resolve()


def _check_output(path: Path, inputs: Sequence[Path], force: bool) -> None:
    if any(_same_file(path, source) for source in inputs):
        raise ValueError(f"{path} is an input, which is never overwritten: choose another name")
    if not path.parent.is_dir():
        raise ValueError(f"there is no folder {path.parent} to put {path.name} in")
    if path.exists() and not path.is_file():
        raise ValueError(f"{path} is not an ordinary file: choose another name")
    if (path.exists() or path.is_symlink()) and not force:
        raise ValueError(f"{path} exists already: add --force to replace it")


def write_report(
    runs: Path,
    rig: Path,
    *,
    table: Path | None = None,
    plot: Path | None = None,
    force: bool = False,
    **reading: Any,
) -> list[str]:
    """Reduce the file ``runs``, write the table and the plot, and return the summary.

    ``reading`` goes to ``read_runs``. An existing output is replaced only with ``force``, and
    only once both new files are complete.
    """
    table = table or Path(f"{runs.stem}-results.csv")
    _check_output(table, (runs, rig), force)
    plot = plot or table.with_suffix(".png")
    _check_output(plot, (runs, rig), force)
    one_of("the table's extension", table.suffix.lower(), [".csv"])
    one_of("the plot's extension", plot.suffix.lower(), [".png", ".svg", ".pdf"])

    apparatus = load_rig(rig)
    results = results_table(read_runs(runs, **reading), apparatus)
    fits = fit_results(results)
    with (
        tempfile.TemporaryDirectory(dir=table.parent) as beside_table,
        tempfile.TemporaryDirectory(dir=plot.parent) as beside_plot,
    ):
        new_table, new_plot = Path(beside_table, table.name), Path(beside_plot, plot.name)
        write_table(results, new_table)
        plot_results(results, fits, apparatus.name or runs.name).savefig(new_plot, dpi=150)
        new_table.replace(table)
        new_plot.replace(plot)
    return [*summarise(results, fits), f"Wrote {table} and {plot}"]
