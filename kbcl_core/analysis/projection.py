"""A flat picture of a problem, on which the border between two catchments is a straight line.

On the Earth it is the gnomonic projection of the conformal sphere. That sphere keeps the
ellipsoid's angles, and so its bisectors, and the projection draws great circles straight.
"""

from typing import Protocol

import numpy as np

from kbcl_core.model.arrays import Floats
from kbcl_core.model.problem import Problem
from kbcl_core.travel.straight import ECCENTRICITY_SQUARED

WIDEST_DEGREES = 70  # from the centre; the projection cannot show a whole hemisphere


class Projection(Protocol):
    def flatten(self, places: Floats) -> Floats: ...

    def restore(self, flat: Floats) -> Floats: ...

    def nearness(self, flat: Floats) -> Floats:
        """Return a row for each site. At (x, y), the nearest has the most row · (x, y, 1)."""


class PlaneProjection:
    def __init__(self, places: Floats) -> None:
        self._centre = places.mean(axis=0)

    def flatten(self, places: Floats) -> Floats:
        flat: Floats = places - self._centre
        return flat

    def restore(self, flat: Floats) -> Floats:
        places: Floats = flat + self._centre
        return places

    def nearness(self, flat: Floats) -> Floats:
        return np.column_stack([flat, -(flat**2).sum(axis=1) / 2])


class EarthProjection:
    def __init__(self, places: Floats) -> None:
        directions = _directions(places)
        x, y, z = directions.mean(axis=0)
        self._lon, lat = np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))
        # Of the numbers that name this meridian, take the one that suits the data's own.
        self._lon += 2 * np.pi * round((places[:, 0].max() - np.degrees(self._lon)) / 360)
        east = np.array([-np.sin(self._lon), np.cos(self._lon), 0])
        up = np.array([np.cos(lat) * east[1], -np.cos(lat) * east[0], np.sin(lat)])
        self._axes = np.array([east, np.cross(up, east), up])
        self.fits = bool((directions @ up).min() > np.cos(np.radians(WIDEST_DEGREES)))

    def flatten(self, places: Floats) -> Floats:
        turned: Floats = _directions(places) @ self._axes.T
        return turned[:, :2] / turned[:, 2:]

    def restore(self, flat: Floats) -> Floats:
        x, y, z = (np.column_stack([flat, np.ones(len(flat))]) @ self._axes).T
        conformal = lat = np.arctan2(z, np.hypot(x, y))
        for _ in range(5):
            lat = lat + conformal - _conformal(lat)
        lon = self._lon + (np.arctan2(y, x) - self._lon + np.pi) % (2 * np.pi) - np.pi
        places: Floats = np.degrees(np.column_stack([lon, lat]))
        return places

    def nearness(self, flat: Floats) -> Floats:
        # The site's unit vector, less (0, 0, 1), in a form that keeps small regions' digits.
        squared = (flat**2).sum(axis=1, keepdims=True)
        length = np.sqrt(1 + squared)
        return np.hstack([flat / length, -squared / (length * (1 + length))])


def projection_of(problem: Problem) -> Projection | None:
    """Return None for data that is spread over too much of the globe."""
    places = np.vstack([problem.demand.places, problem.sites.places])
    if not problem.is_geographic:
        return PlaneProjection(places)
    projection = EarthProjection(places)
    return projection if projection.fits else None


def _conformal(lat: Floats) -> Floats:
    e = np.sqrt(ECCENTRICITY_SQUARED)
    result: Floats = np.arctan(np.sinh(np.arcsinh(np.tan(lat)) - e * np.arctanh(e * np.sin(lat))))
    return result


def _directions(places: Floats) -> Floats:
    lon = np.radians(places[:, 0] % 360)  # so that -180 and 180 give the very same direction
    lat = _conformal(np.radians(places[:, 1]))
    return np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
