from dataclasses import replace

import numpy as np
import pytest

from kbcl_core import Front, assignments, problem_from_matrix, with_today_zones
from kbcl_core.edit.draft import Draft
from kbcl_core.edit.points import kept, moved
from kbcl_core.edit.sorting.data_sets import data_sets
from kbcl_core.edit.sorting.details import Details
from kbcl_core.edit.sorting.proposal import propose
from kbcl_core.edit.sorting.using import use_files
from kbcl_core.edit.upload import Upload
from kbcl_core.edit.zones import forecast_choices, zone_choices, zones_name
from kbcl_core.model.layer import Layer
from kbcl_core.model.sameness import same_problem
from kbcl_core.model.settings import Settings
from kbcl_core.questions.answers import KeptRun, Pin, Sweep
from kbcl_core.questions.comparing import compared
from kbcl_core.questions.question import Question
from kbcl_core.read.source import Source
from kbcl_core.read.zones.polygons import read_zone_file
from kbcl_core.study.opening import study_from
from kbcl_core.study.saving import study_bytes
from kbcl_core.study.study import Study
from tests.zones.street import TODAY, blocks, plan_of, schools, street, zoned, zones

PLAIN = Draft.of_problem(street(), "street")
ZONE_FILE = Source.of({"zones.csv": zones().to_wkt().to_csv(index=False).encode()})


def test_a_draft_offers_its_columns_and_takes_or_clears_zones():
    assert (zone_choices(PLAIN), forecast_choices(PLAIN)) == (["school"], ["later"])
    draft = PLAIN.with_zones("school")
    assert (Question(draft).sites.existing, zones_name(draft)) == ({"W", "E"}, "school")
    assert (draft.problem.today_zones, draft.with_zones(None).problem.today_zones) == (TODAY, {})


def test_polygons_are_worked_out_again_after_an_edit():
    draft = PLAIN.with_zones(read_zone_file(ZONE_FILE)).with_points(
        "sites", np.array([(15.0, 5)]), 1
    )
    draft = draft.with_points("demand", np.array([(28.0, 5)]), 1)
    assert draft.problem.today_zones == TODAY | {"5": "W"}


def test_a_column_of_zones_goes_with_its_demand():
    draft, notes = PLAIN.with_zones("school").with_file("demand", Layer.at([(1, 1)]), Upload("a"))
    assert draft.zones is None
    assert "put away" in notes[-1]


def test_a_question_carries_the_rules_and_leaves_out_those_that_do_not_apply():
    problem = zoned(fill="50-100", locks={"a": "W", "c": "E"})
    question = Question.of(problem, Settings(2))
    assert same_problem(question.problem, problem)
    assert list(question.problem.forecasts) == ["later"]
    nearest = replace(question, assign="nearest", forecasts=("gone",)).problem
    assert (nearest.fill, nearest.locks, nearest.forecasts) == (None, {}, {})
    fewer = question.draft.edited("demand", kept(problem.demand, np.arange(4) > 0))
    assert replace(question, draft=fewer).problem.locks == {"c": "E"}


def test_a_question_carries_the_zones_of_a_problem_without_places():
    problem = with_today_zones(problem_from_matrix([[1, 2], [2, 1]]), {1: 2})
    assert Question.of(problem, Settings(1)).problem.today_zones == {"1": "2"}


def test_polygons_that_each_hold_a_site_are_proposed_as_zones():
    frames = {"blocks.csv": blocks(), "schools.csv": schools(), "layer.csv": zones(pupils=[60, 40])}
    files = {name: each.to_wkt().to_csv(index=False).encode() for name, each in frames.items()}
    rows = propose(data_sets(files))
    assert {row.data.name: row.use for row in rows}["layer.csv"] == "zones"
    assert use_files(PLAIN, {}, rows, Details("pupils")).draft.problem.today_zones == TODAY


def test_a_compared_plan_keeps_its_own_zones():
    then = Question.of(zoned(), Settings(2))
    pin = Pin("mine", then, plan_of(then.problem, "WEEE"))
    draft = then.draft.with_points("demand", np.array([(12.0, 5)]), 7)
    now = Question(draft.edited("sites", moved(draft.sites, 0, (0, 0))))
    problem, (plan,), _ = compared([pin], now)
    assert assignments(problem, plan).site.tolist() == ["3", "E", "E", "E", "3"]


@pytest.mark.parametrize("source", ["school", TODAY, ZONE_FILE])
def test_a_study_keeps_the_zones_the_locks_and_every_assignment(source):
    draft = PLAIN.with_zones(read_zone_file(source) if source is ZONE_FILE else source)
    question = Question(
        draft, 2, assign="zones", fill=(10, 120), locks={"a": "W"}, forecasts=("later",)
    )
    plans = tuple(plan_of(question.problem, each) for each in ("WWWE", "WEEE", "EEWW"))
    front = Front(plans, ("mean", "moved"))
    run = KeptRun("run", question, Settings(2), front)
    pins, sweep = (Pin("pin", question, plans[1]),), Sweep("", question, {2: front})
    again = study_from(study_bytes(Study(question, {}, run, plans[2], (run,), pins, sweep)), "a")
    assert same_problem(again.question.problem, question.problem)
    assert again.question.problem.forecasts["later"].tolist() == [12, 25, 30, 50]
    assert again.current.front == again.runs[0].front == again.sweep.fronts[2] == front
    assert (again.pins[0].plan, again.picked) == plans[1:]
