"""Changes to a layer. Each returns a new one."""

import re
from collections.abc import Iterator, Set
from dataclasses import replace
from itertools import compress, count
from typing import Any

import numpy as np
import shapely

from kbcl_core.model.arrays import Flags, Floats
from kbcl_core.model.earth import unwrapped
from kbcl_core.model.errors import InputError
from kbcl_core.model.layer import SITE_NUMBERS, STATUSES, WGS84, Layer

MOST_ROWS_SURVEYED = 10_000
LIKE_A_NEW_ID = re.compile(r"[0-9]{1,7}")


def kept(layer: Layer, keep: Flags) -> Layer:
    ids = tuple(compress(layer.ids, keep))
    left = set(ids)
    numbered = filter(LIKE_A_NEW_ID.fullmatch, compress(layer.ids, ~keep))
    by_id: dict[str, Any] = {
        name: {id_: value for id_, value in getattr(layer, name).items() if id_ in left}
        for name in (*SITE_NUMBERS, "cells", "outlines")
    }
    by_id |= {name: getattr(layer, name) & left for name in STATUSES}
    return replace(
        layer,
        ids=ids,
        names=tuple(compress(layer.names, keep)),
        weights=layer.weights[keep],
        xy=layer.places[keep],
        last_removed_id=max([layer.last_removed_id, *map(int, numbered)]),
        **by_id,
    )


def only(layer: Layer, ids: Set[str]) -> Layer:
    return kept(layer, np.array([id_ in ids for id_ in layer.ids], np.bool_))


def thinned(layer: Layer) -> Layer:
    """Return an even sample of a large layer, which is enough to tell what its columns hold."""
    if len(layer) <= MOST_ROWS_SURVEYED:
        return layer
    rows = slice(None, None, 1 + len(layer) // MOST_ROWS_SURVEYED)
    ids = layer.ids[rows]
    cells = {id_: layer.cells[id_] for id_ in ids if id_ in layer.cells}
    names, weights, xy = layer.names[rows], layer.weights[rows], layer.places[rows]
    return replace(layer, ids=ids, names=names, weights=weights, xy=xy, cells=cells)


def appended(layer: Layer, more: Layer) -> Layer:
    """Add the points of `more`, which is in the same system, under new ids."""
    new_id = dict(zip(more.ids, _unused_ids(layer), strict=False))
    by_id: dict[str, Any] = {
        name: getattr(layer, name) | {new_id[id_] for id_ in getattr(more, name)}
        for name in STATUSES
    }
    by_id |= {
        name: {**getattr(layer, name), **{new_id[id_]: n for id_, n in getattr(more, name).items()}}
        for name in SITE_NUMBERS
    }
    return replace(
        layer,
        ids=(*layer.ids, *new_id.values()),
        names=(*layer.names, *more.names),
        weights=np.concatenate([layer.weights, more.weights]),
        xy=np.vstack([layer.places, more.places]),
        **by_id,
    )


def moved(layer: Layer, row: int, place: tuple[float, float]) -> Layer:
    xy = layer.places.copy()
    xy[row] = place
    return replace(layer, xy=xy)


def with_status(layer: Layer, row: int, status: str) -> Layer:
    """Give a site the statuses that the text names, in place of its own."""
    id_ = layer.ids[row]
    changes: dict[str, Any] = {
        name: getattr(layer, name) | {id_} if name in status else getattr(layer, name) - {id_}
        for name in STATUSES
    }
    return replace(layer, **changes)


def with_same_statuses(layer: Layer, before: Layer, after: Layer) -> Layer:
    """Change the statuses as they changed from `before` to `after`, where the ids match."""
    ids, changes = set(layer.ids) & set(before.ids) & set(after.ids), dict[str, Any]()
    for name in STATUSES:
        old, new = getattr(before, name) & ids, getattr(after, name) & ids
        changes[name] = getattr(layer, name) - (old - new) | (new - old)
    return replace(layer, **changes)


def row_near(layer: Layer, place: tuple[float, float], reach: tuple[float, float]) -> int | None:
    """Return the nearest point within `reach`, which is given along each axis."""
    offsets = layer.places - place
    if layer.crs == WGS84:
        offsets = unwrapped(offsets)
    gaps = np.hypot(*(offsets / reach).T)
    return int(gaps.argmin()) if len(gaps) and gaps.min() <= 1 else None


def scattered(corners: Floats, number: int, rng: np.random.Generator) -> Floats:
    """Return places spread evenly at random within a polygon, which may cross itself."""
    area = shapely.Polygon(corners if len(corners) >= 3 else None)
    area_parts = shapely.make_valid(area, method="structure", keep_collapsed=False)
    triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(area_parts))
    sizes = shapely.area(triangles)
    if not sizes.sum():
        raise InputError(
            f"The {len(corners)} corners enclose no area. Click three or more that are not in line."
        )
    chosen = rng.choice(len(triangles), number, p=sizes / sizes.sum())
    vertices = shapely.get_coordinates(triangles).reshape(-1, 4, 2)[chosen, :3]
    places: Floats = (rng.dirichlet([1, 1, 1], number)[:, :, None] * vertices).sum(axis=1)
    return places


def _unused_ids(layer: Layer) -> Iterator[str]:
    used, first = set(layer.ids), max(len(layer), layer.last_removed_id) + 1
    return (id_ for id_ in map(str, count(first)) if id_ not in used)
