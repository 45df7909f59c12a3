"""A search in another process, as seen from the one that started it."""

import pickle
import subprocess
import threading
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import IO, cast

from kbcl_core.hosting import hosting
from kbcl_core.jobs.queue import QUEUE
from kbcl_core.jobs.spare import keep_as_spare, take_process
from kbcl_core.model.bands import BandError
from kbcl_core.model.errors import OUT_OF_MEMORY, InputError
from kbcl_core.model.front import Front
from kbcl_core.model.pace import without_pace
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import ZONES, Problem
from kbcl_core.model.progress import Progress
from kbcl_core.model.settings import Settings
from kbcl_core.model.size import stand_in_count
from kbcl_core.travel.along import StreetDistances

ENDED_EARLY = "The search stopped unexpectedly. The computer may have run out of memory."
NOT_STARTED = "The search could not be started."
BREAKDOWNS = (ENDED_EARLY, NOT_STARTED, OUT_OF_MEMORY)  # failures that say nothing of the problem
PROCESS_BYTES, BYTES_PER_PAIR, MATRIX_BYTES_PER_PAIR = 300e6, 7, 16
BYTES_PER_POINT = 1000  # for its id and its row of the file


@dataclass(frozen=True)
class Status:
    progress: Progress
    running: bool = True
    failure: str = ""
    band: tuple[float, float] | None = None  # if the band was refused, the nearest one to offer


class EndedJob:
    """Stands in for a search that was run earlier."""

    place = 0

    def __init__(self, settings: Settings, front: Front) -> None:
        self.settings = settings
        self.status = Status(Progress("searching", 1.0, front), running=False)

    def stop(self) -> None:
        pass

    def wait(self, seconds: float) -> None:
        pass


class SearchJob:
    """Starts when its turn comes. `status` is replaced whole, so any thread may read it."""

    def __init__(
        self,
        problem: Problem,
        settings: Settings,
        start: Sequence[Plan] = (),
        shown: Sequence[Plan] = (),
    ) -> None:
        """`shown` stays on view until the search has plans of its own."""
        settings.check_against(problem)
        hosting().check(problem, settings)
        self.problem, self.settings = problem, settings
        front = Front(tuple(shown), settings.objectives, unfinished=True)
        self.status = Status(Progress("preparing", 0.0, front))
        self._stop_requested = False
        self._process: subprocess.Popen[bytes] | None = None
        self._lock = threading.Lock()  # so that a late stop cannot reach another job's search
        self._ticket = QUEUE.join(_memory_needed(problem))
        self._watcher = threading.Thread(target=self._watch, args=(tuple(start),), daemon=True)
        self._watcher.start()

    @property
    def place(self) -> int:
        """In the queue, or 0 once it is under way."""
        return QUEUE.place(self._ticket)

    def stop(self) -> None:
        """End the search. What it has found is kept."""
        with self._lock:
            self._stop_requested, process = True, self._process
        if process is None:
            QUEUE.leave(self._ticket)
        elif self.status.progress.stage in ("searching", "dispatching"):
            _close_input(process)
        else:  # it has nothing to hand in, and preparing cannot be interrupted
            process.kill()

    def wait(self, seconds: float) -> None:
        self._watcher.join(seconds)

    def _watch(self, start: tuple[Plan, ...]) -> None:
        failure = NOT_STARTED
        try:
            failure = self._search(start) if QUEUE.wait(self._ticket) else ""
            if failure not in BREAKDOWNS:
                self._pass_on_process()
        finally:
            QUEUE.leave(self._ticket)
            self.status = replace(self.status, running=False, failure=failure)
            if process := self._process:
                process.kill()
                with suppress(OSError), process:  # which closes its pipes, and waits for it
                    pass

    def _pass_on_process(self) -> None:
        """Leave it for the next search, unless a stop has closed its input."""
        with self._lock:
            if self._process and not self._stop_requested and keep_as_spare(self._process):
                self._process = None

    def _search(self, start: tuple[Plan, ...]) -> str:
        """Return what went wrong, if anything."""
        self._process = process = take_process()
        if self._stop_requested:
            return ""
        workers = self.settings.workers or min(self.settings.worker_count, self._ticket.cores)
        request = _bare(self.problem), replace(self.settings, workers=workers), start
        with suppress(OSError):  # if it has died already, reading will tell
            pickle.dump(request, cast(IO[bytes], process.stdin))
            cast(IO[bytes], process.stdin).flush()
        last = self._follow(cast(IO[bytes], process.stdout))
        if isinstance(last, Front):
            self.status = Status(Progress("searching", 1.0, last))
        elif last is not None:
            if isinstance(last, BandError):
                self.status = replace(self.status, band=last.band)
            return str(last)
        elif not self._stop_requested:
            return ENDED_EARLY
        return ""

    def _follow(self, reports: IO[bytes]) -> Front | InputError | None:
        """Take in progress until the result comes. Return None if the process ends without one."""
        while True:
            try:
                report: Progress | Front | InputError = pickle.load(reports)
            except (EOFError, pickle.UnpicklingError):
                return None
            if not isinstance(report, Progress):
                return report
            self.status = Status(replace(report, front=report.front or self.status.progress.front))


def _close_input(process: subprocess.Popen[bytes]) -> None:
    with suppress(OSError):
        cast(IO[bytes], process.stdin).close()


def _bare(problem: Problem) -> Problem:
    """Leave out what a search does not read, so that less has to be sent."""
    outlines = problem.demand.outlines if problem.assign == ZONES else {}
    return replace(problem, demand=replace(problem.demand, outlines=outlines, cells={}))


def _memory_needed(problem: Problem) -> float:
    points, sites = len(problem.demand), len(problem.sites)
    distances = without_pace(problem).distances
    tables = BYTES_PER_PAIR * (stand_in_count(problem) or points) * sites
    if isinstance(distances, StreetDistances):
        tables += distances.most_kept * distances.graph.costs.itemsize
    elif not distances.is_straight:
        tables += MATRIX_BYTES_PER_PAIR * points * sites
    return PROCESS_BYTES + BYTES_PER_POINT * points + tables
