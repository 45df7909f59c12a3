"""A problem as the zoning search sees it. Built once, and shared by all workers."""

import numpy as np

from kbcl_core.model.allowed import Allowed
from kbcl_core.model.arrays import Floats, Ints, as_whole_numbers
from kbcl_core.model.bands import band_of
from kbcl_core.model.groups import members_of
from kbcl_core.model.nearest import rows_of_pairs, todays_sites
from kbcl_core.model.problem import ZONES, Problem

# The open sites, numbered as in `Allowed` and in rising order. A site's place in it is its slot.
Sites = tuple[int, ...]
NONE = -1
MOST_EXACT_PAIRS = 30_000_000  # a larger table is kept in single precision
POINT_SUMS = ("mean", "uncovered", "moved")


class Ground:
    def __init__(self, problem: Problem, k: int, allowed: Allowed) -> None:
        self.problem, self.k = problem, k
        self.rows, self.rules = allowed
        self.in_zones = problem.assign == ZONES
        self.choice_count = self.rules.plan_count(len(self.rows), k)
        self.numbers = np.full(len(problem.sites), NONE)  # [row] -> site
        self.numbers[self.rows] = np.arange(len(self.rows))
        self._read_weights()
        self._read_lengths()
        self.today = np.full(len(self.weights), NONE)  # [point] -> site
        if problem.sites.existing:
            self.today = self.numbers[todays_sites(problem)]
        self.locks = np.full(len(self.weights), NONE)
        if problem.has_band:
            points, rows = rows_of_pairs(problem, problem.locks)
            self.locks[points] = self.numbers[rows]
        least, most = band_of(problem, k)
        self.low = self.rounded_up(least[self.rows])
        self.high = self.rounded_down(np.minimum(most[self.rows], self.total))
        self.capacities = problem.capacities[self.rows]
        self.site_costs = problem.site_costs[self.rows]

    def _read_weights(self) -> None:
        self.weights = self.problem.demand.weights.copy()
        self.total = float(self.weights.sum())
        self.usual_weight = self.total / len(self.problem.counted_points)
        counted = self.problem.counted_points
        self.empties = counted[self.weights[counted] == 0]  # they count in the worst trip alone
        self.slack = 1e-10 * self.total
        whole, scale = as_whole_numbers(self.weights)
        is_whole = (whole == np.rint(whole)).all() and whole.sum() < 1e8
        self.grain = 1 / scale if is_whole else 0.0  # every load is a multiple of it, unless 0

    def _read_lengths(self) -> None:
        shape = len(self.rows), len(self.weights)
        is_small = shape[0] * shape[1] <= MOST_EXACT_PAIRS
        self.lengths: Floats = np.empty(shape, np.float64 if is_small else np.float32)
        self.longest = 0.0  # of those that have a way
        for part, block in self.problem.blocks(np.arange(shape[1]), self.rows):
            self.lengths[:, part] = block.T
            has_way = block < self.problem.distances.unreachable
            self.longest = max(self.longest, block.max(where=has_way, initial=0))
        # Roughly the average trip of a plan: that to k sites from all over the list.
        some = self.lengths[np.linspace(0, shape[0] - 1, self.k).astype(int)].min(axis=0)
        usual = float(np.minimum(some, self.longest) @ self.weights) / self.total
        self.usual_length = usual or self.longest or 1.0

    def rounded_down(self, loads: Floats | float) -> Floats:
        """Return the most that whole points can come to without passing these loads."""
        if not self.grain:
            return np.asarray(loads)
        return np.asarray(np.floor((loads + self.slack) / self.grain) * self.grain)

    def rounded_up(self, loads: Floats | float) -> Floats:
        return 0 - self.rounded_down(-loads)

    def amounts(self, key: str, sites: Ints) -> Floats:
        """Return what a unit of weight adds to a sum, as [site, point]. It is about 1."""
        if key == "mean":
            return np.asarray(self.lengths[sites], np.float64) / self.usual_length
        if key == "uncovered":
            return (self.lengths[sites] > self.problem.standards).astype(np.float64)
        return np.asarray(sites[:, None] != self.today, np.float64)

    def emphasis(self, leaning: tuple[float, ...]) -> Floats:
        """Return how much each point's trip counts in a blend of the groups' averages."""
        members = members_of(self.problem)
        shares = (
            np.array(leaning)[members.groups] * members.amounts / members.totals[members.groups]
        )
        sums = self.total * np.bincount(members.points, shares, len(self.weights))
        return np.asarray(sums / np.where(self.weights > 0, self.weights, np.inf))

    def scale(self, key: str) -> float:
        """Return the factor that turns a figure into an amount of demand, so that all add up."""
        if key == "cost":
            return self.total / self.k / (float(self.site_costs.mean()) or 1)
        return self.total / self.usual_length if key in ("mean", "f1", "worst_group") else 1.0
