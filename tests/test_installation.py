"""The package as a reader gets it: by the documented commands, with the pip that Python ships."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tarfile
import zipfile

import pytest

from correlations import __version__
from correlations.locations import ROOT
from correlations.publishing.contents import pages
from lab_session import open_by_double_click, running_lab

pytestmark = [pytest.mark.book, pytest.mark.installation, pytest.mark.xdist_group("installation")]

MANUAL = (ROOT / "docs/installation.md").read_text("utf-8")
CHAPTER = "book/scaling/05-blending"
LITTER = ("book/.ipynb_checkpoints/intro-checkpoint.md", "book/_ext/__pycache__/x.pyc", "_build/x")
NOT_SOURCE = (".venv", ".git", "_build", "dist", ".mypy_cache")
ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}


def run(*command, cwd, status=0):
    done = subprocess.run(
        list(map(str, command)),
        cwd=cwd,
        env=ENVIRONMENT,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    assert done.returncode == status, done.stdout
    return done.stdout


class Environment:
    """A new virtual environment, whose programs run in an empty folder beside it."""

    def __init__(self, folder):
        self.folder = folder / "work"
        self.folder.mkdir()
        self.programs = folder / "venv" / ("Scripts" if os.name == "nt" else "bin")
        run(sys.executable, "-m", "venv", folder / "venv", cwd=folder)

    def run(self, program, *arguments, status=0):
        return run(self.programs / program, *arguments, cwd=self.folder, status=status)

    def install(self, requirement):
        """Install the package afresh, keeping whatever dependencies are there already."""
        pip = ("python", "-m", "pip", "--disable-pip-version-check")
        self.run(*pip, "uninstall", "--yes", "correlations")
        self.run(*pip, "install", "--no-compile", "-c", ROOT / "requirements.txt", requirement)
        return self


def documented(pattern):
    """What the manual's one ``pip install`` command that matches ``pattern`` installs."""
    commands = re.findall(r"(?m)^python -m pip install (.*)", MANUAL)
    ((requirement,),) = (shlex.split(each) for each in commands if re.search(pattern, each))
    return requirement


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """The working tree, with the litter that reading and building leave in it."""
    copy = tmp_path_factory.mktemp("source") / "project"
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(*NOT_SOURCE))
    for name in LITTER:
        (copy / name).parent.mkdir(exist_ok=True)
        (copy / name).write_text("litter")
    return copy


@pytest.fixture(scope="module")
def built(source, tmp_path_factory):
    folder = tmp_path_factory.mktemp("built")
    run(sys.executable, "-m", "build", "--outdir", folder, source, cwd=folder)
    return folder


@pytest.fixture(scope="module")
def wheel(built):
    return next(built.glob("*.whl"))


@pytest.fixture(scope="module")
def repository(source):
    """A repository of the working tree, so that changes not yet committed are tested too."""
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    author = ("-c", "user.name=Reader", "-c", "user.email=reader@example.org")
    run("git", "init", cwd=source)
    run("git", "add", ".", cwd=source)
    run("git", *author, "commit", "--no-gpg-sign", "--message", "The book", cwd=source)
    return source


@pytest.fixture(scope="module")
def from_wheel(wheel):
    return documented(r"\.whl").replace(f"./{wheel.name}", str(wheel))


@pytest.fixture(scope="module")
def from_repository(repository):
    path = repository.as_uri().removeprefix("file://")
    return documented(r"git\+").replace("/path/to/the/repository", path)


@pytest.fixture(scope="module", params=["from_wheel", "from_repository"])
def requirement(request):
    return request.getfixturevalue(request.param)


@pytest.fixture(scope="module")
def bare_environment(tmp_path_factory):
    return Environment(tmp_path_factory.mktemp("library"))


@pytest.fixture(scope="module")
def full_environment(from_wheel, tmp_path_factory):
    """It starts with the lab extra alone, and reduces readings before it gains the rest."""
    bench = Environment(tmp_path_factory.mktemp("book"))
    bench.install(from_wheel.replace("[book]", "[lab]"))
    bench.run("ductbook", "reduce", *example_rig(bench.folder))
    return bench


@pytest.fixture(scope="module")
def library(requirement, bare_environment):
    return bare_environment.install(requirement.replace("[book]", ""))


@pytest.fixture(scope="module")
def book(requirement, full_environment):
    for copy in ("site", "copy", "runtime", "config"):
        shutil.rmtree(full_environment.folder / copy, ignore_errors=True)
    return full_environment.install(requirement)


def wheel_files(wheel):
    with zipfile.ZipFile(wheel) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def test_the_wheel_carries_the_book_and_the_tables(source, wheel):
    wanted = [source / "_config.yml", source / "_toc.yml"]
    wanted += [path for folder in ("book", "data") for path in (source / folder).rglob("*")]
    expected = {
        f"correlations/_bundled/{path.relative_to(source).as_posix()}": path.read_bytes()
        for path in wanted
        if path.is_file() and not {"__pycache__", ".ipynb_checkpoints"} & set(path.parts)
    }
    bundled = {name: data for name, data in wheel_files(wheel).items() if "/_bundled/" in name}
    assert bundled.keys() == expected.keys()
    assert [name for name in expected if bundled[name] != expected[name]] == []


def test_the_archives_hold_no_litter_and_no_path_of_this_machine(source, built, wheel):
    with tarfile.open(next(built.glob("*.tar.gz"))) as archive:
        files = {item.name: archive.extractfile(item).read() for item in archive if item.isfile()}
    files |= wheel_files(wheel)
    litter = re.compile(r"/(_build|__pycache__|node_modules|\.venv|\.hypothesis|\.\w+_c\w+)/")
    assert list(filter(litter.search, files)) == []
    places = [f"{place}{os.sep}".encode() for place in (ROOT, source)]
    assert [name for name, data in files.items() if any(place in data for place in places)] == []


def test_the_library_brings_only_numpy_and_scipy(library):
    code = "from importlib.metadata import *; print(*(each.name for each in distributions()))"
    installed = set(library.run("python", "-c", code).split()) - {"pip", "setuptools"}
    assert installed == {"correlations", "numpy", "scipy"}


def test_the_first_example_of_the_readme_runs_without_extras(library):
    code = re.search(r"```python\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.DOTALL)[1]
    promised = re.findall(r"^print\(.*  # (.+)$", code, re.MULTILINE)
    assert promised
    assert library.run("python", "-c", code).splitlines() == promised


def test_the_atlas_is_looked_up_without_extras(library):
    code = "from correlations import atlas; print(atlas.fRe('rectangle', aspect_ratio=1))"
    square = 14.227  # the series solution
    assert float(library.run("python", "-c", code)) == pytest.approx(square, rel=1e-3)


def test_the_version_is_the_checkouts(library):
    assert library.run("ductbook", "--version") == f"ductbook {__version__}\n"


def test_a_missing_extra_is_named(library):
    code = "from correlations import exact, shapes; exact.fRe(shapes.Square(1))"
    assert 'pip install ".[exact]"' in library.run("python", "-c", code, status=1)
    for arguments, extra in [
        (("build", "copy"), "book"),
        (("lab", "copy"), "book"),
        (("reduce", *example_rig(library.folder)), "lab"),
    ]:
        message = library.run("ductbook", *arguments, status=1)
        assert f'pip install ".[{extra}]"' in message
        assert "Traceback" not in message


def example_rig(folder):
    """Put the book's example in ``folder``; return ``ductbook reduce``'s arguments for it."""
    shutil.copy(ROOT / "book/experiments/example/simulated_runs.csv", folder / "runs.csv")
    shutil.copy(ROOT / "book/experiments/example/rig.toml", folder)
    return "runs.csv", "--rig", "rig.toml"


def test_readings_are_reduced_with_the_lab_extra_alone(full_environment):
    bench = full_environment
    assert "UA_lmtd" in (bench.folder / "runs-results.csv").read_text("utf-8-sig")
    assert (bench.folder / "runs-results.png").read_bytes().startswith(b"\x89PNG")


def test_the_installed_copy_builds_the_site(book, source):
    """A reader's edits keep it short: the pages that are left out are only titles."""
    copy = book.folder / "site"
    for page in pages(source):
        if page.name not in ("book/intro", CHAPTER, "book/back/bibliography"):
            text = page.path.read_text("utf-8")
            headings = re.findall(r"^#{1,3} .*", re.sub(r"(?ms)^```.*?^```$", "", text), re.M)
            (copy / page.name).parent.mkdir(parents=True, exist_ok=True)
            (copy / f"{page.name}.md").write_text("\n\n".join(headings) + "\n", "utf-8")
    assert "index.html" in book.run("ductbook", "build", "site")
    chapter = (copy / f"_build/html/{CHAPTER}.html").read_text("utf-8")
    assert 'class="explorer"' in chapter
    assert "bibliography.html#muzychka1999" in chapter
    assert (copy / "_build/html/_static/explorer.js").is_file()


def test_the_installed_copy_opens_the_notebooks(book, browser):
    with running_lab([book.programs / "ductbook"], book.folder, browser) as tab:
        notebook = open_by_double_click(tab, "scaling/05-blending.md")
        notebook.locator(".myst .katex").first.wait_for()
        assert "Blending" in notebook.locator("h1").first.inner_text()
