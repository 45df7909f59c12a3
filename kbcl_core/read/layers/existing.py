"""Today's sites, from a second layer."""

from dataclasses import replace
from typing import Any

import numpy as np

from kbcl_core.model.layer import SITE_NUMBERS, Layer
from kbcl_core.model.phrases import counted
from kbcl_core.read.coordinates.systems import in_one_system
from kbcl_core.read.options import NONE, ReadOptions
from kbcl_core.read.tables.table import Table, distinct

SAME_PLACE_DEGREES = 5e-5  # about five metres


def with_existing(sites: Layer, today: Layer) -> Layer:
    """Add today's sites after the candidates. One that is a candidate too is only marked."""
    from scipy.spatial import KDTree

    if len(sites) and bool(sites.crs) != bool(today.crs):
        sites, today, _ = in_one_system(sites, today)
    gaps, twins = KDTree(sites.places).query(today.places)
    is_twin = np.asarray(gaps) <= (SAME_PLACE_DEGREES if today.crs else 0)
    # Two of today's sites at one place are still two.
    is_twin &= np.isin(
        np.arange(len(today)), np.unique(np.where(is_twin, twins, -1), return_index=True)[1]
    )
    new = np.flatnonzero(~is_twin)
    ids = distinct([*sites.ids, *(today.ids[row] for row in new)], "{}-{}")
    fresh = iter(ids[len(sites) :])
    renamed = {
        id_: sites.ids[twin] if is_twin[row] else next(fresh)
        for row, (id_, twin) in enumerate(zip(today.ids, np.asarray(twins), strict=True))
    }
    note = f"{counted(len(today), 'existing site')}: {len(new)} added to the candidates."
    if clashing := [
        renamed[today.ids[row]] for row in new if renamed[today.ids[row]] != today.ids[row]
    ]:
        note += f" Ids that were taken get a suffix, as in {clashing[0]!r}."
    numbers: dict[str, Any] = {
        name: {
            **getattr(sites, name),
            **{renamed[id_]: n for id_, n in getattr(today, name).items()},
        }
        for name in SITE_NUMBERS
    }
    return replace(
        sites,
        ids=tuple(ids),
        names=(*sites.names, *(today.names[row] for row in new)),
        weights=np.ones(len(ids)),
        xy=np.vstack([sites.places, today.places[new]]),
        crs=today.crs,
        source_crs=sites.source_crs or today.source_crs,
        notes=(*sites.notes, *(f"Existing: {each}" for each in today.notes), note),
        existing=sites.existing | set(renamed.values()),
        required=sites.required | {renamed[id_] for id_ in today.required},
        excluded=sites.excluded | {renamed[id_] for id_ in today.excluded},
        neighbouring=sites.neighbouring | {renamed[id_] for id_ in today.neighbouring},
        **numbers,
    )


def options_for_today(table: Table, candidates: ReadOptions, own: ReadOptions) -> ReadOptions:
    """Add to a second file's `own` options the columns of numbers that the candidates' file uses.

    The other choices for that file, such as its layer or its rows, do not hold for this one.
    """
    names = {NONE, *(name.casefold() for name in table.columns)}

    def shared(column: str | None) -> str | None:
        return column if column and column.casefold() in names else None

    return replace(
        own,
        capacity=own.capacity or shared(candidates.capacity),
        site_cost=own.site_cost or shared(candidates.site_cost),
        units=own.units or shared(candidates.units),
    )
