"""Who goes where. Maps, catchments, changes and exports all read it from here."""

from typing import NamedTuple

import numpy as np

from kbcl_core.model.arrays import Floats, Ints
from kbcl_core.model.nearest import nearest_sites
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem


class Assignment(NamedTuple):
    """For every demand point, those of weight 0 too."""

    sites: Ints  # rows of the sites layer
    lengths: Floats  # infinite where there is no way


def assignment_of(problem: Problem, plan: Plan) -> Assignment:
    points = np.arange(len(problem.demand))
    sites = nearest_sites(problem, problem.sites.rows_of(plan.sites), points)
    for point, site in plan.detours:
        sites[point] = site
    lengths = problem.distances.between(points, sites)
    return Assignment(sites, np.where(lengths < problem.distances.unreachable, lengths, np.inf))
