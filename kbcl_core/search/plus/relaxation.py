"""Lagrangian relaxation of a sum over points: a lower bound, and plans that come close to it.

Each point offers a prize for being served. A site's worth is what it would collect beyond the cost
of the trips, and the k worthiest open. Prizes fall where several sites collect, and rise where none
does. Whatever the prizes, their total less that worth is a bound.
"""

import math

import numpy as np

from kbcl_core.model.arrays import Flags, Floats, Ints
from kbcl_core.search.archive import SIZE
from kbcl_core.search.jit import inline, kernel
from kbcl_core.search.plus.sweeping import sweep_work
from kbcl_core.search.sopr.descent import descend
from kbcl_core.search.state import TOTAL
from kbcl_core.search.tables import Tables
from kbcl_core.search.worker import WORK_PER_SLICE, Worker

FIRST_STEP, LAST_STEP = 1.0, 1e-4
PATIENCE = 30  # rounds without a better bound, after which the step is halved
ROUNDING = 1e-11  # of the prizes' total, which sums of floats may be off by


class Relaxer:
    def __init__(self, worker: Worker, figure: int) -> None:
        self._worker, self._figure = worker, figure
        self._prizes = np.zeros(len(worker.tables.weights))  # for each unit of weight
        self._step, self._stalls, self._best = FIRST_STEP, 0, -math.inf
        self._target = math.inf
        self._grain = 1
        if figure == TOTAL:  # where distances are whole, so is the bound
            self._grain = int(np.gcd.reduce(worker.tables.ticks[:, :1].ravel()))
            for ticks in worker.tables.ticks:
                if self._grain != 1:
                    self._grain = math.gcd(self._grain, int(np.gcd.reduce(ticks)))

    def __call__(self) -> int | None:
        worker = self._worker
        target = int(worker.archive.figures[: worker.archive.counters[SIZE], self._figure].min())
        if target <= worker.team.bounds[self._figure] or (
            self._step < LAST_STEP and target == self._target
        ):
            return None
        if self._step < LAST_STEP:  # a better plan gives a better aim
            self._step = FIRST_STEP / 16
        self._target, work = target, 0
        while work < WORK_PER_SLICE:
            sites, done = self._round(target)
            work += done
        worker.visit(sites)
        if self._step < FIRST_STEP / 8:
            work += sweep_work(worker) * descend(worker, self._figure)
        return work

    def _round(self, target: int) -> tuple[Ints, int]:
        worker, prizes, is_distance = self._worker, self._prizes, self._figure == TOTAL
        tables, rules, weights = worker.tables, worker.tables.rules, worker.tables.weights
        worth, wanting = np.zeros(worker.site_count), np.zeros(len(prizes))
        work = _collect(tables, is_distance, prizes, worth)
        old = rules.required + np.argsort(-worth[rules.required : rules.old], kind="stable")
        is_open = np.arange(len(worth)) < rules.required
        is_open[old[: rules.kept - rules.required]] = True
        sites = np.argsort(np.where(is_open, -np.inf, -worth), kind="stable")[: worker.settings.k]
        is_open[sites] = True
        offered = float((weights * prizes).sum())
        self._take(offered * (1 - ROUNDING) - float(worth[sites].sum()) * (1 + ROUNDING))
        _count_wants(tables, is_distance, prizes, is_open, wanting)
        if norm := float((weights * wanting**2).sum()):
            gap = max(target - offered + worth[sites].sum(), 0)
            prizes += self._step * gap / norm * wanting
            np.clip(prizes, 0, None if is_distance else 1, out=prizes)
        return sites, 2 * work + 20_000

    def _take(self, bound: float) -> None:
        bounds, grain = self._worker.team.bounds, self._grain or 1
        bounds[self._figure] = max(bounds[self._figure], math.ceil(bound / grain) * grain)
        self._stalls = 0 if bound > self._best + 1e-7 * abs(bound) else self._stalls + 1
        self._best = max(self._best, bound)
        if self._stalls >= PATIENCE:
            self._step, self._stalls = self._step / 2, 0


@inline
def _surplus(tables: Tables, is_distance: bool, prize: float, point: int, site: int) -> float:
    ticks = tables.ticks[site, point]
    return float(prize - (ticks if is_distance else ticks > tables.standard))


@kernel
def _collect(tables: Tables, is_distance: bool, prizes: Floats, worth: Floats) -> int:
    work = 0
    for point in range(len(prizes)):
        for site in tables.order[point]:
            work += 1
            surplus = _surplus(tables, is_distance, prizes[point], point, site)
            if surplus <= 0:
                break
            worth[site] += tables.weights[point] * surplus
    return work


@kernel
def _count_wants(
    tables: Tables, is_distance: bool, prizes: Floats, is_open: Flags, wanting: Floats
) -> None:
    """Write 1 less the number of open sites that collect from each point: the subgradient."""
    for point in range(len(prizes)):
        wanting[point] = 1
        for site in tables.order[point]:
            if _surplus(tables, is_distance, prizes[point], point, site) <= 0:
                break
            wanting[point] -= is_open[site]
        if not is_distance and prizes[point] >= 1:  # it is cheaper to leave it uncovered
            wanting[point] = min(wanting[point], 0)
