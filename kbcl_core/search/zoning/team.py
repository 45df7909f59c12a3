"""What the workers of a zoning search share."""

import threading
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from kbcl_core.model.arrays import Ints
from kbcl_core.model.assignment import assignment_of
from kbcl_core.model.bands import outside_the_band
from kbcl_core.model.evaluation import measure
from kbcl_core.model.nearest import todays_sites
from kbcl_core.model.plan import Plan
from kbcl_core.model.settings import Settings
from kbcl_core.search.zoning.archive import Archive, Member
from kbcl_core.search.zoning.bounds import Bounds
from kbcl_core.search.zoning.ground import NONE, Ground, Sites


class Start(NamedTuple):
    sites: list[int]  # at most k
    assigned: Ints | None  # [point] -> site, or NONE


class Team:
    def __init__(self, ground: Ground, settings: Settings, start: Iterable[Plan]) -> None:
        self.ground, self.settings = ground, settings
        self.archive = Archive(settings, is_thinned=ground.problem.has_band)
        self.bounds = Bounds(ground, settings.figures)
        self.starts = [_start_from(ground, plan) for plan in start]
        if "moved" in settings.figures:
            loads = np.bincount(todays_sites(ground.problem), ground.weights)
            rows = [row for row in np.argsort(-loads, kind="stable") if loads[row]]
            self.starts.append(Start(_first_allowed(ground, rows), ground.today))
        self.stopping = threading.Event()

    def offer(self, sites: Sites, slots: Ints) -> Plan | None:
        """Offer a plan to the archive, and return its figures.

        Return None instead if it breaks the band, or if someone has no way to their site.
        """
        problem, rows = self.ground.problem, self.ground.rows[list(sites)]
        loads = np.bincount(slots, self.ground.weights, len(sites))
        if outside_the_band(problem, rows.tolist(), loads.tolist()):
            return None
        assigned = rows[slots]
        figures = measure(problem, rows.tolist(), assigned[problem.counted_points], assigned)
        if figures.f1 >= problem.distances.unreachable:
            return None
        self.archive.offer(Member(self.ground, sites, slots.astype(np.int32), figures))
        return figures

    def reached_bounds(self) -> dict[str, float]:
        """Return the bounds. One that a plan meets, but for rounding, is that very figure."""
        bounds = {}
        for key in self.settings.objectives:
            bound = self.bounds.figures[key]
            best = min(member.figures.figure(key) for member in self.archive.members)
            noise = self.ground.slack / self.ground.scale(key)
            bounds[key] = best if best <= bound + noise else bound
        return bounds

    def is_ideal(self) -> bool:
        """Does one plan meet every bound?"""
        if len(members := self.archive.members) != 1 or self.archive.excess:
            return False
        return all(members[0].figures.figure(k) <= b for k, b in self.reached_bounds().items())


def _start_from(ground: Ground, plan: Plan) -> Start:
    """The plan may be from other data. Its sites go by their ids, and its detours must fit."""
    problem, ids = ground.problem, ground.problem.sites.ids
    row_of = {id_: row for row, id_ in enumerate(ids)}
    busiest_first = sorted(zip(plan.loads, plan.sites, strict=True), reverse=True)
    sites = _first_allowed(ground, [row_of[id_] for _, id_ in busiest_first if id_ in row_of])
    fits = (
        problem.has_band
        and plan.rows == tuple(row_of.get(id_) for id_ in plan.sites)
        and all(point < len(problem.demand) for point, _ in plan.detours)
    )
    return Start(sites, ground.numbers[assignment_of(problem, plan).sites] if fits else None)


def _first_allowed(ground: Ground, rows: Iterable[int]) -> list[int]:
    return [int(site) for row in rows if (site := ground.numbers[row]) != NONE][: ground.k]
