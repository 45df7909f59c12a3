"""Speeds from a column or as typed, and whether they are km/h or mph."""

import re

import numpy as np

from kbcl_core.model.arrays import Flags, Floats
from kbcl_core.model.errors import Fix, InputError
from kbcl_core.model.phrases import listing, quoted
from kbcl_core.read.streets.osm.speeds import MILE
from kbcl_core.read.streets.osm.tags import Tags
from kbcl_core.read.streets.rules import StreetOptions
from kbcl_core.read.tables import columns
from kbcl_core.read.tables.numbers import number
from kbcl_core.read.tables.table import Table

SPEED = (r"(\w+_)?((max|avg)?speed(limit)?|spd|mph|kph|kmh|km_h|tempo|vitesse)(_\w+)?",)
UNITS = {"km/h": 1.0, "mph": MILE}
# West, south, east and north: the United States, Alaska, Hawaii, Puerto Rico and Britain.
MILE_COUNTRIES = np.array(
    [
        (-125, 24, -66, 49.4),
        (-180, 51, -130, 72),
        (-161, 18, -154, 23),
        (-68, 17, -64, 19),
        (-8.2, 49, 1.8, 61),
    ]
)
ONLY_KMH = (90, 100, 110, 120, 130)
USUAL_MPH = (25, 35, 45, 55, 65)  # limits in km/h are nearly all whole tens


def speeds_of(
    table: Table, options: StreetOptions, used: Flags, where: Floats | None, notes: list[str]
) -> Floats:
    """Return km/h for each row. `where` is the streets' longitude and latitude, if known."""
    speed, unit = options.speed or "", options.speed_unit
    if unit not in (None, *UNITS):
        raise InputError(f"{unit!r} is not a unit of speed. Choose km/h or mph.")
    figure, own_unit = _split(speed)
    if figure > 0:
        fixed = figure * UNITS[own_unit or unit or "km/h"]
        notes.append(f"The speed is {fixed:.3g} km/h everywhere.")
        return np.full(len(table), fixed)
    if re.fullmatch(r"[-\d.,]+", speed):
        raise InputError(f"The speed is {speed!r}. Give km/h above 0, or the name of a column.")
    column = columns.named_column(table, speed)
    cells = table.columns[column]
    read = [_split(cell) for cell in cells]
    figures = np.array([figure for figure, _ in read])
    if len(bad := np.flatnonzero(used & ~(figures > 0))):
        found = [f"{quoted(cells[row])} in row {table.row_numbers[row]}" for row in bad]
        raise InputError(
            f"The column {quoted(column)} has {listing(found)}. Give each street a speed above 0."
        )
    bare = figures[used & np.array([not own for _, own in read])]
    unit = unit or _unit_of(column, bare, {own for _, own in read}, where)
    notes.append(f"Speeds are from {quoted(column)}{f', in {unit}' if len(bare) else ''}.")
    return np.array([figure * UNITS[own or unit] for figure, own in read])


def speed_columns(table: Table) -> list[str]:
    """Return the columns that give every line a speed."""
    named = columns.matching(table.columns, SPEED)
    return [n for n in named if all(_split(cell)[0] > 0 for cell in set(table.columns[n]))]


def are_limits_in_kmh(rows: list[Tags], unit: str | None) -> bool:
    """A bare figure is km/h in OpenStreetMap, but an exported one may have lost its "mph"."""
    limits = (tags.get("maxspeed", "") for tags in rows)
    bare = np.array([float(limit) for limit in limits if limit.isdecimal()])
    return (unit or _unit_of("maxspeed", bare[bare > 0], set(), None)) != "mph"


def _split(text: str) -> tuple[float, str]:
    figure, unit = re.findall(r"^(.*?) ?(mph|km/?h|kph|)$", text.lower().strip()[:30], re.S)[0]
    return number(figure.replace(",", "."), "."), unit if unit in ("", "mph") else "km/h"


def _unit_of(column: str, bare: Floats, written: set[str], where: Floats | None) -> str:
    if "mph" in column.lower():
        return "mph"
    if not len(bare) or re.search(r"km|kph", column.lower()) or np.isin(bare, ONLY_KMH).any():
        return "km/h"
    is_in_miles = where is not None and (
        ((MILE_COUNTRIES[:, :2] <= where) & (where <= MILE_COUNTRIES[:, 2:])).all(axis=1).any()
    )
    if is_in_miles or "mph" in written or np.isin(bare, USUAL_MPH).mean() >= 0.5:
        some = listing([f"{figure:g}" for figure in np.unique(bare)[:4]])
        raise InputError(
            f"The speeds in {quoted(column)}, such as {some}, could be mph or km/h. "
            "Say which (--speed-unit).",
            *(Fix(f"They are {unit}", {"speed_unit": unit}) for unit in UNITS),
        )
    return "km/h"
