"""The ground that each open site serves."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import shapely

from kbcl_core.analysis.polygons import is_mostly_polygons, own_polygons
from kbcl_core.analysis.voronoi import Cell, StudyArea
from kbcl_core.model.arrays import Ints
from kbcl_core.model.assignment import Assignment
from kbcl_core.model.layer import Layer
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem

MOST_POINTS_DRAWN = 10_000


class Catchments:
    """Voronoi cells if all go straight to their nearest site, or else who really goes where."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self.area = problem, StudyArea(problem)

    def of(self, plan: Plan, trips: Assignment) -> list[Cell]:
        if self._problem.distances.is_straight and not plan.detours:
            rows = self._problem.answering(plan.rows).tolist()
            cells = dict(zip(rows, self.area.cells(rows), strict=True))
            return [cells[row] for row in plan.rows]
        return self._patches.cells(plan.rows, trips.sites)

    @cached_property
    def _patches(self) -> "_Patches":
        return _Patches(self._problem.demand, self.area)


def drawn_points(demand: Layer) -> Ints:
    """Return the rows to draw: all, or a fixed sample that favours the heavier points."""
    if len(demand) <= MOST_POINTS_DRAWN:
        return np.arange(len(demand))
    luck = np.random.default_rng(0).exponential(size=len(demand))
    return np.sort(np.argsort(-demand.weights / luck)[:MOST_POINTS_DRAWN])


class _Patches:
    """Each demand point has its own polygon, or else the ground that is nearest to it."""

    def __init__(self, demand: Layer, area: StudyArea) -> None:
        if is_mostly_polygons(demand):
            self._rows, self._patches = own_polygons(demand)
        else:
            rows = drawn_points(demand)
            self._rows = rows[np.unique(demand.places[rows], axis=0, return_index=True)[1]]
            self._patches = area.patches(demand.places[self._rows])
        self._touching = shapely.STRtree(self._patches).query(self._patches, "intersects")
        self._is_coverage = bool(shapely.coverage_is_valid(self._patches))
        self._detail = area.shape.length / 4000

    def cells(self, rows: Sequence[int], assigned: Ints) -> list[Cell]:
        """`assigned` holds the site of every demand point."""
        owners = assigned[self._rows]
        one, other = owners[self._touching]
        join = shapely.coverage_union_all if self._is_coverage else shapely.union_all
        return [
            Cell(
                join(self._patches[owners == row]).simplify(self._detail),
                frozenset(other[one == row].tolist()) - {row},
            )
            for row in rows
        ]
