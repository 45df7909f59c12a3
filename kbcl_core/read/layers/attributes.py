"""The ids, names and weights of a table's rows."""

import re
from dataclasses import replace

import numpy as np

from kbcl_core.model.arrays import Floats
from kbcl_core.model.layer import LARGEST_NUMBER
from kbcl_core.model.phrases import quoted, row_list
from kbcl_core.read.tables import columns
from kbcl_core.read.tables.cells import Reading
from kbcl_core.read.tables.numbers import Numbers
from kbcl_core.read.tables.table import Table, distinct

ROWS_OF_A_ZONE = 5  # that share a value, on average
MAY_BE_FRACTIONS = r"(\w+_)?(weight|demand|gewicht|poids|peso)(_\w+)?"


def read_weights(reading: Reading, column: str | None) -> Floats:
    if column is None:
        if reading.options.weight is None:
            reading.notes.append(
                "No population column was found, so each point counts as 1. If one of "
                f"{columns.all_columns(reading.table)} holds the demand, choose it (--weight)."
            )
        return np.ones(len(reading.table))
    numbers = Numbers(reading.table.columns[column])
    weights = reading.values(column, numbers, likely_mark(reading, column, numbers))
    valid = (weights >= 0) & (weights < LARGEST_NUMBER)
    reading.reject(column, ~valid, "a number of 0 or more")
    return np.where(valid, weights, 0)


def likely_mark(reading: Reading, column: str, numbers: Numbers) -> str | None:
    """Return the decimal mark that the rest of the file suggests, or None to ask the user.

    People come whole, so 3.911 of them is a question even in a file with decimal points.
    """
    used = set(".,") & set("".join(numbers.doubtful))
    marks = reading.marks or ({"."} if reading.table.separator == "," else set())
    if not marks and used == {","} and not columns.fits(column, MAY_BE_FRACTIONS):
        return "."
    if len(marks) != 1 or (used & marks and not columns.fits(column, MAY_BE_FRACTIONS)):
        return None
    return next(iter(marks))


def read_ids(reading: Reading) -> list[str] | None:
    """Return the id column's values, if there is one."""
    table, chosen = reading.table, reading.options.id
    if chosen is not None:
        table = replace(table, columns=table.feature_ids | table.columns)
        column = columns.chosen_column(table, chosen)
    else:
        found = [name for fit in columns.IDS for name in columns.matching(table.columns, [fit])]
        found = [name for name in found if any(table.columns[name])]
        # A column like ward_id repeats because it names something else.
        column = next(
            (n for n in found if columns.plain(n) == "id" or _is_unique(table.columns[n])), None
        )
    if column is None:
        return None
    reading.notes.append(f"Ids are from {quoted(column)}.")
    cells = [
        re.sub(r'^="(.*)"$', r"\1", cell) if cell[:1] == "=" else str(cell)
        for cell in table.columns[column]
    ]
    ids = distinct(
        [cell or f"row-{row}" for cell, row in zip(cells, table.row_numbers, strict=True)], "{}-{}"
    )
    if changed := [row for row, cell in enumerate(cells) if cell != ids[row]]:
        reading.notes.append(
            f"The ids in {row_list(reading.numbers_of(np.array(changed)))} are blank or repeated, "
            f"so they get new ones, such as {quoted(ids[changed[0]])}."
        )
    return ids


def read_names(reading: Reading, taken: tuple[str, ...]) -> list[str]:
    table, chosen = reading.table, reading.options.name
    free = [name for name, cells in table.columns.items() if name not in taken and any(cells)]
    column = _name_column(table, free) if chosen is None else columns.chosen_column(table, chosen)
    if column is None:
        return [""] * len(table)
    reading.notes.append(f"Names are from {quoted(column)}.")
    return list(map(str, table.columns[column]))


def _name_column(table: Table, free: list[str]) -> str | None:
    """A column that repeats itself names something larger, such as the rows' district."""
    variety = {}
    for fit in columns.NAMES:
        found = [n for n in columns.matching(free, [fit]) if not columns.fits(n, columns.STATUS[1])]
        for name in sorted(found, key=lambda name: columns.fits(name, columns.OF_ANOTHER)):
            filled = list(filter(None, table.columns[name]))
            if fit is columns.NAMES[-1] and ROWS_OF_A_ZONE * len(set(filled)) < len(filled):
                continue  # it says which site serves the row
            if len(set(filled)) > 1 or len(filled) == 1:
                variety[name] = len(set(filled)) / len(filled)
        if max(variety.values(), default=0) > 0.5:
            break
    most = max(variety.values(), default=0)
    areas = (n for n in columns.matching(free, columns.AREAS) if _names_rows(table.columns[n]))
    return next((name for name in variety if variety[name] >= 0.75 * most), next(areas, None))


def _is_unique(cells: list[str]) -> bool:
    return all(cells) and len(set(cells)) == len(cells)


def _names_rows(cells: list[str]) -> bool:
    """Has nearly every row a word of its own? A "ward" may group them, an "area" measure them."""
    return len({cell for cell in cells if re.search(r"[^\W\d]{3}", cell)}) > 0.8 * len(cells)
