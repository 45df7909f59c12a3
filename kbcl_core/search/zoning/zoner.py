"""The main loop within a band: draw an aim, look for good sites, and anneal who goes where."""

import math
from collections import Counter
from collections.abc import Iterator
from itertools import islice

import numpy as np

from kbcl_core.model.arrays import Ints
from kbcl_core.model.zones import broken_among
from kbcl_core.search.zoning.aims import SHORT_TRIPS, Aim, Aiming
from kbcl_core.search.zoning.annealing import annealed
from kbcl_core.search.zoning.archive import Member
from kbcl_core.search.zoning.ground import NONE, Sites
from kbcl_core.search.zoning.relaxing import Relaxation, Relaxer
from kbcl_core.search.zoning.swaps import first_sites, kick_size, kicked, promising_swaps, recentred
from kbcl_core.search.zoning.team import Start, Team

FEWEST_ROUNDS = 20
MOST_POINT_ROUNDS = 10_000_000  # about a second of annealing
SWAPS_TRIED = 8  # the most promising of each neighbourhood, which are relaxed
MOST_SWAPS = 8  # in a row, before their gain is made into a plan
MOST_REPAIRS = 6  # of starting plans that break the rules
BOUND_STEPS = 6  # for each iteration
MOST_REMEMBERED = 2_000_000  # points, in all the relaxations that are kept
# Relaxations are a poor guide with fewer points for each site, or with plans this far above them.
FEW_POINTS, WIDE_GAP = 50, 0.003
TIE_ITERATIONS = 6  # spent on the other figures, once one plan meets every bound
HANDICAP = 1.01  # on the value of a choice of sites, each time that it has been explored


class Zoner:
    """One worker."""

    def __init__(self, team: Team, number: int) -> None:
        self._team, self._number, self._ground = team, number, team.ground
        self._rng = np.random.default_rng([team.settings.seed, number])
        self._aiming = Aiming(team.ground, team.settings, self._rng)
        self._relaxer = Relaxer(team.ground, SHORT_TRIPS)
        self._steps, self._to_beat, self._is_steady = 0, math.inf, False
        # These are kept while the aim is steady: the same from step to step, as with one sum.
        self._relaxed: dict[Sites, Relaxation] = {}
        self._values: dict[Sites, float] = {}  # the best that annealing has reached
        self._tries: Counter[Sites] = Counter()
        self._turns: Counter[Sites] = Counter()

    def run(self) -> Iterator[None]:
        """Yield after each iteration. End when one plan meets every bound, or none can exist."""
        team = self._team
        raising = team.bounds.raising(team.archive) if self._number == 0 else iter(())
        sites, left = self._begin(), TIE_ITERATIONS
        while True:
            for _ in islice(raising, BOUND_STEPS):
                if self._is_stopped():
                    break
            yield
            left -= team.is_ideal()
            if not left or team.bounds.shortfall:
                return
            self._steps += 1
            sites = self._step(sites)

    def _is_stopped(self) -> bool:
        return self._team.stopping.is_set() and bool(self._team.archive.members)

    def _begin(self) -> Sites:
        team, ground = self._team, self._ground
        faulty = [start for start in team.starts if self._number == 0 and not self._adopt(start)]
        for start in faulty[:: math.ceil(len(faulty) / MOST_REPAIRS) or 1]:
            sites = first_sites(ground, start.sites, 0, self._rng)
            self._to_beat = math.inf
            self._anneal(self._relax(sites), start.assigned, effort=2)
        sites = first_sites(ground, (), team.settings.alpha, self._rng)
        if not team.archive.members:
            self._anneal(self._relax(sites), effort=2)
        return sites

    def _adopt(self, start: Start) -> bool:
        """Offer a starting plan as it is, if it keeps all the rules."""
        ground, sites, assigned = self._ground, tuple(sorted(start.sites)), start.assigned
        if assigned is None or not np.isin(assigned, sites).all():
            return False
        rows = ground.rows[list(sites)].tolist()
        return bool(
            sites == first_sites(ground, sites, 0, self._rng)
            and ((ground.locks == NONE) | (ground.locks == assigned)).all()
            and not (ground.in_zones and broken_among(ground.problem, rows, ground.rows[assigned]))
            and self._team.offer(sites, np.searchsorted(sites, assigned))
        )

    def _step(self, sites: Sites) -> Sites:
        ground, rng, members = self._ground, self._rng, self._team.archive.members
        aim = self._aiming.draw([member.figures for member in members], self._team.bounds.figures)
        self._take_aim(aim)
        base = min(members, key=lambda member: aim.rank(ground, member.figures), default=None)
        over, value = aim.rank(ground, base.figures) if base else (1, 0)
        self._to_beat, sites = math.inf if over else value, base.sites if base else sites
        relaxation = self._tuned(self._relax(sites))
        is_rough = self._is_rough(relaxation)
        is_early = self._steps <= len(self._team.settings.objectives)
        share = 0.8 if self._is_steady or is_early else 0.3  # of the steps, that try other sites
        if ground.choice_count > 1 and (relaxation.excess or rng.random() < share):
            relaxation = self._tuned(self._descend(self._kick(relaxation), is_rough))
        # Annealing gets longer as the run goes on, and quickly so if the same sites come up again.
        self._tries[relaxation.sites] += 1
        effort = min(2 + self._steps / 20, 10) * 1.4 ** min(self._tries[relaxation.sites] - 1, 30)
        self._anneal(relaxation, self._assigned(base, relaxation.sites), effort)
        if ground.choice_count > 1 and is_rough and (self._is_steady or rng.random() < share):
            self._explore()
        return relaxation.sites

    def _is_rough(self, of_best: Relaxation) -> bool:
        """Are relaxations a poor guide, as with large points or where zones are hard to join?"""
        is_lumpy = len(self._ground.weights) < FEW_POINTS * self._ground.k
        return is_lumpy or self._to_beat > (1 + WIDE_GAP) * of_best.value

    def _take_aim(self, aim: Aim) -> None:
        self._is_steady = aim == self._relaxer.aim
        if not self._is_steady:
            self._relaxer = Relaxer(self._ground, aim)
            for memory in self._relaxed, self._values, self._tries, self._turns:
                memory.clear()

    def _assigned(self, base: Member | None, sites: Sites) -> Ints | None:
        """Half the time, go on from the assignment of the best plan so far."""
        if base is None or base.sites != sites or self._rng.random() < 0.5:
            return None
        assigned: Ints = np.array(sites)[base.slots]
        return assigned

    def _kick(self, relaxation: Relaxation) -> Relaxation:
        beta, rng = self._team.settings.beta, self._rng
        swaps = kick_size(self._ground.k, beta, rng) if self._steps > 1 else 0
        return self._relax(kicked(self._ground, relaxation.sites, swaps, rng), relaxation)

    def _relax(self, sites: Sites, near: Relaxation | None = None) -> Relaxation:
        if len(self._relaxed) * len(self._ground.weights) > MOST_REMEMBERED:
            self._relaxed.clear()
        if sites not in self._relaxed:
            self._relaxed[sites] = self._relaxer.relax(sites, near)
        return self._relaxed[sites]

    def _tuned(self, relaxation: Relaxation) -> Relaxation:
        if self._relaxer.budgets:
            self._relaxed.clear()
        return self._relaxer.tuned(relaxation)

    def _neighbours(self, now: Relaxation, to_beat: float, count: int) -> Iterator[Relaxation]:
        for sites in promising_swaps(self._relaxer, now, to_beat, count, self._rng):
            if not self._is_stopped():
                yield self._relax(sites, now)

    def _descend(self, now: Relaxation, is_rough: bool) -> Relaxation:
        """Swap sites for as long as the relaxation gains by it.

        A full descent often ends at the same sites. So where relaxations are a poor guide, it may
        stop at the first sites whose relaxation beats the best plan.
        """
        is_easy = self._is_steady or (self._to_beat == math.inf and self._rng.random() < 0.3)
        for _ in range(MOST_SWAPS):
            if self._is_stopped() or (is_rough and is_easy and now.rank < (0, self._to_beat)):
                break
            if not (better := next((new for new in self._moves(now) if new.rank < now.rank), None)):
                break
            now = better
        return now

    def _moves(self, now: Relaxation) -> Iterator[Relaxation]:
        """Recentring comes first, since it moves many sites at once."""
        if not now.excess:
            yield self._relax(recentred(self._relaxer, now.sites, now.slots, self._rng)[0], now)
        yield from self._neighbours(now, math.inf if now.excess else now.value, SWAPS_TRIED)

    def _explore(self) -> None:
        """Anneal the sites that are a swap away from some of the best so far."""
        values, turns = self._values, self._turns
        sites = min(
            values, key=lambda sites: values[sites] * HANDICAP ** turns[sites], default=None
        )
        if sites is None:
            return
        turns[sites] += 1
        now = self._relax(sites)
        self._anneal(now, effort=2 * turns[sites])
        count = SWAPS_TRIED * 2 * turns[sites] if self._is_steady else SWAPS_TRIED // 2
        for other in self._neighbours(now, self._to_beat, count):
            if other.sites not in values or self._rng.random() < 0.2:
                self._anneal(other)

    def _anneal(
        self, relaxation: Relaxation, assigned: Ints | None = None, effort: float = 1
    ) -> None:
        ground, rng, sites = self._ground, self._rng, relaxation.sites
        if (
            relaxation.excess
            or relaxation.value >= self._to_beat - ground.slack
            or self._is_stopped()
        ):
            return
        wished, heat = relaxation.slots, 10 ** rng.uniform(-0.4, 0.3)
        if assigned is not None:
            wished = np.where(np.isin(assigned, sites), np.searchsorted(sites, assigned), wished)
        n = len(ground.weights)
        rounds = max(FEWEST_ROUNDS, int(min(FEWEST_ROUNDS * effort, MOST_POINT_ROUNDS / n, 3 * n)))
        slots = annealed(self._relaxer, relaxation, wished, rounds, heat, rng, self._is_stopped)
        if slots is not None and ground.choice_count > 1 and not ground.in_zones:
            moved = recentred(self._relaxer, sites, slots, rng)
            if moved[0] != sites and self._offer(*moved) < math.inf:
                self._values.setdefault(sites, math.inf)  # tried, and not worth a turn of its own
                return
        self._offer(sites, slots)

    def _offer(self, sites: Sites, slots: Ints | None) -> float:
        ground = self._ground
        figures = None if slots is None else self._team.offer(sites, slots)
        over, value = self._relaxer.aim.rank(ground, figures) if figures else (1, 0)
        self._values[sites] = min(self._values.get(sites, math.inf), math.inf if over else value)
        self._to_beat = min(self._to_beat, self._values[sites])
        return self._values[sites]
