"""Starts a module of this package in a process of its own.

`multiprocessing` is no use here: it imports the main module again, which under Streamlit is a page.
"""

import os
import subprocess
import sys
from pathlib import Path


def python_environment() -> dict[str, str]:
    """Return an environment in which Python finds this very copy of the package."""
    home = str(Path(__file__).resolve().parents[2])
    paths = [home, *filter(None, [os.environ.get("PYTHONPATH")])]
    return {**os.environ, "PYTHONPATH": os.pathsep.join(paths)}


def start_module(module: str) -> subprocess.Popen[bytes]:
    # -P keeps the user's own files in the current folder from standing in for modules.
    return subprocess.Popen(
        [sys.executable, "-P", "-m", module],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=python_environment(),
    )
