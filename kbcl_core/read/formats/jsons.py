"""GeoJSON, Esri JSON, TopoJSON, Overpass answers, and JSON lists of records or rows.

GDAL is kept away from these: it would follow a link in `crs`, and has JSON formats that open
other files.
"""

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from kbcl_core.model.errors import InputError
from kbcl_core.model.size_limits import MOST_UNPACKED_BYTES
from kbcl_core.read.formats.census import with_geoid
from kbcl_core.read.formats.encoding import decode, unfenced
from kbcl_core.read.formats.json_systems import esri_system, geojson_system
from kbcl_core.read.formats.overpass import overpass_table
from kbcl_core.read.formats.rows import filled_rows, table_of_rows
from kbcl_core.read.formats.topojson import Topology
from kbcl_core.read.layers.places import has_places
from kbcl_core.read.options import ReadOptions
from kbcl_core.read.tables.table import (
    Offer,
    Table,
    as_cell,
    check_rows,
    columns_of_records,
    feature_ids_of,
    offer_of,
)

Json = dict[str, Any]
NOT_GEOJSON = "This is not valid GeoJSON, nor other JSON that kbcl reads{}. Export it again."
VALUE_START = re.compile(r"[^\s\x1e]")  # a GeoJSON sequence has that code before each feature
MOST_POSITIONS = MOST_UNPACKED_BYTES // 64  # about what Python needs to hold one


def json_offers(name: str, data: bytes, options: ReadOptions) -> list[Offer]:
    check_rows(data.count(b'"geometry"') // 2, options)  # an attribute may have that name too
    text, notes = decode(data, options.encoding)
    with _refusing():
        document = _document(unfenced(text))
        if document.get("type") == "Topology":
            topology = Topology(document)
            return [_topology_offer(topology, n, options, notes) for n in document["objects"]]
        if document.keys() & {"durations", "distances"} and "features" not in document:
            raise InputError(
                "This is a router's answer, such as OSRM's, which has no ids to tie it to the "
                "layers. Save it as a table with the demand's ids down and the sites' across."
            )
        is_overpass = "elements" in document and "features" not in document
        table = (overpass_table if is_overpass else _table)(document, options).noting(*notes)
    return [offer_of(name, table, table.geometry is not None or has_places(table))]


@contextmanager
def _refusing() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except json.JSONDecodeError as error:
        rest = error.doc[error.pos : error.pos + 30].strip().partition("\n")[0]
        cause = f"has {rest!r} out of place" if rest else "ends too soon"
        raise InputError(NOT_GEOJSON.format(f": line {error.lineno} {cause}")) from None
    except (AttributeError, LookupError, TypeError, ValueError, RecursionError):
        raise InputError(NOT_GEOJSON.format("")) from None


def _topology_offer(
    topology: Topology, name: str, options: ReadOptions, notes: tuple[str, ...]
) -> Offer:
    def load() -> Table:
        with _refusing():
            if (size := topology.size(members)) > MOST_POSITIONS:
                raise InputError(
                    f"Its shapes have {size:,} corners, over the limit of {MOST_POSITIONS:,}. "
                    "Simplify them, or export only the area that you need."
                )
            return _table(topology.collection(name), options).noting(*notes)

    members = topology.members(name)
    are_lines = ["Line" in (member.get("type") or "") for member in members]
    return Offer(name, not all(are_lines), load, any(are_lines))


def _document(text: str) -> Json:
    """Several values in a row, as in JSON Lines, are a list."""
    decoder, values, place = json.JSONDecoder(), [], 0
    while start := VALUE_START.search(text, place):
        value, place = decoder.raw_decode(text, start.start())
        values.append(value)
    document = values[0] if len(values) == 1 else values
    if isinstance(document, dict) and document.get("type") != "Feature":
        return document
    return {"features": document if isinstance(document, list) else [document]}


def _table(document: Json, options: ReadOptions) -> Table:
    features = document["features"]
    check_rows(len(features), options)
    if features and all(isinstance(row, list) for row in features):
        rows = filled_rows([list(map(as_cell, row)) for row in features])
        return with_geoid(
            table_of_rows(rows, options).noting("The JSON is read as a list of rows.")
        )
    numbers = list(range(1, len(features) + 1))
    if document.get("exceededTransferLimit") or (document.get("properties") or {}).get(
        "exceededTransferLimit"
    ):
        raise InputError(
            f"The server cut this export off after {len(features):,} features. "
            "Download the whole layer, such as by exporting it as a Shapefile."
        )
    is_esri = (
        any("attributes" in feature for feature in features[:1]) or "spatialReference" in document
    )
    if not is_esri and not any("geometry" in feature for feature in features):
        return Table(columns_of_records(features), numbers)  # a plain list of records
    records = [_attributes(feature) for feature in features]
    shapes = np.empty(len(features), object)
    shapes[:] = [_shape(feature.get("geometry"), is_esri) for feature in features]
    ids = feature_ids_of(feature.get("id") for feature in features)
    if not any(shape is not None for shape in shapes):
        return Table(columns_of_records(records), numbers, feature_ids=ids)
    crs, notes = (esri_system if is_esri else geojson_system)(document)
    return Table(columns_of_records(records), numbers, shapes, crs, notes, feature_ids=ids)


def _attributes(feature: Json) -> Json:
    attributes = dict(feature.get("properties") or feature.get("attributes") or {})
    # A number there is only the exporter's counter.
    if isinstance(feature.get("id"), str) and "id" not in map(str.lower, attributes):
        attributes["id"] = feature["id"]
    return attributes


def _shape(geometry: Json | None, is_esri: bool) -> Any:
    import shapely
    from shapely.geometry import shape

    try:
        if geometry and "geometries" in geometry:
            return shapely.GeometryCollection([_shape(g, False) for g in geometry["geometries"]])
        if geometry and not is_esri:
            return shape({**geometry, "coordinates": _flat(geometry.get("coordinates", []))})
        if geometry and "rings" in geometry:
            return shapely.build_area(
                shapely.node(shapely.MultiLineString(_flat(geometry["rings"])))
            )
        if geometry and "paths" in geometry:
            return shapely.MultiLineString(_flat(geometry["paths"]))
        if geometry:
            return shapely.MultiPoint(
                _flat(geometry.get("points") or [[geometry["x"], geometry["y"]]])
            )
    except (ValueError, TypeError, KeyError, IndexError, shapely.errors.ShapelyError):
        pass  # the row is reported as having no geometry
    return None


def _flat(coordinates: list[Any]) -> list[Any]:
    """Drop heights and measures."""
    if coordinates and not isinstance(coordinates[0], list):
        return [float(value) for value in coordinates[:2]]
    return [_flat(part) for part in coordinates]
