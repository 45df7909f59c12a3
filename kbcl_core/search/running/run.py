"""Runs a method on its workers, and watches the clock."""

import math
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from kbcl_core.model.arrays import Floats
from kbcl_core.model.earth import metres_from
from kbcl_core.model.figures import BALANCE_ONLY_HINT, ignores_trips
from kbcl_core.model.front import Front
from kbcl_core.model.problem import Problem
from kbcl_core.model.progress import Progress
from kbcl_core.model.settings import Settings
from kbcl_core.model.size import stand_in_count
from kbcl_core.model.units import format_count
from kbcl_core.search.choice import SEARCH_METHOD, chosen_method, plan_count
from kbcl_core.search.engine.tables import build_tables, neighbours_together, tabled_sites
from kbcl_core.search.figures.columns import units
from kbcl_core.search.methods.exact import exact
from kbcl_core.search.methods.plus.method import sopr_plus
from kbcl_core.search.methods.plus.sweeping import polish, sweep_work
from kbcl_core.search.methods.sopr.construction import fill_up
from kbcl_core.search.methods.sopr.method import sopr
from kbcl_core.search.running.merged import MergedResults
from kbcl_core.search.running.results import Results, whole_limits
from kbcl_core.search.running.stand_ins import on_stand_ins
from kbcl_core.search.running.worker import WORK_PER_SECOND, StoppedError, Team, Worker
from kbcl_core.search.watching import RECENT_SHARE, watch

Method = Callable[[Worker], Iterator[None]]
METHODS: dict[str, Method] = {"sopr-plus": sopr_plus, "sopr": sopr, "exact": exact}
REPORT_SHARE = 0.2
POLISH_SECONDS, POLISH_OVERRUN = 0.5, 0.1  # the most beyond the time limit, and as a share of it
POLISH_SWEEPS = 100  # what it typically needs, for a front of some dozens
MOST_POLISH_SHARE = 0.2  # of the time limit
ROUND_ENDS = (0.3, 0.55, 0.8)  # as shares of the run
UNPOLISHED = "Time ran out before every plan's average distance was as low as swaps can make it."


class Run:
    """One search. The workers run in threads, and callbacks in the caller's own."""

    def __init__(self, problem: Problem, settings: Settings, start: Sequence[list[int]]) -> None:
        self._problem, self._settings = problem, settings
        self._start = sorted(start, key=len, reverse=True)
        self._method = chosen_method(problem, settings)
        stand_ins = stand_in_count(problem)
        searched = on_stand_ins(problem, stand_ins) if stand_ins else problem
        points = neighbours_together(searched)
        tables = build_tables(searched, points, settings.worker_count)
        with_neighbours = replace(settings, k=settings.k + tables.neighbours)
        self._team = Team(
            tables, with_neighbours, whole_limits(settings.limits, units(problem, tables))
        )
        self._run_method = METHODS.get(self._method) or _rival(self._method)
        if self._method == "moakbcl":
            self._team.site_places = _flat_sites(problem)
        self._results = (
            MergedResults(problem, points, self._team, start)
            if stand_ins
            else Results(problem, points, self._team)
        )
        self._is_merged = bool(stand_ins)
        count = 1 if self._method == "exact" else settings.worker_count
        self._workers = [Worker(self._team, number) for number in range(count)]
        self._exhausted = False
        self._started = time.monotonic()

    def finish(
        self, report: Callable[[Progress], None] | None, should_stop: Callable[[], bool]
    ) -> Front:
        polishes = self._method == SEARCH_METHOD
        seconds = self._settings.seconds
        sweeps = POLISH_SWEEPS if len(self._settings.objectives) > 1 else POLISH_SWEEPS // 10
        needed = sweeps * sweep_work(self._workers[0]) / WORK_PER_SECOND if polishes else 0
        seconds -= min(needed, MOST_POLISH_SHARE * seconds)
        if isinstance(self._results, MergedResults) and self._is_in_rounds():
            for share in ROUND_ENDS:
                self._search(seconds, share, report, should_stop)
                if not should_stop():
                    self._results.tighten_limits()
        self._search(seconds, 1, report, should_stop)
        improving = self._team.last_gain - self._started > (1 - RECENT_SHARE) * self._seconds()
        polished = not polishes or self._polish(should_stop)
        if not (front := self._front(is_final=True)):
            is_proved = self._exhausted and self._method == "exact" and not self._is_merged
            raise self._results.refusal(is_proved)
        doubts = self._results.doubts(front)
        complete = self._exhausted and not doubts
        front = replace(front, complete=complete, improving=improving and not complete)
        notes = [
            *self._problem.notes,
            *self._results.remote_point(front),
            *self._caveats(polished),
            *doubts,
        ]
        return self._results.within_limits(replace(front, notes=tuple(notes)))

    def _is_in_rounds(self) -> bool:
        """Between rounds, the limits are corrected for the error of the stand-ins."""
        return self._method != "exact" and any(key != "cost" for key in self._settings.limits)

    def _search(
        self,
        seconds: float,
        share: float,
        report: Callable[[Progress], None] | None,
        should_stop: Callable[[], bool],
    ) -> None:
        """Go on until this share of the seconds, or of the iterations, is spent."""
        stopping, deadline = self._team.stopping, self._started + share * seconds
        stopping.clear()
        workers = [partial(self._work, worker, share) for worker in self._workers]
        watch(workers, stopping, deadline, should_stop, report, self._progress, REPORT_SHARE)

    def _progress(self) -> Progress:
        front = replace(self._front(is_final=False), unfinished=True)
        return Progress("searching", self._fraction(), front)

    def _work(self, worker: Worker, share: float) -> None:
        limit = None if self._method == "exact" else self._settings.iterations
        with suppress(StoppedError):
            for sites in self._start[worker.number :: len(self._workers)]:
                worker.move_to(sites)
                fill_up(worker, worker.objectives[0], alpha=0)
            for _ in self._run_method(worker):
                worker.iterations += 1
                if limit and self._iterations() >= share * limit:
                    break
            else:
                self._exhausted = True
        worker.share()

    def _polish(self, should_stop: Callable[[], bool]) -> bool:
        worker, limit = self._workers[0], self._settings.seconds
        most = max(self._seconds(), limit) + min(POLISH_SECONDS, limit * POLISH_OVERRUN)
        least = min(most, self._seconds() + POLISH_SECONDS)
        worker.share()
        finished = polish(worker, lambda: self._seconds() > (least if should_stop() else most))
        worker.share()
        return finished

    def _seconds(self) -> float:
        return time.monotonic() - self._started

    def _iterations(self) -> int:
        return sum(worker.iterations for worker in self._workers)

    def _fraction(self) -> float:
        by_time = self._seconds() / self._settings.seconds
        if self._method == "exact":
            return min(1.0, max(by_time, self._workers[0].share_tried))
        return min(1.0, max(by_time, self._iterations() / (self._settings.iterations or math.inf)))

    def _front(self, *, is_final: bool) -> Front:
        seconds = self._seconds()
        return Front(
            plans=self._results.plans(is_final=is_final),
            objectives=self._settings.objectives,
            method=self._method,
            seconds=seconds,
            iterations=self._iterations(),
        )

    def _caveats(self, polished: bool) -> list[str]:
        notes = [] if polished or self._is_merged else [UNPOLISHED]
        if self._method == "moakbcl":
            notes.append(
                "This MOAkBCL is a reconstruction from an outline, not Davoodi's own code."
            )
        if ignores_trips(self._settings.figures):
            notes.append(BALANCE_ONLY_HINT)
        if self._method == "exact" and not self._exhausted:
            count = format_count(plan_count(self._problem, self._settings.k))
            notes.append(
                f"The run ended before all {count} plans were tried, so better ones may exist. "
                "Allow more time, or use a search method."
            )
        return notes


def _rival(name: str) -> Method:
    """Import it only now, since that takes a while."""
    if name == "moakbcl":
        from kbcl_core.search.methods.rivals.moakbcl import moakbcl

        return moakbcl
    from kbcl_core.search.methods.rivals.evolution import evolve

    return evolve


def _flat_sites(problem: Problem) -> Floats:
    places = problem.sites.places[tabled_sites(problem).rows]
    return metres_from(places[0], places) if problem.is_geographic else places
