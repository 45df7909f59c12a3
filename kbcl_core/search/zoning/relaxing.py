"""What a choice of sites could reach under an aim, if points could be split and zones torn."""

import math
from typing import NamedTuple

import numpy as np

from kbcl_core.model.arrays import Flags, Floats, Ints
from kbcl_core.model.zones import anchors_of
from kbcl_core.search.zoning.aims import Aim
from kbcl_core.search.zoning.ground import NONE, POINT_SUMS, Ground, Sites
from kbcl_core.search.zoning.transport import Band, share_out

LEAST_RATE, MOST_RATE = 1e-4, 1e3  # that a unit of a budget may be charged
RATE_STEPS = 7


class Relaxation(NamedTuple):
    sites: Sites
    excess: float  # the weight outside the band or on barred trips. Above 0, there is no plan.
    value: float  # no plan with these sites has a lower weighted sum
    prices: Floats  # [slot]
    slots: Ints  # [point] -> where most of it goes

    @property
    def rank(self) -> tuple[float, float]:
        return self.excess, self.value


class Relaxer:
    """An aim as the costs of trips, and a band for each site.

    A cap on a sum over points is a *budget*. It is not enforced, but charged for at a *rate* (its
    Lagrange multiplier). What a site earns at its price is its *rent*.
    """

    def __init__(self, ground: Ground, aim: Aim) -> None:
        self.ground, self.aim = ground, aim
        caps = aim.caps
        self.budgets = {key: caps[key] * ground.scale(key) for key in POINT_SUMS if key in caps}
        self.rates = dict.fromkeys(self.budgets, 0.0)
        ceiling = min(caps.get("f2", math.inf), aim.floor + caps.get("f3", math.inf))
        most = np.minimum(ceiling, ground.capacities + caps.get("overflow", math.inf))
        self._high = np.minimum(ground.high, ground.rounded_down(most))
        least = np.maximum(ground.low, aim.floor)
        self._low = np.minimum(least, self._high)
        self.misfits = least - self._low  # [site] -> how far its least load is above its most
        self._full = np.clip(ground.capacities, self._low, self._high)
        self.crowding = aim.weights.get("overflow", 0.0)
        always_over = np.maximum(0, self._low - ground.capacities)
        self.openings = (  # [site] -> its cost whatever its load
            aim.weights.get("cost", 0) * ground.scale("cost") * ground.site_costs
            + self.crowding * always_over
        )
        self._reach = min(caps.get("f1", math.inf), ground.longest)
        self._may_bar = "f1" in caps or ground.problem.distances.unreachable < math.inf
        self._emphasis = (
            self.weight("worst_group") * ground.emphasis(aim.leaning) if aim.leaning else None
        )
        self._locked = np.flatnonzero(ground.locks != NONE)

    def weight(self, key: str) -> float:
        return self.aim.weights.get(key, 0.0) + self.rates.get(key, 0.0)

    @property
    def fine(self) -> float:
        """More than any chain of moves can save, for a unit of weight."""
        longest = self.ground.longest / self.ground.usual_length
        most = sum(self.weight(key) * (longest if key == "mean" else 1) for key in POINT_SUMS)
        most += 0 if self._emphasis is None else longest * float(self._emphasis.max())
        return 2 * self.ground.k * (most + self.crowding) + 1

    def band(self, sites: Ints) -> Band:
        return Band(
            self._low[sites], self._high[sites], self._full[sites], self.crowding, self.fine
        )

    def costs(self, sites: Ints) -> Floats:
        """Return [site, point], for a unit of weight. A barred trip costs the fine, or more."""
        ground = self.ground
        costs = np.zeros((len(sites), len(ground.weights)))
        for key in POINT_SUMS:
            if weight := self.weight(key):
                costs += weight * ground.amounts(key, sites)
        if self._emphasis is not None:
            costs += self._emphasis * ground.amounts("mean", sites)
        if self._may_bar:
            is_barred = (ground.lengths[sites] > self._reach) & (ground.weights > 0)
            is_barred[:, ground.empties] = self.too_far(sites)
            costs += self.fine * is_barred
        if len(locked := self._locked):
            costs[:, locked] += self.fine * (sites[:, None] != ground.locks[locked])
        return costs

    def too_far(self, sites: Ints) -> Flags:
        """Return which trips of `Ground.empties` are barred, as [site, empty point]."""
        lengths: Floats = self.ground.lengths[np.ix_(sites, self.ground.empties)]
        return lengths > self._reach

    def stranded(self, sites: Ints) -> float:
        """Count each empty point that none of these sites may serve as a usual weight.

        It sends no flow, so its barred trips would otherwise cost nothing.
        """
        return float(self.too_far(sites).all(axis=0).sum()) * self.ground.usual_weight

    def rents(self, sites: Ints, prices: Floats) -> Floats:
        """Return the most that each site can earn at its price, less what it costs."""
        low, high, full = self._low[sites], self._high[sites], self._full[sites]
        earned = np.where(prices < 0, low, full) * prices
        rents: Floats = earned + np.maximum(0, prices - self.crowding) * (high - full)
        return rents - self.openings[sites]

    @property
    def allowance(self) -> float:
        """What the budgets are worth at their rates."""
        return sum(self.rates[key] * budget for key, budget in self.budgets.items())

    def overspent(self, costs: Floats) -> Floats:
        """Return how far these totals of the sites' costs are over the cap, in weight."""
        over = costs - self.aim.caps.get("cost", math.inf) * (1 + 1e-12)
        return np.maximum(0, over) * self.ground.scale("cost")

    def relax(self, sites: Sites, near: Relaxation | None = None) -> Relaxation:
        return self._relax(sites, near)[0]

    def tuned(self, relaxation: Relaxation) -> Relaxation:
        """Find the rates at which these sites just keep within the budgets."""
        sites, ground = relaxation.sites, self.ground
        for key, budget in self.budgets.items():
            amounts, low, high = ground.amounts(key, np.array(sites)), LEAST_RATE, MOST_RATE
            self.rates[key] = 0.0
            for _ in range(RATE_STEPS + 1):
                relaxation, flows = self._relax(sites, relaxation)
                if (flows * amounts).sum() > budget + ground.slack:
                    low = max(low, self.rates[key])
                elif not (high := self.rates[key]):
                    break
                self.rates[key] = math.sqrt(low * high)
            self.rates[key] = high
        return self.relax(sites, relaxation) if self.budgets else relaxation

    def _relax(self, sites: Sites, near: Relaxation | None) -> tuple[Relaxation, Floats]:
        ground, chosen = self.ground, np.array(sites)
        costs, band, prices = self.costs(chosen), self.band(chosen), np.zeros(len(sites))
        if ground.in_zones:
            for slot, anchors in enumerate(
                anchors_of(ground.problem, ground.rows[chosen].tolist())
            ):
                if len(anchors) == 1:
                    costs[np.arange(len(sites)) != slot, anchors[0]] += band.fine
        if near and not near.excess:
            known = dict(zip(near.sites, near.prices.tolist(), strict=True))
            prices = np.array([known.get(site, 0.0) for site in sites])
        network = share_out(costs, ground.weights, band, prices)
        flows, loads, prices = network.flows, network.loads, network.prices
        outside = np.maximum(loads - band.high, band.low - loads).clip(0) + self.misfits[chosen]
        excess = outside.sum() + flows[costs >= band.fine].sum() + self.stranded(chosen)
        excess += self.overspent(ground.site_costs[chosen].sum())
        excess = round(excess / ground.total, 9) * ground.total
        if not excess:
            prices = self._modest(prices, band)
        priced = costs + prices[:, None]
        value = (priced.min(axis=0) * ground.weights).sum() - self.rents(chosen, prices).sum()
        slots = np.where(ground.weights > 0, flows.argmax(axis=0), priced.argmin(axis=0))
        return Relaxation(sites, excess, float(value) - self.allowance, prices, slots), flows

    def _modest(self, prices: Floats, band: Band) -> Floats:
        """Where every site is at its least load, only the differences of the prices count."""
        is_all_low = band.low.sum() >= self.ground.total - self.ground.slack
        return prices - min(0, prices.max()) if is_all_low else prices
