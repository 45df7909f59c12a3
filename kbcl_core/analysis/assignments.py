"""Who goes where."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from kbcl_core.model.arrays import Floats, Ints
from kbcl_core.model.evaluation import assign, rows_of
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem

if TYPE_CHECKING:
    import pandas as pd


class Trips(NamedTuple):
    """For every demand point, those of weight 0 too."""

    sites: Ints  # rows of the sites layer
    lengths: Floats


def trips_of(problem: Problem, plan: Plan) -> Trips:
    points = np.arange(len(problem.demand))
    sites = assign(problem, rows_of(problem, plan.sites), points)
    lengths = problem.distances.between(points, sites)
    return Trips(sites, np.where(lengths < problem.distances.unreachable, lengths, np.inf))


def assignments(problem: Problem, plan: Plan) -> "pd.DataFrame":
    """Return a row for each demand point, with its site and the distance to it."""
    import pandas as pd

    demand, sites, trips = problem.demand, problem.sites, trips_of(problem, plan)
    return pd.DataFrame(
        {
            "id": demand.ids,
            "name": demand.names,
            "weight": demand.weights,
            "site": [sites.ids[row] for row in trips.sites],
            "site_name": [sites.names[row] for row in trips.sites],
            "distance": trips.lengths,
        }
    )
