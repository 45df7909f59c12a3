"""GeoJSON and GeoDataFrames."""

import io
from typing import TYPE_CHECKING

from kbcl_core.model.errors import InputError
from kbcl_core.model.units import plain_number
from kbcl_core.read.table import Table

if TYPE_CHECKING:
    import geopandas as gpd


def read_geojson(data: bytes) -> Table:
    import pyogrio

    try:
        frame = pyogrio.read_dataframe(io.BytesIO(data))
    except (pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError):
        raise InputError("This is not valid GeoJSON. Export it again from your GIS.") from None
    return table_of(frame)


def table_of(frame: "gpd.GeoDataFrame") -> Table:
    if getattr(frame, "active_geometry_name", None) is None:
        raise InputError(
            f"This {type(frame).__name__} has no geometry. Give a GeoDataFrame with a geometry "
            "column, such as geopandas.points_from_xy makes."
        )
    attributes = frame.drop(columns=frame.geometry.name)
    columns = {
        str(name): [
            "" if missing else _as_text(value)
            for value, missing in zip(column.tolist(), column.isna().tolist(), strict=True)
        ]
        for name, column in attributes.items()
    }
    crs = frame.crs.to_string() if frame.crs else None
    return Table(columns, list(range(1, len(frame) + 1)), frame.geometry.to_numpy(), crs)


def _as_text(value: object) -> str:
    return str(plain_number(value) if isinstance(value, float) else value).strip()
