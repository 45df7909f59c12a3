"""An area, from a file of polygons."""

from typing import TYPE_CHECKING

import numpy as np

from kbcl_core.model.errors import InputError
from kbcl_core.read.coordinates.shapes import Shapes, outlines_of, with_geometry
from kbcl_core.read.files import read_table
from kbcl_core.read.options import ReadOptions
from kbcl_core.read.source import Source

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry


def read_boundary(source: Source, default_crs: str | None = None) -> "BaseGeometry":
    import shapely

    table = with_geometry(read_table(source, ReadOptions()))
    area = shapely.Polygon() if table.geometry is None else _enclosed(table.geometry)
    if not area.area:
        raise InputError(
            f"{source.name} encloses no area. Bring a layer of polygons as the boundary."
        )
    outline = outlines_of(np.array([area]), [source.name], table.crs or default_crs, False)
    if not outline:
        west, south, east, north = area.bounds
        raise InputError(
            f"{source.name} runs from ({west:.7g}, {south:.7g}) to ({east:.7g}, {north:.7g}), "
            "which in its coordinate system is off the Earth or over half way round it. Export "
            "only the area of the study, as a GeoPackage that states the right system."
        )
    return shapely.from_wkb(outline[source.name])


def _enclosed(shapes: Shapes) -> "BaseGeometry":
    """Join the shapes first, since only so many are kept as separate outlines."""
    import shapely

    shapes = shapes[np.isfinite(shapely.bounds(shapes).sum(axis=1))]
    if (has_area := shapely.area(shapes) > 0).any():
        parts = shapely.make_valid(shapes[has_area], method="structure", keep_collapsed=False)
    else:  # it is drawn as lines
        parts = shapely.get_parts(shapely.polygonize(shapely.get_parts(shapely.union_all(shapes))))
    return shapely.union_all(parts)
