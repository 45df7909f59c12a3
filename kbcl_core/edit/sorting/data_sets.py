"""Every layer, sheet and table in many files, each read once."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import PurePosixPath
from typing import Literal

import shapely

from kbcl_core.edit.upload import Upload
from kbcl_core.model.errors import InputError
from kbcl_core.read.bundles import bundles
from kbcl_core.read.coordinates.shapes import parse_shapes, shape_cells
from kbcl_core.read.costs.matrix import CostOptions
from kbcl_core.read.files import every_table
from kbcl_core.read.formats.kml import ALL_FOLDERS
from kbcl_core.read.layers.places import has_places
from kbcl_core.read.options import ReadOptions
from kbcl_core.read.source import Source, inner_name
from kbcl_core.read.streets.osm.extracts import is_pbf, read_osm
from kbcl_core.read.streets.pieces import extract_in
from kbcl_core.read.tables.columns import plain
from kbcl_core.read.tables.table import Table

Shape = Literal["place", "line", "area", "row"]  # a row has no coordinates
SHAPES: tuple[Shape, ...] = ("place", "line", "area")  # by their dimension
SAMPLE_ROWS = 200
A_STUDY = "A saved study. Drop it alone to open it."


@dataclass(frozen=True, eq=False)
class DataSet:
    source: Source
    table: Table = field(default_factory=lambda: Table({}, []))
    layer: str | None = None  # where its source has several
    fault: str = ""  # why it could not be read

    @property
    def name(self) -> str:
        is_whole = self.layer in (None, ALL_FOLDERS)
        return self.source.name if is_whole else f"{self.source.name}: {self.layer}"

    @cached_property
    def shape(self) -> Shape:
        shapes = self.table.geometry
        if cells := shape_cells(self.table):
            shapes = parse_shapes(cells[:SAMPLE_ROWS])[0]
        sizes = Counter([] if shapes is None else shapely.get_dimensions(shapes).tolist())
        del sizes[-1]  # rows without a shape
        if sizes:
            return SHAPES[int(sizes.most_common(1)[0][0])]
        return "place" if has_places(self.table) else "row"

    def is_named(self, words: str) -> bool:
        """Does its own name, and not its folder's, have one of these words?"""
        stem = PurePosixPath(inner_name(self.source.name)).stem
        own = self.layer if self.layer and self.layer != ALL_FOLDERS else stem
        return bool(re.search(rf"(^|_)({words})(e?s)?(_|$)", plain(own)))

    def upload(self, weight: str | None = None) -> Upload:
        options = ReadOptions(layer=self.layer, weight=weight)
        return Upload(self.source.name, self.source, options, table=self.table)


def data_sets(files: Mapping[str, bytes]) -> list[DataSet]:
    """A file that cannot be read is among them too, with its fault."""
    found = []
    for bundle in bundles(files):
        if isinstance(bundle, Source):
            found += _within(bundle)
        else:
            found.append(DataSet(Source(bundle[0], {}), fault=str(bundle[1])))
    return found


def _within(source: Source) -> list[DataSet]:
    if source.name.lower().endswith(".kbcl"):
        return [DataSet(source, fault=A_STUDY)]
    try:
        if streets := _osm_streets(source):
            return [DataSet(source, streets)]
        # A table of costs may have the most rows. A layer's own limit is checked when it is used.
        tables = every_table(source, CostOptions())
    except InputError as error:
        return [DataSet(source, fault=str(error))]
    return [
        DataSet(source, table, layer)
        if isinstance(table, Table)
        else DataSet(source, layer=layer, fault=str(table))
        for layer, table in tables.items()
    ]


def _osm_streets(source: Source) -> Table | None:
    if not (extract := extract_in(source)):
        return None
    try:
        return read_osm(extract)
    except InputError:
        if is_pbf(extract):
            raise
        return None  # an answer without streets may hold places
