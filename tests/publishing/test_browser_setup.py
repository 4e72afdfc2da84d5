"""Getting a browser, on a pretended machine: nothing here installs anything."""

import os

import pytest

from correlations.publishing import browser, browser_setup


class Machine:
    def __init__(self):
        self.programs, self.root = {"apt-get", "sudo"}, True
        self.cure, self.commands = None, []

    def run(self, command, **_):
        self.commands.append(" ".join(command).replace(browser_setup.sys.executable, "python"))

    def why_it_fails(self):
        return None if self.cure in ["nothing", *self.commands] else "Chromium was not found."


@pytest.fixture
def machine(monkeypatch):
    machine = Machine()
    monkeypatch.delenv("CHROMIUM", raising=False)
    monkeypatch.setattr(browser_setup.subprocess, "run", machine.run)
    monkeypatch.setattr(browser_setup.shutil, "which", lambda name: name in machine.programs)
    monkeypatch.setattr(browser_setup, "_is_root", lambda: machine.root)
    monkeypatch.setattr(browser_setup, "_why_it_fails", machine.why_it_fails)
    return machine


APT = ["apt-get update -qq", "apt-get install -y -qq chromium"]
DOWNLOAD = "python -m playwright install chromium"


@pytest.mark.parametrize(
    ("programs", "root", "commands"),
    [
        ({"apt-get"}, True, APT),
        ({"apt-get"}, True, [*APT, DOWNLOAD]),
        ({"dnf", "sudo"}, False, ["sudo -n dnf install -y -q chromium"]),
        ({"apt-get"}, False, [DOWNLOAD]),
        (set(), True, [DOWNLOAD]),
    ],
)
def test_it_stops_at_the_first_route_that_works(machine, programs, root, commands):
    machine.programs, machine.root, machine.cure = programs, root, commands[-1]
    assert browser_setup.main() == 0
    assert machine.commands == commands


def test_a_working_browser_is_left_alone(machine, capsys):
    machine.cure = "nothing"
    assert browser_setup.main() == 0
    assert (machine.commands, capsys.readouterr().out) == ([], "")


def test_when_all_fails_it_says_what_to_do(machine, capsys):
    machine.root = False
    assert browser_setup.main() == 1
    advice = capsys.readouterr().err
    for remedy in ("sudo apt-get install", "playwright install --with-deps", "export CHROMIUM"):
        assert remedy in advice


def test_nothing_is_installed_for_someone_who_chose_a_browser(machine, monkeypatch):
    monkeypatch.setenv("CHROMIUM", "mine")
    assert browser_setup.main() == 1
    assert machine.commands == []


def test_a_misspelt_choice_is_named(monkeypatch, capsys):
    monkeypatch.setenv("CHROMIUM", "/no/such/browser")
    assert browser_setup.main() == 1
    advice = capsys.readouterr().err
    assert "CHROMIUM must name a program; got '/no/such/browser'" in advice
    assert "unset CHROMIUM" in advice and "install --with-deps" not in advice


@pytest.mark.skipif(os.name != "posix", reason="the broken browser is a shell script")
def test_a_browser_that_does_not_start_is_named(tmp_path, monkeypatch):
    broken = tmp_path / "chromium"
    broken.write_text("#!/bin/sh\necho libnss3 is missing >&2\nsleep 0.2\nexit 1\n")
    broken.chmod(0o755)
    monkeypatch.setenv("CHROMIUM", str(broken))
    with pytest.raises(FileNotFoundError, match=r"did not start \(libnss3"), browser.chromium():
        pass
