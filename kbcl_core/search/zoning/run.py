"""Runs a zoning search on its workers, and watches the clock."""

import math
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial

from kbcl_core.model.allowed import Allowed
from kbcl_core.model.borders import homes_of, neighbours_of
from kbcl_core.model.figures import BALANCE_ONLY_HINT, ignores_trips
from kbcl_core.model.front import Front
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.model.progress import Progress
from kbcl_core.model.settings import Settings
from kbcl_core.search.choice import ZONING_METHOD, chosen_method
from kbcl_core.search.watching import RECENT_SHARE, watch
from kbcl_core.search.zoning.ground import Ground
from kbcl_core.search.zoning.nearest import NearestSearch
from kbcl_core.search.zoning.team import Team
from kbcl_core.search.zoning.zoner import Zoner

REPORT_SHARE = 0.1
GRACE = 5  # iterations that a search without any plan goes on for, whatever the time


class ZoningRun:
    """One search. The workers run in threads, and callbacks in the caller's own."""

    def __init__(
        self, problem: Problem, settings: Settings, allowed: Allowed, start: Iterable[Plan] = ()
    ) -> None:
        self._settings, self._notes = settings, problem.notes
        self.team = Team(Ground(problem, settings.k, allowed), settings, start)
        if self.team.ground.in_zones:
            homes_of(problem)
            self._notes += neighbours_of(problem.demand).notes
        self._tries_all = chosen_method(problem, settings) == "exact"
        self._iterations = [0] * (1 if self._tries_all else settings.worker_count)
        self.is_exhausted = False
        self._started = time.monotonic()

    def finish(
        self,
        report: Callable[[Progress], None] | None = None,
        should_stop: Callable[[], bool] = lambda: False,
    ) -> Front:
        """Return what was found: perhaps nothing, or one plan that is beyond the limits."""
        self._search(report, should_stop)
        team, front = self.team, self._front()
        if not front:
            return front
        is_recent = team.archive.last_gain - self._started > (1 - RECENT_SHARE) * front.seconds
        complete = self.is_exhausted if self._tries_all else team.is_ideal()
        bounds = {key: front.best(key).figure(key) for key in front.objectives}
        return replace(
            front,
            complete=complete,
            bounds=bounds if complete else team.reached_bounds(),
            improving=is_recent and not complete,
            notes=(*self._notes, *self._caveats()),
        )

    def _search(
        self, report: Callable[[Progress], None] | None, should_stop: Callable[[], bool]
    ) -> None:
        stopping, deadline = self.team.stopping, self._started + self._settings.seconds
        workers = [partial(self._work, number) for number in range(len(self._iterations))]
        watch(workers, stopping, deadline, should_stop, report, self._progress, REPORT_SHARE)

    def _progress(self) -> Progress:
        return Progress("searching", self._fraction(), replace(self._front(), unfinished=True))

    def _work(self, number: int) -> None:
        team, counts = self.team, self._iterations
        limit = math.inf if self._tries_all else self._settings.iterations or math.inf
        for _ in self._steps(number):
            counts[number] += 1
            is_over = team.stopping.is_set() or sum(counts) >= limit
            if is_over and (team.archive.members or counts[number] > GRACE):
                return
        self.is_exhausted = True

    def _steps(self, number: int) -> Iterator[None]:
        if self.team.ground.problem.has_band:
            return Zoner(self.team, number).run()
        search = NearestSearch(self.team, number)
        return search.try_all() if self._tries_all else search.run()

    def _seconds(self) -> float:
        return time.monotonic() - self._started

    def _fraction(self) -> float:
        most = self.team.ground.choice_count if self._tries_all else self._settings.iterations
        by_count = sum(self._iterations) / most if most else 0
        return min(1.0, max(self._seconds() / self._settings.seconds, by_count))

    def _front(self) -> Front:
        return Front(
            plans=self.team.archive.plans(),
            objectives=self._settings.objectives,
            method="exact" if self._tries_all else ZONING_METHOD,
            seconds=self._seconds(),
            iterations=sum(self._iterations),
        )

    def _caveats(self) -> list[str]:
        notes, figures = [], self._settings.figures
        if self.team.ground.choice_count == 1 and not self._tries_all:
            notes.append("There is only one choice of sites, so α and β have no effect.")
        if ignores_trips(figures) and "moved" not in figures:
            notes.append(BALANCE_ONLY_HINT)
        if self._tries_all and not self.is_exhausted:
            notes.append(
                "The run ended before all plans were tried, so better ones may exist. "
                "Allow more time, or use a search method."
            )
        return notes
