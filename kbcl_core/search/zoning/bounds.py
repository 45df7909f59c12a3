"""Lower bounds on the figures of a zoning search."""

from collections.abc import Iterator, Sequence

import numpy as np

from kbcl_core.model.allowed import best_sites
from kbcl_core.model.arrays import Floats
from kbcl_core.model.groups import members_of
from kbcl_core.search.zoning.aims import Aim
from kbcl_core.search.zoning.archive import Archive
from kbcl_core.search.zoning.ground import NONE, POINT_SUMS, Ground
from kbcl_core.search.zoning.relaxing import Relaxer

MOST_CHOICES = 200  # of sites, for each to be relaxed on its own
MOST_PAIRS = 5_000_000  # for the Lagrangian bound, which looks at all of them in each step
ASCENT_STEPS, PATIENCE = 200, 8


class Bounds:
    def __init__(self, ground: Ground, keys: Sequence[str]) -> None:
        self._ground, self._keys = ground, keys
        self.figures = {key: self._simple(key) for key in keys}  # only ever raised
        self.shortfall = 0.0  # the least weight that every choice of sites leaves misplaced

    def raising(self, archive: Archive) -> Iterator[None]:
        """Raise them, a short step at a time."""
        ground = self._ground
        sums = [key for key in self._keys if key in (*POINT_SUMS, "overflow")]
        if len(ground.problem.neighbour_rows):
            return
        if ground.choice_count <= MOST_CHOICES:
            for key in sums or ["mean"]:
                yield from self._relax_every_choice(key)
        elif ground.lengths.size <= MOST_PAIRS:
            while not archive.members:
                yield
            for key in (key for key in sums if key in POINT_SUMS):
                yield from self._ascend(key, archive)

    def _raise(self, key: str, total: float) -> None:
        ground = self._ground
        if key != "mean":
            total = float(ground.rounded_up(total - 1e3 * ground.slack))
        if key in self.figures:
            self.figures[key] = max(self.figures[key], total / ground.scale(key))

    def _simple(self, key: str) -> float:
        """Return the bound that plain arithmetic gives."""
        ground, k = self._ground, self._ground.k
        if key == "cost":
            return float(ground.site_costs[best_sites(ground.rules, -ground.site_costs, k)].sum())
        # The arithmetic below allows neither for backup nor for neighbours' sites.
        if key == "no_backup" or len(ground.problem.neighbour_rows):
            return 0.0
        if key == "overflow":
            room = np.minimum(ground.capacities, ground.total)
            return max(0.0, ground.total - float(room[best_sites(ground.rules, room, k)].sum()))
        if key == "moved":  # at best, the k sites with the most demand today keep all of it
            loads = np.zeros(len(ground.rows))
            stays = ground.today != NONE
            np.add.at(loads, ground.today[stays], ground.weights[stays])
            return max(0.0, ground.total - float(loads[best_sites(ground.rules, loads, k)].sum()))
        if key in ("f2", "f3"):
            return self._of_loads(key)
        trips = ground.lengths.min(axis=0)
        if key == "f1":
            return float(trips[ground.problem.counted_points].max())
        if key == "worst_group":
            members = members_of(ground.problem)
            return float(members.means(trips[members.points]).max())
        if key == "mean":
            return float(trips @ ground.weights) / ground.total
        return float(ground.weights[trips > ground.problem.standards].sum())

    def _of_loads(self, key: str) -> float:
        ground = self._ground
        even = ground.total / ground.k
        largest = max(float(ground.rounded_up(even)), ground.weights.max())
        smallest = float(ground.rounded_down(even))
        if ground.problem.has_band:
            highs = np.sort(ground.high[best_sites(ground.rules, ground.high, ground.k)])
            lows = ground.low[best_sites(ground.rules, -ground.low, ground.k)]
            # What the j smallest sites cannot hold is left to the k - j others.
            left = (ground.total - np.cumsum(highs[:-1])) / np.arange(ground.k - 1, 0, -1)
            largest = max(largest, lows.max(), ground.rounded_up(left).max(initial=0))
            smallest = min(smallest, highs[0])
        return float(largest if key == "f2" else largest - smallest)

    def _relax_every_choice(self, key: str) -> Iterator[None]:
        ground = self._ground
        relaxer, relaxation = Relaxer(ground, Aim({key: 1.0}, {})), None
        ranks: list[tuple[float, float]] = []
        for sites in ground.rules.choices(len(ground.rows), ground.k):
            if relaxation:
                yield
            relaxation = relaxer.relax(sites, relaxation)
            if not relaxer.stranded(np.array(sites)):  # which is no fault of the band
                ranks.append(relaxation.rank)
        self.shortfall, least = min(ranks, default=(0.0, 0.0))
        if not self.shortfall:
            self._raise(key, least)

    def _ascend(self, key: str, archive: Archive) -> Iterator[None]:
        """Raise a Lagrangian bound by subgradient steps.

        A point need not be served, but offers a prize for it. Each site can then choose alone.
        """
        ground, everywhere = self._ground, np.arange(len(self._ground.rows))
        relaxer = Relaxer(ground, Aim({key: 1.0}, {}))
        costs, weights = relaxer.costs(everywhere), ground.weights
        start = relaxer.relax(min(archive.members, key=lambda m: m.figures.figure(key)).sites)
        prizes = (costs[list(start.sites)] + start.prices[:, None]).min(axis=0)
        pace, best, idle = 1.0, -np.inf, 0
        for _ in range(ASCENT_STEPS):
            gains, served = self._best_replies(prizes - costs)
            total, lack = float(prizes @ weights) - gains, weights - served
            self._raise(key, total)
            best, idle = max(best, total), 0 if total > best else idle + 1
            pace *= 0.5 if idle and idle % PATIENCE == 0 else 1
            target = min(m.figures.figure(key) for m in archive.members) * ground.scale(key)
            shares = np.divide(lack, weights, out=np.zeros(len(lack)), where=weights > 0)
            if (norm := shares @ lack) <= ground.slack or target <= total:
                return
            prizes += pace * (target - total) / norm * shares
            yield

    def _best_replies(self, profits: Floats) -> tuple[float, Floats]:
        """Let each site fill itself with its most profitable points, and open the k best."""
        ground = self._ground
        sites, points = np.nonzero(profits > 0)
        order = np.lexsort((-profits[sites, points], sites))
        sites, points = sites[order], points[order]
        weights = ground.weights[points]
        before = np.cumsum(weights) - weights
        before -= before[np.searchsorted(sites, sites)]
        taken = np.clip(ground.high[sites] - before, 0, weights)
        gains = np.bincount(sites, taken * profits[sites, points], len(profits)).astype(float)
        opened = best_sites(ground.rules, gains, ground.k)
        served = np.bincount(points, taken * np.isin(sites, opened), len(ground.weights))
        return float(gains[opened].sum()), served.astype(float)
