import os
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

from correlations import tables
from correlations.atlas import generate
from correlations.atlas.generate.recipes import Recipe

# Workers are spawned, so the function that they run must be in a module they can import.
TOY = """
    from pathlib import Path

    def solve(case):
        folder, n = Path(case["folder"]), case["n"]
        with (folder / "calls").open("a") as calls:
            calls.write(f"{n} ")
        if (folder / f"fail_{n}").exists():
            raise RuntimeError("no convergence")
        return [{"name": f"case, {n}", "third": n / 3, "third_error": 1.234e-5, "gap": None}]
"""

INTERRUPTED = """
    import sys
    from pathlib import Path
    from correlations.atlas import generate
    from correlations.atlas.generate.recipes import Recipe
    from toy_solver import solve

    def two_then_interrupt(jobs):
        yield from list(jobs)[:2]
        raise KeyboardInterrupt

    folder = Path(sys.argv[1])
    generate.as_completed = two_then_interrupt
    cases = [{"folder": str(folder), "n": n} for n in range(4)]
    recipe = Recipe("toy", "Thirds", "", cases, solve)
    generate.regenerate([recipe], data=folder / "data", store=folder / "store", workers=1)
"""


@pytest.fixture
def run(tmp_path, monkeypatch):
    (tmp_path / "toy_solver.py").write_text(textwrap.dedent(TOY))
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(tables, "DATA", tmp_path / "data")
    monkeypatch.delitem(sys.modules, "toy_solver", raising=False)
    from toy_solver import solve

    def run(count):
        """The failures, and the cases that this run solved."""
        (tmp_path / "calls").write_text("")
        cases = [{"folder": str(tmp_path), "n": n} for n in range(count)]
        failures = generate.regenerate(
            [Recipe("toy", "Thirds", "Two\n  lines", cases, solve)],
            data=tmp_path / "data",
            store=tmp_path / "store",
            workers=1,
        )
        return failures, [int(n) for n in (tmp_path / "calls").read_text().split()]

    return run


def test_a_table_is_written_in_order_and_marked_as_computed(run):
    environment = dict(os.environ)
    assert run(3) == ([], [0, 1, 2])
    table = tables.load("toy")
    assert (table.kind, table.title, table.notes) == ("computed", "Thirds", "Two lines")
    assert table.printed("name") == ["case, 0", "case, 1", "case, 2"]
    assert table.printed("third") == ["0", "0.3333333", "0.6666667"]
    assert table.printed("third_error") == ["1.2e-05"] * 3
    assert table.printed("gap") == [""] * 3
    assert dict(os.environ) == environment


def test_an_interrupted_run_resumes_where_it_stopped(run, tmp_path):
    root = Path(generate.__file__).parents[3]
    stopped = subprocess.run(
        [sys.executable, "-c", textwrap.dedent(INTERRUPTED), str(tmp_path)],
        env={**os.environ, "PYTHONPATH": os.pathsep.join([str(tmp_path), str(root)])},
        capture_output=True,
        text=True,
    )
    assert "KeyboardInterrupt" in stopped.stderr
    assert not (tmp_path / "data").exists()
    assert run(4) == ([], [2, 3])
    assert len(tables.load("toy")) == 4


def test_a_failed_case_leaves_the_table_untouched_and_alone_is_tried_again(run, tmp_path):
    run(1)
    before = (tmp_path / "data/toy.csv").read_bytes()
    (tmp_path / "fail_1").touch()
    (failure,), solved = run(3)
    assert "no convergence" in failure and "'n': 1" in failure and solved == [1, 2]
    assert (tmp_path / "data/toy.csv").read_bytes() == before
    (tmp_path / "fail_1").unlink()
    assert run(3) == ([], [1])
    assert len(tables.load("toy")) == 3


def test_a_changed_solver_discards_the_kept_cases(run, monkeypatch):
    run(2)
    assert run(2) == ([], [])
    monkeypatch.setattr(generate, "_solver_digest", lambda: "another solver")
    assert run(2) == ([], [0, 1])


def test_an_unknown_pattern_is_refused_with_the_names(capsys):
    with pytest.raises(SystemExit, match="2"):
        generate.main(["atlas/hexagram*"])
    assert "atlas/rectangle_curves" in capsys.readouterr().err
