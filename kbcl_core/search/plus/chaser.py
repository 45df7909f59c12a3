"""The step that does most of the work: pick a box and a start, and chase."""

import math
from collections.abc import Iterable

import numpy as np

from kbcl_core.model.arrays import Ints
from kbcl_core.search.archive import SIZE
from kbcl_core.search.plus import sum_prices
from kbcl_core.search.plus.aiming import pick_member, targets_beyond, window_top
from kbcl_core.search.plus.chase import Style, new_chase, pursue
from kbcl_core.search.plus.penalties import Box, reset
from kbcl_core.search.sopr.oscillation import oscillate
from kbcl_core.search.sopr.relinking import relinking_path
from kbcl_core.search.state import F1, F2, F3, TOTAL
from kbcl_core.search.tables import FAR, FINE
from kbcl_core.search.worker import WORK_PER_SLICE, Worker

STEPS = (20, 1000)
OSCILLATED, RELINKED, CONTINUED = 0.05, 0.1, 0.2  # shares of the starts; the rest are members


class Chaser:
    def __init__(self, worker: Worker) -> None:
        self._worker, self._rng = worker, worker.rng
        n, k = len(worker.tables.weights), worker.settings.k
        total = int(worker.tables.weights.sum())
        self._chase = new_chase(worker.tables, k, worker.rng)
        self._ceiling = np.array(
            [worker.tables.unreachable - 1, total, total, total * FAR, total, total * FINE]
        )
        self._average_load = total // k
        self._point_weight = total / n
        self._load_step = total / math.sqrt(n * k)  # about what one swap shifts between neighbours
        self._slice = 1 + WORK_PER_SLICE * k // (100 * n)

    def __call__(self) -> int:
        worker, rng = self._worker, self._rng
        figures = worker.archive.figures[: worker.archive.counters[SIZE]]
        member = pick_member(figures[:, worker.objectives], rng)
        limits = worker.team.bounds, self._ceiling
        targets = targets_beyond(figures, member, worker.objectives, limits, rng)
        if targets is None:
            return 1000
        top = window_top(figures[member], targets, self._average_load, limits[0][F2], rng)
        fine = self._load_step * self._one_of(0, 0.5, 1)
        box = Box(int(targets[F1]), top - int(targets[F3]), top, fine)
        self._set_prices(figures[member], targets)
        worker.visit(self._start(worker.archive.sites[member]))
        return self._pursue(box)

    def _set_prices(self, figures: Ints, targets: Ints) -> None:
        """Price an average trip, a trip beyond the standard and one over capacity about alike."""
        prices = self._chase.sums
        prices.limit[:] = targets[TOTAL:]
        for place, unit in enumerate([1 + figures[TOTAL] / self._ceiling[F2], 1, FINE]):
            is_free = targets[TOTAL + place] >= self._ceiling[TOTAL + place]
            prices.price[place] = 0 if is_free else self._between(0.3, 3) / unit

    def _start(self, member: Ints) -> Ints | Iterable[int]:
        worker, rng, draw = self._worker, self._rng, self._rng.random()
        if draw < OSCILLATED:
            return oscillate(
                set(member.tolist()), worker.site_count, worker.settings.beta, rng
            ).feasible
        if draw < OSCILLATED + RELINKED:
            guide = worker.archive.sites[rng.integers(worker.archive.counters[SIZE])]
            path = list(relinking_path(set(member.tolist()), set(guide.tolist()), len(member), rng))
            return path[len(path) // 2]
        return worker.state.sites if draw < OSCILLATED + RELINKED + CONTINUED else member

    def _pursue(self, box: Box) -> int:
        worker = self._worker
        warmth = self._one_of(0, 0, 0.1)
        if self._chase.sums.price.any():  # a rising price then cools the search, as in annealing
            warmth = self._between(0.01, 0.5)
            sum_prices.update(worker.tables, worker.state, self._chase.sums)
        style = Style(
            width=int(self._one_of(10, 20, 40)),
            temperature=self._load_step * warmth,
            point_rise=self._point_weight * self._one_of(1, 3),
            site_rise=self._between(0.03, 0.5),
            inherits=bool(self._one_of(0, 1)),
        )
        reset(worker.state, self._chase.penalties, box, self._point_weight * self._between(0.3, 4))
        work, arrived = 5 * len(worker.tables.weights), False
        steps = int(self._between(*STEPS))
        while steps > 0 and not arrived:
            worker.checkpoint()
            arrived, done = pursue(
                worker.tables,
                worker.state,
                worker.archive,
                self._chase,
                box,
                style,
                min(steps, self._slice),
            )
            work, steps = work + done, steps - self._slice
        return work

    def _one_of(self, *values: float) -> float:
        return float(values[int(self._rng.random() * len(values))])

    def _between(self, low: float, high: float) -> float:
        """Draw evenly on a log scale."""
        return float(low * (high / low) ** self._rng.random())
