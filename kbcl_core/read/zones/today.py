"""Today's zones, from polygons, from a column of the demand, or from a mapping."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from kbcl_core.model.earth import unwrapped
from kbcl_core.model.errors import InputError, blaming, refuse
from kbcl_core.model.layer import Layer
from kbcl_core.model.phrases import counted, listing, row_list
from kbcl_core.model.units import format_number
from kbcl_core.read.layers.own_columns import cells_by_point, cells_of
from kbcl_core.read.tables import columns
from kbcl_core.read.zones.owners import OF_A_SITE, owners_of
from kbcl_core.read.zones.polygons import ZoneFile, polygons_of, sites_in, within
from kbcl_core.read.zones.site_keys import MOST_FAULTS, SiteKeys

Zones = ZoneFile | str | Mapping[str, str]  # a string names a column
TOPIC = "Today's zones"
MOST_OVERLAP = 0.1  # of the points; more than slivers and a few shared streets would explain


class Zoning(NamedTuple):
    site_of: dict[str, str]  # by the point's id
    sites: frozenset[str]  # that have a zone, even an empty one
    notes: list[str]


def zoning_of(zones: Zones, demand: Layer, sites: Layer) -> Zoning:
    """The layers are in one system."""
    with blaming(TOPIC):
        if isinstance(zones, ZoneFile):
            with blaming(zones.name):
                found = _by_polygons(zones, demand, sites)
        else:
            found = _by_cells(zones, demand, sites)
    notes = [*found.notes, *_gaps(found, demand, sites)]
    return found._replace(notes=[f"{TOPIC}: {note}" for note in notes])


def zone_columns(demand: Layer, sites: Layer) -> list[str]:
    """Return the demand's columns in which every cell names a site."""
    keys, found = SiteKeys(sites), []
    for name in demand.columns if demand.cells else ():
        cells = set(cells_of(demand, name)) - {""}
        is_named = columns.fits(name, rf"{OF_A_SITE}|\w*(zone|district|catchment|today)\w*")
        is_a_count = all(map(str.isdecimal, cells)) and not is_named
        if cells and not is_a_count and all(len(keys.rows(cell)) == 1 for cell in cells):
            found.append(name)
    return found


def _by_cells(zones: str | Mapping[str, str], demand: Layer, sites: Layer) -> Zoning:
    cell_of, notes = cells_by_point(demand, zones)
    if not (site_of := SiteKeys(sites).ids(cell_of)):
        raise InputError("No point is given a site. Give each the id or the name of its own.")
    return Zoning(site_of, frozenset(site_of.values()), notes)


def _by_polygons(file: ZoneFile, demand: Layer, sites: Layer) -> Zoning:
    polygons = polygons_of(file, demand)
    zones, points = within(polygons, demand, demand)
    if not len(points):
        x, y = next(each for each in polygons if not each.is_empty).centroid.coords[0]
        ours = np.median(demand.places, axis=0)
        raise InputError(
            f"No demand lies in any zone. They are around ({x:.6g}, {y:.6g}), and the demand is "
            f"around ({ours[0]:.6g}, {ours[1]:.6g}). Check the file and its coordinate system."
        )
    owners = owners_of(file.table, sites, sites_in(polygons, sites, demand))
    used = set(zones[demand.weights[points] > 0].tolist())
    faults = [fault for zone, fault in owners.faults.items() if zone in used]
    more = [f"There are {len(faults) - MOST_FAULTS:,} more such zones."]
    refuse(faults[:MOST_FAULTS] + more * (len(faults) > MOST_FAULTS))
    notes = [f"They are from {file.name}. {owners.note}"]
    if shapeless := [
        row for row, each in zip(file.table.row_numbers, polygons, strict=True) if each.is_empty
    ]:
        notes.append(f"There is no usable polygon in {row_list(shapeless)}.")
    if owners.faults:
        rows = row_list(file.table.row_numbers[zone] for zone in owners.faults)
        notes.append(f"Left out {rows}, with no demand and no single site.")
    claims: dict[int, set[int]] = {}
    for zone, point in zip(zones.tolist(), points.tolist(), strict=True):
        if (owner := owners.sites[zone]) is not None:
            claims.setdefault(point, set()).add(owner)
    notes += _overlaps(claims, demand, sites)
    site_of = {
        demand.ids[point]: sites.ids[_nearest(demand, point, sites, sorted(claims[point]))]
        for point in sorted(claims)
    }
    zoned = frozenset(sites.ids[row] for row in owners.sites if row is not None)
    return Zoning(site_of, zoned, notes)


def _overlaps(claims: dict[int, set[int]], demand: Layer, sites: Layer) -> list[str]:
    if not (shared := sorted(point for point, owners in claims.items() if len(owners) > 1)):
        return []
    labels = sites.labels()
    finding = (
        f"Zones overlap at {counted(len(shared), 'point')}, such as {demand.ids[shared[0]]}, in "
        f"those of {' and '.join(labels[row] for row in sorted(claims[shared[0]])[:2])}."
    )
    if len(shared) > max(1, MOST_OVERLAP * len(claims)):
        raise InputError(
            f"{finding} Keep one set of zones, such as those of one school level or one year."
        )
    return [f"{finding} Each takes the nearer of its sites, in a straight line."]


def _nearest(demand: Layer, point: int, sites: Layer, rows: list[int]) -> int:
    if len(rows) == 1:
        return rows[0]
    gaps = sites.places[rows] - demand.places[point]
    if demand.crs:
        gaps = unwrapped(gaps) * (np.cos(np.radians(demand.places[point, 1])), 1)
    return rows[int(np.hypot(*gaps.T).argmin())]


def _gaps(found: Zoning, demand: Layer, sites: Layer) -> list[str]:
    notes, labels = [], dict(zip(sites.ids, sites.labels(), strict=True))
    if outside := [row for row, id_ in enumerate(demand.ids) if id_ not in found.site_of]:
        notes.append(
            f"No zone holds {counted(len(outside), 'point')}, with a demand of "
            f"{format_number(demand.weights[outside].sum())}. Each takes the nearest existing site."
        )
    new = [labels[id_] for id_ in labels if id_ in found.sites and id_ not in sites.existing]
    if new and sites.existing:
        notes.append(f"Now existing, since each has a zone: {listing(new)}.")
    if spare := [labels[id_] for id_ in labels if id_ in sites.existing and id_ not in found.sites]:
        notes.append(f"Existing, but without a zone: {listing(spare)}.")
    return notes
