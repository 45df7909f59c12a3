"""Answers of the Overpass API, which serves parts of OpenStreetMap, as a layer of places."""

from collections.abc import Iterable, Iterator
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np

from kbcl_core.model.errors import InputError
from kbcl_core.model.layer import WGS84
from kbcl_core.model.phrases import counted
from kbcl_core.model.size_limits import MOST_ROWS_TO_MERGE
from kbcl_core.read.formats.markup import parse_xml
from kbcl_core.read.options import ReadOptions
from kbcl_core.read.tables.table import Table, check_rows, columns_of_records

Json = dict[str, Any]
Key = tuple[str, int]
Line = list[tuple[float, float]]
KINDS = ("node", "way", "relation")
# The tags that say what a place is.
PURPOSES = ("amenity", "emergency", "healthcare", "leisure", "office", "place", "shop", "tourism")


def check_remark(remark: str | None) -> None:
    """A query that runs out of time or memory still answers, with a part of the data."""
    if remark and "error" in remark.lower():
        words = remark.strip()[:200].rstrip(".")
        raise InputError(
            f"The Overpass answer is incomplete. Its remark says: {words}. "
            "Ask again later or for a smaller area, or bring an OpenStreetMap extract."
        )


def overpass_table(answer: Json, options: ReadOptions) -> Table:
    try:
        return _table(answer, options)
    except InputError:
        raise
    except (AttributeError, KeyError, TypeError, ValueError):
        raise InputError("The Overpass answer is damaged. Download it again.") from None


def _table(answer: Json, options: ReadOptions) -> Table:
    check_remark(answer.get("remark"))
    elements: dict[Key, Json] = {}
    for element in answer["elements"]:
        if element["type"] in KINDS:  # an answer may repeat one, with less or more detail
            elements.setdefault((element["type"], int(element["id"])), {}).update(element)
        elif element.keys() & {"lat", "center", "nodes"}:  # unlike an area or a count
            raise InputError(
                f"An element has the type {element['type']!r}, and not node, way or relation. "
                "Download the Overpass answer again."
            )
    places = _places(elements)
    check_rows(len(places), options)
    if not places:
        raise InputError("The Overpass answer is empty. Check the area and the tags of the query.")
    shapes = np.empty(len(places), object)
    shapes[:] = [_shape(elements[key], elements) for key in places]
    if all(shape is None for shape in shapes):
        raise InputError(
            "The Overpass answer has no coordinates. End the query with 'out center;'."
        )
    records = [{**elements[key].get("tags", {}), "id": "{}/{}".format(*key)} for key in places]
    note = f"Read {counted(len(places), 'place')} from OpenStreetMap, with their tags as columns."
    if parts := len(elements) - len(places):
        note += f" Left out {counted(parts, 'part')} of them, such as corners and gates."
    return Table(
        columns_of_records(records),
        list(range(1, len(places) + 1)),
        shapes,
        WGS84,
        (note,),
        feature_ids={"osm id": [str(id_) for _, id_ in places]},
    )


def read_overpass_xml(data: bytes, options: ReadOptions) -> Table:
    if (count := data.count(b"<node ")) > MOST_ROWS_TO_MERGE:
        raise InputError(
            f"The OpenStreetMap file has {count:,} nodes, too many for a layer of places. "
            "Ask Overpass for only the places that you need, with 'out center;'."
        )
    root, notes = parse_xml(data, options, "OpenStreetMap XML")
    remarks = " ".join(remark.text or "" for remark in root.iterfind("remark"))
    kept = (e for e in root if e.get("action") != "delete" and e.get("visible") != "false")
    elements = (_as_json(each) for each in kept if each.tag in KINDS)
    return overpass_table({"remark": remarks, "elements": elements}, options).noting(*notes)


def _as_json(element: Element) -> Json:
    nodes = [node.attrib for node in element.iterfind("nd")]
    parts = {
        "tags": {tag.attrib["k"]: tag.attrib["v"] for tag in element.iterfind("tag")},
        "nodes": [int(node["ref"]) for node in nodes if "ref" in node],
        "geometry": nodes if any("lat" in node for node in nodes) else [],
        "members": list(map(_as_json, element.iterfind("member"))),
        **{part.tag: part.attrib for part in element if part.tag in ("center", "bounds")},
    }
    return {"type": element.tag, **element.attrib, **{k: v for k, v in parts.items() if v}}


def _places(elements: dict[Key, Json]) -> list[Key]:
    """A school's corners and gates come with it, and are no schools."""
    parts = {part for element in elements.values() for part in _parts(element)}
    tags = {key: element["tags"] for key, element in elements.items() if element.get("tags")}
    wholes = [key for key in tags or elements if key not in parts]
    if not tags:
        return wholes
    sought = {(name, tags[key][name]) for key in wholes for name in PURPOSES if name in tags[key]}
    return [key for key in tags if key not in parts or sought & tags[key].items()]


def _parts(element: Json) -> Iterator[Key]:
    yield from (("node", id_) for id_ in element.get("nodes", ()))
    yield from ((member["type"], int(member["ref"])) for member in element.get("members", ()))


def _shape(element: Json, elements: dict[Key, Json]) -> object:
    """Return the whole outline if it came, or else the centre that the server worked out."""
    import shapely

    members = [
        {**elements.get((member["type"], int(member["ref"])), {}), **member}
        for member in element.get("members", ())
    ]
    ways = [member for member in members if member["type"] == "way"] or [element]
    lines = [_line(way, elements) for way in ways]
    if all(len(line) > 1 for line in lines):
        outline = shapely.MultiLineString(lines)
        area = shapely.build_area(shapely.node(outline))
        return outline if area.is_empty else area
    if box := element.get("bounds"):
        middle = {x: (float(box[f"min{x}"]) + float(box[f"max{x}"])) / 2 for x in ("lon", "lat")}
        element = {"center": middle, **element}
    nodes = [member for member in members if member["type"] == "node"]
    points = _points([element]) or _points([element.get("center")]) or _points(nodes)
    return shapely.MultiPoint(points).centroid if points else None


def _line(way: Json, elements: dict[Key, Json]) -> Line:
    return _points(way.get("geometry", ())) or _points(
        elements.get(("node", id_)) for id_ in way.get("nodes", ())
    )


def _points(things: Iterable[Json | None]) -> Line:
    """Return the places of all, or of none: a part of an outline would put its centre wrong."""
    points = [(float(x["lon"]), float(x["lat"])) if x and "lat" in x else None for x in things]
    return [] if None in points else list(filter(None, points))
