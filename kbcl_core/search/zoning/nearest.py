"""The search for what the engine cannot price, though everyone goes to the nearest site.

The engine knows only the lengths of trips, and only for points with demand. So it cannot count who
is moved, or a group's people at other places. Here each plan is simply worked out in full.
"""

import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from kbcl_core.model.evaluation import measure
from kbcl_core.model.nearest import nearest_sites
from kbcl_core.model.plan import Plan
from kbcl_core.search.zoning.aims import SHORT_TRIPS, Aim, Aiming
from kbcl_core.search.zoning.archive import Member
from kbcl_core.search.zoning.ground import Sites
from kbcl_core.search.zoning.swaps import first_sites, kick_size, kicked
from kbcl_core.search.zoning.team import Team

PATIENCE = 30  # swaps in a row without a gain
MOST_REMEMBERED = 50_000


class NearestSearch:
    """One worker."""

    def __init__(self, team: Team, number: int) -> None:
        self._team, self._ground = team, team.ground
        self._rng = np.random.default_rng([team.settings.seed, number])
        self._visit = lru_cache(MOST_REMEMBERED)(self._offer)

    def try_all(self) -> Iterator[None]:
        for sites in self._ground.rules.choices(len(self._ground.rows), self._ground.k):
            self._offer(sites)
            yield

    def run(self) -> Iterator[None]:
        """Draw an aim, kick the plan that is best for it, and take each random swap that gains."""
        team, ground, rng = self._team, self._ground, self._rng
        aiming, beta = Aiming(ground, team.settings, rng), team.settings.beta
        for start in team.starts:
            self._visit(first_sites(ground, start.sites, 0, rng))
        sites = self._descend(SHORT_TRIPS, first_sites(ground, (), team.settings.alpha, rng))
        while not team.is_ideal():
            yield
            members = team.archive.members
            aim = aiming.draw([member.figures for member in members], team.bounds.figures)
            if members:
                sites = min(members, key=lambda member: aim.rank(ground, member.figures)).sites
            swaps = kick_size(ground.k, beta, rng)
            sites = self._descend(aim, kicked(ground, sites, swaps * int(rng.integers(2)), rng))

    def _descend(self, aim: Aim, sites: Sites) -> Sites:
        best, idle = self._rank(aim, sites), 0
        while idle < PATIENCE and not self._team.stopping.is_set():
            other, idle = kicked(self._ground, sites, 1, self._rng), idle + 1
            if (rank := self._rank(aim, other)) < best:
                sites, best, idle = other, rank, 0
        return sites

    def _rank(self, aim: Aim, sites: Sites) -> tuple[float, float]:
        plan = self._visit(sites)
        is_sound = plan.f1 < self._ground.problem.distances.unreachable
        return aim.rank(self._ground, plan) if is_sound else (math.inf, plan.mean)

    def _offer(self, sites: Sites) -> Plan:
        problem, rows = self._ground.problem, self._ground.rows[list(sites)].tolist()
        plan = measure(problem, rows, nearest_sites(problem, rows, problem.counted_points))
        if plan.f1 < problem.distances.unreachable:
            self._team.archive.offer(Member(self._ground, sites, None, plan))
        return plan
