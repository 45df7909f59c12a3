"""What follows from one change to a question, as the app makes it."""

from dataclasses import replace

import pytest

from kbcl_core import InputError, solve
from kbcl_core.edit.draft import Draft, Part
from kbcl_core.edit.points import with_status
from kbcl_core.model.layer import Layer
from kbcl_core.questions.changing import changed
from kbcl_core.questions.ready import READY, ready_question, sample_question
from kbcl_core.search.choice import chosen_method
from kbcl_core.words.data import question_title


def own_files(name="plots.csv", count=16, **statuses):
    sites = Layer.at([(x, 1) for x in range(count)])
    sites = replace(sites, **{status: frozenset(ids) for status, ids in statuses.items()})
    homes = Layer.at([(x, 0) for x in range(20)])
    return Draft({"demand": Part(homes, "homes.csv"), "sites": Part(sites, name)})


def on_own_files(*arguments, **statuses):
    return changed(sample_question("alderford-fire"), draft=own_files(*arguments, **statuses))


@pytest.mark.parametrize(
    ("step", "count", "opens", "closes", "title"),
    [
        ("add", 2, 2, 0, "Where to add 2 sites"),
        ("close", 1, 0, 1, "Which site to close"),
        ("move", 1, 1, 1, "Which site to move"),
        ("move", 2, 2, 2, "Which 2 sites to move"),
    ],
)
def test_k_and_the_closures_follow_from_the_step(step, count, opens, closes, title):
    question = changed(on_own_files(existing="123"), step=step, count=count)
    front = solve(question.problem, question.k, objectives="f1")
    assert (len({*front[0].sites} - {*"123"}), len({*"123"} - {*front[0].sites})) == (opens, closes)
    assert question_title(question) == title


def test_a_typed_k_or_another_site_of_today_keeps_the_step_true():
    question = on_own_files(existing="123")
    assert (question.step, question.k, question.max_closures) == ("add", 4, 0)
    fewer = changed(question, k=1)
    assert (fewer.step, fewer.count, fewer.max_closures) == ("close", 2, 2)
    more = question.draft.edited("sites", with_status(question.sites, 9, "existing"))
    assert changed(question, draft=more).k == 5
    with pytest.raises(InputError, match="Closing 3 of today's 3 sites would leave none"):
        _ = changed(fewer, count=3).settings


def test_starting_afresh_lets_any_site_close():
    question = changed(on_own_files(existing="123"), step="afresh")
    assert (question.k, question.max_closures) == (3, None)
    assert changed(question, k=7).step == "afresh"


def test_nothing_that_was_asked_of_a_sample_stays_for_own_files():
    question = on_own_files()
    assert (question.k, question.standard, question.aims) == (4, None, ("f1", "f2", "f3"))
    assert on_own_files("plots.csv", 3, existing="123").step == "close"
    assert changed(question, draft=own_files("few.csv", 2)).k == 2


def test_a_standard_or_a_capacity_is_aimed_for_until_it_is_unticked():
    question = changed(on_own_files(), standard=3.0, capacity=9.0)
    assert question.aims == ("f1", "f2", "f3", "uncovered", "overflow")
    assert changed(question, capacity=None).aims == ("f1", "f2", "f3", "uncovered")
    assert changed(changed(question, aims=("f1",)), standard=5.0).aims == ("f1",)


def test_the_purpose_is_proposed_from_the_sites_unless_it_was_chosen():
    found = [on_own_files(name).purpose for name in ("stations.csv", "school_sites.csv", "a.csv")]
    assert found == ["fire", "schools", "other"]
    chosen = changed(on_own_files(), purpose="fire", is_purpose_chosen=True)
    assert changed(chosen, draft=own_files("schools.csv", 9)).purpose == "fire"


@pytest.mark.parametrize(("speed", "mode"), [("maxspeed", "walk"), ("5", "walk"), ("30", "drive")])
def test_the_purpose_sets_the_way_of_travel_and_nobody_walks_at_a_cars_speed(speed, mode):
    fire = sample_question("alderford-fire")
    fire = changed(fire, draft=replace(fire.draft, travel=replace(fire.draft.travel, speed=speed)))
    schools = changed(fire, purpose="schools")
    assert (schools.draft.travel.mode, schools.draft.travel.direction) == (mode, "to-site")
    again = changed(schools, purpose="fire").draft.travel
    assert (again.mode, again.direction) == ("emergency", "from-site")
    assert again.speed == (None if speed == "5" else speed)


def test_every_ready_question_can_run_and_the_first_needs_the_search():
    for title in READY:
        ready_question(title).settings.check_against(ready_question(title).problem)
    first = sample_question("alderford-fire")
    assert chosen_method(first.problem, first.settings) == "sopr-plus"


def test_a_band_trades_the_aims_on_loads_for_trips_and_moves_and_back():
    nearest = changed(ready_question("How should the school zones be redrawn?"), assign="nearest")
    assert (nearest.step, nearest.aims) == ("move", ("f1", "f2", "f3", "overflow"))
    zoned = changed(changed(nearest, assign="zones"), step="keep")
    assert (zoned.k, zoned.max_closures, zoned.aims) == (10, 0, ("f1", "mean", "moved"))


def test_a_workload_that_was_taken_from_a_log_follows_the_log_and_a_typed_one_stays():
    def log(calls):
        draft = own_files()
        layer = replace(draft.parts["demand"].layer, calls_per_year=calls, busy_minutes=30.0)
        return draft.with_part("demand", Part(layer, "calls.csv"))

    question = changed(on_own_files(), draft=log(2500.0))
    question = changed(question, calls_per_year=2500.0, busy_minutes=45.0)
    question = changed(question, draft=log(900.0))
    assert (question.calls_per_year, question.busy_minutes) == (900, 45)


def test_asking_for_zones_drops_a_method_that_cannot_draw_them():
    question = changed(changed(on_own_files(), method="sopr"), assign="capacity")
    question.settings.check_against(question.problem)
    assert question.method == "auto"
