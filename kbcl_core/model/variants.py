"""The same problem under other assumptions, against which a plan is tested."""

from dataclasses import replace

import numpy as np

from kbcl_core.model.arrays import Floats
from kbcl_core.model.earth import metres_from
from kbcl_core.model.pace import pace_of, with_pace
from kbcl_core.model.problem import Problem
from kbcl_core.model.purpose import PLAIN_PEOPLE

SLOWER = 0.8  # the factor on speeds
OFF = 0.1  # the share by which the demand is misjudged
SLOWER_TRAVEL = "Travel is a fifth slower"


def variants_of(problem: Problem) -> dict[str, Problem]:
    """Return them by their names. One that could change no choice is left out."""
    found, people = {}, problem.nouns.people
    if problem.standard or problem.backup:
        found[SLOWER_TRAVEL] = _slower(problem)
    for name, weights in problem.forecasts.items():
        found[f"The forecast {name} comes true"] = _weighted(problem, weights)
    weights = problem.demand.weights
    if problem.sites.capacities or problem.offered_units:
        calls = problem.calls_per_year and problem.calls_per_year * (1 + OFF)
        more = _weighted(problem, weights * (1 + OFF))
        found[f"A tenth more {people} everywhere"] = replace(more, calls_per_year=calls)
    less = "less" if people == PLAIN_PEOPLE else "fewer"
    for half, other, signs in _halves(problem):
        name = f"A tenth more {people} in {half}, and a tenth {less} in {other}"
        found[name] = _weighted(problem, weights * (1 + OFF * signs))
    return found


def _slower(problem: Problem) -> Problem:
    if problem.unit == "min":
        pace = pace_of(problem)
        factor = SLOWER * (pace.speed_factor or 1)
        return with_pace(problem, speed=pace.speed, speed_factor=factor, delay=pace.delay)
    # A distance stands for a time, in which a slower trip gets less far.
    own = problem.own_standards
    return replace(
        problem,
        standard=problem.standard and SLOWER * problem.standard,
        own_standards=None if own is None else SLOWER * own,
        backup=problem.backup and SLOWER * problem.backup,
    )


def _weighted(problem: Problem, weights: Floats) -> Problem:
    return replace(problem, demand=replace(problem.demand, weights=weights.round(9)))


def _halves(problem: Problem) -> list[tuple[str, str, Floats]]:
    """Errors at single points would cancel out, so whole halves of the town are off together."""
    xy, weights = problem.demand.xy, problem.demand.weights
    names = [("the east", "the west"), ("the north", "the south")]
    if xy is None:
        xy = np.random.default_rng(0).random((len(weights), 1))
        names = [("a random half", "the rest")]
    elif problem.is_geographic:
        xy = metres_from(xy[0], xy)
    halves = []
    for (high, low), along in zip(names, xy.T, strict=True):
        middle = np.quantile(along, 0.5, weights=weights, method="inverted_cdf")
        signs = np.where(along > middle, 1.0, -1.0)
        halves += [(high, low, signs), (low, high, -signs)]
    return halves
