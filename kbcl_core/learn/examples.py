"""Problems that are small enough to see whole."""

from functools import cache
from itertools import combinations

import numpy as np

from kbcl_core.model.arrays import Floats
from kbcl_core.model.evaluation import evaluate
from kbcl_core.model.front import Front, figures_of
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.problems import problem_from_coordinates

SEED = 4


@cache
def village() -> Problem:
    """Return a generated village with a dense corner, which sets distance against balance."""
    rng = np.random.default_rng(SEED)
    homes = np.vstack([rng.normal(30, 10, (70, 2)), rng.uniform(0, 100, (50, 2))])
    sites: list[Floats] = []
    for place in homes.round() + 1:
        if all(np.hypot(*(place - other)) > 13 for other in sites):  # so that labels stay apart
            sites.append(place)
    return problem_from_coordinates(homes.round(1), sites[:18])


def every_plan(problem: Problem, k: int) -> list[Plan]:
    return [evaluate(problem, sites) for sites in combinations(problem.sites.ids, k)]


def beats(one: Plan, other: Plan, objectives: tuple[str, ...]) -> bool:
    ours, theirs = figures_of([one, other], objectives)
    return bool((ours <= theirs).all() and (ours < theirs).any())


def weighted_choice(front: Front, weight: float) -> Plan:
    """Return the best plan by a sum of two objectives, each scaled to its range on the front."""
    values = figures_of(front.plans, front.objectives)
    return front[int((values / np.ptp(values, axis=0) @ (weight, 1 - weight)).argmin())]


def never_chosen(front: Front) -> list[Plan]:
    """Return the plans of a two-objective front that lie above a line between two others."""
    values = figures_of(front.plans, front.objectives)

    def is_above_a_line(index: int) -> bool:
        (x, y), lefts, rights = values[index], values[:index], values[index + 1 :]
        return any(
            y > np.interp(x, *np.transpose([left, right])) + 1e-9
            for left in lefts
            for right in rights
        )

    return [plan for index, plan in enumerate(front) if is_above_a_line(index)]
