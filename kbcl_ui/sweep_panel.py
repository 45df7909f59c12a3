"""How many sites are needed? A sweep over k, in the background."""

import streamlit as st

from kbcl_core.figures.charts import sweep_chart
from kbcl_core.jobs.sweep_job import SweepJob
from kbcl_core.model.errors import InputError
from kbcl_core.model.rules import allowed_sites
from kbcl_core.study.study import Sweep
from kbcl_core.write.summary import describe_place
from kbcl_core.write.wording import describe_sweep, shown_figures
from kbcl_ui.components import plot
from kbcl_ui.text import grid, notice
from kbcl_ui.visit import Visit


def show_sweep(visit: Visit) -> None:
    try:
        problem = visit.problem
    except InputError as error:
        notice(str(error), "error")
        return
    rows, rules = allowed_sites(problem)
    form, unit = visit.form, problem.distances.unit
    form["sweep_from"] = min(max(form["sweep_from"], rules.kept, 1), len(rows))
    form["sweep_to"] = min(max(form["sweep_to"], form["sweep_from"]), len(rows))
    job = visit.sweep if isinstance(visit.sweep, SweepJob) else None
    was_running = bool(job and job.running)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        label = f"Trips should be within{', ' * bool(unit)}{unit}"
        st.number_input(
            label,
            value=None,
            step=1.0,
            format="%g",
            placeholder="No standard",
            **visit.bound("standard"),
        )
        st.number_input("For this share of demand, %", 1, 100, **visit.bound("target"))
        st.number_input("From k", step=1, **visit.bound("sweep_from"))
        st.number_input("To k", step=1, **visit.bound("sweep_to"))
        st.number_input("Seconds for each", 1, **visit.bound("sweep_seconds"))
        st.button("Sweep", type="primary", disabled=was_running, on_click=_start, args=(visit,))
        st.button("Stop", disabled=not was_running, on_click=job.stop if job else None)
    if message := visit.messages.get("sweep"):
        notice(message, "error")

    @st.fragment(run_every=1 if was_running else None)
    def results(sweep: SweepJob | Sweep) -> None:
        if job and job.running != was_running:
            st.rerun()
        _show_results(sweep, form["target"] / 100, is_current=sweep.problem is problem)

    if visit.sweep:
        results(visit.sweep)


def _start(visit: Visit) -> None:
    form = visit.form
    visit.messages.pop("sweep", None)
    try:
        ks = range(form["sweep_from"], form["sweep_to"] + 1)
        visit.sweep = SweepJob(visit.problem, ks, form["sweep_seconds"], form["seed"])
    except InputError as error:
        visit.messages["sweep"] = str(error)


def _show_results(sweep: SweepJob | Sweep, target: float, is_current: bool) -> None:
    problem, fronts = sweep.problem, sweep.fronts
    with st.container():
        if isinstance(sweep, SweepJob) and sweep.running:
            done = f"{len(fronts)} of {len(sweep.ks)} searches done"
            st.progress(
                len(fronts) / len(sweep.ks), describe_place(sweep.place) if sweep.place else done
            )
        elif not is_current:
            notice("Out of date: the data or the rules have changed. Press Sweep.", "warning")
        elif fronts:
            notice(describe_sweep(problem, fronts, target), "success")
        if isinstance(sweep, SweepJob) and sweep.failure:
            notice(sweep.failure, "error")
    if fronts:
        chart, table = st.columns([2, 3], gap="medium")
        with chart:
            plot("sweep", sweep_chart(problem, fronts, target), view=str(id(sweep)), height="400px")
        with table:
            rows = {k: shown_figures(problem, front[0]) for k, front in fronts.items()}
            grid(["Sites", *rows[min(rows)]], [[k, *row.values()] for k, row in rows.items()])
