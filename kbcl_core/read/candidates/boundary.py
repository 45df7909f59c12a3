"""An area, from a file of polygons."""

from typing import TYPE_CHECKING

from kbcl_core.model.errors import InputError
from kbcl_core.read.coordinates.shapes import outlines_of, with_geometry
from kbcl_core.read.files import read_table
from kbcl_core.read.options import ReadOptions
from kbcl_core.read.source import Source

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry


def read_boundary(source: Source, default_crs: str | None = None) -> "BaseGeometry":
    import shapely

    table = with_geometry(read_table(source, ReadOptions()))
    outlines: dict[str, bytes] = {}
    if table.geometry is not None:
        shapes = table.geometry
        if not shapely.area(shapes[~shapely.is_missing(shapes)]).any():  # it is drawn as lines
            shapes = shapely.get_parts(
                shapely.polygonize(shapely.get_parts(shapely.union_all(shapes)))
            )
        outlines = outlines_of(
            shapes, list(map(str, range(len(shapes)))), table.crs or default_crs, False
        )
    if not outlines:
        raise InputError(
            f"{source.name} encloses no area. Bring a layer of polygons as the boundary."
        )
    return shapely.union_all(shapely.from_wkb(list(outlines.values())))
