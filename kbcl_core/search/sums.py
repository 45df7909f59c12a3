"""How a swap changes the figures that are sums: total distance, uncovered demand and overflow.

A sum over points changes by what the entering site gains, plus what the closing one loses, less
their overlap: the points that it loses and the entering site catches.
"""

import numpy as np

from kbcl_core.model.arrays import Ints
from kbcl_core.search.entry import Entry, load_after
from kbcl_core.search.jit import inline, inner
from kbcl_core.search.state import State
from kbcl_core.search.tables import Tables, overflow

# Each of these is [slot] -> (total distance, uncovered demand).
Losses = Ints
Overlaps = Ints


def new_losses(k: int) -> Losses:
    return np.zeros((k + 1, 2), np.int64)


@inner
def survey_losses(tables: Tables, state: State, losses: Losses) -> None:
    losses[:] = 0
    for point in range(len(tables.weights)):
        near, far = state.first.ticks[point], state.second.ticks[point]
        row, weight = state.first.slot[point], tables.weights[point]
        losses[row, 0] += weight * (far - near)
        losses[row, 1] += weight * (near <= tables.standard < far)


@inline
def gains(tables: Tables, state: State, site: int, taken: Ints) -> tuple[int, int]:
    distance = covered = 0
    for point in taken:
        before, after = state.first.ticks[point], tables.ticks[site, point]
        distance += tables.weights[point] * (before - after)
        covered += tables.weights[point] * ((after <= tables.standard) & (tables.standard < before))
    return distance, covered


@inline
def find_overlaps(
    tables: Tables, state: State, entry: Entry, site: int, catches: int, overlaps: Overlaps
) -> None:
    """Fill the rows of the gathered entry's slots. The other rows are left as they were."""
    for slot in entry.slots[: entry.slot_count[0]]:
        overlaps[slot, 0] = overlaps[slot, 1] = 0
    for point in entry.points[:catches]:
        near = max(tables.ticks[site, point], state.first.ticks[point])
        far, row, weight = state.second.ticks[point], state.first.slot[point], tables.weights[point]
        overlaps[row, 0] += weight * (far - near)
        overlaps[row, 1] += weight * ((near <= tables.standard) & (tables.standard < far))


@inline
def overflow_relieved(tables: Tables, state: State, entry: Entry) -> int:
    """Return how much less the open sites overflow once the gathered site has entered."""
    relief = 0
    for slot in entry.slots[: entry.slot_count[0]]:
        site, load = state.sites[slot], state.loads[slot]
        relief += overflow(tables, site, load) - overflow(tables, site, load - entry.taken[slot])
    return relief


@inline
def overflow_added(
    tables: Tables, state: State, entry: Entry, site: int, load: int, slot: int
) -> int:
    """Return the further change when `slot` closes for `site`, which has taken `load`."""
    change = -overflow(tables, state.sites[slot], state.loads[slot] - entry.taken[slot])
    load -= entry.taken[slot]
    for heir in state.handover.heirs[slot, : state.handover.heir_count[slot]]:
        load += entry.caught[slot, heir]
        if heir != len(state.sites):
            change += overflow(tables, state.sites[heir], load_after(state, entry, slot, heir))
            change -= overflow(tables, state.sites[heir], state.loads[heir] - entry.taken[heir])
    return change + overflow(tables, site, load)
