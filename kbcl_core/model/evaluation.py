"""The rules of the model in plain NumPy. Every figure that a user sees is worked out here."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from kbcl_core.model.arrays import Floats, Ints
from kbcl_core.model.errors import InputError
from kbcl_core.model.phrases import listing
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem

LOAD_DIGITS = 12  # sums of fractional weights differ by noise beyond these


def nearest_first(distances: Floats) -> Ints:
    """Order each row's columns by distance. Of equally near sites, the one listed first wins.

    This is the only place where that rule is applied.
    """
    order = np.argsort(distances, axis=1)
    ranked = np.take_along_axis(distances, order, axis=1)
    rises = ranked[:, 1:] != ranked[:, :-1]
    if rises.all():
        return order
    # Sorting (level, column) as one integer is several times quicker than a stable sort.
    order[:, 1:] |= np.cumsum(rises, axis=1) << 32
    order.sort(axis=1)
    return order & 0xFFFFFFFF


def assign(problem: Problem, rows: Sequence[int], points: Ints) -> Ints:
    """Return the row of the site that each of `points` goes to, when the sites `rows` are open."""
    sites = np.sort(rows)
    return np.concatenate(
        [sites[nearest_first(block)[:, 0]] for _, block in problem.blocks(points, sites)]
    )


def measure(problem: Problem, rows: Sequence[int], points: Ints, assigned: Ints) -> Plan:
    """Return the plan in which the weighted `points` go to the sites `assigned`."""
    sites = sorted(map(int, rows))
    weights = problem.demand.weights[points]
    trips = problem.distances.between(points, assigned)
    total = float(weights.sum())
    decimals = max(0, LOAD_DIGITS - math.ceil(math.log10(total)))
    sums = np.bincount(assigned, weights, len(problem.sites))[sites]
    loads = tuple(round(load, decimals) for load in sums.tolist())
    by_length = np.argsort(trips)
    within = np.cumsum(weights[by_length]).round(decimals)
    uncovered = overflow = None
    if problem.standard is not None:
        uncovered = round(float(weights[trips > problem.standard].sum()), decimals)
    if problem.sites.capacities:
        overflow = round(float(np.maximum(sums - problem.capacities[sites], 0).sum()), decimals)
    return Plan(
        sites=tuple(problem.sites.ids[row] for row in sites),
        rows=tuple(sites),
        loads=loads,
        f1=float(trips.max()),
        f2=max(loads),
        f3=round(max(loads) - min(loads), decimals),
        mean=float((trips * weights).sum() / total),
        p90=float(trips[by_length[np.searchsorted(within, round(0.9 * total, decimals))]]),
        uncovered=uncovered,
        overflow=overflow,
    )


def evaluate(problem: Problem, sites: Iterable[str | int]) -> Plan:
    """Return the plan that opens the sites with these ids."""
    rows, points = rows_of(problem, sites), problem.weighted_points
    if stranded := unreached(problem, rows):
        raise InputError(f"No open site can reach {stranded}. Open a site that can.")
    return measure(problem, rows, points, assign(problem, rows, points))


def unreached(problem: Problem, rows: Sequence[int]) -> str:
    """Name the demand that has no way to any of these sites, if there is any."""
    points, limit = problem.weighted_points, problem.distances.unreachable
    if limit == math.inf:
        return ""
    blocks = problem.blocks(points, np.array(rows))
    stranded = np.concatenate([points[part][block.min(axis=1) >= limit] for part, block in blocks])
    names = listing([repr(problem.demand.label(row)) for row in stranded], 20)
    return f"the demand at {names}" if len(stranded) else ""


def rows_of(problem: Problem, sites: Iterable[str | int]) -> list[int]:
    ids = [sites] if isinstance(sites, str) else [str(site) for site in sites]
    row_of = {id_: row for row, id_ in enumerate(problem.sites.ids)}
    known = listing(problem.sites.ids)
    if not ids:
        raise InputError(f"No site is open. Name at least one of the ids {known}.")
    if unknown := [repr(id_) for id_ in ids if id_ not in row_of]:
        raise InputError(f"No site has the id {listing(unknown)}. The ids are {known}.")
    if repeated := [repr(id_) for id_, count in Counter(ids).items() if count > 1]:
        raise InputError(f"Site {listing(repeated)} is named twice. Name each site once.")
    return [row_of[id_] for id_ in ids]
