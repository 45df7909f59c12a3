"""Makes candidates on a grid, or by sampling the demand."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from kbcl_core.model.arrays import Floats
from kbcl_core.model.earth import unwrapped
from kbcl_core.model.errors import InputError
from kbcl_core.model.layer import Layer
from kbcl_core.model.phrases import counted
from kbcl_core.model.size_limits import MOST_SITES

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

WAYS = ("grid", "sample")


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
        xy = unwrapped(xy, xy[0, 0]) if demand.crs else xy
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
