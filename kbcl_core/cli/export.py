"""`kbcl export`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

from kbcl_core.cli.flags import Group
from kbcl_core.cli.output import check_output, write_output
from kbcl_core.cli.studies import PlanNumber, StudyFile, chosen_in, numbered
from kbcl_core.model.errors import InputError
from kbcl_core.study.case import MOST_OPTIONS, check_figures
from kbcl_core.study.opening import read_study

Words = str | None
REPORT, PUBLIC = Group("The report"), Group("For the public")


def export_command(
    study_file: StudyFile,
    out: Annotated[Path, typer.Option(help="Ends in .html, .xlsx, .gpkg, .geojson or .csv.")],
    plan: PlanNumber = None,
    title: Annotated[Words, REPORT.flag("TEXT", "In place of the question.")] = None,
    author: Annotated[Words, REPORT.flag("TEXT", "Who wrote it.")] = None,
    text: Annotated[Words, REPORT.flag("TEXT", "A paragraph of your own.")] = None,
    option: Annotated[
        list[int] | None, REPORT.flag("N", "A plan to stand beside the chosen. Repeatable.")
    ] = None,
    with_points: Annotated[
        bool, REPORT.switch("--with-points", "Draw single addresses or calls.")
    ] = False,
    public: Annotated[
        bool, PUBLIC.switch("--public", "Write a page to click through, not a report.")
    ] = False,
    figures: Annotated[Words, PUBLIC.flag("KEYS", "Those to publish, such as f1,mean.")] = None,
    only_options: Annotated[
        bool, PUBLIC.switch("--only-options", "Leave out the other plans.")
    ] = False,
    no_groups: Annotated[bool, PUBLIC.switch("--no-groups", "Leave out who gains.")] = False,
) -> None:
    """Write a report, a public page, a workbook or GIS layers from a study's current run."""
    if (figures or only_options or no_groups) and not public:
        raise InputError("--figures, --only-options and --no-groups only apply with --public.")
    study = read_study(study_file)
    if plan is None and option and len(set(option)) == MOST_OPTIONS:
        plan = option[0]  # since they leave no room for another
    run, chosen = chosen_in(study, study_file, plan)
    check_output(out, [study_file], run.problem, is_public=public)
    brief = study.brief(run)
    typed: dict[str, Any] = {
        "title": title,
        "author": author,
        "text": text,
        "figures": figures and figures.split(","),
    }
    check_figures(typed["figures"] or [], chosen)
    case = replace(
        brief.case,
        **{name: value for name, value in typed.items() if value is not None},
        with_points=with_points or brief.case.with_points,
        only_options=only_options or brief.case.only_options,
        with_groups=brief.case.with_groups and not no_groups,
    )
    options = [numbered(run, number) for number in option] if option else brief.options
    brief = brief._replace(case=case, options=options)
    write_output(out, run, chosen, colours=study.colours, brief=brief, is_public=public)
