"""Catchments from who really goes where, for travel that is not in a straight line."""

from collections.abc import Sequence

import numpy as np
import shapely

from kbcl_core.analysis.catchments import Cell, StudyArea
from kbcl_core.model.arrays import Ints
from kbcl_core.model.problem import Problem


class ServedAreas:
    """Each demand point has its own polygon, or else the ground that is nearest to it."""

    def __init__(self, problem: Problem, area: StudyArea, rows: Ints) -> None:
        demand = problem.demand
        if 2 * len(demand.outlines) > len(demand):
            self._rows = np.array(
                [row for row, id_ in enumerate(demand.ids) if id_ in demand.outlines]
            )
            self._patches = shapely.from_wkb(
                [demand.outlines[demand.ids[row]] for row in self._rows]
            )
        else:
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
