from dataclasses import replace

import numpy as np
import pytest
import shapely

from kbcl_core import InputError, problem_from_coordinates, problem_from_matrix, with_rules
from kbcl_core.charts.front_chart import front_chart, plan_key
from kbcl_core.charts.plan_map import PlanMaps, with_handiwork
from kbcl_core.edit.redrawing import given, point_at, points_within, relocked, toggled
from kbcl_core.edit.sketch import Click
from kbcl_core.model.assignment import assignment_of
from kbcl_core.model.evaluation import evaluate
from kbcl_core.model.front import Front


@pytest.fixture
def street():
    """Six blocks in a row, of 1 to 6 pupils. Schools stand in the first, the last and the third."""
    places = [(x + 0.5, 0.5) for x in range(6)]
    problem = problem_from_coordinates(places, [places[n] for n in (0, 5, 2)], weights=range(1, 7))
    outlines = {str(x + 1): shapely.box(x, 0, x + 1, 1).wkb for x in range(6)}
    problem = replace(problem, demand=replace(problem.demand, outlines=outlines))
    return with_rules(problem, existing=[1, 2], capacity=15, assign="zones")


def test_a_click_finds_the_polygon_and_a_ring_the_middles(street):
    assert point_at(street.demand, Click((2.95, 0.9), (0.1, 0.1))) == 2
    assert point_at(street.demand, Click((2.95, 3), (0.1, 0.1))) is None
    assert points_within(street.demand, [(1, 0), (4, 0), (4, 1), (1, 1)]).tolist() == [1, 2, 3]
    with pytest.raises(InputError, match="No place has its middle"):
        points_within(street.demand, [(0, 2), (4, 2), (4, 3)])


def test_a_given_block_stays_given_when_another_site_opens_and_closes(street):
    plan = given(street, evaluate(street, [1, 2]), np.array([4]), 0)
    assert (plan.loads, plan.moved) == ((11, 10), 5)
    opened = toggled(street, plan, 2)
    assert assignment_of(street, opened).sites.tolist() == [0, 0, 2, 2, 0, 1]
    assert toggled(street, opened, 2) == plan


def test_nobody_is_given_to_a_site_that_they_cannot_reach():
    problem = problem_from_matrix([[1, np.inf], [2, 1]])
    with pytest.raises(InputError, match="no way between 1 and Site 2"):
        given(problem, evaluate(problem, [1, 2]), np.array([0]), 1)


def test_locks_are_set_moved_and_lifted(street):
    locks = relocked(street, {"1": "1", "2": "1"}, np.array([1, 2]), 1)
    assert locks == {"1": "1", "2": "2", "3": "2"}
    assert relocked(street, locks, np.array([0, 1]), None) == {"3": "2"}


def test_the_map_marks_moved_and_locked_blocks_and_broken_zones(street):
    today = evaluate(street, [1, 2])
    maps, plan = PlanMaps(street, today), given(street, today, np.array([4]), 0)
    scene = with_handiwork(maps.scene(plan), maps.ground, {"5": "1", "6": "2"}, [])
    assert (scene.moved, scene.locked) == ([4], [4, 5])
    assert [mark.site for mark in scene.marks if "broken" in mark.badges] == [0, 1]
    assert {"Zone in pieces", "Changes site", "Locked"} <= {key.text for key in scene.legend}


def test_plans_with_the_same_sites_are_told_apart_on_the_front(street):
    today = evaluate(street, [1, 2])
    plans = tuple(given(street, today, np.array([row]), 0) for row in (3, 4, 5))
    chart = front_chart(Front(plans, ("mean", "moved")), plans[0], "", today=today)
    others, selected = chart["data"][:2]
    assert (others["y"][1:].tolist(), selected["y"].tolist()) == ([5, 6], [4])
    assert len({plan_key(plan) for plan in (today, *plans)}) == 4
