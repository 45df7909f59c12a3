"""Gives a table's columns their meaning."""

import math
from dataclasses import dataclass, replace

import numpy as np

from kbcl_core.model.arrays import Floats
from kbcl_core.model.errors import InputError, listing
from kbcl_core.model.layer import WGS84, Layer, Role
from kbcl_core.model.units import format_number
from kbcl_core.read import columns
from kbcl_core.read.table import Table

NO_WEIGHT = "none"


@dataclass(frozen=True)
class Choices:
    """What the user has settled. The reader works out the rest."""

    weight: str | None = None
    crs: str | None = None


def layer_of(table: Table, role: Role, choices: Choices) -> Layer:
    if not len(table):
        raise InputError("The layer is empty: it has no rows. Add a row for each point.")
    notes = list(table.notes)
    xy, crs = _places(table, notes)
    weights = _weights(table, choices.weight, notes) if role == "demand" else None
    names = [name for fit in columns.NAMES for name in columns.matching(table.columns, fit)]
    layer = Layer.at(
        xy,
        weights=weights,
        ids=_ids(table, notes),
        names=table.columns[names[0]] if names else None,
        crs=crs or choices.crs,
    )
    return replace(layer, notes=tuple(notes), existing=_existing(table, layer.ids))


def _existing(table: Table, ids: tuple[str, ...]) -> frozenset[str]:
    return frozenset(
        id_
        for name in columns.matching(table.columns, "status")
        for id_, status in zip(ids, table.columns[name], strict=True)
        if status.casefold() == "existing"
    )


def _places(table: Table, notes: list[str]) -> tuple[Floats, str | None]:
    if table.geometry is not None:
        return _centres(table, notes), table.crs
    for across, up, crs in (
        (columns.LONGITUDE, columns.LATITUDE, WGS84),
        (columns.X, columns.Y, None),
    ):
        x, y = (columns.only_match(table, fit, "a coordinate", "Keep one.") for fit in (across, up))
        if x and y:
            notes.append(f"Coordinates are from the columns {x!r} and {y!r}.")
            return np.column_stack([_numbers(table, x), _numbers(table, y)]), crs
    raise InputError(
        f"No coordinates were found among the columns {columns.all_columns(table)}. "
        "Name two columns 'latitude' and 'longitude', or 'x' and 'y'."
    )


def _centres(table: Table, notes: list[str]) -> Floats:
    import shapely

    shapes = np.asarray(table.geometry)
    if len(lacking := np.flatnonzero(shapely.is_missing(shapes) | shapely.is_empty(shapes))):
        rows = listing([table.row_numbers[row] for row in lacking])
        raise InputError(f"Row {rows} has no geometry. Give it a place, or delete it.")
    if (shapely.get_type_id(shapes) != shapely.GeometryType.POINT).any():
        notes.append("Each shape stands at its centroid.")
    centres = shapely.get_coordinates(shapely.centroid(shapes))
    west, _, east, _ = shapely.bounds(shapes).T
    if (wide := east - west > 180).any() and _is_in_degrees(table.crs):
        # A shape that the 180th meridian cuts in two is put together first.
        joined = shapely.transform(shapes[wide], lambda xy: xy + (xy[:, :1] < 0) * (360, 0))
        x, y = shapely.get_coordinates(shapely.centroid(joined)).T
        centres[wide] = np.column_stack([(x + 180) % 360 - 180, y])
    return centres


def _is_in_degrees(crs: str | None) -> bool:
    import pyproj

    return crs is not None and pyproj.CRS(crs).is_geographic


def _weights(table: Table, chosen: str | None, notes: list[str]) -> Floats | None:
    if chosen is None:
        remedy = "Choose the weight column (--weight)."
        chosen = columns.only_match(table, columns.WEIGHT, "the population", remedy)
        if chosen is None:
            notes.append("No population column was found, so each point counts as 1.")
            return None
    elif chosen.lower() == NO_WEIGHT:
        return None
    column = columns.named_column(table, chosen)
    weights = _numbers(table, column)
    notes.append(f"Weights are from the column {column!r}: {format_number(weights.sum())} in all.")
    return weights


def _ids(table: Table, notes: list[str]) -> list[str] | None:
    for fit in columns.IDS:
        for name in columns.matching(table.columns, fit):
            ids = table.columns[name]
            if all(ids) and len(set(ids)) == len(ids):
                notes.append(f"Ids are from the column {name!r}.")
                return ids
            notes.append(f"The column {name!r} has blank or repeated values, so it gives no ids.")
    return None


def _numbers(table: Table, column: str) -> Floats:
    cells = table.columns[column]
    values = np.array([_number(cell) for cell in cells])
    if len(bad := np.flatnonzero(~np.isfinite(values))):
        found = listing([f"{cells[row]!r} in row {table.row_numbers[row]}" for row in bad])
        raise InputError(
            f"The column {column!r} must hold numbers, but has {found}. "
            "Type a number such as 12.5 there, or delete the row."
        )
    return values


def _number(cell: str) -> float:
    try:
        return float(cell)
    except ValueError:
        return math.nan
