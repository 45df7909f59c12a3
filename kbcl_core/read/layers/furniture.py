"""Tells a table's totals, footnotes and repeated headers from its data."""

import math
import re

import numpy as np

from kbcl_core.model.arrays import Flags
from kbcl_core.read.tables.columns import CAPACITY, matching, plain
from kbcl_core.read.tables.numbers import Numbers, angle, are_decimals, number
from kbcl_core.read.tables.table import Table

_TOTAL = re.compile(
    r"(grand_|sub_?)?(total|totals|totale|totaal|totalt|sum|summe|summa|suma|somme|somma|gesamt"
    r"|gesamtsumme|gesamtergebnis|insgesamt|zusammen|ensemble|razem|ogolem|celkem|yhteensa|i_alt"
    r"|итого|всего|average|mean)(_\w+)?"
)
_FOOTNOTE = re.compile(
    r"[*#†©(`]|(sources?|notes?|quelle|fuente|fonte|bron|źródło|hinweis)\b", re.I
)


def furniture(table: Table, place_columns: tuple[str, ...], weight_column: str | None) -> Flags:
    """Mark the rows that are no points. A point that merely lacks its place is never marked."""
    marked = np.zeros(len(table), np.bool_)
    if not place_columns:
        return marked
    places = [table.columns[name] for name in place_columns]
    is_placed = (
        [True] * len(table)
        if are_decimals(places[0])
        else [any(map(_is_a_place, cells)) for cells in zip(*places, strict=True)]
    )
    last = max((row for row, placed in enumerate(is_placed) if placed), default=len(table))
    weights = table.columns[weight_column] if weight_column else None
    for row in [*(row for row, placed in enumerate(is_placed) if not placed), last][:10_000]:
        if row == len(table):
            continue
        cells = [column[row] for column in table.columns.values()]
        filled = list(filter(None, cells))
        if row == last:  # a total whose coordinates were summed or averaged too
            marked[row] = is_total(table, row) and _adds_up(table, places, weights, row)
        elif (
            is_total(table, row)
            or cells == list(table.columns)
            or _FOOTNOTE.match(filled[0] if filled else "#")
        ):
            marked[row] = True
        elif row == 0:  # units or labels, as census portals add them
            marked[row] = all(cells[0] for cells in places) and not re.search(r"\d", "".join(cells))
        elif row > last:
            is_prose = len(filled) == 1 or not (weights is None or re.search(r"\d", weights[row]))
            marked[row] = (is_prose and " " in filled[0] and cells[0] == filled[0]) or (
                weights is not None and row == last + 1 and _is_the_sum(weights, row)
            )
    return marked


def is_total(table: Table, row: int) -> bool:
    return any(_TOTAL.fullmatch(plain(cells[row])) for cells in table.columns.values())


def _is_a_place(cell: str) -> bool:
    if cell[-1:].isdigit() and cell.lstrip("+-").replace(".", "", 1).isdigit():
        return True
    return bool(
        re.search(r"\d[.,]\d\d.*[\d)\]NSEW]$|\d ?°|\( ?-?\d+ |^[\dA-F]{40}", cell[:200])
        or not math.isnan(np.fmax(number(cell, ","), angle(cell)))
    )


def _adds_up(table: Table, places: list[list[str]], weights: list[str] | None, row: int) -> bool:
    """The word alone does not make a total, since a site may be called "Total Fitness"."""
    capacities = [table.columns[name] for name in matching(table.columns, CAPACITY)]
    return any(_is_the_sum(cells, row) for cells in (weights, *capacities) if cells) or all(
        _is_the_sum(cells, row) for cells in places
    )


def _is_the_sum(cells: list[str], row: int) -> bool:
    numbers = Numbers(cells[: row + 1])
    return row > 1 and any(
        math.isclose(np.nansum(values[:-1]), values[-1], rel_tol=1e-4)
        for values in map(numbers.values, ".,")
    )
