"""Gives a table's columns their meaning."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import compress
from typing import Any

import numpy as np

from kbcl_core.model.arrays import Flags, Floats, Ints
from kbcl_core.model.errors import InputError, Role
from kbcl_core.model.layer import Layer
from kbcl_core.model.phrases import counted, quoted, row_list
from kbcl_core.model.size_limits import MOST_ROWS
from kbcl_core.model.units import format_number
from kbcl_core.read.coordinates.shapes import outlines_of
from kbcl_core.read.layers import attributes
from kbcl_core.read.layers.furniture import furniture
from kbcl_core.read.layers.grid import merged_on_grid
from kbcl_core.read.layers.join import Join, joined_table
from kbcl_core.read.layers.locating import located, stated_crs
from kbcl_core.read.layers.places import Places, place_columns, read_places
from kbcl_core.read.layers.site_numbers import read_site_numbers
from kbcl_core.read.layers.statuses import read_statuses
from kbcl_core.read.layers.strays import check_strays
from kbcl_core.read.layers.weights import people_in, weight_column
from kbcl_core.read.logs.calls import Calls, calls_of
from kbcl_core.read.options import NONE, ReadOptions, or_none
from kbcl_core.read.tables.cells import Reading
from kbcl_core.read.tables.table import ONTO_A_GRID, Table, check_rows, distinct

MOST_ROWS_NOTED = 5


def layer_of(
    table: Table,
    role: Role,
    options: ReadOptions,
    default_crs: str | None = None,
    join: Join | None = None,
) -> Layer:
    """Return the table's points in WGS 84, or as they are if they have no coordinate system."""
    check_rows(len(table), options)
    _check_not_empty(table)
    if join:
        table = joined_table(table, join, options)
    elif options.join_on or options.join_partly:
        raise InputError("There is no table to join. Give its file (--join).")
    is_flat = NONE in (str(crs).lower() for crs in (options.crs, default_crs) if crs)
    options, default_crs = replace(options, crs=or_none(options.crs)), or_none(default_crs)
    if or_none(options.incident):
        options = replace(options, weight=options.weight or NONE, id=options.id or options.incident)
    calls, faulty = _calls(table, options, role), set[int]()
    while True:  # leaving faulty rows out may bring others to light
        reading = Reading(table, options, role)
        try:
            layer = _layer(reading, default_crs, calls, faulty)
        except InputError:
            if not (options.skip_faulty and 0 < len(reading.bad_rows) < len(reading.table)):
                raise
            faulty |= reading.bad_rows
        else:
            return replace(
                layer,
                may_be_degrees=not (layer.crs or is_flat),
                calls_per_year=calls.per_year,
                busy_minutes=calls.busy_minutes,
                period=calls.period,
            )


def _calls(table: Table, options: ReadOptions, role: Role) -> Calls:
    try:
        places = place_columns(table, options) if role == "demand" else None
    except InputError:  # it is reported later, with the other faults
        places = None
    if places is None:
        return Calls(np.ones(len(table), np.bool_), [])
    calls = calls_of(table, options, places)
    if (count := calls.keep.sum()) > MOST_ROWS and not options.grid:
        raise InputError(
            f"{count:,} rows are left, over the limit of {MOST_ROWS:,}. Merge them onto a grid "
            "(--grid SIZE), or keep a shorter period.",
            ONTO_A_GRID,
        )
    return calls


def _layer(reading: Reading, default_crs: str | None, calls: Calls, faulty: set[int]) -> Layer:
    table, options, role = reading.table, reading.options, reading.role
    place_names = weight_name = None
    with reading.faults.catching():
        place_names = place_columns(table, options, reading.flag(""))
    with reading.faults.catching():
        weight_name = weight_column(table, options.weight) if role == "demand" else None
    if place_names is None:
        reading.refuse()
    row_ids = _drop_other_rows(reading, place_names or (), weight_name, calls, faulty)
    table = reading.table
    places = read_places(reading, place_names or (), default_crs)
    xy, crs = located(reading, places, default_crs)
    rows = places.rows
    has_weights = role == "demand" and bool(weight_name or not calls.noun)  # a log needs none
    weights = attributes.read_weights(reading, weight_name) if has_weights else np.ones(len(table))
    weights = weights[rows] / np.bincount(rows)[rows]
    check_strays(reading, xy, crs, rows, weights)
    with reading.faults.catching():
        own_ids = attributes.read_ids(reading)
        names = attributes.read_names(reading, place_names or ())
        statuses = read_statuses(reading) if role == "sites" else {}
        numbers = read_site_numbers(reading, statuses) if role == "sites" else {}
    reading.refuse()

    if weight_name:
        total = format_number(weights.sum())
        reading.notes.append(f"Demand is from {quoted(weight_name)}: {total} in all.")
    if not calls.noun:  # in a log, addresses do repeat
        _note_repeated_places(reading, xy, rows)
    ids = distinct(map((own_ids or row_ids).__getitem__, rows.tolist()), "{}-{}")
    layer = Layer.at(
        xy, weights=weights, ids=ids, names=map(names.__getitem__, rows.tolist()), crs=crs
    )
    dropped = len(options.skip_rows) + len(faulty) + int((~calls.keep).sum())
    layer = replace(
        layer,
        notes=tuple(reading.notes),
        outlines=_outlines(reading, places, ids, default_crs) if role == "demand" else {},
        columns=tuple(table.columns),
        cells={} if options.grid else _cells_by_id(table, ids, rows),
        source_crs=stated_crs(options, places, default_crs),
        feature_ids={
            name: {id_: keys[row] for id_, row in zip(ids, rows, strict=True)}
            for name, keys in table.feature_ids.items()
            if keys != row_ids and not options.grid
        },
        counts=people_in(weight_name) if weight_name else calls.noun,
        has_split_rows=len(rows) > len(table),
        numbered_rows=0 if own_ids or options.id else int(row_ids[-1]) + dropped,
        **_site_fields(ids, rows, statuses, numbers),
    )
    return merged_on_grid(layer, options.grid) if options.grid and role == "demand" else layer


def _site_fields(
    ids: list[str], rows: Ints, statuses: Mapping[str, Flags], numbers: Mapping[str, Floats]
) -> dict[str, Any]:
    """Turn what is known by row into the fields of `Layer` that go by id."""
    fields: dict[str, Any] = {
        name: frozenset(compress(ids, held[rows])) for name, held in statuses.items()
    }
    for name, values in numbers.items():
        fields[name] = {
            id_: float(values[row]) for id_, row in zip(ids, rows, strict=True) if values[row] >= 0
        }
    return fields


def _check_not_empty(table: Table) -> None:
    if not len(table):
        raise InputError("The layer is empty: it has no rows of data. Add a row for each point.")


def _drop_other_rows(
    reading: Reading, places: tuple[str, ...], weight: str | None, calls: Calls, faulty: set[int]
) -> list[str]:
    """Drop from `reading.table` what is no data, is filtered out or is skipped.

    Return the ids that the rest get for want of any: their numbers among all the rows of data, so
    that skipping a row does not renumber the others.
    """
    table, skip = reading.table, reading.options.skip_rows
    if weight is None:  # even where it gives no weights, its sum tells a total
        with suppress(InputError):
            weight = weight_column(table, None)
    is_other, is_skipped = furniture(table, places, weight), np.isin(table.row_numbers, skip)
    is_faulty = np.isin(table.row_numbers, list(faulty))
    reading.notes += calls.notes
    if skip and (unknown := set(skip) - set(table.row_numbers)):
        reading.notes.append(f"There is no data to leave out in {row_list(unknown)}.")
    for rows, why in (is_other, "totals, footnotes or headings"), (is_skipped, "you asked"):
        if rows.any():
            reading.notes.append(f"Left out {row_list(reading.numbers_of(rows))}, as {why}.")
    if faulty:
        count = counted(len(faulty), "incident" if or_none(reading.options.incident) else "row")
        reading.notes.append(f"Left out {count} with no usable place or number: {_some(faulty)}.")
    keep = ~is_other & ~is_skipped & ~is_faulty & calls.keep
    reading.table = table = table.kept(keep)
    _check_not_empty(table)
    if (overlong := np.isin(table.row_numbers, list(table.overlong))).any():
        reading.reject_rows(
            overlong,
            f"The header has too few cells for {row_list(reading.numbers_of(overlong))}. "
            f"Put quotes around values that contain {table.separator!r}",
        )
    return list(map(str, np.cumsum(~is_other)[keep].tolist()))


def _note_repeated_places(reading: Reading, xy: Floats, rows: Ints) -> None:
    _, first = np.unique(xy[:, 0] + 1j * xy[:, 1], return_index=True)
    if len(repeats := np.delete(rows, first)):
        effect = (
            "Their demand adds up"
            if reading.role == "demand"
            else "Of two that are open, the first serves all"
        )
        reading.notes.append(
            f"Earlier places are repeated in {_some(reading.numbers_of(repeats))}. {effect}."
        )


def _some(numbers: Collection[int]) -> str:
    rest = len(numbers) - MOST_ROWS_NOTED
    return row_list(sorted(numbers)[:MOST_ROWS_NOTED]) + f" and {rest:,} more" * (rest > 0)


def _cells_by_id(table: Table, ids: list[str], rows: Ints) -> dict[str, tuple[str, ...]]:
    records = list(zip(*table.columns.values(), strict=True))
    return (
        {id_: records[row] for id_, row in zip(ids, rows.tolist(), strict=True)} if records else {}
    )


def _outlines(
    reading: Reading, places: Places, ids: list[str], default_crs: str | None
) -> dict[str, bytes]:
    if reading.table.geometry is None:
        return {}
    options = reading.options
    crs = stated_crs(options, places, default_crs)
    return outlines_of(reading.table.geometry[places.rows], ids, crs, options.swap_axes)
