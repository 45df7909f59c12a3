"""How much memory a background process holds."""

import subprocess
from contextlib import suppress

import psutil


def memory_of(process: subprocess.Popen[bytes]) -> int:
    """On Windows, a virtual environment's Python only starts the one that does the work."""
    with suppress(psutil.Error):
        own = psutil.Process(process.pid)
        family = own, *(own.children() if psutil.WINDOWS else ())
        return sum(each.memory_info().rss for each in family)
    return 0
