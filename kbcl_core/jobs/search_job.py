"""A search in another process, as seen from the one that started it."""

import pickle
import threading
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import IO, cast

from kbcl_core.jobs.spare import take_process
from kbcl_core.model.errors import InputError
from kbcl_core.model.front import Front
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.model.progress import Progress
from kbcl_core.model.settings import Settings


@dataclass(frozen=True)
class Status:
    progress: Progress
    running: bool = True
    failure: str = ""


class EndedJob:
    """Stands in for a search that was run earlier."""

    def __init__(self, settings: Settings, front: Front) -> None:
        self.settings = settings
        self.status = Status(Progress("searching", 1.0, front), running=False)

    def stop(self) -> None:
        pass

    def wait(self, seconds: float) -> None:
        pass


class SearchJob:
    """Starts at once. `status` is replaced whole, so any thread may read it."""

    def __init__(
        self,
        problem: Problem,
        settings: Settings,
        start: Sequence[Plan] = (),
        shown: Sequence[Plan] = (),
    ) -> None:
        """`shown` stays on view until the search has plans of its own."""
        settings.check_against(problem)
        self.problem, self.settings = problem, settings
        self.status = Status(Progress("preparing", 0.0, Front(tuple(shown), settings.objectives)))
        self.stop_requested = False
        self._process = take_process()
        self._input = cast(IO[bytes], self._process.stdin)
        self._input_lock = threading.Lock()
        self._input_lock.acquire()  # until the request is sent
        self._watcher = threading.Thread(target=self._watch, args=(tuple(start),), daemon=True)
        self._watcher.start()

    def stop(self) -> None:
        """End the search. What it has found is kept."""
        self.stop_requested = True
        if self.status.progress.stage == "searching":
            self._close_input()
        else:  # it has nothing to hand in, and preparing cannot be interrupted
            self._process.kill()

    def wait(self, seconds: float) -> None:
        self._watcher.join(seconds)

    def _watch(self, start: tuple[Plan, ...]) -> None:
        with suppress(OSError):  # if it has died already, reading will tell
            pickle.dump((self.problem, self.settings, start), self._input)
            self._input.flush()
        self._input_lock.release()
        with cast(IO[bytes], self._process.stdout) as reports:
            last = self._follow(reports)
        self._close_input()
        progress, failure = self.status.progress, ""
        if isinstance(last, Front):
            progress = Progress("searching", 1.0, last)
        elif last is not None:
            failure = str(last)
        elif not self.stop_requested:
            failure = f"The search process ended unexpectedly (exit code {self._process.wait()})."
        self.status = Status(progress, running=False, failure=failure)
        self._process.wait()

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

    def _close_input(self) -> None:
        with self._input_lock, suppress(OSError):
            self._input.close()
