"""The plan of a given choice of sites, under any way to assign."""

from collections.abc import Iterable

import numpy as np

from kbcl_core.model import evaluation
from kbcl_core.model.allowed import Allowed, Rules
from kbcl_core.model.band_checks import check_band
from kbcl_core.model.front import Front
from kbcl_core.model.locks import check_homes, check_locks
from kbcl_core.model.nearest import nearest_sites, todays_sites
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import NEAREST, TODAY, Problem
from kbcl_core.model.settings import Settings
from kbcl_core.model.size import check_full_table

ITERATIONS, ITERATIONS_IF_FEW, FEW_POINTS = 9, 30, 200


def evaluate(
    problem: Problem, sites: Iterable[str | int], *, time_limit: float | None = None
) -> Plan:
    """Return the plan that opens the sites with these ids.

    Within a band, it has the shortest average trip that a brief search finds. That search always
    gives the same plan, unless it is given a `time_limit` in seconds to use instead.
    """
    plan = evaluation.evaluate(problem, sites)
    if problem.assign == NEAREST:
        return plan
    if problem.assign == TODAY:
        return _as_today(problem, plan)
    return zones_for(problem, plan, ("mean",), time_limit)[0]


def _as_today(problem: Problem, nearest: Plan) -> Plan:
    """A point whose site is closed, or cannot be reached, takes its nearest open one."""
    points, today = np.arange(len(problem.demand)), todays_sites(problem)
    has_way = problem.distances.between(points, today) < problem.distances.unreachable
    stays = np.isin(today, nearest.rows) & (has_way | (problem.demand.weights == 0))
    assigned = np.where(stays, today, nearest_sites(problem, nearest.rows, points))
    return evaluation.evaluate_assignment(problem, nearest.rows, assigned)


def zones_for(
    problem: Problem, plan: Plan, aims: tuple[str, ...], time_limit: float | None
) -> Front:
    """Search the ways to share out the demand among a plan's sites, within the band."""
    k = len(plan.rows)
    allowed = Allowed(np.array(plan.rows), Rules(k, k, k))  # whatever the rules of a search are
    enough = ITERATIONS if len(problem.demand) > FEW_POINTS else ITERATIONS_IF_FEW
    iterations = enough if time_limit is None else None
    settings = Settings(k, aims, time_limit=time_limit, iterations=iterations, workers=1)
    check_full_table(problem, "loads within a band")
    check_locks(problem, plan.rows)
    check_homes(problem, allowed, k)
    check_band(problem, k, allowed)
    from kbcl_core.search.zoning.answers import zoning_front  # Numba takes a while to import
    from kbcl_core.search.zoning.warmup import warm_up_zoning

    warm_up_zoning()
    return zoning_front(problem, settings, allowed)
