"""The rules of the model in plain NumPy. Every figure that a user sees is worked out here."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from kbcl_core.model.arrays import Floats, Ints
from kbcl_core.model.assignment import assignment_of
from kbcl_core.model.busy import with_busy_units
from kbcl_core.model.errors import InputError
from kbcl_core.model.figures import FIGURES
from kbcl_core.model.groups import check_ways, members_of
from kbcl_core.model.nearest import nearest_sites
from kbcl_core.model.phrases import listing
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.model.rules import check_neighbours
from kbcl_core.model.service import Service
from kbcl_core.model.units import rounded_like


def evaluate(problem: Problem, sites: Iterable[str | int]) -> Plan:
    """Return the plan that opens the sites with these ids."""
    check_neighbours(problem)
    check_ways(problem)
    theirs = problem.neighbour_rows.tolist()
    if not (rows := [row for row in problem.sites.rows_of(sites) if row not in theirs]):
        raise InputError("Only neighbours' sites are named. Open at least one of your own.")
    if stranded := unreached(problem, rows):
        raise InputError(f"No open site can reach {stranded}. Open a site that can.")
    assigned = nearest_sites(problem, rows, problem.counted_points)
    return with_busy_units(problem, measure(problem, rows, assigned))


def evaluate_assignment(problem: Problem, rows: Sequence[int], assigned: Ints) -> Plan:
    """Return the plan in which each demand point goes to the site in `assigned`, near or not."""
    points = np.arange(len(problem.demand))
    others = points[assigned != nearest_sites(problem, rows, points)]
    plan = with_busy_units(
        problem, measure(problem, rows, assigned[problem.counted_points], assigned)
    )
    return replace(
        plan, detours=tuple(zip(others.tolist(), assigned[others].tolist(), strict=True))
    )


def measure(
    problem: Problem, rows: Sequence[int], assigned: Ints, everyone: Ints | None = None
) -> Plan:
    """Return the figures when `problem.counted_points` go to the sites `assigned`.

    The other points matter only to groups that have people there. They go to their nearest site,
    unless `everyone` gives a site for every point. The figures of busy units are left out, since
    they are too slow for a search.
    """
    sites, points = sorted(map(int, rows)), problem.counted_points
    weights = problem.demand.weights[points]
    sums = np.bincount(assigned, weights, len(problem.sites))
    total = float(weights.sum())
    loads = tuple(rounded_like(load, total) for load in sums[sites].tolist())
    trips = problem.distances.between(points, assigned)
    means = _group_means(problem, sites, trips, everyone)
    service = Service(
        problem, np.array(sites), sums[sites].astype(float), weights, trips, assigned, means
    )
    figures: dict[str, Any] = {
        key: float(figure.measure(service))
        for key, figure in FIGURES.items()
        if figure.measure and not figure.lack(problem)
    }
    figures["group_means"] = tuple(means.tolist())
    figures["aid"] = service.demand(float(sums[problem.neighbour_rows].sum()))
    return Plan(tuple(problem.sites.ids[row] for row in sites), tuple(sites), loads, **figures)


def is_plan_of(problem: Problem, plan: Plan) -> bool:
    """Does the problem have its sites, and give it the figures that it has?"""
    ids, count = problem.sites.ids, len(problem.demand)
    if plan.sites != tuple(ids[row] for row in plan.rows if row < len(ids)):
        return False
    if any(point >= count for point, _ in plan.detours):
        return False
    assigned = assignment_of(problem, plan).sites
    again = measure(problem, plan.rows, assigned[problem.counted_points], assigned).figures
    return all(
        math.isclose(figure, again.get(key, math.nan), rel_tol=1e-6)
        for key, figure in plan.figures.items()
    )


def _group_means(problem: Problem, rows: list[int], trips: Floats, everyone: Ints | None) -> Floats:
    if not (problem.groups or problem.areas):
        return np.zeros(0)
    members, lengths = members_of(problem), np.zeros(len(problem.demand))
    lengths[problem.counted_points] = trips
    if len(others := members.uncounted):
        sites = nearest_sites(problem, rows, others) if everyone is None else everyone[others]
        lengths[others] = problem.distances.between(others, sites)
    return members.means(lengths[members.points])


def unreached(problem: Problem, rows: Sequence[int]) -> str:
    """Name the demand that has no way to any of these sites, if there is any."""
    points, limit = problem.counted_points, problem.distances.unreachable
    if limit == math.inf:
        return ""
    blocks = problem.blocks(points, problem.answering(rows))
    stranded = np.concatenate([points[part][block.min(axis=1) >= limit] for part, block in blocks])
    names = listing([repr(problem.demand.label(row)) for row in stranded], 20)
    return f"the demand at {names}" if len(stranded) else ""
