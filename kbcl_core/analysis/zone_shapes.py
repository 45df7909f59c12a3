"""Each zone as the exact union of its blocks, for a GIS."""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from kbcl_core.analysis.polygons import is_mostly_polygons, own_polygons
from kbcl_core.analysis.voronoi import StudyArea
from kbcl_core.model.arrays import Ints
from kbcl_core.model.borders import SLIVER
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.read.coordinates.shapes import Shapes


def zone_shapes(problem: Problem, plan: Plan, assigned: Ints) -> list[BaseGeometry]:
    """Return a polygon for each open site, or several as one if its zone is in pieces."""
    rows, blocks = block_shapes(problem)
    hairline = SLIVER * float(np.sqrt(np.median(shapely.area(blocks))))
    return [_joined(blocks[assigned[rows] == site], hairline) for site in plan.rows]


def block_shapes(problem: Problem) -> tuple[Ints, Shapes]:
    """Return rows of the demand with their own polygons, or else the ground nearest to each."""
    demand = problem.demand
    if is_mostly_polygons(demand):
        return own_polygons(demand)
    rows = np.unique(demand.places, axis=0, return_index=True)[1]
    return rows, StudyArea(problem).patches(demand.places[rows])


def _joined(blocks: Shapes, hairline: float) -> BaseGeometry:
    """Blocks seldom fit exactly, and a gap of a hair's width must not cut or pierce a zone."""
    whole = shapely.union_all(blocks)
    if len(_parts(whole)) > 1:
        grown = whole.buffer(hairline, join_style="mitre")
        closed = whole | shapely.make_valid(grown.buffer(-hairline, join_style="mitre"))
        whole = min(whole, closed, key=lambda shape: len(_parts(shape)))
    parts = [
        shapely.Polygon(
            part.exterior,
            [
                ring
                for ring in part.interiors
                if shapely.Polygon(ring).area > hairline * ring.length
            ],
        )
        for part in _parts(whole)
    ]
    return shapely.union_all(parts) if parts else shapely.Polygon()


def _parts(shape: BaseGeometry) -> list[shapely.Polygon]:
    return [part for part in shapely.get_parts(shapely.get_parts(shape)) if part.area]
