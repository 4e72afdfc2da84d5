import os
import shutil
import subprocess
import sys

import pytest
from filelock import FileLock
from hypothesis import settings

from correlations.locations import ROOT
from correlations.publishing.browser import chromium
from correlations.publishing.execution import run_all
from correlations.publishing.site import build_site, html_folder

settings.register_profile("seeded", derandomize=True, max_examples=40, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture(scope="session")
def shared_folder(tmp_path_factory):
    """A folder that every process of this test run sees."""
    own = tmp_path_factory.getbasetemp()
    return own.parent if os.environ.get("PYTEST_XDIST_WORKER") else own


@pytest.fixture(scope="session")
def run_pages(shared_folder):
    """``run_all``, in one process at a time, so that the next finds the runs kept."""

    def run(pages):
        with FileLock(shared_folder / "book.lock"):
            return run_all(pages)

    return run


@pytest.fixture(scope="session")
def site(shared_folder):
    """The book's site, built once for all processes."""
    with FileLock(shared_folder / "book.lock"):
        if not (shared_folder / "site-built").exists():
            build_site(ROOT)
            (shared_folder / "site-built").touch()
    return html_folder(ROOT)


class ScratchProject:
    """A copy of the package, the tables and the book that a test may alter."""

    def __init__(self, root):
        self.root = root
        for folder in ("correlations", "data", "book"):
            shutil.copytree(
                ROOT / folder, root / folder, ignore=shutil.ignore_patterns("__pycache__")
            )
        for file in ("_config.yml", "_toc.yml"):
            shutil.copy(ROOT / file, root)

    def write(self, name, text):
        (self.root / name).parent.mkdir(parents=True, exist_ok=True)
        (self.root / name).write_text(text, encoding="utf-8")

    def read(self, name):
        return (self.root / name).read_text(encoding="utf-8")

    def replace(self, name, old, new):
        assert old in self.read(name)
        self.write(name, self.read(name).replace(old, new))

    def python(self, *arguments):
        """Run Python on this copy of the package, with both output streams in ``stdout``."""
        return subprocess.run(
            [sys.executable, *arguments],
            cwd=self.root,
            env={**os.environ, "PYTHONPATH": str(self.root)},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )


@pytest.fixture
def project(tmp_path):
    return ScratchProject(tmp_path / "project")
