"""The unbeaten plans found so far: the paper's set of efficient solutions."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from kbcl_core.model.arrays import Flags, Ints
from kbcl_core.model.objectives import FIGURES
from kbcl_core.search.jit import as_int, inline, inner, kernel
from kbcl_core.search.rules import may_swap, spare_closures
from kbcl_core.search.state import F1, FIGURE_COUNT, NONE, TOTAL, Figures, State, figures
from kbcl_core.search.tables import FAR, Tables

CAPACITY = 20_000
# The places in `Archive.counters`. LAST_WINNER is the member that last turned a plan away, and
# GAINS counts the entries with new objectives.
SIZE, LAST_WINNER, OVERFLOWED, GAINS = range(4)
NO_SWAP = as_int(NONE)


class Archive(NamedTuple):
    figures: Ints  # [member]
    sites: Ints  # [member], in no order
    chosen: Flags  # [figure] -> is it an objective?
    counters: Ints
    unreachable: int  # a plan with a trip this long only stands in until another is found


def new_archive(
    k: int, objectives: Sequence[str], unreachable: int = FAR, capacity: int = CAPACITY
) -> Archive:
    return Archive(
        figures=np.zeros((capacity, FIGURE_COUNT), np.int64),
        sites=np.zeros((capacity, k), np.int64),
        chosen=np.array([key in objectives for key in FIGURES]),
        counters=np.zeros(4, np.int64),
        unreachable=unreachable,
    )


def members(archive: Archive) -> Ints:
    """Return a copy of the members' sites, each row in rising order."""
    return np.sort(archive.sites[: archive.counters[SIZE]], axis=1)


@inline
def as_figures(row: Ints) -> Figures:
    return row[0], row[1], row[2], row[3], row[4], row[5]


@inline
def offer(archive: Archive, values: Figures, sites: Ints, slot: int, site: int) -> None:
    """Offer the plan `sites`, with `site` put in `slot` unless that is NONE."""
    # Neighbours are alike, so the member that beat the last one usually beats this one.
    last_winner = as_figures(archive.figures[archive.counters[LAST_WINNER]])
    if archive.counters[SIZE] == 0 or not _beats(archive, last_winner, values):
        _offer_to_all(archive, values, sites, slot, site)


@kernel
def offer_current(tables: Tables, state: State, archive: Archive) -> None:
    offer(archive, figures(tables, state), state.sites, NO_SWAP, NO_SWAP)


@kernel
def offer_swaps(tables: Tables, state: State, swaps: Ints, archive: Archive) -> None:
    """Offer every neighbour that `price_swaps` has priced, and the rules allow."""
    spare = spare_closures(tables.rules, state.sites)
    for site in range(len(state.slots)):
        if state.slots[site] == NONE:
            for slot in range(len(state.sites)):
                if may_swap(tables.rules, spare, state.sites[slot], site):
                    offer(archive, as_figures(swaps[site, slot]), state.sites, slot, site)


@kernel
def merge(source: Archive, target: Archive) -> bool:
    """Offer all of `source` to `target`. Return whether that gained more than a better tie."""
    gains = target.counters[GAINS]
    for member in range(source.counters[SIZE]):
        values = as_figures(source.figures[member])
        offer(target, values, source.sites[member], NO_SWAP, NO_SWAP)
    target.counters[OVERFLOWED] |= source.counters[OVERFLOWED]
    return bool(target.counters[GAINS] > gains)


@inline
def _beats(archive: Archive, ours: Figures, theirs: Figures) -> bool:
    """Is `ours` better on the objectives, or level on them and no worse in the order of ties?"""
    if max(ours[F1], theirs[F1]) >= archive.unreachable:
        return (ours[F1] >= archive.unreachable, ours[TOTAL]) <= (
            theirs[F1] >= archive.unreachable,
            theirs[TOTAL],
        )
    worse, better, chosen = False, False, archive.chosen
    for figure in range(FIGURE_COUNT):
        worse |= chosen[figure] & (ours[figure] > theirs[figure])
        better |= chosen[figure] & (ours[figure] < theirs[figure])
    return not worse and (better or ours <= theirs)


@inner
def _offer_to_all(archive: Archive, values: Figures, sites: Ints, slot: int, site: int) -> None:
    size = archive.counters[SIZE]
    for member in range(size):
        if _beats(archive, as_figures(archive.figures[member]), values):
            archive.counters[LAST_WINNER] = member
            return
    archive.counters[GAINS] += 1
    for member in range(size - 1, -1, -1):
        if _beats(archive, values, as_figures(archive.figures[member])):
            is_level = True
            for figure in range(FIGURE_COUNT):
                is_level &= (
                    not archive.chosen[figure] or values[figure] == archive.figures[member, figure]
                )
            archive.counters[GAINS] -= is_level
            size -= 1
            _store(archive, member, as_figures(archive.figures[size]), archive.sites[size])
    if size == len(archive.figures):
        archive.counters[OVERFLOWED] = 1
        return
    _store(archive, size, values, sites)
    if slot != NONE:
        archive.sites[size, slot] = site
    archive.counters[SIZE], archive.counters[LAST_WINNER] = size + 1, size


@inline
def _store(archive: Archive, member: int, values: Figures, sites: Ints) -> None:
    for figure in range(FIGURE_COUNT):
        archive.figures[member, figure] = values[figure]
    for slot in range(len(sites)):
        archive.sites[member, slot] = sites[slot]
