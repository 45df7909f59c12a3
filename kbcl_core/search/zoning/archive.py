"""The unbeaten plans found so far, each with its assignment."""

import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kbcl_core.model.arrays import Floats, Ints
from kbcl_core.model.evaluation import evaluate_assignment
from kbcl_core.model.figures import OBJECTIVES
from kbcl_core.model.front import figures_of, unbeaten
from kbcl_core.model.plan import Plan
from kbcl_core.model.settings import Settings
from kbcl_core.search.zoning.ground import Ground, Sites

MOST_SHOWN = 60  # plans that carry an assignment
MOST_KEPT = 300  # more, so that a plan that is left out still turns away those that it beats
NOISE = 1e-12  # the share by which a figure may differ with the order of its sum


@dataclass(eq=False)
class Member:
    ground: Ground
    sites: Sites
    slots: Ints | None  # [point]; None if all go to their nearest
    figures: Plan  # without its detours, which take long to list

    @cached_property
    def plan(self) -> Plan:
        if self.slots is None:
            return self.figures
        rows = self.ground.rows[list(self.sites)]
        return evaluate_assignment(self.ground.problem, rows.tolist(), rows[self.slots])


class Archive:
    """A plan beyond the limits only stands in until one within them is found."""

    def __init__(self, settings: Settings, is_thinned: bool) -> None:
        self._objectives, self._limits = settings.objectives, settings.limits
        self._is_thinned = is_thinned
        self._lock = threading.Lock()
        # It is replaced and never changed, so all threads may read it.
        self.members: Sequence[Member] = ()
        self._values = np.empty((0, len(self._objectives)))
        self.excess = np.inf  # how far the members are beyond the limits
        self.last_gain = 0.0  # by the clock

    def offer(self, member: Member) -> None:
        plan = member.figures
        overs = ((plan.figure(key) - most, most) for key, most in self._limits.items())
        excess = sum(over / (most or 1) for over, most in overs if over > 0)
        with self._lock:
            if excess < self.excess:
                self.members, self.excess = (member,), excess
                self._values = figures_of([plan], self._objectives)
                self.last_gain = time.monotonic()
            elif excess == 0:
                self._insert(member)

    def plans(self) -> tuple[Plan, ...]:
        with self._lock:
            members, values = self.members, self._values
        kept = _spread_out(values, MOST_SHOWN) if self._is_thinned else range(len(members))
        return unbeaten((members[place].plan for place in kept), self._objectives)

    def _insert(self, member: Member) -> None:
        values = figures_of([member.figures], self._objectives)
        as_good = (self._values <= values * (1 + NOISE)).all(axis=1)
        beaten = np.asarray((values <= self._values * (1 + NOISE)).all(axis=1))
        for rival in np.flatnonzero(as_good).tolist():
            if not beaten[rival] or _ties(self.members[rival]) <= _ties(member):
                return
        if not as_good.any():
            self.last_gain = time.monotonic()
        members = [*(self.members[place] for place in np.flatnonzero(~beaten).tolist()), member]
        self._values = np.vstack([self._values[~beaten], values])
        if self._is_thinned and len(members) > MOST_KEPT:
            kept = _spread_out(self._values, 3 * MOST_KEPT // 4)
            members, self._values = [members[place] for place in kept], self._values[kept]
        self.members = members


def _ties(member: Member) -> list[float]:
    return [member.figures.figure(key) for key in OBJECTIVES]


def _spread_out(values: Floats, count: int) -> list[int]:
    """Pick the best on each objective, and then always the farthest from those picked."""
    if len(values) <= count:
        return list(range(len(values)))
    spans = np.ptp(values, axis=0)
    scaled = values / np.where(spans > 0, spans, 1)
    apart = ((scaled[:, None] - scaled) ** 2).sum(axis=2)
    picked: list[int] = np.unique(values.argmin(axis=0)).tolist()
    gaps = apart[picked].min(axis=0)
    while len(picked) < count:
        picked.append(int(gaps.argmax()))
        gaps = np.minimum(gaps, apart[picked[-1]])
    return picked
