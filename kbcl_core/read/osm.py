"""The streets that a car may use, from OpenStreetMap."""

import io
import re
import tempfile
from collections.abc import Iterator, Mapping
from itertools import groupby
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np

from kbcl_core.model.errors import InputError
from kbcl_core.model.layer import WGS84
from kbcl_core.read.table import Table, columns_of_records

# In km/h, for streets without a limit: what is usual in towns.
SPEEDS = {
    "motorway": 100,
    "trunk": 80,
    "primary": 50,
    "secondary": 50,
    "tertiary": 40,
    "unclassified": 30,
    "residential": 30,
    "road": 30,
    "service": 15,
    "living_street": 10,
}
Way = tuple[Mapping[str, Any], Any]  # its tags, and its line
DAMAGED = "The OpenStreetMap extract is damaged. Download it again."


def is_osm(data: bytes) -> bool:
    return _is_pbf(data) or bool(re.search(rb"<osm[\s>]", data[:1000]))


def read_osm(data: bytes) -> Table:
    return table_of_ways(_ways_in_pbf(data) if _is_pbf(data) else _ways_in_xml(data))


def _is_pbf(data: bytes) -> bool:
    return data[:3] == b"\x00\x00\x00" and data[4:15] == b"\n\tOSMHeader"


def table_of_ways(ways: Iterator[Way]) -> Table:
    records, lines = [], []
    for tags, line in ways:
        kind = str(tags.get("highway")).removesuffix("_link")
        is_barred = (tags.get("motor_vehicle") or tags.get("access")) in ("no", "private")
        if kind in SPEEDS and not is_barred and tags.get("area") != "yes":
            limit = re.fullmatch(r"([1-9]\d{0,2}) ?(mph)?", str(tags.get("maxspeed")))
            speed = int(limit[1]) * (1.609344 if limit[2] else 1) if limit else SPEEDS[kind]
            implied = kind == "motorway" or tags.get("junction") in ("roundabout", "circular")
            oneway = {"yes": 1, "true": 1, "1": 1, "-1": -1, "reverse": -1, "no": 0}
            records.append(
                {"oneway": oneway.get(str(tags.get("oneway")), int(implied)), "speed": float(speed)}
            )
            lines.append(line)
    shapes = np.empty(len(lines), object)
    shapes[:] = lines
    note = "Speeds and one-way streets are from OpenStreetMap (© its contributors, ODbL)."
    numbers = list(range(1, len(lines) + 1))
    return Table(columns_of_records(records), numbers, shapes, WGS84, (note,), is_osm=True)


def _ways_in_xml(data: bytes) -> Iterator[Way]:
    import shapely

    if b"<!ENTITY" in data:
        raise InputError(DAMAGED)
    nodes, ways = {}, []
    try:
        for _, element in ElementTree.iterparse(io.BytesIO(data)):
            if element.tag == "node":
                nodes[element.get("id")] = (
                    float(element.attrib["lon"]),
                    float(element.attrib["lat"]),
                )
                element.clear()
            elif element.tag == "way":
                tags = {tag.get("k", ""): tag.get("v") for tag in element.iter("tag")}
                ways.append((tags, [node.get("ref") for node in element.iter("nd")]))
                element.clear()
    except (ElementTree.ParseError, KeyError, ValueError):
        raise InputError(DAMAGED) from None
    for tags, ids in ways:
        # An extract may lack the nodes outside its area, and the gap is no street.
        runs = (list(run) for is_known, run in groupby(ids, nodes.__contains__) if is_known)
        yield from (
            (tags, shapely.LineString([nodes[id_] for id_ in run])) for run in runs if len(run) > 1
        )


def _ways_in_pbf(data: bytes) -> Iterator[Way]:
    import pyogrio

    with tempfile.TemporaryDirectory(prefix="kbcl-") as folder:
        (path := Path(folder) / "extract.osm.pbf").write_bytes(data)
        try:
            frame = pyogrio.read_dataframe(path, layer="lines", where="highway IS NOT NULL")
        except RuntimeError:
            raise InputError(DAMAGED) from None
    for kind, more, line in zip(frame["highway"], frame["other_tags"], frame.geometry, strict=True):
        yield {"highway": kind, **dict(re.findall(r'"([^"]*)"=>"([^"]*)"', str(more)))}, line
