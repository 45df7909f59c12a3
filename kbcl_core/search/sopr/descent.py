"""First-improvement descent by swaps: the paper's Algorithm 2."""

import numpy as np

from kbcl_core.model.arrays import Ints
from kbcl_core.search.archive import Archive, as_figures, offer
from kbcl_core.search.jit import kernel
from kbcl_core.search.pricing import price_swaps
from kbcl_core.search.state import F1, NONE, State, figures, swap
from kbcl_core.search.worker import Worker


def descend(worker: Worker, objective: int) -> None:
    """Take the first swap that lowers the objective, until none does."""
    tables, state = worker.tables, worker.state
    while True:
        worker.checkpoint()
        price_swaps(tables, state, worker.prices)
        leaving, entering = swap_order(worker, objective)
        current = figures(tables, state)[objective]
        slot, site = _walk(
            state, worker.prices.swaps, worker.archive, leaving, entering, objective, current
        )
        if slot == NONE:
            return
        swap(tables, state, slot, site)


def swap_order(worker: Worker, objective: int) -> tuple[Ints, Ints]:
    """Return the slots from the idlest on, and the closed sites from the greediest on.

    For distance (LSm) a site's greed is the demand it would take from all open sites. For balance
    (LSb) it is what it would take from the busiest one.
    """
    closed = worker.closed_sites()
    robbed = worker.prices.robbed[closed, 0 if objective == F1 else 1]
    leaving = np.argsort(worker.state.loads[:-1], kind="stable")
    return leaving, closed[np.argsort(-robbed, kind="stable")]


@kernel
def _walk(
    state: State,
    swaps: Ints,
    archive: Archive,
    leaving: Ints,
    entering: Ints,
    objective: int,
    current: int,
) -> tuple[int, int]:
    """Offer the neighbours to the archive in order, and return the first that improves."""
    for slot in leaving:
        for site in entering:
            offer(archive, as_figures(swaps[site, slot]), state.sites, slot, site)
            if swaps[site, slot, objective] < current:
                return slot, site
    return NONE, NONE
