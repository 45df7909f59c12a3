"""Voronoi catchments, clipped to the study area.

Each cell is cut from a box by its bisectors. Voronoi routines fail on too few, collinear, repeated
or nearly cocircular sites, and return cells in an order of their own; cutting has no such cases.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import Delaunay
from shapely.geometry.base import BaseGeometry

from kbcl_core.analysis.projection import Projection, projection_of
from kbcl_core.model.arrays import Floats, Ints
from kbcl_core.model.problem import Problem

MARGIN = 0.025  # around the outermost points, as a share of the data's extent
CONCAVITY = 0.3  # 1 is the convex hull
FEW_SQUARES = 150  # a concave hull of so few places would be all arms


class Cell(NamedTuple):
    shape: BaseGeometry  # in the problem's coordinates; empty for a site that serves no ground
    neighbours: frozenset[int]  # rows of the sites layer


class StudyArea:
    """The ground around all the demand and the candidate sites."""

    def __init__(self, problem: Problem) -> None:
        self._projection = projection_of(problem)
        self._sites = problem.sites.places
        self._outline: BaseGeometry = shapely.Polygon()
        if self._projection:
            self._sites = self._projection.flatten(self._sites)
            flat = np.vstack([self._projection.flatten(problem.demand.places), self._sites])
            self._outline = _outline(flat, MARGIN * _extent(flat, problem.is_geographic))
            if problem.is_geographic and _circles_a_pole(self._outline, self._projection):
                self._projection, self._outline = None, shapely.Polygon()

    @property
    def shape(self) -> BaseGeometry:
        return self._restored(self._outline)

    def cells(self, rows: Sequence[int]) -> list[Cell]:
        """Return the cell of each open site. `rows` must be in rising order."""
        if self._projection is None:
            return [Cell(self._outline, frozenset()) for _ in rows]
        nearness = self._projection.nearness(self._sites[list(rows)])
        box = shapely.get_coordinates(self._outline.envelope)[:-1]
        cells = []
        for index in range(len(rows)):
            corners, rivals = _cut_cell(box, nearness, index)
            cell = shapely.MultiPoint(corners).convex_hull
            shape = cell & self._outline if cell.area else shapely.Polygon()
            cells.append(Cell(self._restored(shape), frozenset(rows[rival] for rival in rivals)))
        return cells

    def patches(self, places: Floats) -> Ints:
        """Return the ground nearest to each of many distinct places, near enough for a picture."""
        if self._projection is None or len(places) < 2:
            return np.array([self.shape] * len(places), object)
        flat = self._projection.flatten(places)
        # Jiggled, no layout is degenerate.
        flat = flat + np.random.default_rng(0).normal(0, 1e-8 * self._outline.length, flat.shape)
        diagram = shapely.voronoi_polygons(
            shapely.multipoints(flat), extend_to=self._outline, ordered=True
        )
        cells = shapely.intersection(shapely.make_valid(shapely.get_parts(diagram)), self._outline)
        restored = shapely.transform(cells, self._projection.restore)
        return np.asarray(shapely.make_valid(restored, method="structure", keep_collapsed=False))

    def likely_neighbours(self, rows: Sequence[int]) -> Ints:
        """Return pairs of open sites that probably share a border, far quicker than `cells`."""
        sites = np.array(rows)
        if len(sites) < 4:
            return sites[np.column_stack(np.triu_indices(len(sites), 1))]
        # Jiggled, no layout is degenerate. Qhull's own "QJ" gives up on sites in one place.
        places = self._sites[sites] - self._sites[sites[0]]
        jiggle = np.random.default_rng(0).normal(0, 1e-7, places.shape)
        places = places / (np.abs(places).max() or 1) + jiggle
        triangles = Delaunay(places, qhull_options="QJ Qbb").simplices
        return sites[triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)]

    def _restored(self, shape: BaseGeometry) -> BaseGeometry:
        if self._projection is None or shape.is_empty:
            return shape
        # A straight line on the projection is a curve on the map.
        dense = shape.segmentize(self._outline.length / 300)
        # Where many borders meet, corners lie so close that rounding can twist a ring.
        restored = shapely.transform(dense, self._projection.restore)
        return shapely.make_valid(restored, method="structure", keep_collapsed=False)


def _extent(flat: Floats, is_geographic: bool) -> float:
    """Never near 0. A single place may have a tiny one, if it is given as 180° and as -180°."""
    extent = float(np.ptp(flat, axis=0).max())
    return max(extent, 1e-5) if is_geographic else extent or 1.0


def _circles_a_pole(outline: BaseGeometry, projection: Projection) -> bool:
    """Such an outline jumps in longitude, and no polygon in degrees can stand for it."""
    longitudes = projection.restore(shapely.get_coordinates(outline))[:, 0]
    return bool((np.abs(np.diff(longitudes)) > 180).any())


def _outline(flat: Floats, margin: float) -> BaseGeometry:
    # The hull of grid squares is quick for any number of points, and never degenerate.
    step = margin / 2
    distinct = np.unique(np.floor(flat / step) @ (1, 1j))  # far quicker than by rows
    squares = np.column_stack([distinct.real, distinct.imag])
    corners = (squares[:, None] + [(0, 0), (0, 1), (1, 0), (1, 1)]).reshape(-1, 2)
    ratio = CONCAVITY if len(squares) > FEW_SQUARES else 1
    hull = shapely.concave_hull(shapely.MultiPoint(corners), ratio=ratio)
    return shapely.transform(hull.buffer(1.5, quad_segs=3).simplify(0.4), lambda xy: xy * step)


def _cut_cell(box: Floats, nearness: Floats, index: int) -> tuple[Floats, list[int]]:
    """Return the corners of one site's cell, and the rivals whose bisectors touch it."""
    lead = nearness - nearness[index]  # above 0 where a rival is nearer
    scale = np.hypot(lead[:, 0], lead[:, 1])
    if (scale[:index] == 0).any():  # the same place as a site listed earlier, which takes all
        return box[:0], []
    rivals = np.flatnonzero(scale)
    lead = lead[rivals] / scale[rivals, None]
    corners, tolerance = box, 1e-12 * np.ptp(box, axis=0).max()
    while len(corners) and len(rivals):
        beyond = lead[:, :2] @ corners.T + lead[:, 2:]
        deepest = beyond.max(axis=1)
        if deepest.max() <= tolerance:
            return corners, rivals[deepest >= -tolerance].tolist()
        corners = _cut(corners, beyond[deepest.argmax()])
    return corners, []


def _cut(corners: Floats, beyond: Floats) -> Floats:
    """Keep the part of a convex polygon on one side of a line, given each corner's offset."""
    kept = []
    for here in range(len(corners)):
        before = here - 1
        if (beyond[before] > 0) != (beyond[here] > 0):
            share = beyond[before] / (beyond[before] - beyond[here])
            kept.append(corners[before] + share * (corners[here] - corners[before]))
        if beyond[here] <= 0:
            kept.append(corners[here])
    return np.array(kept).reshape(-1, 2)
