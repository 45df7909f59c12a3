"""Points that must go to a given site, and why that may be impossible."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from kbcl_core.model.allowed import Allowed, allowed_sites
from kbcl_core.model.arrays import Ints
from kbcl_core.model.borders import homes_of, neighbours_of, pieces
from kbcl_core.model.errors import InputError
from kbcl_core.model.nearest import rows_of_pairs
from kbcl_core.model.phrases import listing
from kbcl_core.model.problem import ZONES, Problem


def allowed_with_locks(problem: Problem, k: int) -> Allowed:
    """Return the sites that may open. Any that a point is locked to becomes required."""
    if not (problem.has_band and problem.locks):
        return problem.allowed
    sites, nouns = problem.sites, problem.nouns
    check_locks(problem, problem.allowed.rows.tolist())
    locked = {sites.ids[row] for row in rows_of_pairs(problem, problem.locks)[1]}
    allowed = allowed_sites(replace(sites, required=sites.required | locked), problem.max_closures)
    if k < allowed.rules.kept:
        raise InputError(
            f"k is {k}, but with the locks to {nouns.count(len(locked))}, "
            f"{allowed.rules.kept} must be open. Raise k, or remove some locks."
        )
    check_homes(problem, allowed, k)
    return allowed


def check_locks(problem: Problem, rows: Sequence[int]) -> None:
    """Refuse locks that no plan can keep with some or all of the sites `rows`."""
    if unknown := sorted(set(problem.locks.values()) - set(problem.sites.ids)):
        raise InputError(f"A lock names the unknown site {listing(unknown)}. Remove it.")
    points, sites = rows_of_pairs(problem, problem.locks)
    has_no_way = problem.distances.between(points, sites) >= problem.distances.unreachable
    causes = {
        "which is not to be open": ~np.isin(sites, rows),
        "but has no way there": has_no_way & (problem.demand.weights[points] > 0),
    }
    if problem.assign == ZONES and len(points):
        cause = f"but other locks cut it off from that {problem.nouns.site}"
        causes[cause] = _cut_off(problem, points, sites, rows)
    for cause, is_faulty in causes.items():
        if is_faulty.any():
            site = sites[is_faulty][0]
            names = [repr(problem.demand.label(row)) for row in points[is_faulty & (sites == site)]]
            raise InputError(
                f"The demand at {listing(names)} is locked to {problem.sites.labels()[site]}, "
                f"{cause}. Change the locks."
            )


def check_homes(problem: Problem, allowed: Allowed, k: int) -> None:
    """Refuse a lock that takes from a site that must be open the polygon that it stands in."""
    if problem.assign != ZONES or not problem.locks:
        return
    (rows, rules), homes, sites = allowed, homes_of(problem), problem.sites
    for row in rows if k == len(rows) else rows[: rules.required]:
        owner = problem.locks.get(problem.demand.ids[homes[row]], sites.ids[row])
        if owner != sites.ids[row] and (homes[rows] == homes[row]).sum() == 1:
            raise InputError(
                f"{sites.labels()[row]} stands in {problem.demand.label(homes[row])!r}, which is "
                f"locked to {sites.labels()[sites.ids.index(owner)]}. A zone holds its own "
                f"{problem.nouns.site}, so change that lock."
            )


def _cut_off(problem: Problem, points: Ints, sites: Ints, rows: Sequence[int]) -> Ints:
    """Flag the locked points that no chain of free points joins to their site."""
    neighbours, homes = neighbours_of(problem.demand), homes_of(problem)
    one, other = neighbours.pairs
    is_cut_off = np.zeros(len(points), np.bool_)
    for site in np.unique(sites):
        is_free = np.ones(len(problem.demand), np.bool_)
        is_free[points[sites != site]] = False
        is_open = is_free[one] & is_free[other]
        piece = pieces(len(is_free), one[is_open], other[is_open])
        home = int(homes[site])
        may_share = (homes[list(rows)] == home).sum() > 1
        anchors = [home, *neighbours.of(home)] if may_share else [home]
        is_cut_off |= (sites == site) & ~np.isin(piece[points], piece[anchors])
    return is_cut_off
