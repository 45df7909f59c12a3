"""Draws the zones of a choice of sites that was made by hand."""

import math
from functools import partial

from kbcl_core.jobs.work import Work
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.search.evaluating import evaluate

REZONING = "rezoning"  # the topic of its chore
BYTES_PER_PAIR, BYTES_PER_POINT = 50, 1000


def rezoning(problem: Problem, plan: Plan) -> Work:
    """It never counts as small, since it may first have to compile the search."""
    memory = len(problem.demand) * (BYTES_PER_POINT + BYTES_PER_PAIR * len(plan.rows))
    steps = {"Searching": partial(evaluate, sites=plan.sites)}
    return Work("Redrawing the zones", problem, steps, math.inf, memory, "Use fewer places")
