"""A file of zones, as polygons in the system of the demand."""

from typing import NamedTuple

import numpy as np

from kbcl_core.model.arrays import Floats, Ints
from kbcl_core.model.earth import unwrapped
from kbcl_core.model.errors import InputError
from kbcl_core.model.layer import WGS84, Layer
from kbcl_core.read.coordinates.shapes import Shapes, with_geometry
from kbcl_core.read.coordinates.systems import is_in_degrees, to_degrees
from kbcl_core.read.files import read_table
from kbcl_core.read.options import ReadOptions, or_none
from kbcl_core.read.source import Source
from kbcl_core.read.tables.table import Table


class ZoneFile(NamedTuple):
    name: str
    table: Table
    crs: str | None = None  # if it states none


def read_zone_file(
    source: Source,
    crs: str | None = None,
    layer: str | None = None,
    flag: str = "--today-zones-layer",
) -> ZoneFile:
    table = read_table(source, ReadOptions(layer=layer), flag)
    return ZoneFile(source.name, table, or_none(crs))


def polygons_of(file: ZoneFile, demand: Layer) -> Shapes:
    """Return a shape for each row. One that has no area is empty."""
    import shapely

    table = with_geometry(file.table)
    shapes, crs = table.geometry, table.crs
    if shapes is None or not (shapely.get_dimensions(shapes) == 2).any():
        raise InputError(
            "It has no polygons. Bring them as polygons, or join a table to the demand and name "
            "its column."
        )
    shapes = np.where(shapely.get_dimensions(shapes) == 2, shapes, np.array([shapely.Polygon()]))
    if demand.crs:
        # GeoJSON only implies WGS 84.
        is_projected = np.abs(shapely.total_bounds(shapes)).max() > 360
        system = file.crs if not crs or (is_projected and is_in_degrees(crs)) else crs
        if is_projected and (not system or is_in_degrees(system)):
            raise InputError(
                "Its coordinates are not degrees, and it states no other system. "
                "Give its coordinate system (--crs), such as EPSG:26986."
            )
        shapes = shapely.transform(
            shapes, lambda xy: _beside(demand, to_degrees(xy, system or WGS84))
        )
    if not np.isfinite(shapely.get_coordinates(shapes)).all():
        raise InputError("Some of its corners are no place on Earth. Check its coordinate system.")
    return np.asarray(shapely.make_valid(shapes, method="structure", keep_collapsed=False))


def within(polygons: Shapes, layer: Layer, demand: Layer) -> tuple[Ints, Ints]:
    """Return the rows of polygons and of the layer's points that lie in them, or on their edge."""
    import shapely

    points = shapely.points(_beside(demand, layer.places))
    zones, rows = shapely.STRtree(np.asarray(points)).query(polygons, "intersects")
    return zones, rows


def nearest_polygons(
    polygons: Shapes, demand: Layer, rows: Ints, reach: float
) -> tuple[Ints, Ints]:
    """Return those of the demand's `rows` that have a polygon within reach, and its row."""
    import shapely

    points = shapely.points(_beside(demand, demand.places[rows]))
    found, nearest = shapely.STRtree(polygons).query_nearest(points, reach, all_matches=False)
    return rows[found], nearest


def sites_in(polygons: Shapes, sites: Layer, demand: Layer) -> list[list[int]]:
    """Return the rows of the sites that stand in each polygon."""
    zones, rows = within(polygons, sites, demand)
    return [sorted(rows[zones == zone].tolist()) for zone in range(len(polygons))]


def _beside(demand: Layer, xy: Floats) -> Floats:
    """Keep a town on the 180th meridian in one piece."""
    is_cut = demand.crs and np.abs(demand.places[:, 0]).max() > 170
    return unwrapped(xy, demand.places[0, 0]) if is_cut else xy
