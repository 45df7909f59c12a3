"""A tabu search towards a box.

Each step draws one fault of the plan, a trip that is too long or a load outside the window, and
prices only the swaps near it. So a step costs little however large the problem is.
"""

from typing import NamedTuple

import numpy as np

from kbcl_core.model.arrays import Ints
from kbcl_core.search.engine.archive import Archive, offer_current
from kbcl_core.search.engine.bits import list_members
from kbcl_core.search.engine.bundle import Bundle
from kbcl_core.search.engine.dice import below, new_dice, uniform
from kbcl_core.search.engine.entry import Entry, clear, gather, new_entry
from kbcl_core.search.engine.jit import as_int, inline, kernel
from kbcl_core.search.engine.rules import may_swap, spare_closures
from kbcl_core.search.engine.state import NONE, State, swap
from kbcl_core.search.engine.tables import Tables, sites_within
from kbcl_core.search.methods.plus import penalties as costs
from kbcl_core.search.methods.plus import sum_prices
from kbcl_core.search.methods.plus.penalties import Box, Penalties
from kbcl_core.search.methods.plus.sum_prices import SumPrices

STEP, TURN = range(2)  # the places in `Chase.clock`: all steps, and those that age the tabus
LOCAL_SHARE = 0.85  # of the sites tried for a faulty load; the others are from anywhere
TIE_NOISE = 1e-6
FAULT_SHARE = 0.5  # of the steps that each kind of fault gets, where there are two kinds
# The most turns for which a site stays closed, and stays open. Longer tabus stop more circling, but
# soon leave too few swaps near a fault.
CLOSED_TURNS, OPEN_TURNS = 4, 2
PRICE_RATE = 1 / 20  # of a site's rise; prices compound, so they must move more slowly
# Estimates of work. A run is a set of points with the same two nearest sites.
WORK_PER_SITE, WORK_PER_SLOT, WORK_PER_MOVED_POINT, WORK_PER_RUN = 60, 10, 10, 4
POINTS_PER_SCAN, POINTS_PER_SUM = 32, 10  # that pass in one unit of work


class Style(NamedTuple):
    """How one chase goes about it. No setting suits every instance, so they are drawn anew."""

    width: int  # entering sites tried at each step
    temperature: float  # the typical rise in cost that is accepted
    point_rise: float
    site_rise: float
    inherits: bool  # does an entering site take over the penalty of the one that leaves?


class Chase(Bundle):
    penalties: Penalties
    sums: SumPrices | None  # None if no sum has a target, so that their code is not compiled
    entry: Entry
    free_at: Ints  # [site] -> the turn from which it may open or close again
    tried_at: Ints  # [site] -> the last step at which it was among `entering`
    entering: Ints
    distant: Ints  # the two slots that are cheapest to close, tried beside those near a site
    clock: Ints
    dice: Ints


def new_chase(
    tables: Tables, k: int, rng: np.random.Generator, sums: SumPrices | None = None
) -> Chase:
    free_at, tried_at, entering = np.zeros((3, len(tables.ticks)), np.int64)
    return Chase(
        costs.new_penalties(tables, k),
        sums,
        new_entry(tables, k),
        free_at,
        tried_at,
        entering,
        distant=np.zeros(2, np.int64),
        clock=np.zeros(2, np.int64),
        dice=new_dice(rng),
    )


@kernel
def pursue(
    tables: Tables, state: State, archive: Archive, chase: Chase, box: Box, style: Style, steps: int
) -> tuple[bool, int]:
    """Take up to `steps` steps. Return whether the plan is in the box, and the work done."""
    work = 0
    for _ in range(steps):
        chase.clock[STEP] += 1
        count = _sites_near_a_fault(tables, state, chase, box, style.width)
        if count == NONE:
            return True, work
        spare = spare_closures(tables.rules, state.sites)
        _find_distant_slots(tables, state, chase, box, spare)
        short = _total_shortfall(state, chase, box)
        best = -style.temperature * np.log(1 - uniform(chase.dice))  # the most that is accepted
        best_slot, best_site = as_int(NONE), as_int(NONE)
        for site in chase.entering[:count]:
            change, slot, done = _best_exchange(tables, state, chase, box, site, spare, best, short)
            work += done + WORK_PER_SITE
            if slot != NONE:
                best, best_slot, best_site = change, slot, site
        work += WORK_PER_SLOT * len(state.sites) + len(state.listed) // POINTS_PER_SCAN
        # Tabus age with the moves, or when they leave nothing to try.
        chase.clock[TURN] += not count or _is_stuck(tables, state, chase)
        if best_site != NONE:
            moved = _move(tables, state, chase, box, style, best_slot, best_site)
            work += WORK_PER_MOVED_POINT * moved
            offer_current(tables, state, archive)
        if best >= 0:
            costs.raise_penalties(state, chase.penalties, box, style.point_rise, style.site_rise)
            sum_prices.adapt(chase.sums, style.site_rise * PRICE_RATE)
    return False, work


@inline
def _move(
    tables: Tables, state: State, chase: Chase, box: Box, style: Style, slot: int, site: int
) -> int:
    chase.clock[TURN] += 1
    leaving, turn = state.sites[slot], chase.clock[TURN]
    chase.free_at[leaving] = turn + 1 + below(chase.dice, CLOSED_TURNS)
    chase.free_at[site] = turn + 1 + below(chase.dice, OPEN_TURNS)
    if style.inherits:
        chase.penalties.site[site] = chase.penalties.site[leaving]
    touched = swap(tables, state, slot, site)
    for point in state.listed[:touched]:
        costs.review(state, chase.penalties, box, point)
    if sum_prices.is_in_play(chase.sums):
        sum_prices.follow(tables, state, chase.sums)
        return touched + len(state.listed) // POINTS_PER_SUM
    return touched


@inline
def _sites_near_a_fault(tables: Tables, state: State, chase: Chase, box: Box, width: int) -> int:
    """Draw a fault, and list closed sites that might mend it. Return NONE if there is no fault."""
    faulty, slot = 0, as_int(NONE)
    for other in range(len(state.sites)):
        if costs.is_faulty(state, chase.penalties, box, other):
            faulty += 1
            slot = other if below(chase.dice, faulty) == 0 else slot
    if sum_prices.is_too_high(chase.sums) and (not faulty or uniform(chase.dice) < FAULT_SHARE):
        faulty, slot = 1, below(chase.dice, len(state.sites))  # a sum is every site's fault
    missed = list_members(chase.penalties.unreached, state.listed)
    if missed and (not faulty or uniform(chase.dice) < FAULT_SHARE):
        point = as_int(state.listed[below(chase.dice, missed)])
        count, reach = as_int(0), sites_within(tables, point, box.radius)
        for tried in range(min(reach, width)):
            rank = tried if reach <= width else below(chase.dice, reach)
            count += _nominate(state, chase, as_int(tables.order[point, rank]), count)
        return count
    return _sites_around(tables, state, chase, slot, width) if faulty else NONE


@inline
def _sites_around(tables: Tables, state: State, chase: Chase, slot: int, width: int) -> int:
    """List sites that the slot's own and neighbouring points rank high. It needs no geometry."""
    m, count = len(state.slots), as_int(0)
    near = list_members(state.second.within[state.sites[slot]], state.listed)
    for _ in range(width):
        site = below(chase.dice, m)
        if near and uniform(chase.dice) < LOCAL_SHARE:
            point = state.listed[below(chase.dice, near)]
            ranks = min(m, state.second.end[point] + m // len(state.sites))
            site = tables.order[point, below(chase.dice, ranks)]
        count += _nominate(state, chase, site, count)
    return count


@inline
def _nominate(state: State, chase: Chase, site: int, place: int) -> bool:
    if state.slots[site] != NONE or _is_tabu(chase, site):
        return False
    if chase.tried_at[site] == chase.clock[STEP]:
        return False
    chase.tried_at[site], chase.entering[place] = chase.clock[STEP], site
    return True


@inline
def _is_tabu(chase: Chase, site: int) -> bool:
    return bool(chase.free_at[site] > chase.clock[TURN])


@inline
def _find_distant_slots(tables: Tables, state: State, chase: Chase, box: Box, spare: int) -> None:
    """Note the two slots that are cheapest to close."""
    has_sums, k = sum_prices.is_in_play(chase.sums), len(state.sites)
    cheapest, runner_up, start = np.inf, np.inf, below(chase.dice, k)
    for turn in range(k):  # from anywhere, so that ties fall by chance
        slot = start + turn - k * (start + turn >= k)
        site = state.sites[slot]
        if _is_tabu(chase, site) or not may_swap(tables.rules, spare, site, len(state.slots)):
            continue
        cost = sum_prices.closing_cost(tables, state, chase.sums, slot) if has_sums else 0.0
        cost += costs.closing_cost(state, chase.penalties, box, slot, runner_up - cost)
        if cost < runner_up:
            runner_up, chase.distant[1] = cost, slot
        if cost < cheapest:
            cheapest, runner_up = cost, cheapest
            chase.distant[0], chase.distant[1] = slot, chase.distant[0]


@inline
def _total_shortfall(state: State, chase: Chase, box: Box) -> float:
    short = 0.0
    for slot in range(len(state.sites)):
        short += costs.shortfall(state, chase.penalties, box, slot, as_int(0))
    return short


@inline
def _is_stuck(tables: Tables, state: State, chase: Chase) -> bool:
    """Is every open site tabu or required?"""
    is_stuck = True
    for site in state.sites:
        is_stuck &= _is_tabu(chase, site) or site < tables.rules.required
    return is_stuck


@inline
def _best_exchange(
    tables: Tables,
    state: State,
    chase: Chase,
    box: Box,
    site: int,
    spare: int,
    best: float,
    short: float,
) -> tuple[float, int, int]:
    """Return the least change in cost if `site` enters, the slot for it, and the work.

    The slot is NONE if no change is under `best`.
    """
    entry, penalties = chase.entry, chase.penalties
    load, runs = gather(tables, state, entry, site)
    entering = costs.entering_cost(tables, state, entry, penalties, box, site)
    has_sums = sum_prices.is_in_play(chase.sums)
    if has_sums:
        entering += sum_prices.entering_cost(tables, state, entry, chase.sums, site)
    best_slot, nearby = as_int(NONE), entry.slot_count[0]
    for slot in entry.slots[:nearby]:
        short += costs.shortfall(state, penalties, box, slot, entry.taken[slot])
    for place in range(nearby + len(chase.distant)):
        slot = as_int(entry.slots[place]) if place < nearby else chase.distant[place - nearby]
        leaving = state.sites[slot]
        if not _is_tabu(chase, leaving) and may_swap(tables.rules, spare, leaving, site):
            change = entering
            if has_sums:
                change += sum_prices.leaving_cost(
                    tables, state, entry, chase.sums, site, load, slot
                )
            hopeless = best + short - change
            change += costs.leaving_cost(state, entry, penalties, box, site, load, slot, hopeless)
            if change < best:
                change += TIE_NOISE * uniform(chase.dice)
            if change < best:
                best, best_slot = change, slot
    for slot in entry.slots[:nearby]:
        penalties.saved[slot] = 0
    penalties.saved[len(state.sites)] = 0
    clear(entry)
    passes = 2 if has_sums else 1
    return best, best_slot, WORK_PER_RUN * runs * passes
