"""Takes work from a notebook to the app, and back."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from kbcl_core.analysis.stress import Stress
from kbcl_core.model.errors import InputError
from kbcl_core.model.front import Front
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.publishing import check_results, run_of
from kbcl_core.read.source import FilePath
from kbcl_core.study.case import Brief, Case
from kbcl_core.study.opening import read_study
from kbcl_core.write.export import ending_of
from kbcl_core.write.files import STUDY, write_files


@dataclass(frozen=True)
class SavedStudy:
    """A study's last run. Before any run, `front` is empty and `plan` is None.

    `others` are its kept runs, its pinned plans and each k of its sweep. Each has its own problem,
    since the data may have changed in between.
    """

    name: str
    problem: Problem
    front: Front
    plan: Plan | None = field(default=None, repr=False)
    stress: Stress | None = field(default=None, repr=False)
    others: tuple["SavedStudy", ...] = field(default=(), repr=False)


def save_study(
    path: FilePath,
    problem: Problem,
    front: Front,
    plan: Plan | None = None,
    *,
    stress: Stress | None = None,
    **settings: Any,
) -> None:
    """Write a .kbcl file, which the app, the commands and `open_study` can open.

    Args:
        plan: The one to select. The default is the front's compromise.
        stress: The result of `stress_test` for that plan.
        settings: Those that were given to `solve`, such as `seed` or `limits`. A front does not
            know them, and the app needs them to go on with the same search.
    """
    file = Path(path)
    if file.suffix.lower() != STUDY:
        raise InputError(f"{file} is no name for a study. End it in {STUDY}.")
    ending_of(file, problem, more=[STUDY])
    plan = check_results(problem, front, plan, stress)
    write_files(
        file, run_of(file, problem, front, **settings), plan, brief=Brief(Case(), (), stress)
    )


def open_study(path: FilePath) -> SavedStudy:
    """Read a .kbcl file that the app, `kbcl solve --out` or `save_study` wrote."""
    file = Path(path)
    study = read_study(file)
    others = [
        SavedStudy(run.name, run.problem, run.front, run.front.compromise) for run in study.runs
    ]
    others += [
        SavedStudy(pin.name, pin.problem, Front((pin.plan,), pin.question.aims), pin.plan)
        for pin in study.pins
    ]
    if sweep := study.sweep:
        others += [
            SavedStudy(f"k = {k}", sweep.problem, front, front[0])
            for k, front in sweep.fronts.items()
        ]
    if not (run := study.last_run):
        question = study.question
        return SavedStudy(file.stem, question.problem, Front((), question.aims), others=(*others,))
    stress = study.stress if run is study.current else None
    return SavedStudy(file.stem, run.problem, run.front, study.chosen_in(run), stress, (*others,))
