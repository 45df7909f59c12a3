"""Candidate sites for a city that has no list of them, and today's sites from a second layer."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from kbcl_core.model.arrays import Floats
from kbcl_core.model.errors import InputError
from kbcl_core.model.layer import Layer
from kbcl_core.model.limits import MOST_SITES
from kbcl_core.model.units import counted
from kbcl_core.read.systems import in_one_system
from kbcl_core.read.table import distinct

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

WAYS = ("grid", "sample")
SAME_PLACE_DEGREES = 5e-5  # about five metres


def made_sites(
    demand: Layer, way: str, count: int, boundary: "BaseGeometry | None" = None
) -> Layer:
    """Return about `count` sites: a grid over the area, or demand points drawn by their weight."""
    import shapely

    if way not in WAYS or not 1 <= count <= MOST_SITES:
        raise InputError(
            f"Cannot make {count} sites by {way!r}. Make 1 to {MOST_SITES:,}, by grid or sample."
        )
    counts = demand.weights > 0
    if boundary is not None:
        counts &= shapely.intersects_xy(boundary, *demand.places.T)
    if not counts.any():
        within = " within the boundary" if boundary is not None else ""
        raise InputError(f"There is no demand{within} to make sites for. Check the layers.")
    xy, weights = demand.places[counts], demand.weights[counts]
    if way == "grid":
        if demand.crs:  # keep a region on the 180th meridian in one piece
            xy = xy - (360, 0) * np.round((xy - xy[0]) / 360)
        area = shapely.concave_hull(shapely.MultiPoint(xy), 0.3) if boundary is None else boundary
        places = _grid(area, count, np.cos(np.radians(xy[:, 1].mean())) if demand.crs else 1)
    else:
        luck = np.random.default_rng(0).exponential(size=len(xy))
        drawn = xy[np.argsort(luck / weights)]
        places = drawn[np.sort(np.unique(drawn, axis=0, return_index=True)[1])[:count]]
    how = "on a grid" if way == "grid" else "at demand points drawn by their weight"
    return replace(
        Layer.at(places, crs=demand.crs),
        notes=(f"{counted(len(places), 'candidate')} made {how}.",),
    )


def _grid(area: "BaseGeometry", count: int, narrowing: float) -> Floats:
    import shapely

    west, south, east, north = area.bounds
    if not area.area > 1e-3 * (east - west) * (north - south) or not area.area:
        raise InputError("The area is too thin for a grid. Sample the demand points instead.")
    step = (area.area * narrowing / count) ** 0.5
    x, y = np.meshgrid(
        np.arange(west + step / narrowing / 2, east, step / narrowing),
        np.arange(south + step / 2, north, step),
    )
    inside = shapely.contains_xy(area, x, y)
    if not inside.any():
        return shapely.get_coordinates(area.representative_point())
    return np.column_stack([x[inside], y[inside]])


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
        capacities={
            **sites.capacities,
            **{renamed[id_]: size for id_, size in today.capacities.items()},
        },
    )
