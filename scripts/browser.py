"""A real server and a real Chromium, for the tests, the benchmarks and the pictures."""

import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, Page, Route, sync_playwright

CHROMIUM_FLAGS = [
    "--use-angle=swiftshader",
    "--enable-unsafe-swiftshader",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost",
]


def find_chromium() -> str | None:
    """Return Playwright's own browser if it was fetched, or else the system's."""
    with sync_playwright() as playwright:
        own = playwright.chromium.executable_path
    names = (own, "chromium", "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium() -> Iterator[Browser]:
    path = find_chromium()
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=CHROMIUM_FLAGS)


@contextmanager
def server(folder: Path | None = None) -> Iterator[tuple[str, int]]:
    """Run `kbcl app` on a free port. Yield its address and its process id."""
    with socket.socket() as probe:
        probe.bind(("localhost", 0))
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "kbcl_core", "app", "--no-browser", "--port", str(port)]
    address = f"http://localhost:{port}"
    with (
        tempfile.TemporaryDirectory() as studies,  # never the user's own
        subprocess.Popen(
            command,
            cwd=folder,
            stdout=subprocess.DEVNULL,
            env={"KBCL_DATA_DIR": studies, **os.environ},
        ) as process,
    ):
        try:
            _wait_for(f"{address}/_stcore/health")
            yield address, process.pid
        finally:
            process.kill()


def laptop_page(browser: Browser) -> Page:
    """Open a tab of 1366 by 768 pixels, from which nothing but localhost can be reached."""

    def block(route: Route) -> None:
        route.abort()

    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.route(re.compile(r"^https?://(?!localhost:)"), block)
    return page


def _wait_for(address: str) -> None:
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    for _ in range(600):
        try:
            direct.open(address, timeout=5).close()
        except OSError:
            time.sleep(0.1)
        else:
            return
    raise TimeoutError(f"{address} did not answer.")
