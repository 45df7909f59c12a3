"""Draws the zones of a choice of sites that was made by hand."""

import math
from functools import partial

from kbcl_core.analysis.change import today
from kbcl_core.analysis.first_plan import first_plan
from kbcl_core.jobs.work import Work
from kbcl_core.model.evaluation import evaluate
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.search.evaluating import zones_for

REZONING = "rezoning"  # the topic of its chore
BYTES_PER_PAIR, BYTES_PER_POINT = 50, 1000
SECONDS = 5


def rezoning(problem: Problem, plan: Plan, aims: tuple[str, ...]) -> Work:
    """It never counts as small, since it may first have to compile the search."""
    memory = len(problem.demand) * (BYTES_PER_POINT + BYTES_PER_PAIR * len(plan.rows))
    steps = {"Searching": partial(_rezoned, plan=plan, aims=aims)}
    return Work("Redrawing the zones", problem, steps, math.inf, memory, "Use fewer places")


def _rezoned(problem: Problem, plan: Plan, aims: tuple[str, ...]) -> Plan:
    """It goes by the aims of the search, or its sites would look worse than they are."""
    nearest = evaluate(problem, plan.sites)  # which refuses sites that leave any demand unreached
    return first_plan(zones_for(problem, nearest, aims, SECONDS), today(problem))
