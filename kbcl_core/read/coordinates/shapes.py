"""From geometries to the points that stand for them. Shapely is imported only when needed."""

import re
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kbcl_core.model.arrays import Floats, Ints
from kbcl_core.model.earth import unwrapped
from kbcl_core.model.errors import InputError
from kbcl_core.model.layer import WGS84
from kbcl_core.model.phrases import listing, row_list
from kbcl_core.read.coordinates.systems import is_in_degrees, to_degrees
from kbcl_core.read.tables.cells import Reading
from kbcl_core.read.tables.table import Table

Shapes = NDArray[Any]
MOST_OUTLINES = 20_000  # beyond that, joining them for each plan takes too long
_HEX = r"0[01][0-9A-F]{40,}$"
WKT_START = re.compile(rf"(SRID=\d+; ?)?(MULTI)?(POINT|POLYGON|LINESTRING) ?Z?M? ?\(|{_HEX}", re.I)


def parse_shapes(cells: list[str]) -> tuple[Shapes, str | None]:
    """Read WKT, or WKB in hexadecimal, with the system that PostGIS may have put in either."""
    import shapely

    codes, shapes = set(), np.empty(len(cells), object)
    for row, cell in enumerate(cells):
        if re.match(_HEX, cell, re.I):
            shapes[row] = shapely.from_wkb(cell, on_invalid="ignore")
        elif WKT_START.match(cell):
            prefix, _, text = cell.rpartition(";")
            shapes[row] = shapely.from_wkt(text, on_invalid="ignore")
            codes.add(prefix[len("SRID=") :])
    codes = (codes | set(map(str, shapely.get_srid(shapes)))) - {"", "0", "-1"}
    if len(codes) > 1:
        raise InputError(f"The rows are in several systems: {listing(sorted(codes))}. Use one.")
    return shapes, f"EPSG:{codes.pop()}" if codes else None


def shape_cells(table: Table) -> list[str]:
    """Return the column of WKT or WKB that stands in for a geometry. Of several, the last."""
    if table.geometry is None:
        for cells in reversed(table.columns.values()):
            if WKT_START.match(next(filter(None, cells), "")):
                return cells
    return []


def with_geometry(table: Table) -> Table:
    """Make a column of WKT or WKB the table's geometry, unless it has one."""
    if not (cells := shape_cells(table)):
        return table
    shapes, crs = parse_shapes(cells)
    return replace(table, geometry=shapes, crs=crs)


def points_of(
    reading: Reading, shapes: Shapes, crs: str | None, column: str = ""
) -> tuple[Floats, Ints]:
    """Return a place for each shape, or for each part of a multipoint, and the row it is from."""
    import shapely

    lacking = ~np.isfinite(shapely.bounds(shapes).sum(axis=1))
    if column:
        reading.reject(column, lacking, "a shape such as POINT (-71.09 42.36)")
    elif lacking.any():
        where = row_list(reading.numbers_of(lacking))
        reading.reject_rows(lacking, f"There is no geometry in {where}. Give each row a place")
    shapes = shapes.copy()
    shapes[lacking] = None
    kinds = shapely.get_type_id(shapes)
    is_multipoint = kinds == shapely.GeometryType.MULTIPOINT
    if ((kinds > 0) & ~is_multipoint).any():
        reading.notes.append("Each shape stands at its centroid.")
    counts = np.where(is_multipoint, shapely.get_num_coordinates(shapes), 1)
    if (counts > 1).any():
        reading.notes.append(
            f"The multipoints of {row_list(reading.numbers_of(counts > 1))} are split into their "
            "points, which share any demand equally."
        )
    rows = np.repeat(np.arange(len(shapes)), counts)
    xy = np.full((len(rows), 2), np.nan)
    xy[is_multipoint[rows]] = shapely.get_coordinates(shapes[is_multipoint])
    whole = ~is_multipoint & ~lacking
    xy[whole[rows]] = _centroids(shapes[whole], reading.options.crs or crs)
    return xy, rows


def outlines_of(shapes: Shapes, ids: list[str], crs: str | None, swap: bool) -> dict[str, bytes]:
    """Return the polygons, in degrees if they have a system."""
    import shapely

    has_area = np.flatnonzero(shapely.area(shapes) > 0)
    if not len(has_area) or len(shapes) > MOST_OUTLINES:
        return {}
    moved = shapely.transform(
        shapes[has_area], lambda xy: to_degrees(xy[:, ::-1] if swap else xy, crs or WGS84)
    )
    if not np.isfinite(bounds := shapely.total_bounds(moved)).all() or (
        crs and bounds[2] - bounds[0] > 180
    ):
        return {}
    moved = shapely.make_valid(moved, method="structure", keep_collapsed=False)
    return dict(zip((ids[row] for row in has_area), shapely.to_wkb(moved).tolist(), strict=True))


def _centroids(shapes: Shapes, crs: str | None) -> Floats:
    import shapely

    west, _, east, _ = shapely.bounds(shapes).T
    wide = (east - west > 180) & (east - west <= 360)
    if is_cut := bool(wide.any() and is_in_degrees(crs)):  # by the 180th meridian
        shapes[wide] = shapely.transform(shapes[wide], lambda xy: unwrapped(xy, 180))
    # The lobes of an outline that crosses itself would cancel out, and throw the centroid far off.
    invalid = ~shapely.is_valid(shapes)
    shapes[invalid] = shapely.make_valid(shapes[invalid])
    centres: Floats = shapely.get_coordinates(shapely.centroid(shapes))
    if is_cut:
        centres[wide] = unwrapped(centres[wide])
    return centres
