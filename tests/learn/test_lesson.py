from dataclasses import replace

import numpy as np
import pytest

from kbcl_core import InputError, evaluate, solve
from kbcl_core.learn.examples import every_plan, never_chosen, village, weighted_choice
from kbcl_core.learn.exercises import OBJECTIVES, K, exercises
from kbcl_core.learn.lesson import own_lesson
from kbcl_core.model.settings import Settings
from kbcl_core.search.trace import record


def test_weights_choose_every_plan_but_the_hidden_ones():
    front = solve(village(), K, objectives=OBJECTIVES)
    chosen = {weighted_choice(front, weight) for weight in np.linspace(0, 1, 501)}
    assert set(front) - chosen == set(never_chosen(front)) != set()


def test_each_exercise_has_right_and_wrong_answers():
    given, plans = evaluate(village(), [1, 2, 3, 4]), every_plan(village(), K)
    for exercise in exercises(solve(village(), K, objectives=OBJECTIVES), given).values():
        assert any(map(exercise.is_right, plans))
        assert not exercise.is_right(given)


def test_the_recording_is_of_the_real_search_and_shows_alpha_and_beta():
    steps = record(village(), Settings(K, OBJECTIVES, "sopr", alpha=1, beta=0.5), 2)
    front = solve(
        village(), K, objectives=OBJECTIVES, method="sopr", alpha=1, beta=0.5, iterations=2
    )
    assert set(steps[-1].archive) == {plan.rows for plan in front}
    assert len(steps[0].marked) == 17
    sizes = {step.kind: len(step.rows) for step in steps}
    assert [sizes[kind] for kind in ("above", "feasible", "below", "path")] == [6, 4, 2, 4]
    assert len(record(village(), Settings(K, OBJECTIVES, "sopr", alpha=0), 1)[0].marked) < 17


def test_a_lesson_on_the_users_points_ignores_their_rules(paper):
    sites = replace(paper.sites, ids=tuple("abcde"), excluded=frozenset("a"))
    lesson = own_lesson(paper.demand, sites, 3)
    assert [plan.sites for plan in lesson.front] == [tuple("cde"), tuple("bce")]
    assert len(lesson.steps(alpha=1, beta=0.3)[0].marked) == 4
    assert lesson.plan((0, 1)).sites == ("a", "b")
    with pytest.raises(InputError, match="leaves some site closed"):
        own_lesson(paper.demand, sites, 5)
