"""One step of the search has one aim: a weighted sum of some figures, under caps on others."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from kbcl_core.model.plan import Plan
from kbcl_core.model.settings import Settings
from kbcl_core.search.zoning.ground import POINT_SUMS, Ground

SUMS = (*POINT_SUMS, "overflow", "cost", "no_backup", "worst_group")
TIE = 2e-3  # the least weight of the mean, which keeps zones compact whatever the objectives
END_SHARE = 0.25  # of the steps, spent on the ends of the front
BETWEEN_SHARE = 0.5  # of the rest, spent on its gaps
HAIR = 1e-7  # of a figure's scale: a cap this far below a plan shuts it out


class Aim(NamedTuple):
    """Weights are on figures times their `Ground.scale`. Caps are in the figures' own units."""

    weights: Mapping[str, float]
    caps: Mapping[str, float]
    floor: float = 0.0  # the least load, which turns a cap on the spread into a band
    # [group] -> its share in a blend of the groups' averages, which stands in for the worst one.
    leaning: tuple[float, ...] = ()

    def rank(self, ground: Ground, plan: Plan) -> tuple[float, float]:
        """Return how far a plan is over the caps, and its weighted sum."""
        over = (
            max(0, plan.figure(key) - cap) * ground.scale(key) for key, cap in self.caps.items()
        )
        parts = (plan.figure(key) * ground.scale(key) * w for key, w in self.weights.items())
        return sum(over), sum(parts)


SHORT_TRIPS = Aim({"mean": 1.0}, {})


class Aiming:
    """Draws aims that lead from the plans found so far into the gaps between and beyond them."""

    def __init__(self, ground: Ground, settings: Settings, rng: np.random.Generator) -> None:
        self._ground, self._rng = ground, rng
        self._objectives, self._limits = settings.objectives, settings.limits
        self._sums = [key for key in SUMS if key in settings.objectives]
        self._turn = 0

    def draw(self, plans: Sequence[Plan], bounds: Mapping[str, float]) -> Aim:
        """The objectives take turns to be improved, and each has its own end of the front first."""
        if not plans:
            return SHORT_TRIPS
        rng, objectives = self._rng, self._objectives
        key, self._turn = objectives[self._turn % len(objectives)], self._turn + 1
        if len(objectives) == 1 or self._turn <= len(objectives) or rng.random() < END_SHARE:
            plan = min(plans, key=lambda plan: plan.figure(key))
            shares, caps = {each: 1.0 if each == key else 1e-4 for each in objectives}, {}
        else:
            plan = self._any(plans)
            shares = dict(zip(objectives, rng.dirichlet(np.ones(len(objectives))), strict=True))
            if len(plans) > 1 and rng.random() < BETWEEN_SHARE:
                caps = self._caps_between(plan, self._any(plans))
            else:
                caps = self._caps_beside(key, plan, plans)
        if key not in SUMS and key not in caps:
            caps[key] = self._towards(key, plan.figure(key), bounds[key])
        for each, limit in self._limits.items():
            # While no plan is within a limit, come nearer to it by steps too.
            is_far = plan.figure(each) > limit and rng.random() < 0.5
            cap = self._towards(each, plan.figure(each), limit) if is_far else limit
            caps[each] = min(cap, caps.get(each, math.inf))
        weights = self._weights(shares, caps, plans)
        leaning = self._leaning(plan) if "worst_group" in weights else ()
        return Aim(weights, caps, self._floor(plan, caps), leaning)

    def _leaning(self, plan: Plan) -> tuple[float, ...]:
        """Favour the groups that this plan serves worst, more or less sharply."""
        gaps = np.array(plan.group_means) / (plan.figure("worst_group") or 1) - 1
        shares = np.exp(gaps * 10 ** self._rng.uniform(0.5, 2)) * self._rng.lognormal(
            0, 0.5, len(gaps)
        )
        return tuple((shares / shares.sum()).tolist())

    def _any(self, plans: Sequence[Plan]) -> Plan:
        return plans[int(self._rng.integers(len(plans)))]

    def _caps_between(self, plan: Plan, other: Plan) -> dict[str, float]:
        """Aim at a spot on the way to another plan. One sum is left free, to be made least."""
        share, free = self._rng.random(), self._rng.choice(self._sums) if self._sums else None
        return {
            key: plan.figure(key) + share * (other.figure(key) - plan.figure(key))
            for key in self._objectives
            if key != free
        }

    def _caps_beside(self, key: str, plan: Plan, plans: Sequence[Plan]) -> dict[str, float]:
        """Hold some of the other objectives at this plan's level, or just below another's."""
        caps, rng = {}, self._rng
        for each in self._objectives:
            # Weights reach most of what a cap on a sum does, and more quickly.
            chance = 0.3 if each in SUMS and key in SUMS else 0.8
            if each != key and self._sums != [each] and rng.random() < chance:
                other = self._any(plans).figure(each)
                is_own = rng.random() < 0.5 or other <= min(p.figure(each) for p in plans)
                caps[each] = plan.figure(each) if is_own else self._just_below(each, other)
        return caps

    def _just_below(self, key: str, value: float) -> float:
        return max(0.0, value - HAIR * self._ground.total / self._ground.scale(key))

    def _towards(self, key: str, value: float, bound: float) -> float:
        """Return a cap some of the way from a value to its bound. Short steps are the likelier."""
        step = (value - bound) * 10 ** self._rng.uniform(-2, 0.2)
        return max(min(bound, value), min(value - step, self._just_below(key, value)))

    def _weights(
        self, shares: Mapping[str, float], caps: Mapping[str, float], plans: Sequence[Plan]
    ) -> dict[str, float]:
        """Weigh each sum by its range on the front, and scale them so that a trip costs about 1."""
        ground, weights = self._ground, {"mean": 0.0}
        for key in self._sums:
            span = np.ptp([plan.figure(key) for plan in plans]) * ground.scale(key)
            weights[key] = shares[key] / (span or 0.1 * ground.total)
        total = sum(w * (TIE if key == "cost" else 1) for key, w in weights.items())
        if not total:
            weights["mean"] = total = 1.0
        weights = {key: round(float(weight / total), 12) for key, weight in weights.items()}
        weights["mean"] = max(weights["mean"], TIE)
        # A cap on these cannot be a budget, as they are no sums over points. So it gets a weight.
        for key in "overflow", "worst_group":
            if key in caps:
                weights[key] = weights.get(key, 0) + 10 ** self._rng.uniform(-2, 1)
        return weights

    def _floor(self, plan: Plan, caps: Mapping[str, float]) -> float:
        """Place the band that a cap on the spread allows within the plan's own range of loads."""
        if "f3" not in caps:
            return 0.0
        ground = self._ground
        spread, even = float(ground.rounded_down(caps["f3"])), ground.total / ground.k
        share = np.clip(self._rng.uniform(-0.3, 1.3), 0, 1)
        floor = min(plan.loads) + share * (plan.f3 - spread)
        floor = min(floor, caps.get("f2", math.inf) - spread, even)
        return float(ground.rounded_up(max(floor, even - spread, 0)))
