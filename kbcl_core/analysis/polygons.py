"""Demand that came as polygons, such as census blocks."""

import numpy as np
import shapely

from kbcl_core.model.arrays import Ints
from kbcl_core.model.layer import Layer
from kbcl_core.read.coordinates.shapes import Shapes


def is_mostly_polygons(demand: Layer) -> bool:
    return 2 * len(demand.outlines) > len(demand)


def own_polygons(demand: Layer) -> tuple[Ints, Shapes]:
    """Return the rows that have a polygon, and those polygons."""
    rows = np.array([row for row, id_ in enumerate(demand.ids) if id_ in demand.outlines])
    return rows, shapely.from_wkb([demand.outlines[demand.ids[row]] for row in rows])
