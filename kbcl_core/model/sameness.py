"""Whether results still apply. Problems are made anew after each edit, so values decide."""

from dataclasses import replace

import numpy as np

from kbcl_core.model.arrays import Floats
from kbcl_core.model.layer import SITE_NUMBERS, STATUSES, Layer
from kbcl_core.model.pace import Paced
from kbcl_core.model.problem import FIRE_COVER, Problem


def same_problem(one: Problem, other: Problem) -> bool:
    def rules(problem: Problem) -> list[object]:
        of_sites = [getattr(problem.sites, name) for name in (*STATUSES, *SITE_NUMBERS)]
        of_zones = problem.assign, problem.fill, problem.today_zones, problem.locks
        counts = {name: each.tobytes() for name, each in problem.groups.items()}
        of_cover = [getattr(problem, name) for name in FIRE_COVER]
        return [problem.max_closures, *of_sites, *of_zones, *of_cover, problem.areas, counts]

    is_ruled_alike = rules(one) == rules(other) and np.array_equal(one.standards, other.standards)
    return is_ruled_alike and same_trips(one, other)


def same_trips(one: Problem, other: Problem) -> bool:
    """Are the points and the distances the same, whatever the rules?"""
    ours, theirs = one.distances, other.distances
    if not (same_points(one.demand, other.demand) and same_points(one.sites, other.sites)):
        return False
    if ours is theirs or (ours.is_straight and theirs.is_straight and ours.unit != "min"):
        return ours.unit == theirs.unit
    if isinstance(ours, Paced) and isinstance(theirs, Paced):
        bare = replace(one, distances=ours.base), replace(other, distances=theirs.base)
        return ours.pace == theirs.pace and same_trips(*bare)
    if ours == theirs:  # graphs of streets are compared without working out every pair
        return True
    rows = np.arange(len(one.demand)), np.arange(len(one.sites))
    blocks = zip(one.blocks(*rows), other.blocks(*rows), strict=True)
    return ours.unit == theirs.unit and all(np.array_equal(a, b) for (_, a), (_, b) in blocks)


def share_a_place(one: Layer, other: Layer) -> bool:
    return one is other or bool(np.isin(one.places @ (1, 1j), other.places @ (1, 1j)).any())


def same_points(one: Layer, other: Layer) -> bool:
    return one is other or (
        (one.ids, one.names) == (other.ids, other.names)
        and np.array_equal(one.weights, other.weights)
        and np.array_equal(_xy(one), _xy(other))
    )


def _xy(layer: Layer) -> Floats:
    return np.empty(0) if layer.xy is None else layer.xy
