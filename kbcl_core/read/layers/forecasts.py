"""The demand of other years, or of groups, from the demand's own columns."""

import numpy as np

from kbcl_core.model.arrays import Floats, frozen_floats
from kbcl_core.model.errors import InputError
from kbcl_core.model.layer import LARGEST_NUMBER, Layer
from kbcl_core.model.phrases import listing, quoted
from kbcl_core.read.layers.own_columns import cells_of
from kbcl_core.read.tables import columns
from kbcl_core.read.tables.numbers import Numbers

SAME_SCALE = 5  # a forecast's total is within so many times today's
RATE = r"(\w+_)?(pct|perc|percent\w*|share|rate|ratio|median|mean|avg|density)(_\w+)?"


def read_forecast(
    demand: Layer, column: str, *, is_group: bool = False
) -> tuple[Floats, list[str]]:
    """Return a weight for each point, and notes."""
    cells = cells_of(demand, column)
    values, notes = _numbers(demand, column, cells)
    values = values / _sharing(demand)
    # A drawn point has no forecast, and a joined table need not list the empty places.
    is_drawn = np.array([id_ not in demand.cells for id_ in demand.ids])
    is_same = is_drawn | (np.array([not cell for cell in cells]) & (demand.weights == 0))
    values = np.where(is_same, 0 if is_group else demand.weights, values)
    if len(bad := np.flatnonzero(~((values >= 0) & (values < LARGEST_NUMBER)))):
        found = [
            f"{quoted(cells[row]) if cells[row] else 'nothing'} at point {demand.ids[row]}"
            for row in bad
        ]
        raise InputError(
            f"The column {quoted(column)} has {listing(found, 4)}. "
            "Type a number of 0 or more there, or choose another column."
        )
    if not values.any():
        raise InputError(f"The column {quoted(column)} is 0 everywhere. Choose another column.")
    if is_group and _is_a_rate(demand, column, values):
        raise InputError(
            f"The column {quoted(column)} looks like a share or a rate, and a group is a count of "
            "people. Multiply it by the population, and name that column."
        )
    return frozen_floats(values, "forecasts"), notes


def _is_a_rate(demand: Layer, column: str, values: Floats) -> bool:
    is_fraction = values.max() <= 1 < np.median(demand.weights) and (values % 1).any()
    return bool(is_fraction) or "%" in column or columns.fits(column, RATE)


def forecast_columns(demand: Layer, *, is_group: bool = False) -> list[str]:
    """Return the columns that could be a forecast, or a group: other counts, of a likely size."""
    found = []
    for column in demand.columns if demand.cells else ():
        others = (*columns.IDS, *columns.LONGITUDE, *columns.LATITUDE, *columns.X, *columns.Y)
        if any(columns.fits(column, pattern) for pattern in others):
            continue
        try:
            values, _ = read_forecast(demand, column, is_group=is_group)
        except InputError:
            continue
        total, today = values.sum(), demand.weights.sum()
        is_likely = today / SAME_SCALE < total < today * SAME_SCALE
        if (is_likely or (is_group and not (values % 1).any())) and (
            values != demand.weights
        ).any():
            found.append(column)
    return found


def _numbers(demand: Layer, column: str, cells: list[str]) -> tuple[Floats, list[str]]:
    """Cells like 1.234 may differ a thousandfold in meaning, so today's demand settles them."""
    numbers = Numbers(cells)
    if not numbers.doubtful:
        return numbers.values("."), []

    def gap(mark: str) -> float:
        return float(np.nansum(np.abs(np.log1p(np.abs(numbers.values(mark))) - today)))

    today = np.log1p(demand.weights)
    mark = next(iter(numbers.marks)) if len(numbers.marks) == 1 else min(".,", key=gap)
    cell = numbers.doubtful[0]
    reading = f"{Numbers([cell]).values(mark)[0]:g}"
    notes = [f"In {quoted(column)}, {cell!r} is read as {reading}."] * (reading != cell)
    return numbers.values(mark), notes


def _sharing(demand: Layer) -> Floats:
    """Return how many points share each one's row. Those of a multipoint are "7", "7-2", …"""
    if not demand.has_split_rows:
        return np.ones(len(demand))
    firsts: list[int] = []
    for row, id_ in enumerate(demand.ids):
        first = demand.ids[firsts[-1]] if firsts else ""
        is_part = id_.startswith(f"{first}-") and demand.cells.get(id_) == demand.cells.get(first)
        firsts.append(firsts[-1] if firsts and is_part else row)
    return np.bincount(firsts)[firsts].astype(np.float64)
