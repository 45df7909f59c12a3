"""Finds the layers in what a user has brought, by content and not by name, and picks one."""

import re
import tempfile
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path, PurePosixPath

from kbcl_core.model.errors import Fix, InputError, Role, blaming
from kbcl_core.model.layer import Layer
from kbcl_core.model.phrases import listing, quoted
from kbcl_core.read.formats import gis
from kbcl_core.read.formats.archive import (
    decompressed,
    is_compressed,
    is_tar,
    is_zip,
    unpack,
    untar,
)
from kbcl_core.read.formats.delimited import read_delimited
from kbcl_core.read.formats.frames import read_parquet
from kbcl_core.read.formats.jsons import json_offers
from kbcl_core.read.formats.kml import kml_offers
from kbcl_core.read.formats.overpass import read_overpass_xml
from kbcl_core.read.formats.workbook import is_workbook, workbook_offers
from kbcl_core.read.layers.existing import options_for_today
from kbcl_core.read.layers.join import Join
from kbcl_core.read.layers.layer import layer_of
from kbcl_core.read.layers.places import has_places
from kbcl_core.read.options import ReadOptions
from kbcl_core.read.source import SHAPEFILE_PARTS, Source, inner_name
from kbcl_core.read.tables.table import Offer, Table, distinct, offer_of

# Among several files, only these are looked into.
SUFFIXES = (
    *(".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".geojson", ".json"),
    *(".gpkg", ".shp", ".kml", ".kmz", ".parquet", ".geoparquet", ".zip"),
    *(".fgb", ".topojson", ".osm", ".tar", ".tgz"),
)
FORMATS = (
    "Bring CSV, Excel, ODS, GeoJSON, TopoJSON, GeoPackage, Shapefile, Geodatabase, FlatGeobuf, "
    "KML, GeoParquet or an Overpass answer."
)
OLD_EXCEL_START = b"\xd0\xcf\x11\xe0"
DEEPEST_NESTING = 3
EXPORT_ALONE = "or export it alone"  # the remedy where no flag chooses among a file's layers
# The names of files and sheets that come with a table, and only describe it.
ABOUT_THE_DATA = re.compile(r"read.?me|meta.?data|notes\b|table.title|codebook|licen[cs]e", re.I)


def read_layer(
    source: Source,
    role: Role,
    options: ReadOptions,
    default_crs: str | None = None,
    join: Join | None = None,
) -> Layer:
    table = read_table(source, options, f"--{role}-layer")
    with blaming(source.name):
        return layer_of(table, role, options, default_crs, join)


def read_today(source: Source, options: ReadOptions, default_crs: str | None = None) -> Layer:
    """Read today's sites from a second file. `options` are those of the candidates' file."""
    table = read_table(source, ReadOptions())
    with blaming(source.name):
        return layer_of(
            table, "sites", options_for_today(table, options, ReadOptions()), default_crs
        )


def read_join(source: Source) -> Join:
    return Join(source.name, read_table(source, ReadOptions()))


def read_table(
    source: Source, options: ReadOptions, flag: str = EXPORT_ALONE, *, lines: bool = False
) -> Table:
    """Return the layer that is chosen, or the only likely one.

    A refusal names `flag` as the way to choose one. With `lines`, the likely layers are streets.
    """
    with blaming(source.name), tempfile.TemporaryDirectory(prefix="kbcl-") as scratch:
        offers = _offers_in(source, options, Path(scratch))
        if lines:
            offers = [offer._replace(is_likely=offer.has_lines) for offer in offers]
        return _loaded(_pick(offers, options.layer, flag), offers)


def every_table(source: Source, options: ReadOptions) -> dict[str | None, Table | InputError]:
    """Return each layer by its name, or its fault. The only layer of a file has no name."""
    found: dict[str | None, Table | InputError] = {}
    with tempfile.TemporaryDirectory(prefix="kbcl-") as scratch:
        offers = _offers_in(source, options, Path(scratch))
        for offer in offers:
            name = offer.name if len(offers) > 1 else None
            try:
                found[name] = _loaded(offer, offers)
            except InputError as error:
                found[name] = error
    return found


def _offers_in(source: Source, options: ReadOptions, scratch: Path) -> list[Offer]:
    if not (offers := _Finder(options, scratch).among(source.files, 0)):
        raise InputError(f"It is empty, or holds no layer that kbcl reads. {FORMATS}")
    names = distinct(offer.name for offer in offers)
    return [offer._replace(name=name) for offer, name in zip(offers, names, strict=True)]


def _loaded(chosen: Offer, offers: list[Offer]) -> Table:
    names = tuple(offer.name for offer in offers)
    table = replace(chosen.load(), choices=names)
    if len(names) > 1:
        return table.noting(
            f"Read {quoted(chosen.name)}, out of {listing([quoted(n) for n in names])}."
        )
    return table


def _pick(offers: list[Offer], wanted: str | None, flag: str) -> Offer:
    if wanted:
        named = [offer for offer in offers if offer.name.casefold() == wanted.casefold()]
        if named:
            return min(named, key=lambda offer: offer.name != wanted)
    elif len(offers := _likeliest(offers)) == 1:
        return offers[0]
    cause = (
        f"There is no layer or sheet {wanted!r}" if wanted else "It has several layers or sheets"
    )
    raise InputError(
        f"{cause}. Choose one of {listing([quoted(offer.name) for offer in offers], 30)} ({flag}).",
        *(Fix(f"Use {quoted(offer.name)}", {"layer": offer.name}) for offer in offers[:30]),
    )


def _likeliest(offers: list[Offer]) -> list[Offer]:
    return (
        [offer for offer in offers if offer.is_likely]
        or [offer for offer in offers if not ABOUT_THE_DATA.search(offer.name.rpartition("/")[2])]
        or offers
    )


class _Finder:
    def __init__(self, options: ReadOptions, scratch: Path) -> None:
        self._options, self._scratch = options, scratch
        self._unpacked = 0

    def among(self, files: Mapping[str, bytes], depth: int) -> list[Offer]:
        offers, files = [], self._with_plain_parts(files)
        readable = [name for name in files if inner_name(name).lower().endswith(SUFFIXES)]
        for name in files:
            path = PurePosixPath(name.lower())
            if path.name == gis.GEODATABASE_CATALOGUE:
                offers += gis.geodatabase_offers(name, files, self._options, self._scratch)
            elif path.suffix == ".shp":
                offers += gis.shapefile_offers(name, files, self._options, self._scratch)
            elif path.suffix == ".dbf" and f"{name[:-4]}.shp".lower() not in map(str.lower, files):
                offers.append(gis.dbase_offer(name, files, self._options, self._scratch))
            elif path.suffix in SHAPEFILE_PARTS:
                if not any(other.lower().endswith((".shp", ".dbf")) for other in files):
                    raise InputError(f"{name} is one part of a Shapefile. Bring the .shp with it.")
            elif len(files) == 1 or readable == [name]:
                offers += self._within(name, files[name], depth)
            elif name in readable:
                offers += self._within_one_of_many(name, files[name], depth)
        return offers

    def _within_one_of_many(self, name: str, data: bytes, depth: int) -> list[Offer]:
        """A file that cannot be read may be a mere readme, so it only fails if it is picked."""
        try:
            offers = self._within(name, data, depth)
        except InputError as error:
            failure = error

            def fail() -> Table:
                raise failure

            return [Offer(name, not name.lower().endswith((".txt", ".json")), fail)]
        return [o if o.name == name else o._replace(name=f"{name}/{o.name}") for o in offers]

    def _within(self, name: str, data: bytes, depth: int) -> list[Offer]:
        if is_compressed(data):
            members = {name: decompressed(data, self._unpacked)}
        elif is_zip(data) or is_tar(data):
            members = (unpack if is_zip(data) else untar)(data, self._unpacked)
        else:
            return self._by_content(name, data)
        self._unpacked += sum(map(len, members.values()))
        if is_zip(data) and is_workbook(members):
            return workbook_offers(data, members, self._options)
        return self.among(members, depth + 1) if depth < DEEPEST_NESTING else []

    def _with_plain_parts(self, files: Mapping[str, bytes]) -> dict[str, bytes]:
        """The parts of a Shapefile find each other by name, even if each is compressed."""
        plain = {}
        for name, data in files.items():
            if inner_name(name).lower().endswith(SHAPEFILE_PARTS) and is_compressed(data):
                name, data = inner_name(name), decompressed(data, self._unpacked)
                self._unpacked += len(data)
            plain[name] = data
        return plain

    def _by_content(self, name: str, data: bytes) -> list[Offer]:
        options = self._options
        if data.startswith(OLD_EXCEL_START):
            return workbook_offers(data, {}, options)
        if data.startswith(gis.SQLITE_START):
            return gis.geopackage_offers(data, options, self._scratch)
        if gis.FLATGEOBUF_START.match(data):
            return gis.flatgeobuf_offers(name, data, options, self._scratch)
        start = data[:4000].replace(b"\x00", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
        if re.match(rb"(```\w*\s*|\x1e)?({|//|/\*|\[\s*[{\[])", start):
            return json_offers(name, data, options)
        if start.startswith(b"<") and re.search(rb"<osm[\s>]", start):
            return [offer_of(name, read_overpass_xml(data, options))]
        if start.startswith(b"<") and (b"kml" in start or b"<Placemark" in start):
            return kml_offers(data, options)
        if start.startswith((b"<?xml", b"<OGR", b"<!", b"<html", b"%PDF")):
            raise InputError(f"This kind of file is not read. {FORMATS}")
        table = (read_parquet if data.startswith(b"PAR1") else read_delimited)(data, options)
        return [offer_of(name, table, table.geometry is not None or has_places(table))]
