from dataclasses import replace

import pytest

from kbcl_core import evaluate, load_sample, problem_from_coordinates, solve, sweep, with_rules
from kbcl_core.model.phrases import joined
from kbcl_core.words.data import describe_question, note_paragraphs
from kbcl_core.words.plans import describe_change, describe_role, describe_swap, describe_trade
from kbcl_core.words.runs import describe_sweep


@pytest.mark.parametrize(
    ("names", "text"),
    [
        ([], ""),
        (["A"], "A"),
        (["A", "1,200", "C"], "A, 1,200 and C"),
        (["Field, north", "B"], "Field, north; B"),
        (["Rindge and Latin", "B"], "Rindge and Latin; B"),
    ],
)
def test_names_in_a_list_stay_apart(names, text):
    assert joined(names) == text


def test_each_plan_of_the_papers_front_says_why_it_is_there(paper):
    front = solve(paper, 3)
    assert [describe_role(paper, front, plan, front, front.compromise) for plan in front] == [
        "This plan is best on the worst distance. Against the suggested plan, it cuts the worst "
        "distance by 1.838 and the average distance by 0.175, but raises the largest load by 1 "
        "and the load spread by 2. It opens Site 4 in place of Site 2.",
        "This plan is suggested as the compromise. Plan 1 cuts the worst distance to 3.162. "
        "Each gain costs on another aim.",
    ]


def test_a_change_says_who_is_affected():
    line = problem_from_coordinates([(0, 0), (9, 0)], [(1, 0), (8, 0), (99, 0)], weights=[3, 1])
    one, two, three = (evaluate(line, range(1, k + 1)) for k in (1, 2, 3))
    assert describe_change(line, two, one) == (
        "Closes Site 2. The site changes for 1 of the demand (25.0%). "
        "The trip gets longer for all of them."
    )
    assert describe_change(line, two, three) == "Opens Site 3. Everyone keeps their site."
    metres = problem_from_coordinates([(5, 52)], [(5, 52)], crs="EPSG:4326")
    assert "by 0.2 m" in describe_trade(metres, replace(one, mean=one.mean + 0.2), one, "it")


@pytest.mark.parametrize(
    ("k", "closures", "question"),
    [
        (5, 0, "Where to add 2 sites"),
        (5, None, "Where to put 5 sites"),
        (2, 3, "Where to put 2 sites"),
    ],
)
def test_a_title_only_says_add_or_close_where_nothing_else_may_happen(paper, k, closures, question):
    sites = with_rules(paper, existing=[1, 2, 3]).sites
    assert describe_question(sites, k, closures, paper.nouns) == question


def test_a_sweep_says_when_the_rules_set_its_answer(paper):
    problem = with_rules(paper, require=[1, 2], standard=99)
    assert describe_sweep(problem, dict(sweep(problem, [2])), 0.9).endswith("allow no fewer.")


def test_notes_are_grouped_by_topic():
    notes = ["Demand: A.", "Odd: B.", "Demand: C.", "Demand: A."]
    assert note_paragraphs(notes) == ["Demand: A. C.", "Odd: B."]


def test_limits_decide_which_plan_is_the_compromise():
    problem = load_sample("san-francisco")
    front = solve(problem, 4)
    remaining = front.within(f1=front.compromise.f1 - 1)

    def role(plan, kept):
        return describe_role(problem, front, plan, kept, kept.compromise)

    assert role(remaining.compromise, remaining).startswith(
        "This plan is suggested as the compromise within your"
    )
    assert "outside your limits" in role(front.compromise, remaining)
    assert "only plan" in role(front[0], front.within(f1=front[0].f1))


def test_a_swap_among_todays_sites_is_told_as_closing(paper):
    one, other = evaluate(paper, [1, 2]), evaluate(paper, [1, 3])
    assert describe_swap(with_rules(paper, existing=[1, 2, 3]), one, other) == (
        "It closes Site 2 in place of Site 3."
    )
