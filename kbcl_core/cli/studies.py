"""A study's file, and the plan in it that a command is about."""

from pathlib import Path
from typing import Annotated

import typer

from kbcl_core.model.errors import InputError
from kbcl_core.model.plan import Plan
from kbcl_core.questions.answers import KeptRun
from kbcl_core.study.study import Study

StudyFile = Annotated[Path, typer.Argument(metavar="STUDY", help="A .kbcl file.")]
PlanNumber = Annotated[
    int | None, typer.Option(help="Its number. By default, the one selected, or the compromise.")
]


def chosen_in(study: Study, path: Path, number: int | None) -> tuple[KeptRun, Plan]:
    if not (run := study.last_run):
        raise InputError(f"{path.name} has no run yet. Open it in the app, and press Run.")
    return run, study.chosen_in(run) if number is None else numbered(run, number)


def numbered(run: KeptRun, number: int) -> Plan:
    if not 1 <= number <= len(run.front):
        raise InputError(f"There is no plan {number}. The study has plans 1 to {len(run.front)}.")
    return run.front[number - 1]
