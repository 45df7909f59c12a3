"""Brings two layers into one coordinate system: longitude and latitude, or a flat plane."""

from dataclasses import replace

import numpy as np

from kbcl_core.model.arrays import Floats
from kbcl_core.model.errors import InputError
from kbcl_core.model.layer import WGS84, Layer

NEARBY_DEGREES = 2.0
PLANE_NOTE = "No coordinate system is given, so the data is a flat plane in its own units."
DEGREES_HINT = (
    " The values look like degrees: if they are, set the coordinate system to EPSG:4326 (--crs)."
)


def in_one_system(demand: Layer, sites: Layer) -> tuple[Layer, Layer, tuple[str, ...]]:
    """Return both layers in the same system, and notes on what was assumed."""
    demand, sites = in_degrees(demand), in_degrees(sites)
    if demand.crs and sites.crs:
        return demand, sites, ()
    if demand.crs:
        return demand, _as_degrees(sites, demand, "sites"), (_degrees_note("sites"),)
    if sites.crs:
        return _as_degrees(demand, sites, "demand"), sites, (_degrees_note("demand"),)
    places = np.vstack([demand.places, sites.places])
    suspect = (np.abs(places) <= (180, 90)).all() and (places != places.round(2)).any()
    return demand, sites, (PLANE_NOTE + (DEGREES_HINT if suspect else ""),)


def in_degrees(layer: Layer) -> Layer:
    """Return the layer in WGS 84, or as it is if it has no coordinate system."""
    if layer.crs in (None, WGS84):
        return layer
    import pyproj

    try:
        to_degrees = pyproj.Transformer.from_crs(layer.crs, WGS84, always_xy=True)
    except pyproj.exceptions.ProjError:
        raise InputError(
            f"{layer.crs!r} is not a known coordinate system. Give a code such as EPSG:4326."
        ) from None
    xy = np.column_stack(to_degrees.transform(*layer.places.T))
    if not (np.abs(xy) <= (360, 90)).all():
        x, y = layer.places[np.argmin((np.abs(xy) <= (360, 90)).all(axis=1))]
        raise InputError(
            f"({x:.12g}, {y:.12g}) is no place on Earth in {layer.crs}. "
            "Check the coordinate system."
        )
    return replace(layer, xy=xy, crs=WGS84)


def _as_degrees(layer: Layer, beside: Layer, role: str) -> Layer:
    if len(layer) and len(beside):
        theirs, ours = (_seen_from(beside.places[0], each.places) for each in (beside, layer))
        low, high = theirs.min(axis=0), theirs.max(axis=0)
        margin = np.maximum(high - low, NEARBY_DEGREES)
        middle, offset = np.median(layer.places, axis=0), np.median(ours, axis=0)
        if ((offset < low - margin) | (offset > high + margin) | (abs(middle) > (360, 90))).any():
            raise InputError(
                f"The {role} layer has no coordinate system, and its x and y, around "
                f"({middle[0]:.8g}, {middle[1]:.8g}), are not degrees near the other layer. "
                "Give its coordinate system (--crs), such as EPSG:26986."
            )
    return replace(layer, crs=WGS84)


def _seen_from(origin: Floats, places: Floats) -> Floats:
    """Return degrees east and north of `origin`, the short way round the Earth."""
    east, north = (places - origin).T
    return np.column_stack([(east + 180) % 360 - 180, north])


def _degrees_note(role: str) -> str:
    return (
        f"The {role} layer has no coordinate system. Its x and y are taken as longitude and "
        "latitude, since that puts it beside the other layer."
    )
