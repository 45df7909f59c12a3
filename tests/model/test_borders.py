from dataclasses import replace

import numpy as np
import pytest
import shapely
from shapely import box

from kbcl_core import InputError, problem_from_coordinates, problem_from_matrix
from kbcl_core.model.borders import homes_of, neighbours_of
from kbcl_core.model.evaluation import evaluate_assignment
from kbcl_core.model.layer import Layer
from kbcl_core.model.zones import broken_zones

ROW = [box(x, 0, x + 1, 1) for x in range(4)]


def blocks(shapes, crs=None):
    layer = Layer.at(shapely.get_coordinates(shapely.centroid(shapes)), crs=crs)
    return replace(layer, outlines=dict(zip(layer.ids, shapely.to_wkb(shapes), strict=True)))


def town(shapes, sites):
    demand = blocks(shapes)
    return replace(problem_from_coordinates(demand.places, sites), demand=demand)


def pairs(layer):
    return {(a, b) for a, b in np.column_stack(neighbours_of(layer).pairs).tolist() if a < b}


@pytest.mark.parametrize("gap", [0, 0.002, -0.002])
@pytest.mark.parametrize("crs", [None, "EPSG:4326"])
def test_an_edge_joins_polygons_across_a_sliver_and_a_corner_does_not(gap, crs):
    squares = [box(x, y, x + 1 - gap, y + 1 - gap) for y in range(2) for x in range(2)]
    layer = blocks(shapely.transform(squares, lambda xy: xy / 1000 + (7, 50)), crs)
    assert pairs(layer) == {(0, 1), (0, 2), (1, 3), (2, 3)}
    assert not neighbours_of(layer).notes


def test_a_short_edge_counts_if_it_is_shared_exactly():
    assert pairs(blocks([*ROW[:2], box(0.999, 1, 2, 2)])) == {(0, 1), (0, 2), (1, 2)}


def test_islands_are_joined_to_the_nearest_polygon_with_a_note():
    layer = blocks([*ROW, box(1.2, 3, 1.8, 4), box(1.2, 4, 1.8, 5), box(90, 0, 91, 1)])
    assert pairs(layer) == {(0, 1), (1, 2), (2, 3), (4, 5), (1, 4), (3, 6)}
    assert "'5', '7'" in neighbours_of(layer).notes[0]


def test_points_are_neighbours_if_their_cells_share_an_edge():
    grid = Layer.at(np.indices((2, 3)).reshape(2, -1).T)
    assert pairs(grid) == {(0, 1), (1, 2), (3, 4), (4, 5), (0, 3), (1, 4), (2, 5)}
    assert pairs(Layer.at([(0, 0), (2, 2), (1, 1)])) == {(0, 2), (1, 2)}
    assert not pairs(Layer.at([(0, 0)]))
    assert np.diff(neighbours_of(Layer.at([(1, 1)] * 5)).starts).all()


def test_points_without_places_have_no_neighbours():
    with pytest.raises(InputError, match="need coordinates"):
        neighbours_of(problem_from_matrix([[1]]).demand)


def test_a_site_is_at_home_in_its_polygon_or_else_the_nearest():
    assert homes_of(town(ROW, [(2.9, 0.5), (1, 0.5), (9, 9)])).tolist() == [2, 0, 3]


@pytest.mark.parametrize(
    ("places", "assigned", "broken"),
    [
        ((0.5, 3.5), [0, 0, 0, 1], []),
        ((0.5, 3.5), [0, 1, 0, 1], [0, 1]),
        ((0.5, 2.5), [0, 0, 0, 1], [1]),
        ((0.5, 3.5), [0, 0, 0, 0], [1]),
        ((1.4, 1.6), [0, 0, 1, 1], []),
        ((1.4, 1.6), [0, 0, 0, 1], [1]),
    ],
)
def test_a_zone_is_one_piece_that_holds_its_site_or_touches_a_shared_one(places, assigned, broken):
    problem = town(ROW, [(x, 0.5) for x in places])
    assert broken_zones(problem, evaluate_assignment(problem, [0, 1], np.array(assigned))) == broken
