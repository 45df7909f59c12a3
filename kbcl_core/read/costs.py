"""A table of travel costs, long (demand, site, cost) or wide, as routing tools export it."""

import re
from collections.abc import Sequence
from itertools import permutations
from typing import NamedTuple

import numpy as np

from kbcl_core.model.arrays import Floats, Ints
from kbcl_core.model.errors import InputError
from kbcl_core.model.layer import Layer
from kbcl_core.model.limits import MOST_ROWS_TO_MERGE
from kbcl_core.model.phrases import counted, listing, quoted, row_list
from kbcl_core.model.units import UNITS
from kbcl_core.read import columns
from kbcl_core.read.cells import Reading
from kbcl_core.read.files import read_table
from kbcl_core.read.numbers import Numbers
from kbcl_core.read.options import ReadOptions
from kbcl_core.read.source import Source
from kbcl_core.read.table import Table

NO_WAY = {"", "na", "n/a", "nan", "null", "none", "inf", "infinity", "-", "<null>"}
COST = (
    r"(\w+_)?(cost|dist|distance|time|duration|minutes|seconds|length|travel\w*)(_\w+)?|total_\w+",
)
DEMAND_WORDS, SITE_WORDS = (
    "demand|point|tract|block|incident|client",
    "site|facility|store|school|station",
)
UNIT_WORDS = {
    "m": "m|met(er|re)s",
    "km": "km|kilomet(er|re)s",
    "mi": "mi|miles",
    "min": "min|mins|minutes",
    "s": "s|sec|seconds",
}


class CostOptions(ReadOptions):
    @property
    def most_rows(self) -> int:
        return MOST_ROWS_TO_MERGE


class Costs(NamedTuple):
    matrix: Floats  # infinite where the table has no way
    unit: str
    notes: list[str]


def read_cost_table(source: Source) -> Table:
    return read_table(source, CostOptions(), "or export it alone")


def costs_of(
    table: Table, demand: Layer, sites: Layer, cost: str | None, unit: str | None
) -> Costs:
    reading = Reading(table, ReadOptions(), "matrix")
    matrix = np.full((len(demand), len(sites)), np.inf)
    names = list(table.columns)
    across = [(_rows(names[1:], layer) >= 0).sum() / len(layer) for layer in (sites, demand)]
    if max(across) >= 0.5 and not cost:
        _fill_wide(
            reading,
            matrix,
            demand,
            sites,
            transposed=across[1] > across[0] and len(names) - 1 != len(sites),
        )
    else:
        cost = _fill_long(reading, matrix, demand, sites, cost)
    reading.refuse()
    is_known = np.isfinite(matrix)
    if stranded := np.flatnonzero((demand.weights > 0) & ~is_known.any(axis=1)).tolist():
        labels = listing([quoted(demand.label(row)) for row in stranded], 20)
        raise InputError(
            f"No site reaches the demand at {labels}. "
            "Add their distances to the table, or leave those points out."
        )
    if missing := int((~is_known[demand.weights > 0]).sum()):
        reading.notes.append(f"{counted(missing, 'pair')} with no cost cannot be travelled.")
    words = columns.plain(cost or "").split("_")
    unit = unit or next(
        (u for u, fit in UNIT_WORDS.items() if any(re.fullmatch(fit, w) for w in words)), ""
    )
    for base, factors in UNITS.items():
        if unit in factors:
            return Costs(
                matrix * factors[unit], base, [*reading.notes, f"The costs are in {unit}."]
            )
    if unit:
        raise InputError(f"{unit!r} is not a unit. Choose from m, km, ft, mi, min, s and h.")
    return Costs(matrix, "", [*reading.notes, "The costs have no unit. You may give one (--unit)."])


def _rows(cells: Sequence[str], layer: Layer) -> Ints:
    """Return the row that each cell names, or -1: by id, by id as a number, or else by name."""
    distinct = set(cells)
    best: dict[str, int] = {}
    for keys, key_of in (layer.ids, str), (layer.ids, _as_number), (layer.names, str):
        row_of = {key_of(key): row for row, key in enumerate(keys)}
        found = {cell: row_of[key_of(cell)] for cell in distinct if cell and key_of(cell) in row_of}
        if len(row_of) == len(layer) and len(found) > len(best):
            best = found
    return np.array([best.get(cell, -1) for cell in cells], np.int64)


def _as_number(text: str) -> str:
    """Return "60750101" for "060750101.00", as a spreadsheet would have left it."""
    if not re.fullmatch(r"\d+(\.\d+)?", text):
        return text
    return (text.rstrip("0").rstrip(".") if "." in text else text).lstrip("0")


def _fill_wide(
    reading: Reading, matrix: Floats, demand: Layer, sites: Layer, transposed: bool
) -> None:
    down, across = (sites, demand) if transposed else (demand, sites)
    table, target = reading.table, matrix.T if transposed else matrix
    first, *names = table.columns
    rows = _known(reading, table.columns[first], down)
    if len(set(rows[rows >= 0].tolist())) < (rows >= 0).sum():
        raise InputError(f"The column {quoted(first)} repeats an id. Give each one row.")
    for name, column in zip(names, _known(reading, names, across), strict=True):
        if column >= 0:
            target[rows[rows >= 0], column] = _costs(reading, name)[rows >= 0]
    reading.notes.append(
        f"The table has a row for each {'site' if transposed else 'demand point'}."
    )


def _fill_long(
    reading: Reading, matrix: Floats, demand: Layer, sites: Layer, cost: str | None
) -> str:
    table = reading.table
    ours, theirs = _id_columns(table, demand, sites)
    free = [name for name in table.columns if name not in (ours, theirs)]
    found = [columns.named_column(table, cost)] if cost else columns.matching(free, COST) or free
    if not (cost := columns.only_one(table, found, "the cost", "cost", "--cost")):
        raise InputError("The table has no column of costs. Give demand id, site id and cost.")
    points, rows = (
        _known(reading, table.columns[ours], demand),
        _known(reading, table.columns[theirs], sites),
    )
    known = (points >= 0) & (rows >= 0)
    values = _costs(reading, cost)
    matrix[points[known], rows[known]] = values[known]
    if (clashes := known & (matrix[points, rows] != values)).any():
        where = row_list(reading.numbers_of(clashes))
        reading.faults.add(f"The pairs in {where} come again with another cost. Keep one of each.")
    reading.notes.append(
        f"Demand is in {quoted(ours)}, sites in {quoted(theirs)}, and costs in {quoted(cost)}."
    )
    return cost


def _id_columns(table: Table, demand: Layer, sites: Layer) -> tuple[str, str]:
    def fit(name: str, layer: Layer) -> float:
        """Return how alike the column's values and the layer's ids are, from 0 to 1."""
        rows = _rows(list(set(table.columns[name])), layer)
        return float((rows >= 0).sum() / max(len(rows), len(layer)))

    fits = {name: (fit(name, demand), fit(name, sites)) for name in table.columns}
    hints = {
        name: bool(re.search(DEMAND_WORDS, name, re.I)) - bool(re.search(SITE_WORDS, name, re.I))
        for name in fits
    }
    pairs = [
        (one, other) for one, other in permutations(fits, 2) if fits[one][0] and fits[other][1]
    ]
    if not pairs:
        raise InputError(
            f"None of the columns {columns.all_columns(table)} pair the demand's ids, such as "
            f"{quoted(demand.ids[0])}, with the sites', such as {quoted(sites.ids[0])}. Use those."
        )
    return max(
        pairs,
        key=lambda pair: (
            fits[pair[0]][0] + fits[pair[1]][1] + (hints[pair[0]] - hints[pair[1]]) / 10
        ),
    )


def _known(reading: Reading, cells: Sequence[str], layer: Layer) -> Ints:
    rows = _rows(cells, layer)
    if unknown := list(
        dict.fromkeys(quoted(cells[row]) for row in np.flatnonzero(rows < 0).tolist())
    ):
        reading.notes.append(f"Left out {listing(unknown)}, since the layers have no such id.")
    return rows


def _costs(reading: Reading, column: str) -> Floats:
    cells = reading.table.columns[column]
    numbers = Numbers(cells)
    values = reading.values(column, numbers, "." if reading.table.separator == "," else None)
    has_no_way = np.array([cell.lower() in NO_WAY for cell in cells], np.bool_)
    if len(bad := np.flatnonzero(~has_no_way & ~(values >= 0)).tolist()):
        found = listing(
            [f"{quoted(cells[row])} in row {reading.table.row_numbers[row]}" for row in bad]
        )
        reading.faults.add(
            f"The column {quoted(column)} has {found}. Give 0 or more, or nothing for no way."
        )
    return np.where(values >= 0, values, np.inf)
