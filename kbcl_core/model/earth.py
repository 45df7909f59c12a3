"""Longitudes wrap around, and degrees are no lengths."""

import numpy as np

from kbcl_core.model.arrays import Floats

METRES_PER_DEGREE = 111_195.0


def unwrapped(places: Floats, longitude: float = 0) -> Floats:
    """Bring places within 180° of a longitude, so that a region stays in one piece."""
    turns = np.round((places[:, 0] - longitude) / 360)
    return np.column_stack([places[:, 0] - 360 * turns, places[:, 1]])


def degrees_from(origin: Floats, places: Floats) -> Floats:
    """Return degrees east and north of `origin`, the short way round."""
    return unwrapped(places - origin)


def metres_from(origin: Floats, places: Floats) -> Floats:
    """Return metres east and north of `origin`, near enough for a picture."""
    narrowing = np.cos(np.radians(origin[1]))
    metres: Floats = degrees_from(origin, places) * (narrowing, 1) * METRES_PER_DEGREE
    return metres
