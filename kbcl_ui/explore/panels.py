"""The panels that help to choose: the table, the limits, the trips and the safe bets."""

from typing import Any

import streamlit as st

from kbcl_core.charts.axes import Scale
from kbcl_core.charts.flat_charts import coverage_curve, parallel_lines
from kbcl_core.charts.front_chart import plan_key
from kbcl_core.charts.panels import share_bars
from kbcl_core.model.figures import FIGURES
from kbcl_core.words.fire import BUSY_LIMITS
from kbcl_core.words.fronts import front_table
from kbcl_ui.components import plan_table, plot
from kbcl_ui.explore.choice import Choice
from kbcl_ui.explore.state import PANELS, WHO_MOVES
from kbcl_ui.explore.who_gains import show_who_gains
from kbcl_ui.explore.who_moves import show_who_moves
from kbcl_ui.fields import ask_limit, ask_part
from kbcl_ui.text import notice, small_print
from kbcl_ui.visit import Visit

MOST_SITES_LISTED = 30
MOST_SHARES = 48


def show_panels(visit: Visit, choice: Choice) -> None:
    panels = dict(
        zip(
            PANELS,
            (_plans, show_who_gains, show_who_moves, _limits, _trips, _safe_bets),
            strict=True,
        )
    )
    problem = choice.exploration.problem
    if not (choice.exploration.today or problem.has_band or problem.forecasts):
        del panels[WHO_MOVES]
    if visit.explore.panel not in panels:
        visit.explore.panel = PANELS[0]
    with st.container(horizontal=True, vertical_alignment="center"):
        ask_part("Show", tuple(panels), visit.explore, "panel")
        if len(choice.remaining) < len(choice.front):
            small_print(
                f"{len(choice.remaining)} of {len(choice.front)} plans are within your limits."
            )
    with st.container():
        panels[visit.explore.panel](visit, choice)


def _plans(_: Visit, choice: Choice) -> None:
    with st.container():
        if len(choice.remaining) > 1:
            _offer_jumps(choice)
    plan_table("plans", _table(choice), plan_key(choice.plan), choice.pick)
    with st.container(horizontal=True):
        choice.offer_download("Download all plans (CSV)", ".csv")
        choice.offer_download("Download who goes where (CSV)", "-assignments.csv")


def _offer_jumps(choice: Choice) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("Jump to the best", width="content")
        for key in choice.front.objectives:
            best = choice.remaining.best(key)
            label = FIGURES[key].label_in(choice.exploration.problem.unit)
            st.button(label.lower(), on_click=choice.select, args=(best,))
        if choice.front[0].late is not None:
            st.button(
                "calls in time", on_click=choice.select, args=(choice.remaining.best("late"),)
            )
        st.button("suggested", on_click=choice.select, args=(None,))


def _table(choice: Choice) -> dict[str, Any]:
    problem, today = choice.exploration.problem, choice.exploration.today
    among = set(choice.remaining) - {today}
    keys, header, rows = front_table(problem, choice.front, today, MOST_SITES_LISTED, among)
    records = [
        {
            "key": plan_key(plan),
            "isToday": plan == today,
            "cells": cells,
            "values": [number, *map(plan.figure, keys)],
        }
        for number, plan, cells in rows
    ]
    return {"headings": header, "rows": records}


def _limits(visit: Visit, choice: Choice) -> None:
    unit = choice.exploration.problem.unit
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for key in choice.front[0].limitable:
            if not FIGURES[key].limit_name:  # or it stands among the settings
                ask_limit(visit, key, f"{Scale(unit).title(key)}, at most")
    if not choice.remaining:
        remedy = "Loosen one." if choice.front.complete else "Loosen one, or search longer."
        remedy += f" {BUSY_LIMITS}" * any(FIGURES[key].is_share for key in visit.question.limits)
        notice(f"No plan is within these limits. {remedy}", "warning")
    chart = parallel_lines(choice.front, choice.remaining, choice.plan, unit)
    plot("lines", chart, view=str(id(choice.exploration)), height="320px", on_point=choice.pick)


def _trips(_: Visit, choice: Choice) -> None:
    today = choice.exploration.today
    plans = {"This plan": choice.plan, **({"Today": today} if today else {})}
    chart = coverage_curve(choice.exploration.problem, plans)
    plot("curve", chart, view=str(id(choice.exploration)), height="320px")


def _safe_bets(_: Visit, choice: Choice) -> None:
    site = choice.exploration.problem.nouns.site
    small_print(f"How often each {site} is open in the plans within your limits.")
    shares = dict(list(choice.remaining.site_shares().items())[:MOST_SHARES])
    st.html(share_bars(choice.exploration.problem, shares))
