"""A recording of SO+PR to step through: on the village, or on the user's own points."""

from typing import NamedTuple

from kbcl_core.learn.exercises import OBJECTIVES
from kbcl_core.model.errors import InputError
from kbcl_core.model.evaluation import evaluate
from kbcl_core.model.front import Front
from kbcl_core.model.layer import Layer
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.model.settings import Settings
from kbcl_core.problems import problem_from_layers
from kbcl_core.search.solve import solve
from kbcl_core.search.trace import Step, record

ROUNDS = 2
# Beyond these the names crowd the map, and the steps are too many to follow.
MOST_POINTS, MOST_SITES, LARGEST_K = 2000, 40, 10
FRONT_SECONDS = 1


class Lesson(NamedTuple):
    problem: Problem
    k: int
    front: Front  # which the recording is held against

    def steps(self, alpha: float, beta: float) -> list[Step]:
        return record(self.problem, Settings(self.k, OBJECTIVES, "sopr", alpha, beta), ROUNDS)

    def plan(self, rows: tuple[int, ...]) -> Plan:
        return evaluate(self.problem, [self.problem.sites.ids[row] for row in rows])


def own_lesson(demand: Layer, sites: Layer, k: int) -> Lesson:
    """Take only the points, with straight lines and no rules, as in the paper."""
    if len(demand) > MOST_POINTS or len(sites) > MOST_SITES:
        raise InputError(
            f"Your data has {len(demand):,} points and {len(sites):,} sites, too many to follow "
            f"step by step. Draw or load at most {MOST_POINTS:,} and {MOST_SITES} on the Data page."
        )
    plain = Layer.at(sites.places, ids=sites.ids, names=sites.names, crs=sites.crs)
    problem = problem_from_layers(demand, plain)
    if not 2 <= k <= min(LARGEST_K, len(sites) - 1):
        raise InputError(
            f"k is {k}, with {len(sites)} sites. On Explore, choose a k from 2 to {LARGEST_K} that "
            "leaves some site closed."
        )
    front = solve(problem, k, objectives=OBJECTIVES, time_limit=FRONT_SECONDS, workers=1)
    return Lesson(problem, k, front)
