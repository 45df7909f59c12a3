from dataclasses import replace

import pytest

from kbcl_core import evaluate, problem_from_coordinates, solve, today, with_rules
from kbcl_core.analysis.first_plan import first_plan
from kbcl_core.charts.plan_map import PlanMaps
from kbcl_core.model.front import Front
from kbcl_core.model.purpose import PURPOSES, Nouns
from kbcl_core.words.answer import describe_answer, describe_standing, describe_todays_basis
from kbcl_core.words.figures import from_to, shown_change, shown_figures, shown_gap
from kbcl_core.words.runs import describe_bounds
from kbcl_core.words.zones import describe_crowding

AIMS = ("f1", "f2", "uncovered")


@pytest.fixture
def street():
    """30 people at 0, 20 at 4 and 1 at 10. Stations 1 and 2 stand at 0 and 4 today."""
    homes, plots = [(0, 0), (4, 0), (10, 0)], [(x, 0) for x in (0, 4, 7, 10)]
    problem = problem_from_coordinates(homes, plots, weights=[30, 20, 1])
    return replace(with_rules(problem, existing=[1, 2], standard=2), nouns=PURPOSES["fire"].nouns)


@pytest.mark.parametrize(
    ("sites", "sentence"),
    [
        (
            [1, 3],
            "Move Site 2 to Site 3: the worst response falls from 6 to 3, but the number of "
            "residents beyond 2 rises from 1 to 21.",
        ),
        (
            [1, 2, 4],
            "Open Site 4: the number of residents beyond 2 falls from 1 to 0, and no aim gets "
            "worse.",
        ),
        ([2], "Close Site 1: the number of residents beyond 2 rises from 1 to 31."),
        (
            [1, 2],
            "Keep today's 2 stations: the number of residents beyond 2 is 1, and the worst "
            "response is 6.",
        ),
    ],
)
def test_the_answer_says_what_changes_and_the_main_gain_and_loss(street, sites, sentence):
    assert describe_answer(street, evaluate(street, sites), today(street), AIMS) == sentence


def test_without_today_the_answer_gives_the_leading_figures(paper):
    assert describe_answer(paper, evaluate(paper, [2, 3, 5]), None, ("f1", "f2", "f3")) == (
        "Open Site 2, Site 3 and Site 5: the worst trip is 5, and the busiest site's load is 4."
    )


def test_the_first_plan_gives_up_nothing_where_one_can(street):
    def plan(row, f1, f2):
        return replace(today(street), rows=(row,), f1=f1, f2=f2)

    front = Front((plan(1, 1, 9), plan(2, 4, 4), plan(3, 9, 1)), ("f1", "f2"), complete=True)
    assert front.compromise == front[1]
    for before, first, remark in (
        (plan(0, 2, 10), front[0], ""),
        (plan(0, 2, 2), front[1], "No plan is as good as today on every aim."),
        (front[2], front[2], "No plan is better than today without a loss. The others trade"),
    ):
        assert first_plan(front, before) == first
        assert describe_standing(front, before).startswith(remark)
        assert bool(describe_standing(front, before)) == bool(remark)
    unsure = describe_standing(replace(front, complete=False), plan(0, 2, 2))
    assert unsure.startswith("No plan was found")
    limited = describe_standing(front, plan(0, 2, 2), is_limited=True)
    assert limited == "No plan within your limits is as good as today on every aim."


def test_a_figure_keeps_its_digits_and_a_small_change_still_shows(street):
    before = replace(today(street), loads=(50_000, 50_000), f1=4.8411, uncovered=910)
    after = replace(before, f1=4.8414, uncovered=930)
    for plan in before, after:
        figures = shown_figures(street, plan)
        assert (figures["Worst distance"], figures["Within 2"]) == ("4.841", "99%")
    assert shown_change(street, "uncovered", before, after) == "−0.02 points"
    assert shown_change(street, "f1", before, after) == "+0.0003"
    assert shown_change(street, "f2", before, after) == ""


@pytest.mark.parametrize(
    ("key", "before", "after", "unit", "gap", "words"),
    [
        ("f1", 5.504, 4.796, "min", "0.70 min", "from 5.50 min to 4.80 min"),
        ("f1", 2.5041, 2.5012, "min", "0.003 min", "by 0.003 min"),
        ("f1", 1503, 433, "m", "1.067 km", "from 1.50 km to 433 m"),
        ("mean", 1803.4, 1800.1, "m", "3 m", "by 3 m"),
        ("busiest", 0.3, 0.25, "min", "5 points", "from 30.0% to 25.0%"),
        ("busiest", 0.3002, 0.3, "min", "0.02 points", "by 0.02 points"),
    ],
)
def test_a_change_agrees_with_the_figures_as_they_read(key, before, after, unit, gap, words):
    assert (shown_gap(key, before, after, unit), from_to(key, before, after, unit)) == (gap, words)


def test_a_bound_is_only_given_where_it_tells_something(paper):
    front = replace(solve(paper, 3), complete=False, bounds={"f1": 3.1, "f2": 4, "f3": 0})
    assert describe_bounds(front, "") == (
        "Taking the best plan on each aim, the worst distance is within 2.1% of the best possible "
        "and the largest load is proved best."
    )
    assert not describe_bounds(replace(front, bounds={"f1": 1, "f2": 1, "f3": 0}), "")


def test_own_words_get_their_plural():
    words = ["clinic", "library", "branch", "bay", "bus depot"]
    assert [Nouns(word).sites for word in words] == [
        *("clinics", "libraries", "branches", "bays", "bus depots")
    ]


def test_an_answer_that_only_evens_the_loads_owns_up_to_longer_trips(street):
    before = replace(today(street), mean=2)
    after = replace(evaluate(street, [1, 3]), f1=before.f1, f2=1, mean=2.1)
    assert describe_answer(street, after, before, ("f1", "f2")).endswith(
        "and no aim gets worse, though the average response gets longer."
    )


def test_where_most_sites_close_the_answer_names_those_that_stay():
    places = [(x, 0) for x in range(7)]
    problem = with_rules(problem_from_coordinates(places, places), existing=range(1, 8))
    answer = describe_answer(problem, evaluate(problem, [2, 6]), today(problem), ("f1",))
    assert answer.startswith("Keep only Site 2 and Site 6: ")
    marks = PlanMaps(problem, today(problem)).scene(evaluate(problem, [2, 6])).marks
    assert [mark.symbol for mark in marks[-2:]] == ["open", "open"]


def test_full_sites_are_never_passed_over_nor_is_an_assumed_today(street):
    seated = with_rules(street, capacity=30)
    closed = evaluate(seated, [1])
    assert describe_crowding(seated, closed) == "It leaves 21 residents over capacity."
    banded = with_rules(seated, assign="capacity")
    assert describe_answer(banded, closed, today(banded), ("mean",)).endswith(
        "over capacity rises from 0 to 21."
    )
    assert "nearest station, since today's zones" in describe_todays_basis(seated, today(seated))
    assert not describe_todays_basis(street, today(street))
