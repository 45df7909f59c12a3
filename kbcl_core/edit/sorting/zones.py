"""Tells today's zones from other areas, by the sites that stand in them."""

from collections.abc import Mapping
from contextlib import suppress

import numpy as np

from kbcl_core.edit.sorting.claims import BY_CONTENT, BY_NAME, DEMAND, LIKELY, Claim, size_of
from kbcl_core.edit.sorting.data_sets import DataSet
from kbcl_core.model.errors import InputError
from kbcl_core.read.layers.layer import layer_of
from kbcl_core.read.options import ReadOptions
from kbcl_core.read.tables.table import Table
from kbcl_core.read.zones.owners import owners_of
from kbcl_core.read.zones.polygons import ZoneFile, polygons_of, sites_in

ZONES = r"zone|catchment|attendance|district|first_due|response|einzugs\w*|schulbezirk"
MOST_ZONES = 1000
MOSTLY = 0.75


def claims_of_zones(found: Mapping[DataSet, Claim], own: Table | None) -> dict[DataSet, Claim]:
    """`own` is the table of the sites that the user has already."""
    tables = [
        data.table
        for data, claim in found.items()
        if claim.use in ("sites", "today") and data.shape == "place"
    ]
    demands = [data for data, claim in found.items() if claim.use == "demand"]
    claims = {}
    for data, claim in found.items():
        if data.shape != "area" or not 1 < len(data.table) <= MOST_ZONES:
            continue
        is_named = data.is_named(ZONES)
        # Zones often carry their enrolment, but then the demand is a finer layer.
        has_finer = any(len(other.table) > len(data.table) for other in demands)
        if claim.use == "demand" and not (has_finer and (is_named or not data.is_named(DEMAND))):
            continue
        share = max((_share_owned(data, each) for each in tables or filter(None, [own])), default=0)
        if share == 1 or (is_named and share >= MOSTLY):
            reason = f"{size_of(data)}, {'each' if share == 1 else 'most'} with its own site"
            strength = (BY_CONTENT if share == 1 else LIKELY - BY_NAME) + BY_NAME * is_named
            claims[data] = Claim("zones", reason, strength)
    return claims


def _share_owned(data: DataSet, table: Table) -> float:
    """Return the share of the areas that have a site, or 0 if there are over three to a site."""
    with suppress(InputError):
        sites = layer_of(table, "sites", ReadOptions())
        polygons = polygons_of(ZoneFile(data.name, data.table), sites)
        owners = owners_of(data.table, sites, sites_in(polygons, sites, sites)).sites
        if len(owners) <= 3 * len(set(owners) - {None}):
            return float(np.mean([owner is not None for owner in owners]))
    return 0
