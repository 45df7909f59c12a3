"""A sweep over k in the background: one search after another."""

import threading
from dataclasses import replace

from kbcl_core.hosting import hosting
from kbcl_core.jobs.search_job import SearchJob
from kbcl_core.model.errors import InputError
from kbcl_core.model.front import Front
from kbcl_core.model.problem import Problem
from kbcl_core.model.settings import Settings
from kbcl_core.search.sweep import sweep_objectives


class SweepJob:
    """`fronts` is replaced whole as it grows, so any thread may read it."""

    def __init__(self, problem: Problem, ks: range, seconds: float, seed: int) -> None:
        if not ks:
            raise InputError(f"k runs from {ks.start} to {ks.stop - 1}. Put the lower one first.")
        settings = Settings(ks[0], sweep_objectives(problem), time_limit=seconds, seed=seed)
        for k in ks[0], ks[-1]:
            replace(settings, k=k).check_against(problem)
        hosting().check(problem, settings)
        self.problem, self.ks, self.failure = problem, ks, ""
        self.fronts: dict[int, Front] = {}
        self.place = 0  # of its next search, in the queue
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, args=(settings,), daemon=True)
        self._thread.start()

    @property
    def running(self) -> bool:
        return self._thread.is_alive()

    def stop(self) -> None:
        self._stopping.set()

    def _run(self, settings: Settings) -> None:
        front = Front((), ())
        for k in self.ks:
            job = SearchJob(self.problem, replace(settings, k=k), front.plans)
            while job.status.running:
                job.wait(0.1)
                self.place = job.place
                if self._stopping.is_set():
                    job.stop()
            self.failure = job.status.failure or self.failure
            if front := job.status.progress.front:
                self.fronts = {**self.fronts, k: front}
            if self._stopping.is_set():
                return
