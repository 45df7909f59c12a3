"""The plan that is selected, among those within the limits."""

from dataclasses import replace
from typing import Any, NamedTuple, Self

import streamlit as st

from kbcl_core.analysis.first_plan import first_plan, within_limits
from kbcl_core.charts.front_chart import plan_name
from kbcl_core.jobs.exploration import Exploration
from kbcl_core.model.front import Front
from kbcl_core.model.plan import Plan
from kbcl_core.study.case import brief_of
from kbcl_core.words.case import plan_title
from kbcl_core.words.names import file_stem
from kbcl_core.words.plans import describe_sites
from kbcl_core.write.export import export
from kbcl_ui.components import Event
from kbcl_ui.explore.map_panel import plan_by_key
from kbcl_ui.text import notice
from kbcl_ui.visit import Visit

OUT_OF_DATE = (
    "The data or the settings have changed since this plan was found. It is shown as it was then. "
    "To bring it up to date, press Run on Explore."
)


class Choice(NamedTuple):
    """One moment's view of a front that may be growing."""

    exploration: Exploration
    front: Front
    remaining: Front  # within the user's limits
    first: Plan  # the one that is shown until the user picks another
    plan: Plan
    visit: Visit

    @classmethod
    def of(cls, visit: Visit, exploration: Exploration) -> Self:
        front = exploration.front
        remaining = within_limits(front, visit.question.limits)
        first = first_plan(remaining or front, exploration.today)
        plan = exploration.picked or first
        # One that was picked during the search has since been given its busy units.
        plan = next((each for each in front if each == plan), plan)
        return cls(exploration, front, remaining, first, plan, visit)

    def select(self, plan: Plan | None) -> None:
        self.exploration.picked = plan

    def pick(self, event: Event) -> None:
        known = list(filter(None, [*self.front, self.exploration.today, self.plan]))
        if plan := plan_by_key(self.exploration.problem, known, event["key"]):
            self.select(plan)

    @property
    def name(self) -> str:
        return plan_name(self.front, self.plan, self.exploration.today)

    def describe(self, most_sites: int) -> str:
        """Name the plan, and say what it changes."""
        problem, today = self.exploration.problem, self.exploration.today
        return f"{self.name}: {describe_sites(problem, self.plan, today, most_sites)}"

    def offer_download(self, label: str, ending: str, **style: Any) -> None:
        run = replace(self.exploration.snapshot(), front=self.front)
        streets = self.visit.draft.streets_under(run.problem)

        def make() -> bytes:
            visit = self.visit  # as it is at the click, which may follow some typing at once
            brief = brief_of(visit.case, run, visit.pins, self.exploration.stress)
            return export(run, self.plan, ending, streets, visit.explore.colours, brief=brief)

        title = self.visit.case.title.strip() or plan_title(run.problem, self.front, self.plan)
        name = f"{file_stem(title)}-{file_stem('plans' if ending == '.csv' else self.name)}"
        st.download_button(label, make, name + ending, key=ending, on_click="ignore", **style)


def choice_or_hint(visit: Visit) -> Choice | None:
    """Return what is selected on Explore, or else tell the user to run a search."""
    if visit.exploration and visit.exploration.front:
        with st.container():
            if not visit.exploration.answers(visit.question):
                notice(OUT_OF_DATE, "warning")
        return Choice.of(visit, visit.exploration)
    notice("Run a search on the Explore page first.", "info")
    return None
