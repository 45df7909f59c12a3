"""A virtual environment in .venv. This runs before anything is installed, so it imports nothing."""

import os
import subprocess
import sys
import venv
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[1]
FOLDER = PROJECT / ".venv"
PYTHON = str(FOLDER / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
OLDEST_PYTHON = (3, 11)


def install(extras: str = "") -> None:
    """Install the project, unless that was done since its requirements last changed."""
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"This is Python {sys.version.split()[0]}. kbcl needs 3.11 or later.")
    stamp, requirements = FOLDER / f"installed{extras}", (PROJECT / "pyproject.toml").read_bytes()
    if stamp.exists() and stamp.read_bytes() == requirements:
        return
    print("Installing into .venv. That happens once, and takes a few minutes.", flush=True)
    venv.create(FOLDER, with_pip=True, symlinks=os.name != "nt")
    if python("-m", "pip", "install", "--quiet", "--editable", f".{extras}"):
        sys.exit("The installation failed. Mend the cause that pip gives above, and try again.")
    stamp.write_bytes(requirements)


def python(*arguments: str) -> int:
    """Run the environment's Python in the project's folder, and return its exit code."""
    try:
        return subprocess.call([PYTHON, *arguments], cwd=PROJECT)
    except KeyboardInterrupt:
        sys.exit(130)
