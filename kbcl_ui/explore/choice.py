"""The plan that is selected, among those within the limits."""

from contextlib import suppress
from typing import NamedTuple, Self

from kbcl_core.jobs.exploration import Exploration
from kbcl_core.model.errors import InputError
from kbcl_core.model.evaluation import evaluate
from kbcl_core.model.front import Front
from kbcl_core.model.plan import Plan
from kbcl_ui.components import Event
from kbcl_ui.visit import Visit


class Choice(NamedTuple):
    """One moment's view of a front that may be growing."""

    exploration: Exploration
    front: Front
    remaining: Front  # within the user's limits
    plan: Plan

    @classmethod
    def of(cls, visit: Visit, exploration: Exploration) -> Self:
        front = exploration.front
        limits = {key: value for key, value in visit.limits().items() if key in front[0].figures}
        remaining = front.within(**limits)
        return cls(exploration, front, remaining, exploration.selected(remaining or front))

    def select(self, plan: Plan | None) -> None:
        self.exploration.picked = plan

    def pick(self, event: Event) -> None:
        # By its sites, since a growing front may have dropped the plan since it was drawn.
        problem, rows = self.exploration.problem, [int(row) for row in event["key"].split(",")]
        with suppress(InputError, IndexError):  # a click on the chart of an earlier problem
            self.select(evaluate(problem, [problem.sites.ids[row] for row in rows]))
