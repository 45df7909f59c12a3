"""Tells demand that is summed by block or district from single homes and calls."""

import numpy as np
import shapely

from kbcl_core.analysis.polygons import is_mostly_polygons
from kbcl_core.model.layer import Layer

FEW_PEOPLE = 5
LEAST_COVER = 0.3  # of their hull; houses and the plots of a few pupils cover far less


def are_blocks(demand: Layer) -> bool:
    """Is the demand polygons that cover its ground?"""
    if not is_mostly_polygons(demand):
        return False
    shapes = shapely.from_wkb(list(demand.outlines.values()))
    hull = shapely.GeometryCollection(list(shapes)).convex_hull
    return bool(shapely.area(shapes).sum() >= LEAST_COVER * hull.area)


def is_personal(demand: Layer) -> bool:
    """Could a map of its points show where single people live?"""
    usual = float(np.median(demand.weights[demand.weights > 0]))
    return usual < FEW_PEOPLE and not are_blocks(demand)
