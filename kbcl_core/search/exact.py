"""Try every plan."""

import math
from collections.abc import Iterator

import numpy as np

from kbcl_core.model.arrays import Ints
from kbcl_core.search.archive import Archive, as_figures, offer
from kbcl_core.search.jit import inline, kernel
from kbcl_core.search.pricing import Prices, price_additions
from kbcl_core.search.state import NONE, State, move_to
from kbcl_core.search.tables import Tables
from kbcl_core.search.worker import Worker

WORK_PER_ITERATION = 5_000_000  # in points visited: some milliseconds


def exact(worker: Worker) -> Iterator[None]:
    """Go through all choices of the first k - 1 sites, and price every last site at once."""
    stem = np.arange(worker.settings.k - 1)
    batch = 1 + WORK_PER_ITERATION // worker.tables.order.size
    stem_count = math.comb(worker.site_count - 1, len(stem))
    while _try_stems(worker.tables, worker.state, worker.prices, worker.archive, stem, batch):
        worker.share_tried += batch / stem_count
        worker.checkpoint()
        yield


@kernel
def _try_stems(
    tables: Tables, state: State, prices: Prices, archive: Archive, stem: Ints, batch: int
) -> bool:
    """Try `batch` stems from `stem` on. Return whether any are left."""
    site_count = len(state.slots)
    for _ in range(batch):
        move_to(tables, state, stem)
        free = 0
        while state.sites[free] != NONE:
            free += 1
        next_site = stem[-1] + 1 if len(stem) else 0
        price_additions(tables, state, prices, next_site)
        for site in range(next_site, site_count):
            offer(archive, as_figures(prices.additions[site]), state.sites, free, site)
        if not _advance(stem, site_count - 1):
            return False
    return True


@inline
def _advance(stem: Ints, limit: int) -> bool:
    """Step to the next rising choice of numbers under `limit`. Return False after the last."""
    for place in range(len(stem) - 1, -1, -1):
        if stem[place] < limit - (len(stem) - place):
            stem[place] += 1
            for later in range(place + 1, len(stem)):
                stem[later] = stem[later - 1] + 1
            return True
    return False
