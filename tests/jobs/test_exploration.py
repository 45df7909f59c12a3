from dataclasses import replace

import pytest

from kbcl_core import InputError, problem_from_coordinates
from kbcl_core.jobs.exploration import Exploration
from kbcl_core.jobs.spare import keep_a_spare
from kbcl_core.model.settings import Settings
from kbcl_core.questions.question import Question
from tests.helpers import keeps_up_with


def test_searching_longer_goes_on_from_the_front_and_adds_up_the_time(town):
    settings = Settings(8, time_limit=0.3)
    keep_a_spare()
    exploration = Exploration(Question.of(town, settings))
    exploration.job.wait(60)
    first = exploration.front
    exploration.search_longer(0.01)
    exploration.job.wait(60)
    assert keeps_up_with(exploration.front, first)
    assert exploration.front.seconds > first.seconds
    assert exploration.answers(replace(exploration.question, seconds=5))
    assert not exploration.answers(replace(exploration.question, k=9))


def test_a_longer_search_that_is_refused_adds_no_time(town, monkeypatch):
    exploration = Exploration(Question.of(town, Settings(8, time_limit=0.1)))
    exploration.job.wait(60)
    seconds = exploration.front.seconds
    monkeypatch.setenv("KBCL_MAX_SECONDS", "5")
    with pytest.raises(InputError, match="this server allows 5"):
        exploration.search_longer(10)
    assert exploration.front.seconds == seconds


def test_a_change_of_k_starts_from_the_front_and_a_change_of_seed_does_not(town):
    settings = Settings(8, time_limit=0.1)
    exploration = Exploration(Question.of(town, settings))
    exploration.job.wait(60)
    assert exploration.head_start(town, replace(settings, k=9)) == exploration.front.plans
    assert not exploration.head_start(town, replace(settings, seed=2))
    elsewhere = problem_from_coordinates(town.demand.places, town.sites.places + 1)
    assert not exploration.head_start(elsewhere, settings)
