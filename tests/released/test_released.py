"""A program written against a release keeps working. ``record.py`` made the JSON files."""

import importlib
import inspect
import json
import pickle
import subprocess
import sys
from dataclasses import asdict, replace
from pathlib import Path

import pytest

from correlations import design, experiments, properties, shapes
from correlations.cli import main
from correlations.ducts import sqrt_area
from correlations.locations import ROOT
from correlations.publishing.reference import reference_markdown
from released import ratings, record

HERE = Path(__file__).parent
RELEASES = [json.loads(path.read_bytes()) for path in sorted(HERE.glob("*.json"))]

# Defaults that have become more accurate, or are now found from the object that is called. The
# tests of each function show that the former value can still be given, and keeps its numbers.
NEW_DEFAULTS = {
    "keyword_only method='sqrt_area'": "keyword_only method='anchored'",
    "positional_or_keyword model='muzychka'": "positional_or_keyword model=None",
    "keyword_only hot_losses=(0.0, 0.0)": "keyword_only hot_losses=None",
    "keyword_only cold_losses=(0.0, 0.0)": "keyword_only cold_losses=None",
}


def breaks(old, new):
    """The calls that the parameters ``old`` allowed and ``new`` do not, or answer otherwise."""
    optional = {each.partition("=")[0]: each for each in new}
    old = [optional.get(each, each) for each in old]  # what was required may have gained a default
    old = [NEW_DEFAULTS[each] if NEW_DEFAULTS.get(each) in new else each for each in old]
    placed = [each for each in old if each.startswith(("positional", "var_positional"))]
    found = [f"{each} is gone or changed" for each in old if each not in new]
    if new[: len(placed)] != placed:
        found.append("the order has changed")
    required = (each for each in new if each not in old and "=" not in each)
    return found + [f"{each} is required" for each in required if not each.startswith("var_")]


def faults(module, released):
    for path, old in released.items():
        name, _, member = path.partition(".")
        if not hasattr(module, name):
            yield f"{path} is gone"
            continue
        value = getattr(module, name)
        if member and member not in record.members(value):
            yield f"{path} is gone"
        elif old is not None:
            new = record.parameters(getattr(value, member) if member else value)
            yield from (f"{path}: {fault}" for fault in breaks(old, new or []))


@pytest.mark.parametrize(
    ("path", "released"),
    [pytest.param(*item, id=item[0]) for each in RELEASES for item in each["modules"].items()],
)
def test_every_name_is_at_its_path_with_its_signature(path, released):
    assert list(faults(importlib.import_module(path), released)) == []


@pytest.mark.parametrize(
    ("new", "is_break"),
    [
        (lambda a, b=1, *, c=2: 0, False),
        (lambda a, b=1, extra=0, *, more=0, c=2: 0, False),
        (lambda a=0, b=1, *, c=2: 0, False),
        (lambda a, extra=0, b=1, *, c=2: 0, True),
        (lambda x, b=1, *, c=2: 0, True),
        (lambda a, b=5, *, c=2: 0, True),
        (lambda a, *, b=1, c=2: 0, True),
        (lambda a, b=1, *, c=2, needed: 0, True),
        (lambda a, b=1: 0, True),
    ],
)
def test_a_break_is_told_from_an_addition(new, is_break):
    old = record.parameters(lambda a, b=1, *, c=2: 0)
    assert bool(breaks(old, record.parameters(new))) == is_break


@pytest.mark.parametrize("release", RELEASES)
def test_commands_flags_and_page_addresses_remain(release):
    commands = record.command_line()
    for name, words in release["commands"].items():
        assert set(words) <= set(commands[name])
    assert set(release["pages"]) <= set(record.page_addresses())


def test_the_reduced_table_keeps_its_columns(tmp_path):
    example, table = ROOT / "book/experiments/example", tmp_path / "results.csv"
    arguments = [example / "simulated_runs.csv", "--rig", example / "rig.toml", "--output", table]
    assert main(["reduce", *map(str, arguments)]) == 0
    released = (HERE / "reduce_columns.txt").read_text("utf-8").strip().split(",")
    assert table.read_text("utf-8-sig").splitlines()[0].split(",")[: len(released)] == released


@pytest.mark.parametrize(
    "program",
    [
        "import correlations.experiments.header_units as old; old.tidy",
        "from correlations.experiments.wall_conduction import corner_parameter",
        "from correlations.experiments import stepwise; stepwise.LEVELS",
        "import correlations; correlations.experiments.reading.read_runs",
        "from correlations.atlas.entrance_recipes import *; stored_friction, RECIPES",
    ],
)
def test_an_old_path_works_as_a_programs_first_import(program):
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, cwd=ROOT)
    assert (done.returncode, done.stderr) == (0, "")


def test_what_a_release_pickled_still_opens_and_rates():
    # Made by ``ratings.py`` at 96508e6, with constant properties and the √A model.
    duct, core = pickle.loads((HERE / "ratings.pickle").read_bytes())
    for then, now in zip((duct, core), ratings.rate(method="sqrt_area"), strict=True):
        assert ratings.numbers(now) == pytest.approx(ratings.numbers(then), rel=1e-12)
        assert "heat rate" in str(then)
    assert design.rate_core(core.core, *ratings.STREAMS).cold.h == pytest.approx(core.cold.h)


def test_a_rating_is_still_plain_data():
    for rating in ratings.rate():
        assert json.loads(json.dumps(asdict(rating)))["heat_rate"] == rating.heat_rate
        assert pickle.loads(pickle.dumps(rating)) == rating


def test_the_atlas_is_still_regenerated_by_the_same_command():
    command = [sys.executable, "-m", "correlations.atlas.generate", "--help"]
    assert "--workers" in subprocess.check_output(command, text=True, cwd=ROOT)


def test_an_old_path_shares_its_classes_so_that_pickles_load():
    assert pickle.loads(b"ccorrelations.experiments.agostini\nTube\n.") is experiments.agostini.Tube
    assert importlib.import_module("correlations.experiments.lee") is experiments.lee
    assert inspect.getfile(experiments.lee).endswith("lee.py")
    assert not hasattr(experiments, "a_misspelt_name")


def test_former_names_work_and_the_reference_gives_only_the_new():
    assert (sqrt_area.friction, sqrt_area.heat_transfer) == (sqrt_area.fRe, sqrt_area.nusselt)
    water = properties.Fluid(997, 8.9e-4, 0.607, 4181)
    rating = design.rate_duct(shapes.Square(0.002), 0.2, 0.001, water, 293.15, 333.15)
    assert asdict(rating)["ntu"] == rating.ntu == rating.NTU
    assert replace(rating, ntu=2.0).NTU == 2.0
    assert design.DuctRating(**vars(rating)) == rating
    reference = reference_markdown(ROOT)
    assert "ducts.sqrt_area.fRe(" in reference
    assert "**`.NTU`**" in reference
    for former in ("sqrt_area.friction", "sqrt_area.heat_transfer", "`.ntu`", "    h,\n    ntu,"):
        assert former not in reference
