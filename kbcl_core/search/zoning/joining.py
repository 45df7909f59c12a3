"""Turns any assignment into zones that are each in one piece, whatever their loads."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from kbcl_core.model.arrays import Floats, Ints
from kbcl_core.model.borders import Neighbours, pieces
from kbcl_core.search.zoning.ground import NONE

OWN_GROUND = 0.01  # what a corridor pays for a point of its own zone, against 1 for another's


def joined(
    neighbours: Neighbours,
    anchors: list[list[int]],
    wished: Ints,
    locks: Ints,
    costs: Floats,
    rng: np.random.Generator,
) -> Ints | None:
    """Return each point's slot, or None if the locks or the sites are in each other's way."""
    pinned = locks.copy()
    if (roots := _roots(anchors, wished, pinned, rng)) is None:
        return None
    one, other = neighbours.pairs
    while True:
        slots = np.where(pinned == NONE, wished, pinned)
        is_inner = slots[one] == slots[other]
        piece = pieces(len(slots), one[is_inner], other[is_inner])
        is_stray = piece != piece[roots[slots]]
        if not len(lost := np.flatnonzero(is_stray & (locks != NONE))):
            return _flooded(one, other, np.where(is_stray, NONE, slots), costs)
        point = rng.choice(lost)
        if not _pin_corridor(neighbours, slots, pinned, point, roots[slots[point]], rng):
            return None


def _roots(
    anchors: list[list[int]], wished: Ints, pinned: Ints, rng: np.random.Generator
) -> Ints | None:
    """Pin an anchor to each slot: if possible, one that it has already."""
    roots = np.empty(len(anchors), np.int64)
    for slot in sorted(rng.permutation(len(anchors)), key=lambda slot: len(anchors[slot])):
        free = [point for point in rng.permutation(anchors[slot]) if pinned[point] in (NONE, slot)]
        if not free:
            return None
        roots[slot] = max(free, key=lambda point: slot in (wished[point], pinned[point]))
        pinned[roots[slot]] = slot
    return roots


def _pin_corridor(
    neighbours: Neighbours,
    slots: Ints,
    pinned: Ints,
    point: int,
    root: int,
    rng: np.random.Generator,
) -> bool:
    slot, count = slots[point], len(slots)
    tolls = np.where(slots == slot, OWN_GROUND, 1) * rng.uniform(0.5, 1.5, count)
    tolls[(pinned != NONE) & (pinned != slot)] = np.inf
    graph = csr_array(
        (tolls[neighbours.others], neighbours.others, neighbours.starts), (count, count)
    )
    lengths, before = dijkstra(graph, indices=[root], return_predecessors=True)
    if np.isinf(lengths[0, point]):
        return False
    while point != root:
        pinned[point], point = slot, before[0, point]
    return True


def _flooded(one: Ints, other: Ints, slots: Ints, costs: Floats) -> Ints:
    """Give each point without a slot the cheapest of its neighbours', from the rim inwards."""
    while (is_open := slots[one] == NONE).any():
        one, other = one[is_open], other[is_open]
        on_rim = slots[other] != NONE
        points, offered = one[on_rim], slots[other[on_rim]]
        order = np.argsort(costs[offered, points], kind="stable")
        cheapest = order[np.unique(points[order], return_index=True)[1]]
        slots[points[cheapest]] = offered[cheapest]
    return slots
