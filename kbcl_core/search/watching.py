"""Runs a search's workers in threads, while the caller's thread watches the clock and reports."""

import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait

from kbcl_core.model.progress import Progress

WATCH_SECONDS, REPORT_SECONDS = 0.05, 0.25
RECENT_SHARE = 0.25  # of the run; a gain within it means that the front was still improving


def watch(
    workers: Sequence[Callable[[], None]],
    stopping: threading.Event,
    deadline: float,
    should_stop: Callable[[], bool],
    report: Callable[[Progress], None] | None,
    progress: Callable[[], Progress],
    report_share: float,
) -> None:
    """Set `stopping` at the deadline, on request, or when all are done, and wait for the workers.

    Measuring a large front would crowd out the search, so reports take at most `report_share` of
    the time.
    """
    next_report = 0.0
    with ThreadPoolExecutor(len(workers)) as pool:
        tasks = [pool.submit(worker) for worker in workers]
        try:
            while (left := deadline - time.monotonic()) > 0 and not should_stop():
                if wait(tasks, min(left, WATCH_SECONDS), FIRST_EXCEPTION).done:
                    break
                if report and (now := time.monotonic()) >= next_report:
                    report(latest := progress())
                    pause = max(REPORT_SECONDS, (time.monotonic() - now) / report_share)
                    next_report = now + pause * bool(latest.front)
        finally:
            stopping.set()
        for task in tasks:
            task.result()
