"""How sure is the selected plan? Its test against other assumptions."""

from functools import partial

import streamlit as st

from kbcl_core.jobs.stress_job import StressJob
from kbcl_core.model.errors import InputError
from kbcl_core.words import stress as wording
from kbcl_ui.explore.choice import Choice, choice_or_hint
from kbcl_ui.series import follow, offer_start
from kbcl_ui.text import grid, line, notice, small_print
from kbcl_ui.visit import Visit

MOST_OUTAGES = 12


def show_sureness(visit: Visit) -> None:
    if (choice := choice_or_hint(visit)) is None:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        offer_start(visit, "Test this plan", start_test)
        line(choice.describe(6))
    follow(visit, choice.exploration.testing, partial(_show_result, choice))


def start_test(visit: Visit) -> None:
    if (exploration := visit.exploration) and not any(job.running for job in visit.series()):
        if exploration.job.status.running:
            raise InputError(
                "The search is still running. Stop it on Explore, or wait for its end."
            )
        exploration.testing = StressJob(exploration.snapshot(), Choice.of(visit, exploration).plan)


def _show_result(choice: Choice) -> None:
    problem, stress = choice.exploration.problem, choice.exploration.stress
    if not (stress and stress.plan == choice.plan):
        small_print(
            "The test searches again with slower travel, with each forecast and with demand that "
            f"is off by a tenth. It also takes each {problem.nouns.site} out of service in turn."
        )
        return
    is_sure = all(trial.is_near_best for trial in stress.trials)
    notice(wording.describe_sureness(problem, stress), "success" if is_sure else "warning")
    left, right = st.columns([2, 1], gap="large")
    with left:
        grid(*wording.trial_table(problem, stress), words=2)
        small_print(f"{wording.describe_method(stress)} The report now includes this test.")
    with right:
        line(wording.describe_outages(problem, stress))
        if stress.outages:
            grid(*wording.outage_table(problem, stress, MOST_OUTAGES))
