import math

import pytest

from kbcl_core import InputError, solve, with_fire_cover, with_rules
from kbcl_core.model.figures import parse_objectives
from kbcl_core.model.settings import Settings


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"k": 6}, "k is 6, more than the 5 candidate sites. Choose k from 1 to 5"),
        ({"k": 0}, "k is 0. Give a whole number of 1 or more"),
        ({"k": 2.5}, "k is 2.5. Give a whole number"),
        ({"alpha": 1.5}, r"alpha\) is 1.5. Give a number from 0 to 1"),
        ({"alpha": math.nan}, r"alpha\) is nan. Give"),
        ({"beta": "x"}, r"beta\) is 'x'. Give"),
        ({"seed": -1}, "seed is -1. Give"),
        ({"workers": 0}, "workers is 0. Give"),
        ({"time_limit": 0}, "limit is 0. Give"),
        ({"time_limit": 2, "iterations": 3}, r"\(2\).*\(3\).* Give one of them"),
        ({"method": "magic"}, "'magic' is not a method. Choose from auto"),
        ({"objectives": "f1,f9"}, "'f9' is not an objective. Choose from f1"),
        ({"objectives": []}, "No objective is chosen. Choose"),
    ],
)
def test_a_refusal_names_the_value_and_the_remedy(paper, arguments, message):
    with pytest.raises(InputError, match=message):
        solve(paper, **{"k": 3, **arguments})


def test_all_faults_are_reported_together():
    with pytest.raises(InputError) as refusal:
        Settings(0, ("f9",), alpha=2)
    assert len(str(refusal.value).splitlines()) == 3


@pytest.mark.parametrize("chosen", ["f1,f3", "F3 + f1", ["f3", "f1", "f1"]])
def test_objectives_come_in_their_standard_order(chosen):
    assert parse_objectives(chosen) == ("f1", "f3")


def test_counted_iterations_have_one_worker_and_no_clock():
    settings = Settings(3, iterations=5)
    assert (settings.worker_count, settings.seconds) == (1, math.inf)


@pytest.mark.parametrize(
    ("add", "name"), [(with_rules, "max_closures"), (with_fire_cover, "units")]
)
def test_true_is_no_count(paper, add, name):
    with pytest.raises(InputError, match=r"is True\. Give a whole number"):
        add(paper, **{name: True})
