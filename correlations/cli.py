"""The ``ductbook`` command."""

import argparse
import re
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path

from correlations import __version__
from correlations.extras import require
from correlations.publishing.browser import chromium
from correlations.publishing.copying import copy_book
from correlations.publishing.lab import open_lab
from correlations.publishing.pdf import print_book
from correlations.publishing.site import BuildError, build_site


def _copy(directory: Path) -> None:
    for name in copy_book(directory):
        print(f"Keeping your {name}. Delete it to get the book's own version.", flush=True)


def _build(options: argparse.Namespace) -> int:
    _copy(options.directory)
    index = build_site(options.directory).resolve() / "index.html"
    print(f"Open {index.as_uri()}")
    return 0


def _pdf(options: argparse.Namespace) -> int:
    require("pypdf", extra="book")
    with chromium() as browser:  # first, so that a missing browser does not cost a build
        _copy(options.directory)
        build_site(options.directory)
        print(f"Open {print_book(browser, options.directory).resolve().as_uri()}")
    return 0


def _lab(options: argparse.Namespace) -> int:
    _copy(options.directory)
    return open_lab(options.directory, options.jupyter_options)


def _column(text: str) -> tuple[str, str | None]:
    heading, equals, name = text.rpartition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"write it like 'TC1=T_hot_in [C]'; got {text!r}")
    return heading.strip(), name.strip() or None


def _reduce(options: argparse.Namespace) -> int:
    from correlations.experiments.report import write_report

    with warnings.catch_warnings(record=True) as caught:
        summary = write_report(
            options.runs,
            options.rig,
            table=options.output,
            plot=options.plot,
            force=options.force,
            columns=dict(options.column),
            decimal=options.decimal,
            encoding=options.encoding,
            sheet=options.sheet,
        )
    # Error bars repeat the reduction, and with it every warning: one a subject is enough.
    subjects: dict[str, Warning | str] = {}
    for warning in caught:
        subjects.setdefault(re.sub(r"[\d.]+", "", str(warning.message)), warning.message)
    for message in subjects.values():
        print(f"ductbook: warning: {message}", file=sys.stderr)
    print(*summary, sep="\n")
    return 0


def _path(text: str) -> Path:
    return Path(text).expanduser()


def _add_reduce(reduce: argparse.ArgumentParser) -> None:
    add = reduce.add_argument
    add("runs", metavar="RUNS", type=_path, help="the readings: CSV, TSV or xlsx")
    add("--rig", metavar="RIG.toml", type=_path, required=True, help="fluids and dimensions")
    add("--output", metavar="FILE", type=_path, help="the table (default: RUNS-results.csv, here)")
    add("--plot", metavar="FILE", type=_path, help=".png, .svg or .pdf (default: beside the table)")
    add("--force", action="store_true", help="replace the table and the plot if they exist")
    add(
        "--column",
        metavar="HEADING=NAME",
        type=_column,
        action="append",
        default=[],
        help="what a heading means, such as 'TC1=T_hot_in [C]'; may be repeated",
    )
    add("--decimal", choices=(".", ","), metavar="MARK", help="the decimal mark: . or ,")
    add("--encoding", help="the text encoding of RUNS, such as cp1252")
    add("--sheet", help="the sheet of a workbook to read")
    reduce.set_defaults(command=_reduce)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="ductbook", description="Laminar Flow in Ducts and Compact Heat Exchangers"
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    folder = argparse.ArgumentParser(add_help=False)
    folder.add_argument(
        "directory",
        metavar="DIR",
        type=Path,
        help="where your copy of the book goes; files already there are never overwritten",
    )

    build = commands.add_parser("build", parents=[folder], help="build the book as a web site")
    build.set_defaults(command=_build)

    pdf = commands.add_parser("pdf", parents=[folder], help="build the book as one PDF file")
    pdf.set_defaults(command=_pdf)

    lab = commands.add_parser("lab", parents=[folder], help="open the chapters in JupyterLab")
    lab.add_argument(
        "jupyter_options",
        metavar="...",
        nargs=argparse.REMAINDER,
        help="passed to JupyterLab, such as --no-browser",
    )
    lab.set_defaults(command=_lab)

    _add_reduce(commands.add_parser("reduce", help="turn a rig's readings into UA, j and f"))
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    try:
        return options.command(options)
    except (ValueError, OSError, ModuleNotFoundError, BuildError) as error:
        print(f"ductbook: {error}", file=sys.stderr)
        return 1


if __name__ == "__main__":
    sys.exit(main())
