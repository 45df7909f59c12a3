"""The lower bounds that plain arithmetic gives, before a search raises any."""

import numpy as np

from kbcl_core.model.allowed import best_sites
from kbcl_core.model.arrays import Ints
from kbcl_core.search.engine.tables import FINE, Tables
from kbcl_core.search.figures import backup, group_means
from kbcl_core.search.figures.columns import (
    F1,
    F2,
    F3,
    FIGURE_COUNT,
    NO_BACKUP,
    OVERFLOW,
    POINT_SUMS,
    SITE_SUMS,
    WORST_GROUP,
    point_values,
    site_values,
)


def shortest_trips(tables: Tables) -> Ints:
    """Return each point's distance to its nearest candidate."""
    trips: Ints = tables.ticks[tables.order[:, 0], np.arange(len(tables.weights))]
    return trips


def simple_bounds(tables: Tables, k: int) -> Ints:
    """Return lower bounds on all the figures."""
    weights = np.sort(tables.weights)[::-1]
    total = int(weights.sum())
    # Two of the k + 1 heaviest points must share a site.
    shared = int(weights[k - 1 : k + 1].sum()) if len(weights) > k else 0
    largest = max(-(-total // k), int(weights[0]), shared)
    # The sites of the j heaviest points leave the rest of the demand to at least k - j others.
    heavy = np.cumsum(weights[: k - 1])
    smallest = ((total - heavy) // (k - 1 - np.arange(len(heavy)))).min(initial=total // k)
    trips = shortest_trips(tables)
    bounds = np.zeros(FIGURE_COUNT, np.int64)
    bounds[[F1, F2, F3]] = trips.max(), largest, largest - smallest
    for figure in POINT_SUMS:
        bounds[figure] = tables.weights @ point_values(tables, figure, slice(None), trips)
    for figure in SITE_SUMS:
        idle = site_values(tables, figure, np.arange(len(tables.ticks)), 0)
        bounds[figure] = idle[best_sites(tables.rules, -idle, k)].sum()
    bounds[OVERFLOW] = max(0, total * FINE - sum(np.sort(tables.capacity)[-k:].tolist()))
    if tables.neighbours:  # they may take any part of the demand
        bounds[[F2, F3]] = 0
    if tables.has[NO_BACKUP]:
        everywhere = backup.measure(tables, np.arange(len(tables.ticks)))
        bounds[NO_BACKUP] = total if k < tables.backup_sites else everywhere
    if tables.has[WORST_GROUP]:
        bounds[WORST_GROUP] = group_means.measure(tables, trips)
    return bounds * tables.has
