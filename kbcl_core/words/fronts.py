"""The table of a front, as the app, the terminal and a notebook show it."""

from collections.abc import Container
from typing import NamedTuple

from kbcl_core.model.front import Front
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.words.figures import shown_keys, shown_label, shown_text
from kbcl_core.words.names import capitalised
from kbcl_core.words.plans import describe_sites

TODAY = 0  # its number


class PlanRow(NamedTuple):
    number: int
    plan: Plan
    cells: list[str]


class FrontTable(NamedTuple):
    keys: list[str]  # of the figures, which stand between a plan's number and its sites
    header: list[str]
    rows: list[PlanRow]


def front_table(
    problem: Problem,
    front: Front,
    today: Plan | None,
    most_sites: int,
    among: Container[Plan] | None = None,
) -> FrontTable:
    """Today comes first. Plans that are not `among` those to show leave gaps in the numbers."""
    numbered = [(TODAY, today)] if today else []
    numbered += [(n, plan) for n, plan in enumerate(front, 1) if among is None or plan in among]
    keys = shown_keys(*front.plans[:1], *(plan for _, plan in numbered))

    def row(number: int, plan: Plan) -> PlanRow:
        figures = [shown_text(problem, key, plan) for key in keys]
        if number == TODAY:
            return PlanRow(number, plan, ["Today", *figures, ""])
        sites = describe_sites(problem, plan, today, most_sites)
        return PlanRow(number, plan, [str(number), *figures, sites])

    last = "Change from today" if today else capitalised(problem.nouns.sites)
    header = ["Plan", *(shown_label(problem, key) for key in keys), last]
    return FrontTable(keys, header, [row(*each) for each in numbered])
