"""What a closed site would draw from the open ones if it entered the plan."""

from typing import NamedTuple

import numpy as np

from kbcl_core.model.arrays import Ints
from kbcl_core.search.bits import list_difference, list_members
from kbcl_core.search.jit import inline
from kbcl_core.search.state import State
from kbcl_core.search.tables import Tables


class Entry(NamedTuple):
    """Scratch for one entering site. It is all zeros between `gather` calls, thanks to `clear`.

    The site *takes* the points that prefer it to their first choice. It *catches* those that prefer
    it to their second, the taken ones included: they are its own if their first choice closes.
    """

    points: Ints  # the taken points, then the other caught ones
    taken: Ints  # [slot] -> weight
    caught: Ints  # [slot, heir] -> weight, split as the handover is


def new_entry(tables: Tables, k: int) -> Entry:
    points = np.zeros(len(tables.weights), np.uint32)
    return Entry(points, np.zeros(k + 1, np.int64), np.zeros((k + 1, k + 1), np.int64))


@inline
def gather(tables: Tables, state: State, entry: Entry, site: int) -> tuple[int, int, int]:
    """Fill the entry. Return how many points are taken, how many caught, and the weight taken."""
    ahead = state.first.within[site]
    takes = list_members(ahead, entry.points)
    catches = list_difference(state.second.within[site], ahead, entry.points, takes)
    load = 0
    for point in entry.points[:takes]:
        entry.taken[state.first.slot[point]] += tables.weights[point]
        load += tables.weights[point]
    for point in entry.points[:catches]:
        entry.caught[state.first.slot[point], state.second.slot[point]] += tables.weights[point]
    return takes, catches, load


@inline
def clear(state: State, entry: Entry, catches: int) -> None:
    for point in entry.points[:catches]:
        entry.taken[state.first.slot[point]] = 0
        entry.caught[state.first.slot[point], state.second.slot[point]] = 0


@inline
def load_after(state: State, entry: Entry, leaving: int, slot: int) -> int:
    """Return the load of `slot` once the site has entered and `leaving` has closed."""
    inherited = state.handover.weight[leaving, slot] - entry.caught[leaving, slot]
    return int(state.loads[slot] - entry.taken[slot] + inherited)
