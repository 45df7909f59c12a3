"""Writes an export or a study to the disk, for the commands and for Python alike."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from kbcl_core.model.arrays import Floats
from kbcl_core.model.plan import Plan
from kbcl_core.questions.answers import KeptRun
from kbcl_core.study.case import Brief
from kbcl_core.study.disk import write_atomically
from kbcl_core.study.saving import study_bytes
from kbcl_core.study.study import Study
from kbcl_core.write.export import BESIDE_CSV, PUBLIC, export

STUDY = ".kbcl"


def files_of(path: Path) -> dict[str, Path]:
    """Return the paths to write, by their endings. Only CSV takes more than one."""
    suffix = path.suffix.lower()
    others = BESIDE_CSV if suffix == ".csv" else ()
    return {suffix: path, **{ending: path.with_name(path.stem + ending) for ending in others}}


def write_files(
    path: Path,
    run: KeptRun,
    plan: Plan,
    colours: Mapping[str, int] | None = None,
    *,
    streets: Floats | None = None,
    assigned: bool = False,
    brief: Brief | None = None,
    is_public: bool = False,
) -> None:
    """Without `streets`, maps get those that the run went along."""
    for ending, file in files_of(path).items():
        if ending == STUDY:
            study = Study.of_run(run)  # without a brief, the app chooses the plan to show first
            study = replace(study, picked=plan, stress=brief.stress) if brief else study
            write_atomically(file, study_bytes(study))
            continue
        if ending == ".html" and streets is None:
            streets = run.question.draft.streets_under(run.problem)
        kind = PUBLIC if is_public else ending
        write_atomically(
            file, export(run, plan, kind, streets, colours, assigned=assigned, brief=brief)
        )
