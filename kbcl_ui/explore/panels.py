"""The panels that help to choose: the table, the limits, the trips and the safe bets."""

from functools import partial
from typing import Any

import streamlit as st

from kbcl_core.figures.charts import axis_title, coverage_curve, parallel_lines
from kbcl_core.figures.front_chart import plan_key
from kbcl_core.figures.panels import share_bars
from kbcl_core.model.objectives import FIGURES
from kbcl_core.model.plan import Plan
from kbcl_core.words.plans import shown_figures
from kbcl_core.write.tables import assignments_csv, front_csv
from kbcl_ui.components import plan_table, plot
from kbcl_ui.explore.choice import Choice
from kbcl_ui.text import notice, small_print
from kbcl_ui.visit import Visit

MOST_SITES_LISTED = 30
MOST_SHARES = 48


def show_panels(visit: Visit, choice: Choice) -> None:
    panels = {
        "Plans": _plans,
        "Narrow down": _limits,
        "Trip lengths": _trips,
        "Safe bets": _safe_bets,
    }
    with st.container(horizontal=True, vertical_alignment="center"):
        st.segmented_control(
            "Show", panels, required=True, label_visibility="collapsed", **visit.bound("panel")
        )
        if len(choice.remaining) < len(choice.front):
            small_print(
                f"{len(choice.remaining)} of {len(choice.front)} plans are within your limits."
            )
    with st.container():
        panels[visit.form["panel"]](visit, choice)


def _plans(_: Visit, choice: Choice) -> None:
    problem, remaining = choice.exploration.problem, choice.remaining
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("Jump to the best", width="content")
        for key in choice.front.objectives if remaining else ():
            st.button(
                FIGURES[key].label.lower(), on_click=choice.select, args=(remaining.best(key),)
            )
        st.button("compromise", on_click=choice.select, args=(None,))
    plan_table("plans", _table(choice), choice.pick)
    files = {
        "front.csv": ("Download all plans", partial(front_csv, problem, choice.front)),
        "assignments.csv": (
            "Download who goes where",
            partial(assignments_csv, problem, choice.plan),
        ),
    }
    with st.container(horizontal=True):
        for name, (label, make) in files.items():
            st.download_button(
                f"{label} (CSV)", make, name, "text/csv", key=name, on_click="ignore"
            )


def _table(choice: Choice) -> dict[str, Any]:
    problem, today = choice.exploration.problem, choice.exploration.today

    def row(number: int, plan: Plan) -> dict[str, Any]:
        names = [problem.sites.label(row) for row in plan.rows]
        if today:
            names = [f"+ {problem.sites.label(row)}" for row in plan.rows if row not in today.rows]
            names += [f"− {problem.sites.label(row)}" for row in today.rows if row not in plan.rows]
        sites = ", ".join(names[:MOST_SITES_LISTED] + ["…"] * (len(names) > MOST_SITES_LISTED))
        values = [
            number,
            plan.f1,
            plan.f2,
            plan.f3,
            plan.mean,
            plan.p90,
            plan.overflow,
            plan.uncovered,
        ]
        return {
            "key": plan_key(plan),
            "cells": [number, *shown_figures(problem, plan).values(), sites],
            "values": [value for value in values if value is not None],
        }

    kept = {plan.rows for plan in choice.remaining}
    return {
        "headings": [
            "Plan",
            *shown_figures(problem, choice.plan),
            "Opens and closes" if today else "Sites",
        ],
        "rows": [
            row(number, plan) for number, plan in enumerate(choice.front, 1) if plan.rows in kept
        ],
        "selected": plan_key(choice.plan),
    }


def _limits(visit: Visit, choice: Choice) -> None:
    unit = choice.exploration.problem.distances.unit
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for key in choice.plan.figures:
            label = f"{axis_title(key, unit)}, at most"
            st.number_input(
                label,
                value=None,
                step=1.0,
                format="%g",
                placeholder="Any",
                **visit.bound(f"limit {key}"),
            )
    if not choice.remaining:
        notice("No plan is within these limits. Loosen one, or search longer.", "warning")
    chart = parallel_lines(choice.front, choice.remaining, choice.plan, unit)
    plot("lines", chart, view=str(id(choice.exploration)), height="320px", on_point=choice.pick)


def _trips(_: Visit, choice: Choice) -> None:
    today = choice.exploration.today
    plans = {"This plan": choice.plan, **({"Today": today} if today else {})}
    chart = coverage_curve(choice.exploration.problem, plans)
    plot("curve", chart, view=str(id(choice.exploration)), height="320px")


def _safe_bets(_: Visit, choice: Choice) -> None:
    small_print("How often each site is open in the plans within your limits.")
    shares = dict(list(choice.remaining.site_shares().items())[:MOST_SHARES])
    st.html(share_bars(choice.exploration.problem, shares))
