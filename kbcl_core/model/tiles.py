"""Tiles of points that lie together, so that most sites can be ruled out for a whole tile."""

from collections.abc import Iterator
from weakref import WeakKeyDictionary

import numpy as np

from kbcl_core.model.arrays import Floats, Ints
from kbcl_core.model.curve import curve_codes, flat_places
from kbcl_core.model.earth import METRES_PER_DEGREE, unwrapped
from kbcl_core.model.layer import Layer
from kbcl_core.model.pace import Paced, without_pace
from kbcl_core.model.problem import BLOCK_SIZE, Distances, Problem

TILE_POINTS = 128
RANGES_AT_A_TIME = 1 << 20
RADIUS_MARGIN = 1.02  # a factor on a tile's radius, since the Earth is no perfect sphere
NOISE, METRE_NOISE = 1e-12, 1e-5  # the rounding of a distance: as a share of it, and in metres


class Tiles:
    """Each tile's points, and the range of their distances from each site."""

    def __init__(self, problem: Problem) -> None:
        order = np.argsort(curve_codes(flat_places(problem.demand)))
        filled = np.pad(order, (0, -len(order) % TILE_POINTS), "edge")
        self.points = filled.reshape(-1, TILE_POINTS)
        self._middles, self._radii = _circles(problem.demand, self.points)
        self._known: dict[int, Floats] = {}  # site -> [least or most, tile]
        # Streets can tell the ranges without looking at every point.
        finder = getattr(without_pace(problem).distances, "range_finder", None)
        self._find_range = finder(self.points) if finder else None

    def ranges(self, distances: Distances, tiles: slice, sites: Ints) -> tuple[Floats, Floats]:
        """Return the least and the most that the distances can be, by tile and site."""
        if isinstance(distances, Paced):
            least, most = self.ranges(distances.base, tiles, sites)
            return distances.minutes(least), distances.minutes(most)
        if distances.is_straight:
            middle = distances.between(self._middles[tiles, None], sites)
            slack = self._radii[tiles, None] + NOISE * middle
            return middle - slack, middle + slack
        for site in set(sites.tolist()) - self._known.keys():
            if self._find_range:
                self._known[site] = self._find_range(site)
                continue
            trips = distances.between(self.points, np.array([site]))
            self._known[site] = np.array([trips.min(axis=1), trips.max(axis=1)])
        least, most = np.stack([self._known[site][:, tiles] for site in sites.tolist()], axis=2)
        return least, most


_tiles: WeakKeyDictionary[Distances, Tiles] = WeakKeyDictionary()


def shortlists(problem: Problem, sites: Ints, nearest: int) -> Iterator[tuple[Ints, Ints]]:
    """Yield the points of some tiles, and the sites that may be among the `nearest` of any of them.

    Both have a row for each tile. The sites keep their order, and none that ties is left out.
    """
    distances = problem.distances
    base = distances.base if isinstance(distances, Paced) else distances
    tiles = _tiles.get(base) or _tiles.setdefault(base, Tiles(problem))
    step = max(1, RANGES_AT_A_TIME // len(sites))
    for start in range(0, len(tiles.points), step):
        least, most = tiles.ranges(distances, slice(start, start + step), sites)
        is_possible = least <= np.partition(most, nearest - 1, axis=1)[:, nearest - 1, None]
        counts = is_possible.sum(axis=1)
        for count in np.unique(counts).tolist():
            alike = np.flatnonzero(counts == count)
            size = max(1, BLOCK_SIZE // (TILE_POINTS * count))
            for some in np.split(alike, range(size, len(alike), size)):
                possible = sites[is_possible[some].nonzero()[1]].reshape(-1, count)
                yield tiles.points[start + some], possible


def _circles(demand: Layer, points: Ints) -> tuple[Ints, Floats]:
    """Return a point in the middle of each tile, and a distance from it that none exceeds."""
    xy = unwrapped(demand.places, demand.places[0, 0]) if demand.crs else demand.places
    x, y = xy[:, 0][points], xy[:, 1][points]
    noise = NOISE * np.abs(xy).max()
    if demand.crs:  # a degree east is nowhere longer than where the tile is nearest the equator
        widest = np.clip(0, y.min(axis=1), y.max(axis=1))[:, None]
        x, y = x * np.cos(np.radians(widest)) * METRES_PER_DEGREE, y * METRES_PER_DEGREE
        noise = METRE_NOISE
    across, up = (axis - (axis.min(axis=1) + axis.max(axis=1))[:, None] / 2 for axis in (x, y))
    middle = np.arange(len(points)), (across**2 + up**2).argmin(axis=1)
    radii = np.hypot(x - x[middle][:, None], y - y[middle][:, None]).max(axis=1)
    return points[middle], radii * RADIUS_MARGIN + noise
