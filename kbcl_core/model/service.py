"""How a plan serves the demand, and the figures that are too long for their table."""

from typing import NamedTuple

import numpy as np

from kbcl_core.model.arrays import Floats, Ints
from kbcl_core.model.nearest import backup_trips, todays_sites
from kbcl_core.model.problem import Problem
from kbcl_core.model.units import rounded_like


class Service(NamedTuple):
    """What a plan does, from which each figure is worked out."""

    problem: Problem
    rows: Ints  # [open site] -> its row in the layer
    loads: Floats  # [open site], not yet rounded, so that no errors add up
    weights: Floats  # [point with demand]
    trips: Floats  # [point with demand] -> its distance
    assigned: Ints  # [point with demand] -> the row of its site
    group_means: Floats  # [group or area]

    def demand(self, amount: float) -> float:
        """Round an amount of demand, so that sums of the same fractions compare equal."""
        return rounded_like(amount, self.weights.sum())


def measure_p90(service: Service) -> float:
    by_length, total = np.argsort(service.trips), service.weights.sum()
    within = rounded_like(np.cumsum(service.weights[by_length]), total)
    return float(service.trips[by_length[np.searchsorted(within, service.demand(0.9 * total))]])


def measure_uncovered(service: Service) -> float:
    standards = service.problem.standards[service.problem.counted_points]
    return service.demand(service.weights[service.trips > standards].sum())


def measure_overflow(service: Service) -> float:
    over = service.loads - service.problem.capacities[service.rows]
    return service.demand(np.maximum(over, 0).sum())


def measure_cost(service: Service) -> float:
    costs = service.problem.site_costs
    return rounded_like(float(costs[service.rows].sum()), costs.sum())


def measure_no_backup(service: Service) -> float:
    problem = service.problem
    trips = backup_trips(problem, service.rows.tolist(), problem.counted_points)
    return service.demand(service.weights[trips > (problem.backup or 0)].sum())


def measure_moved(service: Service) -> float:
    today = todays_sites(service.problem)[service.problem.counted_points]
    return service.demand(service.weights[service.assigned != today].sum())
