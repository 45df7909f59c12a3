"""Writes any export from Python, and checks that the results handed in belong together."""

from collections.abc import Iterable
from dataclasses import fields
from pathlib import Path
from typing import Any

from kbcl_core.analysis.stress import Stress
from kbcl_core.edit.draft import Draft
from kbcl_core.model.errors import InputError
from kbcl_core.model.evaluation import is_plan_of
from kbcl_core.model.front import Front
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.model.settings import Settings
from kbcl_core.questions.answers import KeptRun
from kbcl_core.questions.question import Question
from kbcl_core.read.source import FilePath, Source
from kbcl_core.read.streets.pieces import read_street_table
from kbcl_core.study.case import Brief, Case, check_figures
from kbcl_core.travel.ways import Travel
from kbcl_core.write.export import ending_of
from kbcl_core.write.files import write_files


def export(
    path: FilePath,
    problem: Problem,
    front: Front,
    plan: Plan | None = None,
    *,
    title: str = "",
    author: str = "",
    text: str = "",
    options: Iterable[Plan] = (),
    stress: Stress | None = None,
    streets: FilePath | None = None,
    with_points: bool = False,
    public: bool = False,
    figures: Iterable[str] = (),
    only_options: bool = False,
    with_groups: bool = True,
) -> None:
    """Write a report (.html), a workbook (.xlsx), GIS layers (.gpkg, .geojson), .csv or .json.

    A .csv file of the plans gets two beside it, with the loads and with who goes where.

    Args:
        plan: The chosen one. The default is the front's compromise.
        text: A paragraph of your own.
        options: Up to two plans to stand beside the chosen one.
        stress: The result of `stress_test` for the chosen plan.
        streets: A file of them, to draw on the maps.
        with_points: Draw single addresses or calls too.
        public: Write the page for residents, in place of the report. The rest are for that.
        figures: The keys of those to publish. The default is the aims, but for the cost.
        only_options: Leave out the front's other plans.
        with_groups: Show who gains.
    """
    file, keys, others = Path(path), list(figures), list(options)
    ending_of(file, problem, is_public=public)
    plan = check_results(problem, front, plan, stress)
    check_plans(problem, others)
    check_figures(keys, plan)
    case = Case(title, author, text, [], with_points, keys, only_options, with_groups)
    lines = (
        Travel("", read_street_table(Source.open(streets)), by_road=True).lines if streets else None
    )
    brief = Brief(case, others, stress)
    write_files(
        file, run_of(file, problem, front), plan, streets=lines, brief=brief, is_public=public
    )


def run_of(file: Path, problem: Problem, front: Front, **given: Any) -> KeptRun:
    """`given` are any arguments that `solve` got. The front itself tells k and the objectives."""
    known = {field.name for field in fields(Settings)}
    if unknown := sorted(given.keys() - known):
        raise InputError(f"{unknown[0]!r} is no setting. Choose from {', '.join(sorted(known))}.")
    chosen: dict[str, Any] = given | {"k": len(front[0].rows), "objectives": front.objectives}
    settings = Settings(**chosen)
    question = Question.of(problem, settings, Draft.of_problem(problem, file.name))
    return KeptRun("", question, settings, front, knows_settings=bool(given))


def check_results(
    problem: Problem, front: Front, plan: Plan | None = None, stress: Stress | None = None
) -> Plan:
    """Refuse results that do not belong together. Return the plan, or else the compromise."""
    if not front:
        raise InputError("The front has no plan. Loosen the limits that it was narrowed to.")
    plan = plan or front.compromise
    check_plans(problem, [front[0], plan])
    if stress and stress.plan != plan:
        raise InputError("The stress test is of another plan. Give that plan, or test this one.")
    return plan


def check_plans(problem: Problem, plans: Iterable[Plan]) -> None:
    """Refuse a plan of another problem. In a notebook, an old cell easily leaves one behind."""
    for plan in plans:
        if not is_plan_of(problem, plan):
            raise InputError(
                "The plan is not of this problem: its sites or its figures differ. Give the "
                "problem that was solved, or work the plan out again with `evaluate`."
            )
