"""What happens while one site is out of service, and everyone goes to the nearest of the rest."""

from collections.abc import Sequence

import numpy as np

from kbcl_core.model.nearest import nearest_first
from kbcl_core.model.problem import Problem
from kbcl_core.model.units import rounded_like


def outage_key(problem: Problem) -> str:
    return "mean" if problem.standard is None else "uncovered"


def outages(problem: Problem, rows: Sequence[int]) -> dict[str, float]:
    """Return the figure `outage_key` without each of these sites, by its id.

    The average trip is infinite if some demand then has no way to any site.
    """
    sites, points = problem.answering(rows), problem.counted_points
    if len(sites) < 2:
        return {}
    total, rises, whole = 0.0, np.zeros(len(problem.sites)), float(problem.demand.weights.sum())
    is_only_way = np.zeros(len(problem.sites), np.bool_)
    for part, block in problem.blocks(points, sites):
        order, own = nearest_first(block)[:, :2], points[part, None]
        trips = np.take_along_axis(block, order, axis=1)
        is_beyond = (trips > problem.standards[own]) | (trips >= problem.distances.unreachable)
        values = trips / whole if problem.standard is None else is_beyond
        first, second = (values * problem.demand.weights[own]).T
        total += first.sum()
        rises += np.bincount(sites[order[:, 0]], second - first, len(rises))
        is_stranded = trips[:, 1] >= problem.distances.unreachable
        is_only_way[sites[order[is_stranded & (problem.demand.weights[points[part]] > 0), 0]]] = (
            True
        )
    figures = total + rises
    if problem.standard is None:
        figures[is_only_way] = np.inf
    else:
        figures = rounded_like(figures, whole)
    return {problem.sites.ids[row]: float(figures[row]) for row in rows}
