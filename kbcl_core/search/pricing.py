"""The exact figures of every plan one step from the current one, in one pass.

An entering site only matters to the points that rank it before their second choice, about 2n/k of
them. One walk over those prices all k swaps that bring the site in.
"""

from typing import NamedTuple

import numpy as np

from kbcl_core.model.arrays import Ints
from kbcl_core.search import sums
from kbcl_core.search.bits import NONE_LISTED, contains, list_difference, list_members
from kbcl_core.search.entry import Entry, clear, gather, load_after, new_entry
from kbcl_core.search.jit import as_int, inline, inner, kernel
from kbcl_core.search.state import (
    F1,
    F2,
    F3,
    FIGURE_COUNT,
    NONE,
    OVERFLOW,
    TOTAL,
    UNCOVERED,
    State,
    total_overflow,
    uncovered,
)
from kbcl_core.search.tables import MOST_WEIGHT, Tables, overflow


class Prices(NamedTuple):
    swaps: Ints  # [site, slot] -> figures; only the rows of closed sites are filled
    additions: Ints  # [site] -> figures
    robbed: Ints  # [site] -> the weight it would take: from all sites, and from the busiest
    entry: Entry
    losses: sums.Losses
    overlaps: sums.Overlaps
    stranded: Ints  # [slot] -> its point with the farthest second choice, or NONE


def new_prices(tables: Tables, k: int) -> Prices:
    m = len(tables.ticks)
    return Prices(
        swaps=np.zeros((m, k, FIGURE_COUNT), np.int64),
        additions=np.zeros((m, FIGURE_COUNT), np.int64),
        robbed=np.zeros((m, 2), np.int64),
        entry=new_entry(tables, k),
        losses=sums.new_losses(k),
        overlaps=sums.new_losses(k),
        stranded=np.zeros(k + 1, np.int64),
    )


@kernel
def price_additions(tables: Tables, state: State, prices: Prices, from_site: int) -> None:
    """Price the opening of each closed site from `from_site` on, with no site closing."""
    worst, total, beyond = _survey(tables, state)
    taken, points = prices.entry.taken, prices.entry.points
    for site in range(from_site, len(state.slots)):
        if state.slots[site] != NONE:
            continue
        load, takes = as_int(0), list_members(state.first.within[site], points)
        for point in points[:takes]:
            taken[state.first.slot[point]] += tables.weights[point]
            load += tables.weights[point]
        row = prices.additions[site]
        _price_loads_with(tables, state, taken, site, load, row)
        taken[:] = 0
        saved, covered = sums.gains(tables, state, site, points[:takes])
        row[F1] = _radius_with(tables, state, site, worst)
        row[TOTAL], row[UNCOVERED] = total - saved, beyond - covered


@kernel
def price_swaps(tables: Tables, state: State, prices: Prices) -> None:
    """Price all k(m - k) swaps."""
    entry = prices.entry
    worst, total, beyond = _survey(tables, state)
    _find_stranded(state, prices.stranded)
    sums.survey_losses(tables, state, prices.losses)
    busiest, overflowing = np.argmax(state.loads), total_overflow(tables, state)
    for site in range(len(state.slots)):
        if state.slots[site] != NONE:
            continue
        takes, catches, load = gather(tables, state, entry, site)
        prices.robbed[site, 0], prices.robbed[site, 1] = load, entry.taken[busiest]
        _price_loads(state, entry, load, prices.swaps[site])
        _price_radii(tables, state, prices, site, worst)
        saved, covered = sums.gains(tables, state, site, entry.points[:takes])
        _price_sums(tables, state, prices, site, catches, total - saved, beyond - covered)
        if len(tables.capacity):
            left = overflowing - sums.overflow_relieved(tables, state, entry)
            for slot in range(len(state.sites)):
                added = sums.overflow_added(tables, state, entry, site, load, slot)
                prices.swaps[site, slot, OVERFLOW] = left + added
        clear(state, entry)


@inner
def _survey(tables: Tables, state: State) -> tuple[int, int, int]:
    """Return the point with the longest trip, the total distance and the uncovered demand."""
    longest, total = 0, 0
    for point in range(len(tables.weights)):
        longest = max(longest, state.first.ticks[point])
        total += tables.weights[point] * state.first.ticks[point]
    worst = as_int(0)
    while state.first.ticks[worst] != longest:
        worst += 1
    return worst, total, uncovered(tables, state)


@inner
def _find_stranded(state: State, stranded: Ints) -> None:
    stranded[:] = NONE
    for point in range(len(state.listed)):
        farthest = stranded[state.first.slot[point]]
        if farthest == NONE or state.second.ticks[point] > state.second.ticks[farthest]:
            stranded[state.first.slot[point]] = point


@inline
def _price_loads_with(
    tables: Tables, state: State, taken: Ints, site: int, load: int, row: Ints
) -> None:
    largest = smallest = load
    over = overflow(tables, site, load) if len(tables.capacity) else 0
    for slot in range(len(state.sites)):
        if state.sites[slot] != NONE:
            left = state.loads[slot] - taken[slot]
            largest, smallest = max(largest, left), min(smallest, left)
            if len(tables.capacity):
                over += overflow(tables, state.sites[slot], left)
    row[F2], row[F3], row[OVERFLOW] = largest, largest - smallest, over


@inline
def _radius_with(tables: Tables, state: State, site: int, worst: int) -> int:
    """Return the worst distance once `site` has entered, with nothing closed."""
    if not contains(state.first.within[site], worst):
        return int(state.first.ticks[worst])
    radius, ticks = np.int32(0), tables.ticks[site]
    for point in range(len(ticks)):
        radius = max(radius, min(ticks[point], state.first.ticks[point]))
    return int(radius)


@inline
def _price_radii(tables: Tables, state: State, prices: Prices, site: int, worst: int) -> None:
    radius = _radius_with(tables, state, site, worst)
    for slot in range(len(state.sites)):
        stranded = prices.stranded[slot]
        farthest = 0 if stranded == NONE else state.second.ticks[stranded]
        if farthest > radius and contains(state.second.within[site], stranded):
            farthest = _farthest_orphan(tables, state, slot, site)
        prices.swaps[site, slot, F1] = max(radius, farthest)


@inline
def _farthest_orphan(tables: Tables, state: State, slot: int, site: int) -> int:
    """Return the longest new trip among the points that `slot` would keep against `site`."""
    within = state.first.within
    count = list_difference(within[state.sites[slot]], within[site], state.listed, NONE_LISTED)
    farthest = 0
    for point in state.listed[:count]:
        farthest = max(farthest, min(tables.ticks[site, point], state.second.ticks[point]))
    return farthest


@inline
def _price_sums(
    tables: Tables, state: State, prices: Prices, site: int, catches: int, total: int, beyond: int
) -> None:
    entry, rows = prices.entry, prices.swaps[site]
    for slot in range(len(state.sites)):
        rows[slot, TOTAL] = total + prices.losses[slot, 0]
        rows[slot, UNCOVERED] = beyond + prices.losses[slot, 1]
    sums.find_overlaps(tables, state, entry, site, catches, prices.overlaps)
    for slot in entry.slots[: entry.slot_count[0]]:
        rows[slot, TOTAL] -= prices.overlaps[slot, 0]
        rows[slot, UNCOVERED] -= prices.overlaps[slot, 1]


@inline
def _price_loads(state: State, entry: Entry, load: int, rows: Ints) -> None:
    k = len(state.sites)
    busiest, most, runner_up, idlest = _extremes(state, entry)
    for leaving in range(k):
        entering = load - entry.taken[leaving]
        largest = runner_up if leaving == busiest else most
        for heir in state.handover.heirs[leaving, : state.handover.heir_count[leaving]]:
            entering += entry.caught[leaving, heir]
            if heir != k:
                largest = max(largest, load_after(state, entry, leaving, heir))
        # Closing a site lowers no other load, so the idlest stays so unless it inherits.
        smallest = state.loads[idlest] - entry.taken[idlest]
        if leaving == idlest or load_after(state, entry, leaving, idlest) != smallest:
            smallest = MOST_WEIGHT
            for slot in range(k):
                if slot != leaving:
                    smallest = min(smallest, load_after(state, entry, leaving, slot))
        rows[leaving, F2] = max(largest, entering)
        rows[leaving, F3] = max(largest, entering) - min(smallest, entering)


@inline
def _extremes(state: State, entry: Entry) -> tuple[int, int, int, int]:
    """After the entry: the busiest slot, its load, the next largest load, and the idlest slot."""
    busiest, most, runner_up, idlest, least = 0, 0, 0, 0, MOST_WEIGHT
    for slot in range(len(state.sites)):
        load = state.loads[slot] - entry.taken[slot]
        runner_up = max(runner_up, min(most, load))
        if load > most:
            busiest, most = slot, load
        if load < least:
            idlest, least = slot, load
    return busiest, most, runner_up, idlest
