"""A background process's input, which closes when its server says stop, or ends in any way.

Nothing here waits on that input. On Windows, libraries such as OpenBLAS look at it as they load,
and hang for as long as another thread is reading it (https://github.com/numpy/numpy/issues/24290).
"""

import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

LOOK_SECONDS = 0.1

if sys.platform == "win32":
    import _winapi
    import msvcrt

    def is_cut() -> bool:
        """Has the input closed? Ask only when all that was sent has been read."""
        try:
            _winapi.PeekNamedPipe(msvcrt.get_osfhandle(sys.stdin.fileno()))
        except OSError:
            return True
        return False

else:
    import select

    def is_cut() -> bool:
        """Has the input closed? Ask only when all that was sent has been read."""
        return bool(select.select([sys.stdin], [], [], 0)[0])


def leave_ctrl_c_to_the_server() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def end_when_cut() -> None:
    """End this process at once when its input closes, for work that cannot be asked to stop."""
    threading.Thread(target=_watch, args=(threading.Event(), lambda: False), daemon=True).start()


@contextmanager
def ending_when_cut(unless: Callable[[], bool]) -> Iterator[None]:
    """The same, but only within the block. After it, more input may be sent."""
    over = threading.Event()
    watcher = threading.Thread(target=_watch, args=(over, unless), daemon=True)
    watcher.start()
    try:
        yield
    finally:
        over.set()
        watcher.join()


def _watch(over: threading.Event, unless: Callable[[], bool]) -> None:
    while not is_cut():
        if over.wait(LOOK_SECONDS):
            return
    if not unless():
        os._exit(1)
