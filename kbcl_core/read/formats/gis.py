"""GeoPackage, Shapefile and File Geodatabase, through GDAL.

GDAL picks a driver by a file's content, and some drivers open other files or addresses. So it only
ever sees files that start as these three formats must, under names that are made here.
"""

import re
import sqlite3
import tempfile
import warnings
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path, PurePosixPath

from kbcl_core.model.errors import InputError
from kbcl_core.read.formats.frames import table_of
from kbcl_core.read.options import ReadOptions
from kbcl_core.read.source import SHAPEFILE_PARTS
from kbcl_core.read.table import Offer, Table, check_cells, check_rows

SQLITE_START, SHAPEFILE_START = b"SQLite format 3\x00", b"\x00\x00\x27\x0a"
GEODATABASE_PART = re.compile(r"a[0-9a-f]{8}\.gdb(table|tablx|indexes)", re.I)
GEODATABASE_CATALOGUE = "a00000001.gdbtable"
DAMAGED = "The file is damaged or incomplete. Export it again from your GIS."


def shapefile_offers(
    name: str, files: Mapping[str, bytes], options: ReadOptions, scratch: Path
) -> list[Offer]:
    stem, by_name = name[: -len(".shp")], {key.lower(): data for key, data in files.items()}
    parts = {suffix: by_name.get((stem + suffix).lower()) for suffix in SHAPEFILE_PARTS}
    if missing := [suffix for suffix in SHAPEFILE_PARTS[:3] if parts[suffix] is None]:
        raise InputError(
            f"A Shapefile is several files, but its {' and '.join(missing)} did not come. "
            "Bring the .shp, .shx, .dbf and .prj together, or zipped."
        )
    if not files[name].startswith(SHAPEFILE_START):
        raise InputError(f"{name} is not a Shapefile. Export it again from your GIS.")
    folder = Path(tempfile.mkdtemp(dir=scratch))
    for suffix, data in parts.items():
        if data is not None:
            (folder / f"layer{suffix}").write_bytes(data)
    offers = _offers(folder / "layer.shp", options)
    return [offer._replace(name=PurePosixPath(stem).name) for offer in offers]


def geodatabase_offers(
    name: str, files: Mapping[str, bytes], options: ReadOptions, scratch: Path
) -> list[Offer]:
    folder = Path(tempfile.mkdtemp(".gdb", dir=scratch))
    for key, data in files.items():
        path = PurePosixPath(key)
        if path.parent == PurePosixPath(name).parent and GEODATABASE_PART.fullmatch(path.name):
            (folder / path.name.lower()).write_bytes(data)
    return _offers(folder, options)


def geopackage_offers(data: bytes, options: ReadOptions, scratch: Path) -> list[Offer]:
    path = Path(tempfile.mkdtemp(dir=scratch)) / "layers.gpkg"
    path.write_bytes(data)
    try:
        with closing(sqlite3.connect(path)) as database:
            schema = database.execute(
                "SELECT type, lower(name), rootpage, sql FROM sqlite_master"
            ).fetchall()
    except sqlite3.DatabaseError:
        raise InputError(DAMAGED) from None
    # Views and virtual tables run code that the file chooses, which could read other files.
    views = {name for kind, name, _, _ in schema if kind == "view"}
    virtual = [sql for kind, _, page, sql in schema if kind == "table" and not page]
    index = r"""CREATE VIRTUAL TABLE ("[^"]+"|'[^']+'|\w+) USING rtree ?\([\w, "]*\)"""
    is_plain = all(re.fullmatch(index, sql, re.I) for sql in virtual)
    if not (data[68:70] == b"GP" and is_plain) or any(
        n.startswith(("gpkg", "rtree")) for n in views
    ):
        raise InputError("This database is not a plain GeoPackage. Export the layer to a new one.")
    return [offer for offer in _offers(path, options) if offer.name.lower() not in views]


def _offers(path: Path, options: ReadOptions) -> list[Offer]:
    import pyogrio

    with _gdal():
        layers = pyogrio.list_layers(path).tolist()
    return [
        Offer(
            name,
            bool(kind) and "Line" not in kind,
            partial(_table, path, name, options),
            "Line" in (kind or ""),
        )
        for name, kind in layers
    ]


def _table(path: Path, layer: str, options: ReadOptions) -> Table:
    import pyogrio

    encoding = options.encoding if path.suffix == ".shp" else None
    with _gdal():
        about = pyogrio.read_info(path, layer=layer, force_feature_count=True, encoding=encoding)
        check_rows(about["features"], options)
        check_cells(about["features"], len(about["fields"]))
        frame = pyogrio.read_dataframe(
            path,
            layer=layer,
            encoding=encoding,
            force_2d=True,
            on_invalid="fix",
            fid_as_index=True,
            max_features=options.most_rows + 1,
        )
    # A key named "id" is the user's own. GDAL hands it out as the index.
    is_own = about["fid_column"].lower() not in ("", "fid", "ogc_fid")
    return table_of(frame.rename_axis(about["fid_column"] if is_own else None))


@contextmanager
def _gdal() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about heights and measures, which are not needed
            yield
    except (UnicodeError, LookupError):
        raise InputError(
            "Its text is not in the stated encoding. Name that, such as cp1250."
        ) from None
    except RuntimeError:  # pyogrio's errors, whose messages would name the temporary folder
        raise InputError(DAMAGED) from None
