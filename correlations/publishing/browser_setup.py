"""Getting a browser where none is found: ``python -m correlations.publishing.browser_setup``."""

import os
import shlex
import shutil
import subprocess
import sys
from collections.abc import Iterator

from correlations.extras import require
from correlations.publishing.browser import chromium

Command = list[str]

_SYSTEM_PACKAGES = {
    "apt-get": ["update -qq", "install -y -qq chromium"],
    "dnf": ["install -y -q chromium"],
    "zypper": ["--non-interactive install chromium"],
    "pacman": ["-S --needed --noconfirm chromium"],
}
_PLAYWRIGHT = [sys.executable, "-m", "playwright", "install", "chromium"]


def _why_it_fails() -> str | None:
    """Why no browser starts; None if one does."""
    errors = (OSError, ValueError, require("playwright.sync_api", extra="book").Error)
    try:
        with chromium() as browser:
            print(f"The browser is Chromium {browser.version}.")
            return None
    except errors as error:
        return str(error).strip().splitlines()[0]


def _system_commands() -> list[Command]:
    manager = next(filter(shutil.which, _SYSTEM_PACKAGES), "")
    return [[manager, *words.split()] for words in _SYSTEM_PACKAGES.get(manager, [])]


def _is_root() -> bool:
    return hasattr(os, "geteuid") and os.geteuid() == 0


def _routes() -> Iterator[list[Command]]:
    if commands := _system_commands():
        if _is_root():
            yield commands
        elif shutil.which("sudo"):
            yield [["sudo", "-n", *command] for command in commands]  # never waits for a password
    yield [_PLAYWRIGHT]


def _run(command: Command) -> None:
    print(f"Getting Chromium: {shlex.join(command)}", flush=True)
    environment = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
    # A failure is judged by whether the browser starts: an update often fails in part.
    subprocess.run(command, stdin=subprocess.DEVNULL, env=environment, check=False)


def _advice(reason: str) -> str:
    sudo = [] if _is_root() else ["sudo"]
    remedies = [
        *(shlex.join([*sudo, *command]) for command in _system_commands()[-1:]),
        shlex.join([*_PLAYWRIGHT[:-1], "--with-deps", "chromium"]),
        "export CHROMIUM=/path/to/chrome   (a Chrome, Chromium or Edge that you have)",
    ]
    if os.environ.get("CHROMIUM"):
        remedies = ["unset CHROMIUM   (to have a browser found or installed)", remedies[-1]]
    return "\n".join(
        [
            f"The tests and the PDF need a browser, and none could be started: {reason}",
            "Run one of these, then try again:",
            *(f"  {remedy}" for remedy in remedies),
            "`make quick` and `make book` need no browser.",
        ]
    )


def main() -> int:
    """Try the system's packages, then Playwright's download; failing both, say what to do."""
    try:
        reason = _why_it_fails()
    except ModuleNotFoundError as error:
        print(error, file=sys.stderr)
        return 1
    # Installing another browser would not help someone who has chosen one.
    for route in () if os.environ.get("CHROMIUM") else _routes():
        if reason is None:
            break
        for command in route:
            _run(command)
        reason = _why_it_fails()
    if reason is not None:
        print(_advice(reason), file=sys.stderr)
    return int(reason is not None)


if __name__ == "__main__":
    sys.exit(main())
