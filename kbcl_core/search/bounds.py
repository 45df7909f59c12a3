"""What no plan can beat."""

import numpy as np

from kbcl_core.model.arrays import Ints
from kbcl_core.search.tables import FINE, Tables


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
    seats = sum(np.sort(tables.capacity)[-k:].tolist())
    overflow = max(0, total * FINE - seats) if len(tables.capacity) else 0
    sums = [tables.weights @ trips, tables.weights @ (trips > tables.standard), overflow]
    return np.array([trips.max(), largest, largest - smallest, *sums], np.int64)
