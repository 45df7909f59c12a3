"""Which method `auto` stands for, and what it needs. Importing this does not import Numba."""

from typing import NamedTuple

from kbcl_core.model.problem import Problem
from kbcl_core.model.settings import DEFAULT_SECONDS, Settings
from kbcl_core.model.size import stand_in_count

SEARCH_METHOD = "sopr-plus"
ZONING_METHOD = "zoning"  # what a front says that it came from, when the zoning search stands in
SHARE_OF_LIMIT = 0.25  # leaves room for a machine a few times slower than the estimate's


class Needs(NamedTuple):
    """What decides the kernels of a search. Others are not compiled for it."""

    method: str
    sums: bool = False  # does it aim at, or limit, more than the worst trip and the loads?
    extras: bool = False  # has the problem capacities, costs, a backup standard, groups or areas?

    @property
    def name(self) -> str:
        return " ".join([self.method, *["sums"] * self.sums, *["extras"] * self.extras])


def has_extras(problem: Problem) -> bool:
    sites = problem.sites
    return any([sites.capacities, sites.costs, problem.backup, problem.groups, problem.areas])


def needs_of(problem: Problem, settings: Settings) -> Needs:
    method, extras = chosen_method(problem, settings), has_extras(problem)
    return Needs(method, method == SEARCH_METHOD and (extras or has_sums(settings)), extras)


def has_sums(settings: Settings) -> bool:
    return not {"f1", "f2", "f3"}.issuperset(settings.figures)


def plan_count(problem: Problem, k: int) -> int:
    """Within a band, each way to share out the points counts, whether it keeps the band or not."""
    rows, rules = problem.allowed
    ways: int = k ** len(problem.counted_points) if problem.has_band else 1
    return rules.plan_count(len(rows), k) * ways


def needs_zoning(problem: Problem, settings: Settings) -> bool:
    """Does it matter which site serves a point, and not only how far away the nearest is?"""
    return problem.has_band or bool(settings.unpriced_task(problem))


def enumeration_seconds(problem: Problem, k: int) -> float:
    """Estimate the time to try every plan from sizes alone, so that the choice is repeatable."""
    n, m = len(problem.counted_points), len(problem.sites)
    plans = min(plan_count(problem, k), 10**30)
    stems = plans * k / m
    # Fitted to timings: a part for each plan priced, and one for each move to k - 1 sites.
    nanoseconds = plans * (40 + 3 * k + 4 * n / k) + stems * (
        k * k + n + 60 * n / k + 8 * n * m / k**2
    )
    if problem.groups or problem.areas:
        nanoseconds += (plans / k + stems) * 6 * n * (1 + len(problem.groups))
    if problem.backup:
        nanoseconds += plans * n * (1 + k / 10)
    return nanoseconds / 1e9


def _seconds_one_by_one(problem: Problem, k: int) -> float:
    """The same for the zoning search, which works out each plan in full."""
    nanoseconds = 200_000 + len(problem.counted_points) * (150 + 40 * k)
    return min(plan_count(problem, k), 10**30) * nanoseconds / 1e9


def chosen_method(problem: Problem, settings: Settings) -> str:
    if settings.method != "auto":
        return settings.method
    if problem.has_band or stand_in_count(problem):
        return SEARCH_METHOD
    estimate = _seconds_one_by_one if needs_zoning(problem, settings) else enumeration_seconds
    allowed = SHARE_OF_LIMIT * (settings.time_limit or DEFAULT_SECONDS)
    fits = plan_count(problem, settings.k) == 1 or estimate(problem, settings.k) <= allowed
    return "exact" if fits else SEARCH_METHOD
