"""Towns so small that every plan can be listed, with the rules of zones written out again."""

from dataclasses import replace
from itertools import combinations, product
from typing import NamedTuple

import numpy as np
import shapely

from kbcl_core import Problem, problem_from_coordinates, with_rules
from kbcl_core.model.rules import breaks_rules

HOLE, ISLAND = 6, 7  # after three by two squares: one inside the second, and one beyond the third
EDGES = [(0, 1), (1, 2), (3, 4), (4, 5), (0, 3), (1, 4), (2, 5), (1, HOLE), (2, ISLAND)]
BLOCKS = 8


class Town(NamedTuple):
    problem: Problem
    homes: list[int]

    def every_plan(self, k):
        """Return the figures of all the plans that keep the rules, as columns by their keys."""
        ids, found = self.problem.sites.ids, []
        for rows in combinations(range(len(ids)), k):
            if not breaks_rules(self.problem, [ids[row] for row in rows]):
                assigned = np.array(list(product(rows, repeat=BLOCKS)))
                found.append(self.figures(rows, assigned[self.is_valid(rows, assigned)]))
        return {key: np.concatenate([each[key] for each in found]) for key in found[0]}

    def is_valid(self, rows, assigned):
        problem = self.problem
        (low, high), valid = problem.fill, np.ones(len(assigned), bool)
        for row in rows:
            fill = (
                100 * (assigned == row) @ problem.demand.weights / problem.capacities[row]
            ).round(9)
            valid &= (low <= fill) & (fill <= high)
            if problem.assign == "zones":
                zones, home = (assigned == row) @ (1 << np.arange(BLOCKS)), self.homes[row]
                is_shared = [self.homes[other] for other in rows].count(home) > 1
                anchors = 1 << home | (_around(1 << home) if is_shared else 0)
                valid &= IS_ONE_PIECE[zones] & (zones & anchors > 0)
        for point, site in problem.locks.items():
            valid &= assigned[:, int(point) - 1] == int(site) - 1
        return valid

    def figures(self, rows, assigned):
        problem, points = self.problem, np.arange(BLOCKS)
        weights, trips = problem.demand.weights, problem.distances.between(points, assigned)
        loads = np.array([(assigned == row) @ weights for row in rows])
        today = problem.distances.between(points[:, None], np.arange(2)).argmin(axis=1)
        return {
            "f1": trips[:, (weights > 0) | problem.reach_empty].max(axis=1),
            "f2": loads.max(axis=0),
            "f3": np.ptp(loads, axis=0),
            "mean": trips @ weights / weights.sum(),
            "uncovered": (trips > problem.standard) @ weights,
            "overflow": (loads - problem.capacities[list(rows), None]).clip(0).sum(axis=0),
            "cost": np.full(len(assigned), problem.site_costs[list(rows)].sum()),
            "moved": (assigned != today) @ weights,
        }


def tiny_town(seed, assign, k=3, fill=(30, 130)):
    """Two blocks are empty. Of four schools, the first two exist and the last two share a block."""
    rng = np.random.default_rng(seed)
    shapes = [shapely.box(x, y, x + 1, y + 1) for y in range(2) for x in range(3)]
    shapes += [shapely.box(1.1, 0.1, 1.4, 0.4), shapely.box(3.5, 0, 4, 0.5)]
    shapes[1] -= shapes[HOLE]
    places = shapely.get_coordinates(shapely.centroid(shapes))
    weights = rng.integers(1, 10, BLOCKS) / (1, 10)[seed % 2]
    weights[rng.choice(BLOCKS, 2, replace=False)] = 0
    homes = rng.choice(BLOCKS, 3, replace=False)[[0, 1, 2, 2]].tolist()
    sites = places[homes] + rng.uniform(-0.08, 0.08, (4, 2))
    problem = problem_from_coordinates(places, sites, weights=weights)
    seats = weights.sum() / k * rng.uniform(1, 1.5, 4)
    outlines = dict(zip(problem.demand.ids, shapely.to_wkb(shapes), strict=True))
    problem = replace(
        problem,
        demand=replace(problem.demand, outlines=outlines),
        sites=replace(problem.sites, capacities=dict(zip("1234", seats, strict=True))),
        assign=assign,
        fill=fill,
    )
    costs = dict(zip("1234", rng.integers(1, 9, 4).tolist(), strict=True))
    return Town(with_rules(problem, existing=[1, 2], standard=1.1, site_costs=costs), homes)


def unbeaten_vectors(columns, objectives):
    vectors = np.unique(np.column_stack([columns[key] for key in objectives]).round(9), axis=0)
    return [tuple(row) for row in vectors.tolist() if (vectors <= row).all(axis=1).sum() == 1]


def _around(blocks):
    return sum({1 << b for edge in EDGES for a, b in (edge, edge[::-1]) if blocks >> a & 1})


def _is_one_piece(blocks):
    reached = blocks & -blocks
    for _ in range(BLOCKS):
        reached |= _around(reached) & blocks
    return reached == blocks


IS_ONE_PIECE = np.array([_is_one_piece(blocks) for blocks in range(1 << BLOCKS)])
