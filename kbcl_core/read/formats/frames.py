"""GeoDataFrames, and GeoParquet by way of them."""

import io
from typing import TYPE_CHECKING

from kbcl_core.model.errors import InputError
from kbcl_core.model.layer import WGS84
from kbcl_core.read.formats.archive import check_unpacked
from kbcl_core.read.options import ReadOptions
from kbcl_core.read.tables.table import Table, as_cell, check_cells, check_rows, distinct

if TYPE_CHECKING:
    import geopandas as gpd
    import pandas as pd

FRAME = "the frame"  # in place of a file's name


def table_given(frame: "pd.DataFrame | gpd.GeoDataFrame") -> Table:
    """Read what stands in place of a path. A pivot has its ids in the index."""
    if not hasattr(frame, "columns"):
        raise InputError(f"A {type(frame).__name__} cannot be used. Give a file or a frame.")
    is_numbered = frame.index.names == [None] and frame.index.dtype.kind == "i"
    is_repeated = bool(set(frame.index.names) & set(frame.columns))
    return table_of(frame if is_numbered or is_repeated else frame.reset_index())


def table_of(frame: "pd.DataFrame | gpd.GeoDataFrame") -> Table:
    geometry_name = getattr(frame, "active_geometry_name", None)
    attributes = frame.drop(columns=[geometry_name]) if geometry_name else frame
    if attributes.index.name and attributes.index.name not in attributes:
        attributes = attributes.reset_index()
    cells = [
        list(map(as_cell, column.astype(object).where(column.notna(), None).tolist()))
        for _, column in attributes.items()
    ]
    columns = dict(zip(distinct(map(str, attributes.columns)), cells, strict=True))
    numbers = list(range(1, len(frame) + 1))
    if not geometry_name:
        return Table(columns, numbers)
    crs = frame.geometry.crs
    # GeoPackage has placeholders for layers without a system, and CAD files have local ones.
    is_known = crs and not crs.is_engineering and not crs.name.lower().startswith("undefined")
    name = crs.to_string().replace("OGC:CRS84", WGS84) if crs and is_known else None
    return Table(columns, numbers, frame.geometry.to_numpy(), name)


def read_parquet(data: bytes, options: ReadOptions) -> Table:
    import geopandas as gpd
    import pyarrow
    from pyarrow import parquet

    try:
        file = parquet.ParquetFile(io.BytesIO(data))
        about = file.metadata
        check_rows(about.num_rows, options)
        check_cells(about.num_rows, about.num_columns)
        check_unpacked(sum(about.row_group(n).total_byte_size for n in range(about.num_row_groups)))
        is_geo = b"geo" in (about.metadata or {})
        return table_of(
            gpd.read_parquet(pyarrow.BufferReader(data)) if is_geo else file.read().to_pandas()
        )
    except InputError:
        raise
    except (pyarrow.ArrowException, OSError, ValueError, KeyError):
        raise InputError("The Parquet file is damaged. Export it again.") from None
