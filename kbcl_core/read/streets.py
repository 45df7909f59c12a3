"""From a layer of lines to straight pieces of street."""

import re
from typing import NamedTuple

import numpy as np

from kbcl_core.model.arrays import Floats, Ints
from kbcl_core.model.errors import InputError, blaming
from kbcl_core.model.layer import WGS84
from kbcl_core.model.phrases import listing, quoted, row_list
from kbcl_core.read import columns
from kbcl_core.read.files import read_table
from kbcl_core.read.numbers import number
from kbcl_core.read.options import NONE, ReadOptions
from kbcl_core.read.osm import is_osm, read_osm
from kbcl_core.read.shapes import WKT_START, parse_shapes
from kbcl_core.read.source import Source
from kbcl_core.read.systems import to_degrees
from kbcl_core.read.table import Table

BOTH, FORWARD, BACKWARD, CLOSED = 0, 1, -1, 2
DIRECTIONS = {
    **dict.fromkeys(("", "0", "no", "n", "false", "b", "both", "2", "two-way"), BOTH),
    **dict.fromkeys(("1", "yes", "y", "true", "ft", "forward"), FORWARD),
    **dict.fromkeys(("-1", "tf", "reverse", "backward"), BACKWARD),
}
MILE = 1.609344


class Streets(NamedTuple):
    starts: Floats  # [piece] -> a place
    ends: Floats
    directions: Ints
    speeds: Floats | None  # km/h
    crs: str | None  # WGS 84, if any
    is_noded: bool  # are crossing lines known to meet only where they share a point?
    notes: tuple[str, ...]


def read_street_table(source: Source, layer: str | None = None) -> Table:
    if len(source.files) == 1 and is_osm(data := next(iter(source.files.values()))):
        with blaming(source.name):
            return read_osm(data)
    return read_table(source, ReadOptions(layer=layer), "--roads-layer", lines=True)


def streets_of(
    table: Table, oneway: str | None, speed: str | None, crs: str | None = None
) -> Streets:
    """`oneway` is a column. `speed` is a column, or a figure such as "30" or "20 mph"."""
    import shapely

    if table.is_osm:
        oneway, speed = oneway or "oneway", speed or "speed"
    shapes, crs = table.geometry, table.crs or crs
    for cells in table.columns.values() if shapes is None else ():
        if cells and WKT_START.match(cells[0]):
            shapes, stated = parse_shapes(cells)
            crs = stated or crs
    lines, rows = shapely.get_parts(
        np.empty(0, object) if shapes is None else shapes, return_index=True
    )
    is_line = (shapely.get_dimensions(lines) == 1) & (shapely.length(lines) > 0)
    if not is_line.any():
        raise InputError("The layer has no lines. Bring the streets' centre lines.")
    notes = list(table.notes)
    if len(others := np.setdiff1d(np.arange(len(table)), rows[is_line])):
        notes.append(f"Left out {row_list(table.row_numbers[row] for row in others)}, as no lines.")
    xy, line_of = shapely.get_coordinates(lines[is_line], return_index=True)
    xy = to_degrees(xy, crs) if crs else xy
    if not (np.abs(xy) <= ((360, 90) if crs else 1e100)).all():
        raise InputError("The streets are not on the Earth in their coordinate system. Check that.")
    directions, speeds = _directions(table, oneway, notes), _speeds(table, speed, notes)
    row_of = rows[is_line][line_of[1:]]
    is_piece = (
        (line_of[1:] == line_of[:-1])
        & (xy[1:] != xy[:-1]).any(axis=1)
        & (directions[row_of] != CLOSED)
    )
    row_of = row_of[is_piece]
    return Streets(
        xy[:-1][is_piece],
        xy[1:][is_piece],
        directions[row_of],
        None if speeds is None else speeds[row_of],
        WGS84 if crs else None,
        table.is_osm,
        tuple(notes),
    )


def _directions(table: Table, column: str | None, notes: list[str]) -> Ints:
    if not column or column.lower() == NONE:
        likely = (
            [] if column else columns.matching(table.columns, [r"one_?way\w*|direction|dir_travel"])
        )
        hint = f" If {quoted(likely[0])} says otherwise, choose it (--oneway)." if likely else ""
        notes.append(f"Every street is taken as two-way.{hint}")
        return np.zeros(len(table), np.int64)
    cells = [
        cell.lower().removesuffix(".0")
        for cell in table.columns[columns.named_column(table, column)]
    ]
    meanings, seen = dict(DIRECTIONS), set(cells)
    if seen & {"ft", "tf"}:  # as in ArcGIS
        meanings["n"] = CLOSED
    if "b" in seen:  # without it, T and F may as well be true and false
        meanings |= {"f": FORWARD, "t": BACKWARD}
    if unknown := sorted(seen - meanings.keys()):
        raise InputError(
            f"The column {quoted(column)} has {listing([quoted(cell) for cell in unknown])}. "
            "Use 1 for one-way as drawn, -1 for against that, and 0 or nothing for two-way."
        )
    return np.array([meanings[cell] for cell in cells])


def _speeds(table: Table, speed: str | None, notes: list[str]) -> Floats | None:
    if not speed or speed.lower() == NONE:
        return None
    if (fixed := _speed(speed, 1)) > 0:
        notes.append(f"The speed is {fixed:.3g} km/h everywhere.")
        return np.full(len(table), fixed)
    if re.fullmatch(r"[-\d.,]+", speed):
        raise InputError(f"The speed is {speed!r}. Give km/h above 0, or the name of a column.")
    column = columns.named_column(table, speed)
    in_miles = "mph" in column.lower()
    speeds = np.array([_speed(cell, MILE if in_miles else 1) for cell in table.columns[column]])
    if len(bad := np.flatnonzero(~(speeds > 0))):
        found = [
            f"{quoted(table.columns[column][row])} in row {table.row_numbers[row]}" for row in bad
        ]
        raise InputError(
            f"The column {quoted(column)} has {listing(found)}. Give each street a speed above 0."
        )
    notes.append(f"Speeds are from {quoted(column)}, in {'mph' if in_miles else 'km/h'}.")
    return speeds


def _speed(text: str, factor: float) -> float:
    figure, unit = re.findall(r"^(.*?) ?(mph|km/?h|kph|)$", text.lower().strip()[:30], re.S)[0]
    return number(figure.replace(",", "."), ".") * (
        MILE if unit == "mph" else 1 if unit else factor
    )
