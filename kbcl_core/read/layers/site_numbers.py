"""The numbers that a site may have: its capacity, its cost and its units."""

from collections.abc import Mapping

import numpy as np

from kbcl_core.model.arrays import Flags, Floats
from kbcl_core.model.errors import Fix
from kbcl_core.model.fire_cover import MOST_UNITS
from kbcl_core.model.layer import LARGEST_NUMBER
from kbcl_core.model.phrases import quoted, row_list
from kbcl_core.read.layers.attributes import likely_mark
from kbcl_core.read.options import NONE
from kbcl_core.read.tables import columns
from kbcl_core.read.tables.cells import Reading
from kbcl_core.read.tables.numbers import Numbers

NOT_KNOWN_YET = ("tbc", "tbd", "n/a", "na", "unknown", "none", "null", "?", "-", "–")
CURRENCIES = "$€£¥₹ \u00a0"


def read_site_numbers(reading: Reading, statuses: Mapping[str, Flags]) -> dict[str, Floats]:
    """Return each row's numbers, by the fields of `Layer`. NaN means that a row has none."""
    return {
        "capacities": _capacities(reading),
        "costs": _costs(reading, statuses),
        "units": _units(reading),
    }


def _capacities(reading: Reading) -> Floats:
    table, chosen = reading.table, reading.options.capacity
    if chosen is None:
        found = columns.matching(table.columns, columns.CAPACITY)
        column = columns.only_one(table, found, "the capacity", "capacity", "--capacity")
    else:
        column = columns.chosen_column(table, chosen)
    if column is None:
        return np.full(len(table), np.nan)
    numbers = Numbers(table.columns[column])
    values = reading.values(column, numbers, likely_mark(reading, column, numbers))
    is_blank = _blanks(table.columns[column])
    if (is_bad := ~is_blank & ~(values >= 0)).any():
        reading.reject(column, is_bad, "a number of 0 or more, or nothing")
        reading.faults.add(
            "Or ignore that column (--capacity none).",
            Fix("Ignore the capacities", {"capacity": NONE}),
        )
    blanks = (
        f" There is no number, and so no limit, in {row_list(reading.numbers_of(is_blank))}."
        if is_blank.any()
        else ""
    )
    reading.notes.append(f"Capacities are from {quoted(column)}.{blanks}")
    return values


def _units(reading: Reading) -> Floats:
    """Only a chosen column counts, since one named "units" may hold dwellings or anything else."""
    table = reading.table
    if not (column := columns.chosen_column(table, reading.options.units or NONE)):
        return np.full(len(table), np.nan)
    values = Numbers(table.columns[column]).values(".")
    is_blank = _blanks(table.columns[column])
    is_valid = (values >= 1) & (values <= MOST_UNITS) & (values % 1 == 0)
    reading.reject(
        column, ~is_valid & ~is_blank, f"a whole number from 1 to {MOST_UNITS}, or nothing"
    )
    reading.notes.append(f"The numbers of units are from {quoted(column)}.")
    return values


def _costs(reading: Reading, statuses: Mapping[str, Flags]) -> Floats:
    """A candidate without a cost would look free, so it is refused."""
    table = reading.table
    if not (column := columns.chosen_column(table, reading.options.site_cost or NONE)):
        return np.full(len(table), np.nan)
    cells = [
        cell.strip(CURRENCIES) if set(cell) & set(CURRENCIES) else cell
        for cell in table.columns[column]
    ]
    numbers = Numbers(cells)
    values = reading.values(column, numbers, likely_mark(reading, column, numbers))
    is_no_candidate = (
        statuses.get("existing", False)
        | statuses.get("excluded", False)
        | statuses.get("neighbouring", False)
    )
    is_spared = _blanks(cells) & is_no_candidate
    is_valid = (values >= 0) & (values < LARGEST_NUMBER)
    reading.reject(column, ~is_valid & ~is_spared, "a cost of 0 or more")
    spared = f" With none, {row_list(reading.numbers_of(is_spared))} cost 0." * bool(
        is_spared.any()
    )
    reading.notes.append(f"Costs are from {quoted(column)}.{spared}")
    return values


def _blanks(cells: list[str]) -> Flags:
    return np.array([cell.casefold() in ("", *NOT_KNOWN_YET) for cell in cells])
