"""From rows of cells, as text files and sheets have them, to a table with a header."""

import math
from collections import Counter
from collections.abc import Sequence

from kbcl_core.model.errors import InputError
from kbcl_core.model.phrases import row_list
from kbcl_core.read.formats.census import are_labels
from kbcl_core.read.options import ReadOptions
from kbcl_core.read.tables import columns
from kbcl_core.read.tables.numbers import number
from kbcl_core.read.tables.table import Table, check_cells, distinct

HEADER_ROWS = 100  # within which the header is looked for
NO_HEADER = "There is no header, so the columns are numbered."
Rows = dict[int, list[str]]  # by their numbers, without the empty ones


def filled_rows(rows: Sequence[list[str]]) -> Rows:
    return {number: row for number, row in enumerate(rows, 1) if any(row)}


def named_header(rows: Rows, options: ReadOptions) -> int | None:
    """Return the first row that names coordinates, and is followed by data."""
    numbers = list(rows)[:HEADER_ROWS]
    found = [number for number in numbers if _names_places(rows[number], options)]
    # A title such as "Schools, by latitude, longitude" may come just before the real header.
    for candidate in found:
        following = numbers[numbers.index(candidate) + 1 :][:1]
        if not following or following[0] not in found:
            return candidate
    return None


def table_of_rows(rows: Rows, options: ReadOptions, separator: str = "") -> Table:
    if not rows:
        raise InputError("The file is empty. Give a header, then a row for each point.")
    start = named_header(rows, options) or _first_full_row(rows)
    start, second = _headers(rows, start, options)
    header, notes = rows[start], []
    if above := [number for number in rows if number < start]:
        notes.append(f"Left out {row_list(above)}, above the header.")
    if second:
        notes.append(f"Row {start} names the columns. Left out row {second}, which labels them.")
    if sum(not math.isnan(number(cell, ".")) and "." in cell for cell in header) >= 2:
        header, start = [""] * len(header), start - 1
        notes.append(NO_HEADER)
    body = {number: row for number, row in rows.items() if number > (second or start)}
    check_cells(len(body), width := len(header))
    names = distinct(" ".join(name.split()) or f"column {n}" for n, name in enumerate(header, 1))
    cells = {
        name: [row[place] if place < len(row) else "" for row in body.values()]
        for place, name in enumerate(names)
    }
    overlong = frozenset(number for number, row in body.items() if any(row[width:]))
    labels = dict(zip(names, rows[second], strict=False)) if second else {}
    return Table(
        cells, list(body), notes=tuple(notes), separator=separator, overlong=overlong, labels=labels
    )


def _headers(rows: Rows, found: int, options: ReadOptions) -> tuple[int, int | None]:
    """Return the header, and any row of labels beneath it. `found` may be either of them."""
    above, row, below = (rows.get(found + step, []) for step in (-1, 0, 1))
    if are_labels(row, below):
        return found, found + 1
    is_as_wide = list(map(bool, above)) == list(map(bool, row))
    if _names_places(above, options) and (
        are_labels(above, row) or (is_as_wide and _names_demand(above) > _names_demand(row))
    ):
        return found - 1, found
    return found, None


def _names_demand(row: list[str]) -> bool:
    return bool(columns.matching(row, columns.WEIGHT))


def _names_places(row: list[str], options: ReadOptions) -> bool:
    names = [cell for cell in row[:2000] if 0 < len(cell) <= 60]
    if options.x and options.x in names:
        return True
    if any(not math.isnan(number(cell, ".")) and "." in cell for cell in names):
        return False
    single = (*columns.PAIR, "wkt|geometry|geom|the_geom|shape")
    return bool(
        columns.axis_columns(names)
        or (columns.matching(names, single) and len(names) == len(list(filter(None, row))))
    )


def _first_full_row(rows: Rows) -> int:
    widths = {number: sum(map(bool, rows[number])) for number in list(rows)[:HEADER_ROWS]}
    usual = Counter(widths.values()).most_common(1)[0][0]
    full = [number for number, width in widths.items() if width >= usual - (usual > 2)]
    # Statistics offices start with lines such as "Units :,Persons".
    return next((n for n in full if widths[n] != 2 or not rows[n][0].endswith(":")), full[0])
