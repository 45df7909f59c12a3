"""The process that runs one search.

It reads a pickled request from standard input, and writes pickled reports to standard output. The
end of its input means stop, so a search never outlives whoever started it.
"""

import pickle
import sys
import threading
from contextlib import suppress
from dataclasses import asdict

from kbcl_core.model.errors import OUT_OF_MEMORY, InputError
from kbcl_core.model.front import BeyondLimitsError
from kbcl_core.model.progress import Progress
from kbcl_core.processes.lifeline import end_when_cut, is_cut, leave_ctrl_c_to_the_server
from kbcl_core.processes.reporting import take_output
from kbcl_core.search.engine.cache import is_compiled
from kbcl_core.search.running.warmup import warm_up
from kbcl_core.search.solve import solve


def main() -> None:
    leave_ctrl_c_to_the_server()
    reports = take_output()
    if is_compiled():  # otherwise `solve` compiles, and reports that it does
        warm_up()
    try:
        problem, settings, start = pickle.load(sys.stdin.buffer)
    except EOFError:  # it was a spare, and never needed
        return

    searching = threading.Event()
    end_when_cut(unless=searching.is_set)  # a search that is under way hands in its front first

    def report(message: object) -> None:
        if isinstance(message, Progress) and message.stage in ("searching", "dispatching"):
            searching.set()
        with suppress(OSError):  # the parent is gone, and `is_cut` will tell
            pickle.dump(message, reports)
            reports.flush()

    try:
        front = solve(problem, **asdict(settings), start=start, progress=report, should_stop=is_cut)
    except BeyondLimitsError as error:  # the nearest plan is shown, with a note that says so
        report(error.front)
    except InputError as error:
        report(error)
    except MemoryError:
        report(InputError(OUT_OF_MEMORY))
    else:
        report(front)


if __name__ == "__main__":
    main()
