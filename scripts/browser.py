"""A real server and a real Chromium, for the tests, the benchmarks and the pictures."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil
from playwright.sync_api import Browser, Page, sync_playwright

CHROMIUM_FLAGS = [
    "--use-angle=swiftshader-webgl",  # for WebGL alone; pages that go through it take twice as long
    "--enable-unsafe-swiftshader",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    # Nothing but localhost can be reached. Blocking by routes would switch off the cache.
    "--no-proxy-server",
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


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("localhost", 0))
        return int(probe.getsockname()[1])


@contextmanager
def server(
    folder: Path | None = None, *, host: str = "localhost", port: int | None = None
) -> Iterator[tuple[str, int]]:
    """Run `kbcl app`, by default on a free port. Yield its address and its process id."""
    port = port or free_port()
    command = [sys.executable, "-m", "kbcl_core", "app", "--no-browser", "--port", str(port)]
    address = f"http://localhost:{port}"
    with (
        # Used unless KBCL_DATA_DIR is set. Windows may hold a killed server's files a while.
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as studies,
        subprocess.Popen(
            [*command, "--host", host],
            cwd=folder,
            stdout=subprocess.DEVNULL,
            env={"KBCL_DATA_DIR": studies, **os.environ},
        ) as process,
    ):
        serving = psutil.Process(process.pid)
        try:
            _wait_for(f"{address}/_stcore/health")
            # On Windows the server is a descendant of the command, and would outlive it.
            family = serving, *serving.children(recursive=True)
            serving = next(each for each in family if _listens(each, port))
            yield address, serving.pid
        finally:
            with suppress(psutil.NoSuchProcess):
                serving.kill()
            process.kill()


def laptop_page(browser: Browser) -> Page:
    """Open a tab of 1366 by 768 pixels."""
    return browser.new_context(viewport={"width": 1366, "height": 768}).new_page()


def _listens(process: psutil.Process, port: int) -> bool:
    return any(each.laddr and each.laddr.port == port for each in process.net_connections("tcp"))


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
