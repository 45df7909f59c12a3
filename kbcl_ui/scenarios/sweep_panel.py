"""How many sites are needed? A sweep over k, in the background."""

from functools import partial

import streamlit as st

from kbcl_core.analysis.change import today
from kbcl_core.charts.flat_charts import sweep_chart
from kbcl_core.jobs.series_job import SeriesJob
from kbcl_core.model.errors import InputError
from kbcl_core.search.sweep import sweep_runs
from kbcl_core.words.figures import shown_figures
from kbcl_core.words.fire import describe_empty
from kbcl_core.words.names import capitalised
from kbcl_core.words.plans import describe_sites
from kbcl_core.words.runs import describe_sweep
from kbcl_ui.components import plot
from kbcl_ui.fields import ask_standard, bound
from kbcl_ui.series import follow, offer_start
from kbcl_ui.text import grid, literal, notice, small_print
from kbcl_ui.visit import Visit


def show_sweep(visit: Visit) -> None:
    state = visit.scenarios
    try:
        problem = visit.question.problem
    except InputError as error:
        notice(str(error), "error")
        return
    rows, rules = problem.allowed
    state.sweep_from = min(max(state.sweep_from, rules.kept, 1), len(rows))
    state.sweep_to = min(max(state.sweep_to, state.sweep_from), len(rows))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        ask_standard(visit)
        st.number_input(
            f"For this share of the {literal(problem.nouns.people)}, %",
            1,
            100,
            value=state.target,
            **bound(state, "target"),
        )
        st.number_input("From k", step=1, value=state.sweep_from, **bound(state, "sweep_from"))
        st.number_input("To k", step=1, value=state.sweep_to, **bound(state, "sweep_to"))
        st.number_input(
            "Seconds for each", 1, value=state.sweep_seconds, **bound(state, "sweep_seconds")
        )
        offer_start(visit, "Sweep", _start)
    follow(visit, state.job, partial(_show_results, visit))


def _start(visit: Visit) -> None:
    state = visit.scenarios
    ks = range(state.sweep_from, max(state.sweep_from, state.sweep_to) + 1)
    runs, unmet = sweep_runs(visit.question.problem, ks, state.sweep_seconds, visit.question.seed)
    visit.messages["series"] = "\n".join(f"k = {k}: {why}" for k, why in unmet.items())
    state.job = SeriesJob(visit.question, runs, chained=True)


def _show_results(visit: Visit) -> None:
    state = visit.scenarios
    if not (sweep := state.sweep):
        small_print(
            "Sweep finds the best plan for each number of sites: the one with the most demand "
            "within the standard, or without one the shortest worst trip."
        )
        return
    problem, fronts, target = sweep.problem, sweep.fronts, state.target / 100
    with st.container():
        if not visit.question.has_problem(problem):
            notice("Out of date: the data or the rules have changed. Press Sweep.", "warning")
        elif sweep.unfinished and not state.job:
            notice("This sweep was interrupted. Press Sweep to run all of it.", "warning")
        elif fronts and not sweep.unfinished:
            notice(describe_sweep(problem, fronts, target), "success")
    if fronts:
        chart, table = st.columns([2, 3], gap="medium")
        with chart:
            plot(
                "sweep",
                sweep_chart(problem, fronts, target),
                view=str(id(state.job)),
                height="400px",
            )
        with table:
            rows = {k: shown_figures(problem, front[0]) for k, front in fronts.items()}
            grid(
                [capitalised(problem.nouns.sites), *rows[min(rows)]],
                [[k, *row.values()] for k, row in rows.items()],
            )
            before = today(problem)
            small_print(
                "\n".join(
                    f"{k}: {describe_sites(problem, front[0], before, 6)}"
                    for k, front in fronts.items()
                )
            )
            if empty := describe_empty(problem, fronts[max(fronts)][0]):
                small_print(f"With {problem.nouns.count(max(fronts))}: {empty}")
