"""Compiles the kernels in the background, while the user is still looking around."""

import threading
from functools import cache

from kbcl_core.jobs.process import start_module
from kbcl_core.search.cache import is_compiled


@cache
def start_compiling() -> threading.Thread:
    """Start once at most. The thread is alive while the work goes on."""
    wait = None if is_compiled() else start_module("kbcl_core.search.warmup").communicate
    thread = threading.Thread(target=wait, daemon=True)
    thread.start()
    return thread


def is_compiling() -> bool:
    return not is_compiled() and start_compiling().is_alive()
