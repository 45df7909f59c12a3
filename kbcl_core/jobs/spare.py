"""A search process that waits for work, since a new one takes seconds to load the kernels.

It is started ahead of need, or left over from the last search. The queue does not count its memory,
so the whole server has only one.
"""

import subprocess
import threading

from kbcl_core.processes.memory import memory_of
from kbcl_core.processes.starting import start_module
from kbcl_core.search.engine.cache import is_compiled

CHILD = "kbcl_core.jobs.child"
MOST_BYTES = 400e6  # one that has compiled, or searched a large problem, may hold much more
_spares: list[subprocess.Popen[bytes]] = []
_lock = threading.Lock()


def keep_a_spare() -> None:
    with _lock:
        if not _spares and is_compiled():
            _spares.append(start_module(CHILD))


def keep_as_spare(process: subprocess.Popen[bytes]) -> bool:
    """Return whether it is kept. If not, the caller must end it."""
    with _lock:
        if is_kept := not _spares and memory_of(process) <= MOST_BYTES:
            _spares.append(process)
    return is_kept


def take_process() -> subprocess.Popen[bytes]:
    with _lock:
        spare = _spares.pop() if _spares else None
    return spare if spare and spare.poll() is None else start_module(CHILD)
