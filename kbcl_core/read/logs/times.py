"""Finds the columns of a log that say when a call came, and reads how long things took."""

import re
from itertools import islice

import numpy as np

from kbcl_core.model.arrays import Floats
from kbcl_core.model.errors import Fix, InputError
from kbcl_core.model.phrases import listing, quoted
from kbcl_core.read.logs.dates import SECONDS_A_DAY, Moments, has_clocks, has_dates, read_moments
from kbcl_core.read.options import ReadOptions
from kbcl_core.read.tables import columns
from kbcl_core.read.tables.numbers import Numbers
from kbcl_core.read.tables.table import Table

SAMPLE_ROWS = 200
ABOUT_TIME = r"\w*(date|time|datum|zeit|dttm|_dt|_at|when|dispatch|alarm|received|clear|arriv)\w*"
CALL_TIME = (
    r"\w*(dispatch|alarm|alert|assign)\w*",
    r"\w*(received|call|incident|creat|report|entry|start)\w*",
    r"date|date_?time|time_?stamp|time|datum|when",
)
A_LENGTH = r"\w*(duration|elapsed|length|travel|response|turnout|handling|total|dauer)\w*"
SECONDS = {"s": 1, "min": 60}
UNIT_WORDS = {unit: rf"(\w+_)?({columns.UNIT_WORDS[unit]})(_\w+)?" for unit in SECONDS}


def date_columns(table: Table) -> list[str]:
    """A bare number may be anything, so it is a date only under a name that says so."""
    return [
        name
        for name in table.columns
        if has_dates(cells := sample_of(table, name))
        and (columns.fits(name, ABOUT_TIME) or not re.fullmatch(r"[\d.]+", cells[0]))
    ]


def clock_columns(table: Table) -> list[str]:
    return [name for name in table.columns if has_clocks(sample_of(table, name))]


def sample_of(table: Table, column: str) -> list[str]:
    return list(islice(filter(None, table.columns[column]), SAMPLE_ROWS))


def call_time_column(table: Table, chosen: str | None) -> str:
    if chosen:
        return columns.named_column(table, chosen)
    found = date_columns(table)
    if likely := columns.matching(found, CALL_TIME) or found[: len(found) == 1]:
        return likely[0]  # such columns are minutes apart
    if not found:
        raise InputError(
            f"No dates were found in the columns {columns.all_columns(table)}. Name the column "
            "(--when), and write its dates like 2025-01-31 14:05."
        )
    raise InputError(
        f"Each of {listing(list(map(quoted, found)))} could be the time of the call. "
        "Choose one (--when).",
        *(Fix(f"Use {quoted(name)}", {"when": name}) for name in found[:4]),
    )


def call_times(table: Table, column: str, options: ReadOptions) -> tuple[Moments, str]:
    """Also return the column with the time of day, which may be another than that of the dates."""
    where = f"The column {quoted(column)}"
    moments = read_moments(table.columns[column], options.date_order, where)
    if np.nan_to_num(moments.seconds).any():
        return moments, column
    clocks = [
        name
        for name in table.columns
        if not columns.fits(name, A_LENGTH)
        and (has_clocks(cells := _as_clocks(name, sample_of(table, name))) and not has_dates(cells))
    ]
    twin = re.sub("date|datum", "time", columns.plain(column))
    likely = [name for name in clocks if columns.plain(name) == twin]
    if not (likely := likely or columns.matching(clocks, CALL_TIME)):
        return moments._replace(seconds=np.full(len(table), np.nan)), column
    cells = _as_clocks(likely[0], table.columns[likely[0]])
    return moments._replace(seconds=read_moments(cells, None, "").seconds), likely[0]


def _as_clocks(column: str, cells: list[str]) -> list[str]:
    """Under a name that says it is a time, 0609 or 609 is one."""
    if not columns.fits(column, r"(\w+_)?(time|zeit|uhrzeit)"):
        return cells
    return [f"{c[:-2] or 0}:{c[-2:]:0>2}" if c.isdecimal() and len(c) <= 4 else c for c in cells]


def read_durations(table: Table, wanted: str, unit: str | None) -> tuple[Floats, str | None]:
    """Return each row's duration, or NaN, and its unit if that is known.

    `wanted` is a column of numbers or of h:mm:ss, or "START,END" for two of dates or times of day.
    """
    if wanted not in table.columns and wanted.count(",") == 1:
        start, end = (columns.named_column(table, name.strip()) for name in wanted.split(","))
        return _between(table.columns[start], table.columns[end]), "s"
    column = columns.named_column(table, wanted)
    if any(":" in cell for cell in sample_of(table, column)):
        return np.array(list(map(_clocked, table.columns[column]))), "s"
    numbers = Numbers(table.columns[column])
    return numbers.values("," if numbers.marks == {","} else "."), unit or stated_unit(column)


def stated_unit(column: str) -> str | None:
    return next((unit for unit, words in UNIT_WORDS.items() if columns.fits(column, words)), None)


def _between(starts: list[str], ends: list[str]) -> Floats:
    """Only the times of day are compared, so the order of day and month does not matter."""
    start, end = (read_moments(cells, "dmy", "").seconds for cells in (starts, ends))
    return (end - start) % SECONDS_A_DAY


def _clocked(cell: str) -> float:
    """Read 3:25 as minutes and seconds, and 0:03:25 with hours."""
    match = re.fullmatch(r"(?:0 days? )?(?:(\d{1,3}):)?(\d{1,3}):(\d\d(?:\.\d+)?)", cell)
    return 3600 * int(match[1] or 0) + 60 * int(match[2]) + float(match[3]) if match else np.nan
