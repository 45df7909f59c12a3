"""From the rows of a log to the calls that count."""

from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np

from kbcl_core.model.arrays import Flags, Floats
from kbcl_core.model.errors import InputError
from kbcl_core.model.phrases import counted, joined, quoted
from kbcl_core.model.purpose import CALLS, DISPATCHES
from kbcl_core.read.layers.weights import EVENT
from kbcl_core.read.logs import filters, times, workload
from kbcl_core.read.logs.dates import day_text, period_text
from kbcl_core.read.logs.incidents import INCIDENT, first_rows, incident_column
from kbcl_core.read.options import NONE, ReadOptions, or_none
from kbcl_core.read.tables import columns
from kbcl_core.read.tables.table import Table

MOST_DURATIONS = 50_000  # enough for their average


class Calls(NamedTuple):
    keep: Flags  # [row]
    notes: list[str]
    per_year: float | None = None
    busy_minutes: float | None = None
    noun: str = ""  # for its rows, if it is surely a log
    period: str = ""


def is_a_log(table: Table) -> bool:
    return any(columns.fits(name, fit) for name in table.columns for fit in (EVENT, *INCIDENT))


def calls_of(table: Table, options: ReadOptions, places: tuple[str, ...]) -> Calls:
    """Keep the rows that pass the filters, and of those one for each incident."""
    keep, notes, noun = np.ones(len(table), np.bool_), [], ""
    for text in options.where:
        keep &= filters.rows_where(table, text)
    if options.where:
        notes.append(
            f"Kept {keep.sum():,} of {counted(len(table), 'row')}, where {joined(options.where)}."
        )
    if column := columns.chosen_column(table, options.incident or NONE):
        keep[keep], found = first_rows(_part(table, keep), column, places, partial(_days, options))
        notes, noun = notes + found, CALLS
    elif options.incident is None and (column := incident_column(table)):
        notes.append(
            f"{quoted(column)} repeats, as in a log with a row for each unit sent, and every row "
            f"counts. Count each incident once instead (--incident {column!r})."
        )
    if not keep.any():
        raise InputError(
            "No row passes all the filters. Drop one, or to keep rows with any of several values, "
            "list those in one filter (--where COLUMN=A,B)."
        )
    calls = Calls(keep, notes, noun=noun)
    if options.is_timed:
        return _timed(table, options, calls)
    if options.incident or is_a_log(table):
        with suppress(InputError):  # nothing depends on its dates
            return _timed(table, options, calls)
    return calls


def _days(options: ReadOptions, table: Table) -> Floats:
    with suppress(InputError):
        return times.call_times(table, times.call_time_column(table, options.when), options)[0].days
    return np.full(len(table), np.nan)


def _timed(log: Table, options: ReadOptions, calls: Calls) -> Calls:
    table, keep, notes = _part(log, calls.keep), calls.keep.copy(), list(calls.notes)
    column = times.call_time_column(table, options.when)
    moments, clock = times.call_times(table, column, options)
    fits, is_unknown = filters.rows_when(moments, options)
    if options.is_timed:
        _check(table, column, moments.days, fits, is_unknown)
        source = joined([quoted(name) for name in dict.fromkeys([column, clock])])
        notes.append(f"Kept {fits.sum():,} of {len(table):,} by their time in {source}.")
        notes += [f"Left out {is_unknown.sum():,} with no readable time."] * bool(is_unknown.any())
    keep[keep] = fits
    rate, first, last = workload.calls_per_year(moments.days, fits, options)
    hours = f", in the hours {options.hours}" * bool(options.hours)
    period = period_text(first, last) + hours if rate else ""
    if not or_none(options.incident) and incident_column(log):  # its rows are no calls
        return Calls(keep, notes, noun=DISPATCHES, period=period)
    is_sampled = np.arange(len(table)) % (1 + len(table) // MOST_DURATIONS) == 0
    minutes, source = workload.busy_minutes(_part(table, fits & is_sampled), clock)
    if rate:
        span = f"From {day_text(first)} to {day_text(last)}"
        scaled = ", if all hours were as busy as these" * bool(options.hours)
        notes.append(
            f"{span}, that is {rate:,.0f} calls a year{scaled} (--calls-per-year {rate:.0f})."
        )
    if minutes:
        notes.append(f"Each takes {minutes:g} min (--busy-minutes {minutes:g}), {source}.")
    noun = calls.noun or CALLS * bool(rate and is_a_log(log))
    return Calls(keep, notes, rate, minutes, noun, period)


def _check(table: Table, column: str, days: Floats, fits: Flags, is_unknown: Flags) -> None:
    """Refuse a filter that cannot work on this column."""
    if 2 * is_unknown.sum() > len(table):
        cell = table.columns[column][is_unknown.argmax()]
        raise InputError(
            f"Most cells of {quoted(column)}, such as {quoted(cell)}, "
            "lack the date or the time of day to filter by. Choose another column (--when)."
        )
    if not fits.any():
        span = (
            f", which runs from {day_text(np.nanmin(days))} to {day_text(np.nanmax(days))}"
            if not np.isnan(days).all()
            else ""
        )
        raise InputError(
            f"No row is within those dates and hours of {quoted(column)}{span}. Widen them."
        )


def _part(table: Table, keep: Flags) -> Table:
    return table if keep.all() else table.kept(keep)
