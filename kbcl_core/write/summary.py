"""The workbook's first sheet, which tells a person what the others hold."""

from collections.abc import Iterator
from typing import NamedTuple

from kbcl_core.analysis.change import today
from kbcl_core.model.figures import FIGURES
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.questions.answers import KeptRun
from kbcl_core.study.case import Brief
from kbcl_core.words import case as telling
from kbcl_core.words import stress as testing
from kbcl_core.words.answer import describe_answer
from kbcl_core.words.figures import format_share, own_label, shown_keys
from kbcl_core.words.fire import describe_aid, describe_busy, describe_empty
from kbcl_core.words.groups import describe_gains
from kbcl_core.words.plans import describe_change, site_names
from kbcl_core.words.runs import run_settings

PERCENT = "0.0%"


class Line(NamedTuple):
    cells: list[object]
    kind: str = "words"  # "title", "heading", "words" or the format of its numbers


def summary_lines(run: KeptRun, plan: Plan, brief: Brief) -> Iterator[Line]:
    problem, front, case, before = run.problem, run.front, brief.case, today(run.problem)
    yield Line([case.title.strip() or telling.plan_title(problem, front, plan)], "title")
    yield from _words(case.author, case.text)
    yield Line(["The question"], "heading")
    yield from _words(telling.describe_task(run))
    yield Line(["The plan that this workbook describes"], "heading")
    verb = "has" if problem.sites.existing else "opens"
    yield from _words(
        describe_answer(problem, plan, before, front.objectives),
        f"{telling.describe_origin(front, plan, before)} On the sheet Plans, it is the one marked "
        "as chosen.",
        describe_change(problem, before, plan)
        if before
        else f"It {verb} {site_names(problem, plan.sites, 100)}.",
        describe_gains(problem, plan, before),
        *telling.describe_cautions(problem, front, plan, before),
        *(describe(problem, plan) for describe in (describe_empty, describe_aid, describe_busy)),
    )
    if stress := brief.stress:
        yield from _words(
            testing.describe_sureness(problem, stress), testing.describe_outages(problem, stress)
        )
    yield Line(
        ["Figure", "Today", "This plan", "Change"] if before else ["Figure", "This plan"], "heading"
    )
    yield from (_figure(problem, key, plan, before) for key in shown_keys(plan, before or plan))
    yield Line(["Assumptions"], "heading")
    yield from _words(
        *telling.describe_assumptions(problem, plan, before), *telling.data_notes(run)
    )
    yield from _words(*(f"{name}: {value}" for name, value in run_settings(run).items()))


def _words(*texts: str) -> Iterator[Line]:
    return (Line([text]) for text in texts if text)


def _figure(problem: Problem, key: str, plan: Plan, before: Plan | None) -> Line:
    figure, label = FIGURES[key], own_label(problem, key)
    plans = [before, plan] if before else [plan]
    values = [each.share_left(key) if figure.rest_label else each.figure(key) for each in plans]
    if figure.is_distance:
        label, style = f"{label}, {problem.unit}".rstrip(", "), distance_format(problem)
    else:
        style = PERCENT if figure.rest_label or figure.is_share else amount_format(values)
    if figure.rest_label:  # Excel would round up what every other page rounds down
        values = [float(format_share(value).removesuffix("%")) / 100 for value in values]
    else:  # so that the change is the difference of the figures as they show
        digits = 3 if style == PERCENT else len(style.partition(".")[2])
        values = [round(value, digits) for value in values]
    return Line([label, *values, *([values[1] - values[0]] if before else [])], style)


def distance_format(problem: Problem) -> str:
    return "#,##0" if problem.unit == "m" else "#,##0.00"


def amount_format(values: list[float]) -> str:
    return "#,##0" if all(float(value).is_integer() for value in values) else "#,##0.00"
