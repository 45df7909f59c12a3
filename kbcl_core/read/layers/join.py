"""Adds the columns of a table, such as the census's counts, to the rows of a layer."""

from dataclasses import replace
from itertools import compress
from typing import NamedTuple

import numpy as np

from kbcl_core.model.arrays import Flags, Ints
from kbcl_core.model.errors import Fix, InputError, blaming
from kbcl_core.model.phrases import counted, listing, quoted, row_list
from kbcl_core.model.units import format_number
from kbcl_core.read.formats.census import with_geoid
from kbcl_core.read.layers.furniture import is_total
from kbcl_core.read.layers.join_keys import key_columns
from kbcl_core.read.layers.places import has_places
from kbcl_core.read.layers.weights import weight_column
from kbcl_core.read.options import ReadOptions
from kbcl_core.read.tables import columns
from kbcl_core.read.tables.keys import Keys
from kbcl_core.read.tables.numbers import Numbers
from kbcl_core.read.tables.table import Table, check_widths, distinct

WIDER_AREA = 0.25  # of a table's rows lie outside the layer


class Join(NamedTuple):
    name: str
    table: Table


def joined_table(layer: Table, join: Join, options: ReadOptions) -> Table:
    """Refuse a join that would double any demand, and ask before one that would lose any."""
    with blaming(join.name):
        check_widths(join.table)
    table = with_geoid(join.table)
    ours, theirs = key_columns(layer, table, options.join_on)
    rows = theirs.rows_of(ours)
    _check_no_repeats(join, theirs, rows)
    own, added, notes = _columns(layer, table, theirs.name, options.weight)
    brought = {
        name: [cells[row] if row >= 0 else "" for row in rows] for name, cells in added.items()
    }
    result = replace(layer, columns=own | brought, labels=layer.labels | table.labels)
    notes.append(
        f"Joined {join.name} by {quoted(ours.name)} = {quoted(theirs.name)}: "
        f"{(rows >= 0).sum():,} of the layer's {counted(len(layer), 'row')} matched, and "
        f"{len(set(rows[rows >= 0].tolist())):,} of the table's {len(table):,}."
    )
    offered = [] if columns.axis_columns(list(added)) else list(added)  # it may bring the places
    if (weight := weight_column(result, options.weight, offered)) in added:
        assert weight is not None
        _check_counts(join, weight, added[weight], _wanted(layer, rows, options), options)
        is_lacking = _lacking(layer, rows, options)
        _check_no_doubling(layer, ours, _wanted(layer, rows, options), added[weight])
        notes += _losses(join, ours, theirs, is_lacking, added[weight], options)
        for row in np.flatnonzero(is_lacking):
            brought[weight][row] = "0"
    return result.noting(*(f"In {join.name}: {note}" for note in table.notes), *notes)


def _columns(
    layer: Table, table: Table, key: str, weight: str | None
) -> tuple[dict[str, list[str]], dict[str, list[str]], list[str]]:
    """Return the layer's columns and the table's under distinct names, and notes on that."""
    is_placed = layer.geometry is not None or has_places(layer)
    axes = columns.axis_columns(list(table.columns)) if is_placed else None
    names = [n for n in table.columns if n != key and not (axes and n in axes[0] + axes[1])]
    # The counts are what the table was brought for, so those keep their names.
    counts = [n for n in names if n == weight or columns.fits(n, columns.WEIGHT[0])]
    rest = [name for name in names if name not in counts]
    new = iter(distinct([*counts, *layer.columns, *rest]))
    added = {next(new): table.columns[name] for name in counts}
    own = {next(new): cells for cells in layer.columns.values()}
    added |= {next(new): table.columns[name] for name in rest}
    notes = [
        f"The layer's own {quoted(old)} is now {quoted(name)}."
        for old, name in zip(layer.columns, own, strict=True)
        if old != name
    ]
    return own, added, notes


def _check_no_repeats(join: Join, theirs: Keys, rows: Ints) -> None:
    last = theirs.rows_of(theirs)
    is_repeated = np.isin(last, np.intersect1d(last[last != np.arange(len(last))], rows[rows >= 0]))
    if is_repeated.any():
        first = int(is_repeated.argmax())
        where = row_list(np.array(join.table.row_numbers)[last == last[first]].tolist())
        raise InputError(
            f"{join.name} repeats {counted(len(set(last[is_repeated])), 'key')} in "
            f"{quoted(theirs.name)}, such as {quoted(theirs.cells[first])} in {where}. "
            "Give each place one row: add its rows up, or keep one year."
        )


def _wanted(layer: Table, rows: Ints, options: ReadOptions) -> Ints:
    """Return the table's row for each of the layer's, or -1 if that is left out."""
    return np.where(np.isin(layer.row_numbers, options.skip_rows), -1, rows)


def _check_counts(
    join: Join, column: str, cells: list[str], rows: Ints, options: ReadOptions
) -> None:
    """Once they are joined, a bad cell would be reported with the layer's name and row."""
    if options.skip_faulty or options.where or options.is_timed or options.incident:
        return  # its row may yet be left out
    numbers = Numbers(cells)
    is_bad = ~((numbers.values(".") >= 0) | (numbers.values(",") >= 0))
    found = [
        f"{quoted(cells[row]) if cells[row] else 'nothing'} in row {join.table.row_numbers[row]}"
        for row in np.intersect1d(np.flatnonzero(is_bad), rows).tolist()
    ]
    if found:
        raise InputError(
            f"In {join.name}, the column {quoted(column)} has {listing(found)}. Type a number of 0 "
            "or more there, or leave those places out (--demand-skip faulty).",
            Fix(f"Leave out {counted(len(found), 'place')}", {"skip_faulty": True}),
        )


def _check_no_doubling(layer: Table, ours: Keys, rows: Ints, weights: list[str]) -> None:
    is_doubled = np.bincount(rows[rows >= 0], minlength=len(weights)) > 1
    if (is_doubled := is_doubled & (Numbers(weights).values(".") != 0)).any():
        sharing = np.flatnonzero(rows == is_doubled.argmax())
        raise InputError(
            f"The layer repeats {counted(int(is_doubled.sum()), 'key')} in {quoted(ours.name)}, "
            f"such as {quoted(ours.cells[sharing[0]])} in "
            f"{row_list(layer.row_numbers[row] for row in sharing)}, so that demand would be "
            "counted more than once. Dissolve the layer by that column, or join a finer table."
        )


def _lacking(layer: Table, rows: Ints, options: ReadOptions) -> Flags:
    is_lacking: Flags = (rows < 0) & ~np.isin(layer.row_numbers, options.skip_rows)
    for row in np.flatnonzero(is_lacking).tolist():
        is_lacking[row] = not is_total(layer, row)
    return is_lacking


def _losses(
    join: Join, ours: Keys, theirs: Keys, is_lacking: Flags, cells: list[str], options: ReadOptions
) -> list[str]:
    """Return notes on the rows that found no partner, or ask about them."""
    weights = Numbers(cells).values(".")
    is_spare = ~np.isin(np.arange(len(cells)), theirs.rows_of(ours))
    lost = np.flatnonzero(is_spare & (weights > 0)).tolist()
    lost = [row for row in lost if not is_total(join.table, row)]
    if len(lost) == 1 and (~is_spare).sum() > 2 and weights[lost[0]] == weights[~is_spare].sum():
        return [f"Left out {quoted(theirs.cells[lost[0]])} of {join.name}, as the rest's total."]
    findings = []
    if lost:
        keys = listing([quoted(theirs.cells[row]) for row in lost], 4)
        findings.append(
            f"The layer lacks {counted(len(lost), 'row')} of {join.name} ({keys}), "
            f"which leaves out a demand of {format_number(weights[lost].sum())}."
        )
    if is_lacking.any():
        keys = listing(list(map(quoted, compress(ours.cells, is_lacking))), 4)
        findings.append(
            f"{join.name} lacks {counted(int(is_lacking.sum()), 'row')} of the layer ({keys}), "
            "which leaves no demand there."
        )
    is_wider = not is_lacking.any() and is_spare.mean() >= WIDER_AREA
    if findings and not (is_wider or options.join_partly):
        raise InputError(
            f"{' '.join(findings)} Check that both are of the same area and year, "
            "or accept that (--join-partly).",
            Fix("Join the rows that match", {"join_partly": True}),
        )
    return findings
