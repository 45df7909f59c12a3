"""Several searches in the background, one after another: a sweep over k, or a race."""

import threading
from collections.abc import Hashable, Mapping
from typing import Generic, TypeVar

from kbcl_core.hosting import hosting
from kbcl_core.jobs.search_job import BREAKDOWNS, SearchJob
from kbcl_core.model.arrays import Floats
from kbcl_core.model.front import Front, figures_of
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.model.settings import Settings
from kbcl_core.questions.question import Question

Key = TypeVar("Key", bound=Hashable)
History = list[tuple[float, Floats]]  # seconds, and the objectives of the plans until then


class SeriesJob(Generic[Key]):
    """`fronts` is replaced whole as it grows, so any thread may read it."""

    def __init__(
        self,
        question: Question,
        runs: Mapping[Key, Settings],
        *,
        chained: bool = False,
        problems: Mapping[Key, Problem] | None = None,
        start: tuple[Plan, ...] = (),
    ) -> None:
        """If `chained`, each search starts from the front of the one before, and else from `start`.

        `problems` take the place of the question's own.
        """
        self._problems = problems or {}
        self.question, problem = question, question.problem
        for settings in runs.values():
            settings.check_against(problem)
            hosting().check(problem, settings)
        self.problem, self.runs, self.failure = problem, runs, ""
        self.fronts: dict[Key, Front] = {}
        self.histories: dict[Key, History] = {}
        self.place = 0  # of its next search, in the queue
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, args=(chained, start), daemon=True)
        self._thread.start()

    @property
    def running(self) -> bool:
        return self._thread.is_alive()

    def stop(self) -> None:
        """A search that is cut short is left out, since it would not compare with the others."""
        self._stopping.set()

    def _run(self, chained: bool, start: tuple[Plan, ...]) -> None:
        for key, settings in self.runs.items():
            job = SearchJob(self._problems.get(key, self.problem), settings, start)
            history, is_running = History(), True
            while is_running:
                job.wait(0.1)
                status, self.place = job.status, job.place
                is_running, front = status.running, status.progress.front
                if front and (not history or front.seconds > history[-1][0]):
                    history.append((front.seconds, figures_of(front.plans, front.objectives)))
                if self._stopping.is_set():
                    job.stop()
                    return
            if self.failure not in BREAKDOWNS:  # a later refusal must not hide one
                self.failure = job.status.failure or self.failure
            if front:
                self.histories[key], start = history, front.plans if chained else start
                self.fronts = {**self.fronts, key: front}
        self._finish()

    def _finish(self) -> None:
        """Runs in the job's thread after the last search, unless the job was stopped."""
