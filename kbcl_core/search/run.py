"""Runs a method on its workers, and watches the clock."""

import math
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import replace

import numpy as np

from kbcl_core.model.arrays import Ints
from kbcl_core.model.evaluation import measure
from kbcl_core.model.front import Front, unbeaten
from kbcl_core.model.objectives import BALANCE_ONLY_HINT
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.model.progress import Progress
from kbcl_core.model.settings import Settings
from kbcl_core.model.units import format_count
from kbcl_core.search.archive import CAPACITY, OVERFLOWED
from kbcl_core.search.choice import chosen_method, plan_count
from kbcl_core.search.exact import exact
from kbcl_core.search.sopr.method import sopr
from kbcl_core.search.tables import build_tables, find_nearest, ticks_per_unit
from kbcl_core.search.worker import StoppedError, Team, Worker

METHODS: dict[str, Callable[[Worker], Iterator[None]]] = {"sopr": sopr, "exact": exact}
WATCH_SECONDS = 0.05
REPORT_SECONDS = 0.25
FEWEST_TICKS = 10_000  # in a worst distance, for the search to tell plans apart


class Run:
    """One search. The workers run in threads, and callbacks in the caller's own."""

    def __init__(self, problem: Problem, settings: Settings, start: Sequence[list[int]]) -> None:
        self._problem, self._settings, self._start = problem, settings, start
        self._method = chosen_method(problem, settings)
        self._points = problem.weighted_points
        self._team = Team(build_tables(problem, self._points), settings)
        count = 1 if self._method == "exact" else settings.worker_count
        self._workers = [Worker(self._team, number) for number in range(count)]
        self._measured: dict[bytes, Plan] = {}
        self._exhausted = False
        self._started = time.monotonic()

    def finish(
        self, report: Callable[[Progress], None] | None, should_stop: Callable[[], bool]
    ) -> Front:
        deadline = self._started + self._settings.seconds
        next_report = self._started
        with ThreadPoolExecutor(len(self._workers)) as pool:
            tasks = [pool.submit(self._work, worker) for worker in self._workers]
            try:
                while (left := deadline - time.monotonic()) > 0 and not should_stop():
                    if wait(tasks, min(left, WATCH_SECONDS), FIRST_EXCEPTION).done:
                        break
                    if report and time.monotonic() >= next_report:
                        report(Progress("searching", self._fraction(), self._front()))
                        next_report = time.monotonic() + REPORT_SECONDS
            finally:
                self._team.stopping.set()
            for task in tasks:
                task.result()
        return self._final_front()

    def _work(self, worker: Worker) -> None:
        limit = None if self._method == "exact" else self._settings.iterations
        with suppress(StoppedError):
            for sites in self._start:
                worker.visit(sites)
            for _ in METHODS[self._method](worker):
                worker.iterations += 1
                if limit and self._iterations() >= limit:
                    break
            else:
                self._exhausted = True
        worker.share()

    def _iterations(self) -> int:
        return sum(worker.iterations for worker in self._workers)

    def _fraction(self) -> float:
        by_time = (time.monotonic() - self._started) / self._settings.seconds
        if self._method == "exact":
            return min(1.0, max(by_time, self._workers[0].share_tried))
        return min(1.0, max(by_time, self._iterations() / (self._settings.iterations or math.inf)))

    def _front(self) -> Front:
        known = self._measured
        self._measured = {
            sites.tobytes(): known.get(sites.tobytes()) or self._measure(sites)
            for sites in self._team.plans()
        }
        return Front(
            plans=unbeaten(self._measured.values(), self._settings.objectives),
            objectives=self._settings.objectives,
            method=self._method,
            seconds=time.monotonic() - self._started,
            iterations=self._iterations(),
        )

    def _measure(self, sites: Ints) -> Plan:
        is_open = np.zeros(len(self._problem.sites), np.bool_)
        is_open[sites] = True
        nearest = np.empty(len(self._points), np.int64)
        find_nearest(self._team.tables, is_open, nearest)
        return measure(self._problem, sites.tolist(), self._points, nearest)

    def _final_front(self) -> Front:
        overflowed = bool(self._team.archive.counters[OVERFLOWED])
        notes = list(self._problem.notes)
        if "f1" not in self._settings.objectives:
            notes.append(BALANCE_ONLY_HINT)
        if self._method == "exact" and not self._exhausted:
            count = format_count(plan_count(self._problem, self._settings.k))
            notes.append(
                f"The run ended before all {count} plans were tried, so better ones may exist. "
                "Allow more time, or use a search method."
            )
        if overflowed:
            notes.append(f"The front was cut off at {CAPACITY:,} plans. Choose fewer objectives.")
        front, scale = self._front(), ticks_per_unit(self._problem)
        if blurred := any(0 < plan.f1 * scale < FEWEST_TICKS for plan in front):
            notes.append(
                f"Distances reach about {self._problem.distances.upper_bound():.3g}, so those "
                f"within {1 / scale:.3g} of each other look alike to the search, and better plans "
                "may exist. Remove stray points, or mark unreachable sites with a smaller number."
            )
        complete = self._exhausted and not (overflowed or blurred)
        return replace(front, complete=complete, notes=tuple(notes))
