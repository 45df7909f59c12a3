"""The part of a chase's cost that stands for the sums. Each has a price, raised while too high."""

from typing import NamedTuple

import numpy as np

from kbcl_core.model.arrays import Floats, Ints
from kbcl_core.search import sums
from kbcl_core.search.entry import Entry
from kbcl_core.search.jit import inline, inner, kernel
from kbcl_core.search.state import TOTAL, State, figures
from kbcl_core.search.tables import Tables


class SumPrices(NamedTuple):
    """Each has three places: total distance, uncovered demand and overflow."""

    price: Floats  # 0 for a sum that may be anything
    limit: Ints
    now: Ints
    losses: sums.Losses
    overlaps: sums.Overlaps


def new_sum_prices(k: int) -> SumPrices:
    limit, now = np.zeros((2, 3), np.int64)
    return SumPrices(np.zeros(3), limit, now, sums.new_losses(k), sums.new_losses(k))


@inline
def is_in_play(prices: SumPrices) -> bool:
    return bool(prices.price[0] + prices.price[1] + prices.price[2] > 0)


@inline
def is_too_high(prices: SumPrices) -> bool:
    too_high = False
    for place in range(3):
        too_high |= prices.price[place] > 0 and prices.now[place] > prices.limit[place]
    return too_high


@kernel
def update(tables: Tables, state: State, prices: SumPrices) -> None:
    """Follow a move."""
    prices.now[0], prices.now[1], prices.now[2] = figures(tables, state)[TOTAL:]
    sums.survey_losses(tables, state, prices.losses)


@inline
def adapt(prices: SumPrices, rate: float) -> None:
    for place in range(3):
        prices.price[place] *= 1 + rate if prices.now[place] > prices.limit[place] else 1 - rate


@inline
def closing_cost(prices: SumPrices, slot: int) -> float:
    return float(
        prices.price[0] * prices.losses[slot, 0] + prices.price[1] * prices.losses[slot, 1]
    )


@inner
def entering_cost(
    tables: Tables,
    state: State,
    entry: Entry,
    prices: SumPrices,
    site: int,
    takes: int,
    catches: int,
) -> float:
    saved, covered = sums.gains(tables, state, site, entry.points[:takes])
    sums.find_overlaps(tables, state, entry, site, catches, prices.overlaps)
    relieved = sums.overflow_relieved(tables, state, entry) if prices.price[2] else 0
    return -float(prices.price[0] * saved + prices.price[1] * covered + prices.price[2] * relieved)


@inline
def leaving_cost(
    tables: Tables, state: State, entry: Entry, prices: SumPrices, site: int, load: int, slot: int
) -> float:
    cost = closing_cost(prices, slot)
    if entry.marks[slot]:
        cost -= (
            prices.price[0] * prices.overlaps[slot, 0] + prices.price[1] * prices.overlaps[slot, 1]
        )
    if prices.price[2]:
        cost += prices.price[2] * sums.overflow_added(tables, state, entry, site, load, slot)
    return cost
