"""Straight-line distances, on a flat plane and on the Earth."""

import numpy as np

from kbcl_core.model.arrays import Floats, Ints, as_whole_numbers
from kbcl_core.model.layer import Layer

EQUATOR_RADIUS = 6_378_137.0  # WGS 84
ECCENTRICITY_SQUARED = 6.694_379_990_14e-3
METRE_DECIMALS = 6


class PlaneDistances:
    """Typed coordinates are held as whole numbers, so that 0.2 is as near to 0.1 as to 0.3."""

    unit, is_straight, unreachable = "", True, np.inf

    def __init__(self, demand: Floats, sites: Floats) -> None:
        whole, self._scale = as_whole_numbers(np.vstack([demand, sites]))
        self._demand, self._sites = whole[: len(demand)].T.copy(), whole[len(demand) :].T.copy()

    def between(self, points: Ints, sites: Ints) -> Floats:
        return np.sqrt(_squared_gaps(self._demand, points, self._sites, sites)) / self._scale

    def upper_bound(self) -> float:
        return _diagonal(self._demand, self._sites) / self._scale


class EarthDistances:
    """Metres on the WGS 84 ellipsoid, between (longitude, latitude) pairs.

    Each place has its true direction and distance from the Earth's centre, and the path is the arc
    between them. That is exact to a millimetre in a city, within 0.2% anywhere, and far quicker
    than solving each geodesic.
    """

    unit, is_straight, unreachable = "m", True, np.inf

    def __init__(self, demand: Floats, sites: Floats) -> None:
        self._demand, self._demand_radii = _geocentric(demand)
        self._sites, self._site_radii = _geocentric(sites)

    def between(self, points: Ints, sites: Ints) -> Floats:
        chord = np.sqrt(_squared_gaps(self._demand, points, self._sites, sites))
        angle = 2 * np.arcsin(np.minimum(chord / 2, 1))
        here, there = self._demand_radii[points], self._site_radii[sites]
        metres: Floats = np.sqrt(here * there * angle**2 + (here - there) ** 2)
        return metres.round(METRE_DECIMALS)  # so that noise does not split a tie

    def upper_bound(self) -> float:
        arc = 1.6 * EQUATOR_RADIUS * _diagonal(self._demand, self._sites)  # under 1.6 chords
        return arc + 10.0**-METRE_DECIMALS


def straight_distances(demand: Layer, sites: Layer) -> EarthDistances | PlaneDistances:
    return (EarthDistances if demand.crs else PlaneDistances)(demand.places, sites.places)


def _squared_gaps(demand: Floats, points: Ints, sites: Floats, rows: Ints) -> Floats:
    total: Floats = (demand[0][points] - sites[0][rows]) ** 2
    for axis in range(1, len(demand)):
        total += (demand[axis][points] - sites[axis][rows]) ** 2
    return total


def _diagonal(demand: Floats, sites: Floats) -> float:
    return float(np.linalg.norm(np.ptp(np.hstack([demand, sites]), axis=1)))


def _geocentric(degrees: Floats) -> tuple[Floats, Floats]:
    """Return unit vectors from the Earth's centre, an axis to a row, and the distances from it."""
    lon, lat = np.radians(degrees.T)
    normal = EQUATOR_RADIUS / np.sqrt(1 - ECCENTRICITY_SQUARED * np.sin(lat) ** 2)
    north = (1 - ECCENTRICITY_SQUARED) * np.sin(lat)
    position = normal * np.array([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), north])
    radii = np.linalg.norm(position, axis=0)
    return position / radii, radii
