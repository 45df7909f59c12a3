"""The process that runs searches, one at a time.

It reads a pickled request from standard input, writes pickled reports to standard output, and then
waits for the next. The end of its input means stop, so it never outlives whoever started it.
"""

import pickle
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import asdict

from kbcl_core.model.errors import OUT_OF_MEMORY, InputError
from kbcl_core.model.front import BeyondLimitsError, Front
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.model.progress import Progress
from kbcl_core.model.settings import Settings
from kbcl_core.processes.lifeline import ending_when_cut, is_cut, leave_ctrl_c_to_the_server
from kbcl_core.processes.reporting import take_output
from kbcl_core.search.engine.cache import is_compiled
from kbcl_core.search.running.warmup import warm_up
from kbcl_core.search.solve import solve


def main() -> None:
    leave_ctrl_c_to_the_server()
    reports = take_output()
    if is_compiled():  # otherwise `solve` compiles, and reports that it does
        warm_up()

    def report(message: object) -> None:
        with suppress(OSError):  # the parent is gone, and the input will tell
            pickle.dump(message, reports)
            reports.flush()

    while True:
        try:
            request = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        report(_search(report, *request))
        del request  # a spare should not hold on to a problem


def _search(
    report: Callable[[Progress], None], problem: Problem, settings: Settings, start: Sequence[Plan]
) -> Front | InputError:
    searching = threading.Event()

    def follow(progress: Progress) -> None:
        if progress.stage in ("searching", "dispatching"):
            searching.set()
        report(progress)

    # A search that is under way hands in its front first. The watch ends before the result is
    # reported, since it would take the next request for a cut.
    with ending_when_cut(unless=searching.is_set):
        try:
            return solve(
                problem, **asdict(settings), start=start, progress=follow, should_stop=is_cut
            )
        except BeyondLimitsError as error:  # the nearest plan is shown, with a note that says so
            return error.front
        except InputError as error:
            return error
        except MemoryError:
            return InputError(OUT_OF_MEMORY)


if __name__ == "__main__":
    main()
