"""Where the compiled kernels are kept. Importing this does not import Numba."""

import hashlib
import os
import platform
import sys
import tempfile
from functools import cache
from importlib.metadata import version
from pathlib import Path

import platformdirs


@cache
def cache_folder() -> Path:
    """Return a folder that belongs to this very source code.

    Numba notices a change in a kernel's own file, but not in the files of the kernels it calls.
    A folder named for all of them never serves stale code after an upgrade.
    """
    here = Path(__file__).parent
    digest = hashlib.sha256(f"{here} {sys.version} {platform.node()} {version('numba')}".encode())
    for source in sorted(here.rglob("*.py")):
        code = source.read_bytes()
        if b"kbcl_core.search.jit" in code or source.name == "jit.py":
            digest.update(code)
    base = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("kbcl")
    folder = Path(base) / f"kernels-{digest.hexdigest()[:16]}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:  # a read-only home costs a compilation each time, but nothing else
        return Path(tempfile.mkdtemp(prefix="kbcl-"))
    return folder


def is_compiled() -> bool:
    return (cache_folder() / "compiled").exists()


def mark_compiled() -> None:
    (cache_folder() / "compiled").touch()
