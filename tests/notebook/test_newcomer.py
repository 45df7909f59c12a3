"""What an analyst expects of a notebook beside the app."""

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import shapely

import kbcl_core as kbcl
from kbcl_core.analysis.first_plan import first_plan
from kbcl_core.model.settings import Settings
from kbcl_core.questions.changing import in_step
from kbcl_core.questions.question import Question


@pytest.fixture
def corner():
    homes, sites = [(0, 0), (300, 400)], [(0, 0), (300, 0)]
    return kbcl.problem_from_coordinates(homes, sites)


def test_streets_may_be_a_frame(corner):
    streets = gpd.GeoDataFrame(geometry=[shapely.LineString([(0, 0), (300, 0), (300, 400)])])
    assert kbcl.evaluate(kbcl.with_roads(corner, streets), [1]).f1 == pytest.approx(700)


def test_costs_may_be_a_frame_long_or_pivoted(corner):
    costs = pd.DataFrame({"origin": [1, 1, 2, 2], "site": [1, 2, 1, 2], "min": [3, 9, 7, 4]})
    indexed = costs.set_index(["origin", "site"])
    pivot = costs.pivot_table("min", "origin", "site")
    for frame in costs, costs.iloc[::-1], indexed, pivot:
        problem = kbcl.with_matrix(corner, frame, unit="min")
        assert [kbcl.evaluate(problem, [site]).f1 for site in (1, 2)] == [7, 9]


def test_a_grid_without_ids_does_not_pass_its_costs_off_as_them():
    points = gpd.GeoDataFrame(geometry=shapely.points(np.eye(3, 2)))
    problem = kbcl.problem_from_geodataframes(points, points.assign(id=list("ABC")))
    costs = pd.DataFrame([[3, 7, 8], [1, 5, 9], [2, 4, 6]], columns=list("ABC"))
    with pytest.raises(kbcl.InputError, match="The first column, 'A', seems to hold costs"):
        kbcl.with_matrix(problem, costs)


def test_what_is_neither_file_nor_frame_is_refused(corner):
    with pytest.raises(kbcl.InputError, match="Give a file or a frame"):
        kbcl.with_matrix(corner, np.ones((2, 2)))
    with pytest.raises(kbcl.InputError, match="problem_from_geodataframes"):
        kbcl.read_problem(pd.DataFrame(), pd.DataFrame())


@pytest.mark.parametrize(
    ("k", "closures", "step"),
    [(4, 0, "add"), (1, 2, "close"), (3, 1, "move"), (4, 1, "afresh"), (3, None, "afresh")],
)
def test_a_study_opens_with_the_step_that_it_took(paper, k, closures, step):
    problem = kbcl.with_rules(paper, existing=[1, 2, 3], max_closures=closures)
    question = in_step(Question.of(problem, Settings(k)))
    assert (question.step, question.k, question.max_closures) == (step, k, closures)


def test_the_view_of_a_front_says_when_the_app_suggests_another_plan():
    told = set()
    for seed in range(12):
        places = np.random.default_rng(seed).random((48, 2))
        problem = kbcl.problem_from_coordinates(places[:40], places[40:])
        problem = kbcl.with_rules(problem, existing=[1, 2, 3], max_closures=1)
        front = kbcl.solve(problem, 3)
        first = first_plan(front, kbcl.today(problem))
        words = f"The app suggests plan {front.plans.index(first) + 1},"
        assert (words in kbcl.show(problem, front).html) == (first != front.compromise)
        assert "moved" not in kbcl.show(problem, first).lead
        told.add(first != front.compromise)
    assert told == {True, False}
