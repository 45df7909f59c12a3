"""From a layer of lines to straight pieces of street."""

from typing import NamedTuple

import numpy as np

from kbcl_core.model.arrays import Flags, Floats, Ints
from kbcl_core.model.errors import InputError, blaming
from kbcl_core.model.layer import WGS84
from kbcl_core.model.phrases import counted, quoted, row_list
from kbcl_core.read.coordinates.shapes import with_geometry
from kbcl_core.read.coordinates.systems import is_in_degrees, to_degrees
from kbcl_core.read.files import read_table
from kbcl_core.read.formats.archive import decompressed, is_zip, unpack
from kbcl_core.read.options import NONE, ReadOptions, or_none
from kbcl_core.read.source import Source
from kbcl_core.read.streets.columns.kinds import closed_of, levels_of, motorways_of
from kbcl_core.read.streets.columns.oneway import ONEWAY, sides_of
from kbcl_core.read.streets.columns.speeds import are_limits_in_kmh, speeds_of
from kbcl_core.read.streets.osm.access import blocks
from kbcl_core.read.streets.osm.extracts import is_osm, read_osm
from kbcl_core.read.streets.osm.rules import TRAVELLERS, rules_of
from kbcl_core.read.streets.osm.tags import NODES, Tags, has_tags, own_oneway, tags_by_row
from kbcl_core.read.streets.rules import MODES, Rules, StreetOptions
from kbcl_core.read.tables import columns
from kbcl_core.read.tables.table import Table

BY_TAGS = "maxspeed"  # as a speed: OpenStreetMap's limits, or the usual speeds where it has none
GENERATED = "generated"  # as the `source` of every line


class Streets(NamedTuple):
    starts: Floats  # [piece] -> a place
    ends: Floats
    sides: Flags  # [piece] -> may it be used from start to end, and from end to start?
    speeds: Floats | None  # [piece] -> km/h on those two sides
    levels: Ints  # [piece] -> at its start and at its end
    is_sealed: Flags  # nobody joins it from the side
    nodes: Ints | None  # [piece] -> the numbers of its two ends, where the data has them
    is_noded: bool  # are lines known to meet only where they share a point?
    crs: str | None  # WGS 84, if any
    notes: tuple[str, ...]


class _Points(NamedTuple):
    """The points of all the lines, one line after another."""

    xy: Floats
    lines: Ints
    rows: Ints
    crs: str | None

    @property
    def goes_on(self) -> Flags:
        """For each point but the last, is the next on the same line?"""
        return np.asarray(self.lines[1:] == self.lines[:-1])


def read_street_table(
    source: Source, layer: str | None = None, flag: str = "--roads-layer"
) -> Table:
    with blaming(source.name):
        if extract := extract_in(source):
            return read_osm(extract)
    return read_table(source, ReadOptions(layer=layer), flag, lines=True)


def extract_in(source: Source) -> bytes | None:
    files = list(source.files.values())
    if len(files) == 1 and is_zip(files[0]):
        files = list(unpack(files[0]).values())
    extracts = filter(is_osm, map(decompressed, files))
    first = next(extracts, None)
    if next(extracts, None):
        raise InputError("There are several OpenStreetMap extracts. Bring one for the whole area.")
    return first


def lacks_crs(table: Table) -> bool:
    """GeoJSON only implies WGS 84, which its numbers may belie."""
    import shapely

    if not is_in_degrees(table.crs) or table.geometry is None:
        return not table.crs
    xy = shapely.get_coordinates(table.geometry[:1000])
    return bool(len(xy) and np.median(np.abs(xy).max(axis=1)) > 360)


def streets_of(table: Table, options: StreetOptions) -> Streets:
    if options.mode not in MODES:
        raise InputError(f"{options.mode!r} is no way of travel. Choose drive, emergency or walk.")
    notes = list(table.notes)
    points = _points_of(table, or_none(options.crs), notes)
    tags = tags_by_row(table) if has_tags(table, np.unique(points.rows).tolist()) else None
    rules = _rules(table, tags, points, options)
    notes += rules.notes
    is_piece = points.goes_on & rules.sides[points.rows[1:]].any(axis=1)
    if not is_piece.any():
        raise InputError(
            f"None of the streets is open to {TRAVELLERS[options.mode]}. "
            "Check the file, and the way of travel (--travel)."
        )
    pairs = np.flatnonzero(is_piece)[:, None] + (0, 1)
    rows = points.rows[pairs[:, 0]]
    if tags and not table.is_osm:
        notes.append("Gates and bollards are not heeded, since a layer of lines lacks them.")
    return Streets(
        points.xy[pairs[:, 0]],
        points.xy[pairs[:, 1]],
        rules.sides[rows],
        None if rules.speeds is None else rules.speeds[rows],
        _levels(points, rules.levels)[pairs],
        rules.is_sealed[rows],
        _nodes(table, tags, pairs, options.mode, notes) if tags and table.is_osm else None,
        tags is not None,
        points.crs,
        tuple(notes),
    )


def _points_of(table: Table, given_crs: str | None, notes: list[str]) -> _Points:
    import shapely

    table = with_geometry(table)
    shapes, crs = table.geometry, given_crs if lacks_crs(table) else table.crs
    lines, rows = shapely.get_parts(
        np.empty(0, object) if shapes is None else shapes, return_index=True
    )
    is_line = (shapely.get_dimensions(lines) == 1) & (table.is_osm | (shapely.length(lines) > 0))
    if not is_line.any():
        raise InputError("The layer has no lines. Bring the streets' centre lines.")
    if not table.is_osm and len(others := np.setdiff1d(np.arange(len(table)), rows[is_line])):
        notes.append(f"Left out {row_list(table.row_numbers[row] for row in others)}, as no lines.")
    xy, line_of = shapely.get_coordinates(lines[is_line], return_index=True)
    xy = to_degrees(xy, crs) if crs else xy
    if not (np.abs(xy) <= ((360, 90) if crs else 1e100)).all():
        raise InputError("The streets are not on the Earth in their coordinate system. Check that.")
    return _Points(xy, line_of, rows[is_line][line_of], WGS84 if crs else None)


def _rules(table: Table, tags: list[Tags] | None, points: _Points, options: StreetOptions) -> Rules:
    """Start from the tags or the columns that speak for themselves, and add what was chosen."""
    oneway, speed = options.oneway or "", options.speed or ""
    if tags:
        by_tags = speed.lower() in ((BY_TAGS, "speed", "") if table.is_osm else (BY_TAGS,))
        if by_tags and not table.is_osm:
            by_tags = are_limits_in_kmh(tags, options.speed_unit)
        # The column "oneway" is read as a tag, unless it has other codes or the user explains them.
        if not oneway or (oneway.lower() == "oneway" and not options.oneway_codes):
            oneway = own_oneway(table) or ""
        if oneway:
            tags = _without_oneway(tags)
        rules = rules_of(tags, _metres(points, len(table)), options.mode, with_speeds=by_tags)
        rules.notes.insert(0, f"The streets for {TRAVELLERS[options.mode]} are {_origin(table)}.")
        if not speed and not by_tags:
            rules.notes.append(f"For minutes, choose the speed {BY_TAGS!r} (--speed).")
    else:
        rules = _plain_rules(table, options)
    if options.mode != "walk" and oneway.lower() not in ("", NONE):
        sides = sides_of(table, oneway, options.oneway_codes, rules.notes)
        rules = rules._replace(sides=rules.sides & sides)
    if (rules.sides[:, 0] != rules.sides[:, 1]).any():
        rules.notes.append("One-way streets are obeyed.")
    elif tags:
        rules.notes.append("Every street is taken as two-way.")
    if rules.speeds is None and speed.lower() not in ("", NONE):
        where = np.median(points.xy, axis=0) if points.crs else None
        used = rules.sides.any(axis=1) & np.isin(np.arange(len(table)), points.rows)
        speeds = speeds_of(table, options, used, where, rules.notes)
        rules = rules._replace(speeds=np.column_stack([speeds, speeds]))
    return rules


def _origin(table: Table) -> str:
    """Streets that only borrow OpenStreetMap's tags must not be credited to it."""
    is_generated = set(table.columns.get("source", ())) == {GENERATED}
    return GENERATED if is_generated else "from OpenStreetMap (© its contributors, ODbL)"


def _without_oneway(rows: list[Tags]) -> list[Tags]:
    changed = {id(tags): {**tags, "oneway": "no"} for tags in rows}
    return [changed[id(tags)] for tags in rows]


def _plain_rules(table: Table, options: StreetOptions) -> Rules:
    levels, motorways = levels_of(table), motorways_of(table)
    is_sealed, is_walk = motorways | levels.any(axis=1), options.mode == "walk"
    notes = []
    if is_walk or (options.oneway or NONE).lower() == NONE:
        likely = columns.matching(table.columns, ONEWAY)
        is_hinted = likely and not is_walk and not options.oneway
        hint = f" If {quoted(likely[0])} says otherwise, choose it (--oneway)." if is_hinted else ""
        notes.append(f"Every street is taken as two-way.{hint}")
    if is_walk and motorways.any():
        notes.append(f"Left out {counted(int(motorways.sum()), 'line')} of motorway.")
    elif is_sealed.any():
        count = counted(int(is_sealed.sum()), "line")
        notes.append(f"Nobody joins the {count} of motorway, bridge or tunnel from the side.")
    is_open = ~(motorways & is_walk) & ~closed_of(table, options.mode, notes)
    return Rules(np.column_stack([is_open, is_open]), None, levels, is_sealed, notes)


def _metres(points: _Points, row_count: int) -> Floats:
    import pyproj

    one, other = points.xy[:-1][points.goes_on], points.xy[1:][points.goes_on]
    lengths = np.hypot(*(one - other).T)
    if points.crs:
        lengths = np.array(pyproj.Geod(ellps="WGS84").inv(*one.T.tolist(), *other.T.tolist())[2])
    return np.bincount(points.rows[1:][points.goes_on], lengths, row_count).astype(np.float64)


def _levels(points: _Points, ends: Ints) -> Ints:
    """Return each point's level. Between its ends, a ramp is off the ground."""
    start, end = ends[points.rows].T
    is_first, is_last = np.append(True, ~points.goes_on), np.append(~points.goes_on, True)
    return np.asarray(np.select([is_first, is_last, start != 0], [start, end, start], end))


def _nodes(table: Table, tags: list[Tags], pairs: Ints, mode: str, notes: list[str]) -> Ints | None:
    """Number the ends of the pieces. At a barrier each gets its own, so that they do not meet."""
    assert table.geometry is not None
    cells = table.columns[NODES]
    if not all(cells):
        return None
    is_barrier = np.array([shape is None for shape in table.geometry])
    ids = np.array(" ".join(cells[row] for row in np.flatnonzero(~is_barrier)).split())[pairs]
    closed = [cells[row] for row in np.flatnonzero(is_barrier) if blocks(tags[row], mode)]
    is_cut = np.isin(ids, closed)
    nodes: Ints = np.unique(ids, return_inverse=True)[1].reshape(ids.shape)
    nodes[is_cut] = nodes.max() + 1 + np.arange(is_cut.sum())
    if count := len(set(ids[is_cut])):
        notes.append(f"Trips cannot pass {counted(count, 'barrier')}, such as bollards and gates.")
    return nodes
