"""A real browser and a local web server, for looking at built pages."""

import os
import re
import shutil
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import TYPE_CHECKING, Any

from correlations.extras import require

if TYPE_CHECKING:
    from playwright.sync_api import Browser

_PROGRAM_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
_QUIET = ("--disable-background-networking", "--disable-component-update", "--no-pings")


def find_chromium() -> str | None:
    """The program that ``CHROMIUM`` names, or else the first Chromium on ``PATH``."""
    if chosen := os.environ.get("CHROMIUM"):
        if found := shutil.which(chosen):
            return found
        raise ValueError(f"CHROMIUM must name a program; got {chosen!r}")
    return next(filter(None, map(shutil.which, _PROGRAM_NAMES)), None)


def _last_words(error: str) -> str:
    """What the browser itself last wrote, such as a missing library; else Playwright's summary."""
    return (re.findall(r"\[err\] *(.+)", error) or error.splitlines()[:1])[-1]


@contextmanager
def chromium() -> Iterator["Browser"]:
    """A headless Chromium: the system's or, if none starts, the one Playwright installed."""
    api = require("playwright.sync_api", extra="book")
    with api.sync_playwright() as playwright:
        candidates = [find_chromium()]
        if not os.environ.get("CHROMIUM"):
            candidates.append(playwright.chromium.executable_path)
        failure = "Chromium was not found"
        for program in (each for each in candidates if each and Path(each).exists()):
            try:
                browser = playwright.chromium.launch(executable_path=program, args=_QUIET)
                break
            except api.Error as error:  # such as Ubuntu's stand-in for a snap that is absent
                failure = f"{program} did not start ({_last_words(str(error))})"
        else:
            raise FileNotFoundError(
                f"{failure}.\nSet CHROMIUM to a browser's location, or get one with: "
                "python -m correlations.publishing.browser_setup"
            )
        try:
            yield browser
        finally:
            browser.close()


class _SilentHandler(SimpleHTTPRequestHandler):
    def log_message(self, format: str, *args: Any) -> None:
        pass


class _Server(ThreadingHTTPServer):
    request_queue_size = 64  # a page asks for dozens of files at once


@contextmanager
def serve(directory: str | Path) -> Iterator[str]:
    """Serve ``directory`` on a free port of 127.0.0.1; yields its URL, with no final slash."""
    if not Path(directory).is_dir():
        raise ValueError(f"directory must be an existing folder; got {str(directory)!r}")
    with _Server(("127.0.0.1", 0), partial(_SilentHandler, directory=str(directory))) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()
