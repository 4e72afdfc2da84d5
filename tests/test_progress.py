import io
import itertools

import pytest

from correlations.exact import marching


class Terminal(io.StringIO):
    def isatty(self):
        return True


class Notebook(io.StringIO):
    __module__ = "ipykernel.iostream"


@pytest.mark.parametrize(
    ("kind", "watched"), [(io.StringIO, False), (Terminal, True), (Notebook, True)]
)
def test_a_march_shows_progress_only_to_someone_watching(kind, watched, monkeypatch):
    stream = kind()
    monkeypatch.setattr("sys.stderr", stream)
    monkeypatch.setattr(marching, "_QUIET_SECONDS", 0)
    list(itertools.islice(marching.steps(1e-4, 10, "velocity"), 3))
    assert ("Marching the velocity" in stream.getvalue()) == watched
    assert watched or stream.getvalue() == ""
