from importlib.metadata import version

import pytest

import correlations
from correlations.cli import main


@pytest.mark.parametrize("arguments", [[], ["build"], ["print", "here"]])
def test_incomplete_commands_show_the_usage(arguments, capsys):
    with pytest.raises(SystemExit) as stop:
        main(arguments)
    assert stop.value.code == 2
    assert "usage: ductbook" in capsys.readouterr().err


@pytest.mark.parametrize("command", ["build", "lab"])
def test_a_file_is_refused_as_the_folder(command, tmp_path, capsys):
    notes = tmp_path / "notes.txt"
    notes.write_text("mine")
    assert main([command, str(notes)]) == 1
    assert "directory must be a folder" in capsys.readouterr().err
    assert notes.read_text() == "mine"


@pytest.mark.book
def test_build_uses_the_readers_edits(tmp_path, capsys):
    (tmp_path / "book").mkdir()
    (tmp_path / "book/intro.md").write_text("# My own front page\n")
    (tmp_path / "_toc.yml").write_text("format: jb-book\nroot: book/intro\n")
    assert main(["build", str(tmp_path)]) == 0
    assert "Keeping your _toc.yml" in capsys.readouterr().out
    assert "My own front page" in (tmp_path / "_build/html/book/intro.html").read_text("utf-8")


def test_the_version_is_that_of_the_installed_package(capsys):
    with pytest.raises(SystemExit) as stop:
        main(["--version"])
    assert stop.value.code == 0
    assert capsys.readouterr().out == f"ductbook {version('correlations')}\n"
    assert correlations.__version__ == version("correlations")
