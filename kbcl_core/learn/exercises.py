"""Questions on the village, each answered by choosing its four sites."""

from collections.abc import Callable
from typing import NamedTuple

from kbcl_core.learn.examples import beats, never_chosen
from kbcl_core.model.front import Front
from kbcl_core.model.plan import Plan

K, OBJECTIVES = 4, ("f1", "f2")


class Exercise(NamedTuple):
    question: str
    hint: str
    is_right: Callable[[Plan], bool]
    to_beat: tuple[Plan, ...] = ()


def exercises(front: Front, given: Plan) -> dict[str, Exercise]:
    """`front` is the village's, and `given` is a plan that is not on it."""

    def is_among(plans: list[Plan]) -> Callable[[Plan], bool]:
        return lambda plan: any((plan.f1, plan.f2) == (each.f1, each.f2) for each in plans)

    return {
        "Beat a plan": Exercise(
            f"Find a plan that beats sites {', '.join(given.sites)}, which have a worst distance "
            f"of {given.f1:.1f} and a largest load of {given.f2:g}.",
            "It must be no worse on both, and better on one.",
            lambda plan: beats(plan, given, OBJECTIVES),
            (given,),
        ),
        "Short trips": Exercise(
            "Make the worst distance as short as it can be, whatever the loads.",
            "Follow the orange line: only a site nearer to its far end can help.",
            lambda plan: plan.f1 == front.best("f1").f1,
        ),
        "Reach the front": Exercise(
            "Find any plan that no other beats.",
            "Swap one site at a time, and keep each swap that moves you left or down.",
            is_among(list(front)),
        ),
        "Hidden plan": Exercise(
            "Find a plan of the front that no weighted sum would choose.",
            "It lies in a dent of the front. Chapter 2 shows its sites.",
            is_among(never_chosen(front)),
        ),
    }
