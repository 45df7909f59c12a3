"""Who goes where, as a table."""

from typing import TYPE_CHECKING

import numpy as np

from kbcl_core.model.arrays import Floats
from kbcl_core.model.assignment import assignment_of
from kbcl_core.model.nearest import backup_trips, todays_sites
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem

if TYPE_CHECKING:
    import pandas as pd


def assignments(problem: Problem, plan: Plan) -> "pd.DataFrame":
    """Return a row for each demand point, with its site and the distance to it.

    With a today, the rows also have today's site and distance, and with areas their own. They have
    the standard where that differs by place, and the distance that a backup standard is for.
    """
    import pandas as pd

    demand, sites, trips = problem.demand, problem.sites, assignment_of(problem, plan)
    table = pd.DataFrame(
        {
            "id": demand.ids,
            "name": demand.names,
            "weight": demand.weights,
            "site": [sites.ids[row] for row in trips.sites],
            "site_name": [sites.names[row] for row in trips.sites],
            "distance": trips.lengths,
        }
    )
    for name, values in cover_columns(problem, plan).items():
        table[name] = values
    if sites.existing:
        before = todays_sites(problem)
        table["today_site"] = [sites.ids[row] for row in before]
        table["today_site_name"] = [sites.names[row] for row in before]
        table["today_distance"] = todays_distances(problem)
    if problem.areas:
        table["area"] = [problem.areas.get(id_, "") for id_ in demand.ids]
    return table


def todays_distances(problem: Problem) -> Floats:
    lengths = problem.distances.between(np.arange(len(problem.demand)), todays_sites(problem))
    return np.where(lengths < problem.distances.unreachable, lengths, np.inf)


def cover_columns(problem: Problem, plan: Plan) -> dict[str, Floats]:
    found = {} if problem.own_standards is None else {"standard": problem.own_standards}
    if problem.backup:
        found["backup_distance"] = backup_trips(problem, plan.rows, np.arange(len(problem.demand)))
    return found
