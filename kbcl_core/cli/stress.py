"""`kbcl stress`."""

import json
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from kbcl_core.analysis.stress import SECONDS, stress_test
from kbcl_core.cli.flags import OUTPUT, SEARCH, AsJson
from kbcl_core.cli.output import check_writable
from kbcl_core.cli.studies import PlanNumber, StudyFile, chosen_in
from kbcl_core.cli.terminal import console, printable, tell
from kbcl_core.cli.zones import word_table
from kbcl_core.model.errors import InputError
from kbcl_core.study.disk import write_atomically
from kbcl_core.study.opening import read_study
from kbcl_core.study.saving import study_bytes
from kbcl_core.words import stress as wording
from kbcl_core.write.files import STUDY
from kbcl_core.write.records import stress_record


def stress_command(
    study_file: StudyFile,
    plan: PlanNumber = None,
    time_limit: Annotated[float, SEARCH.flag("SECONDS", "For each assumption.")] = SECONDS,
    as_json: AsJson = False,
    out: Annotated[
        Path | None, OUTPUT.flag("STUDY", "Also write the study with the result, for its exports.")
    ] = None,
) -> None:
    """Test a plan against slower travel, forecasts, other demand and sites out of service."""
    study = read_study(study_file)
    run, chosen = chosen_in(study, study_file, plan)
    if out:
        if out.suffix.lower() != STUDY:
            raise InputError(
                f"--out {out} is for a study. End it in {STUDY}, and then export that."
            )
        check_writable(out, [])
    problem, limits = run.problem, run.settings.limits
    stress = stress_test(
        problem, chosen, run.front, time_limit=time_limit, limits=limits, progress=tell
    )
    if as_json:
        print(json.dumps(stress_record(stress)))
    else:
        screen = console(stderr=False)
        screen.print(word_table(wording.trial_table(problem, stress), names=2))
        for describe in wording.describe_sureness, wording.describe_outages:
            screen.print(printable(describe(problem, stress)), soft_wrap=True)
        tell(wording.describe_method(stress))
    if out:
        write_atomically(
            out, study_bytes(replace(study, current=run, picked=chosen, stress=stress))
        )
        tell(f"Wrote {out}")
