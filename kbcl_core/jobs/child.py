"""The process that runs one search.

It reads a pickled request from standard input, and writes pickled reports to standard output. The
end of its input means stop, so a search never outlives whoever started it.
"""

import os
import pickle
import signal
import sys
import threading
from contextlib import suppress
from dataclasses import asdict

from kbcl_core.model.errors import OUT_OF_MEMORY, InputError
from kbcl_core.search.cache import is_compiled
from kbcl_core.search.solve import solve
from kbcl_core.search.warmup import warm_up


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to handle
    reports = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # a stray print must not garble a report
    if is_compiled():  # otherwise `solve` compiles, and reports that it does
        warm_up()
    try:
        problem, settings, start = pickle.load(sys.stdin.buffer)
    except EOFError:  # it was a spare, and never needed
        return

    listener = threading.Thread(target=os.read, args=(sys.stdin.fileno(), 1), daemon=True)
    listener.start()

    def report(message: object) -> None:
        with suppress(OSError):  # the parent is gone, and the listener knows
            pickle.dump(message, reports)
            reports.flush()

    try:
        front = solve(
            problem,
            **asdict(settings),
            start=start,
            progress=report,
            should_stop=lambda: not listener.is_alive(),
        )
    except InputError as error:
        report(error)
    except MemoryError:
        report(InputError(OUT_OF_MEMORY))
    else:
        report(front)


if __name__ == "__main__":
    main()
