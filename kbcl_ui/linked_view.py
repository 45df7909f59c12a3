"""The front, the map, the load bars and the table, all showing one selected plan."""

from contextlib import suppress
from functools import partial
from typing import Any

import streamlit as st

from kbcl_core.figures.data_map import data_map
from kbcl_core.figures.front_chart import front_chart, plan_key
from kbcl_core.figures.panels import figure_tiles, load_bars
from kbcl_core.figures.plan_map import PlanMaps
from kbcl_core.jobs.exploration import Exploration
from kbcl_core.model.errors import InputError
from kbcl_core.model.evaluation import evaluate
from kbcl_core.model.front import Front
from kbcl_core.model.objectives import FIGURES
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.model.units import counted, format_figure
from kbcl_core.write.tables import assignments_csv, front_csv
from kbcl_ui.components import Event, plan_table, plot
from kbcl_ui.text import line, small_print
from kbcl_ui.visit import Visit

HEIGHT = "calc(100vh - 250px)"
MOST_SITES_LISTED = 30


def show_linked_view(visit: Visit, exploration: Exploration) -> None:
    problem, front = exploration.problem, exploration.front
    plan, unit = exploration.selected(front), problem.distances.unit
    if visit.maps is None or visit.maps.problem is not problem:
        visit.maps = PlanMaps(problem)
    drawing = visit.maps.drawing(plan, front)
    pick = partial(_pick, exploration)

    st.html(figure_tiles(front, plan, unit))
    left, middle, right = st.columns([38, 46, 16], gap="xsmall")
    with middle:  # first, since it is what a click is waiting for
        figure = visit.maps.figure(drawing, visit.form["all_lines"], visit.form["base_map"])
        plot("map", figure, view=str(figure["layout"]["meta"]), height=HEIGHT)
    with left:
        chart = front_chart(front, plan, unit)
        view = f"{id(problem)} {exploration.settings.k} {front.objectives}"
        plot("front", chart, view=view, height=HEIGHT, on_point=pick)
    right.html(load_bars(problem, drawing, HEIGHT))
    _show_options(visit, front, problem)
    plan_table("plans", _table(problem, front, plan), pick)
    _show_downloads(problem, front, plan)
    small_print("\n".join([*front.notes, *_credits(visit)]))


def show_data_alone(visit: Visit) -> None:
    with suppress(InputError):  # the fault is shown beside Run
        demand, sites = visit.draft.placed["demand"], visit.draft.placed["sites"]
        origin = visit.draft.parts["demand"].origin or "Your drawing"
        line(
            f"{origin}: {counted(len(demand), 'demand point')} (blue) and "
            f"{counted(len(sites), 'candidate site')} (yellow). The Data page takes your own."
        )
        figure = data_map(demand, sites, visit.form["base_map"])
        plot("data", figure, view=str(visit.revision), height="calc(100vh - 210px)")
        small_print("\n".join(_credits(visit)))


def _credits(visit: Visit) -> set[str]:
    return {part.credit for part in visit.draft.parts.values() if part.credit}


def _pick(exploration: Exploration, event: Event) -> None:
    # By its sites, since a growing front may have dropped the plan since it was drawn.
    ids = exploration.problem.sites.ids
    rows = [int(row) for row in event["key"].split(",")]
    if len(rows) == exploration.settings.k and max(rows) < len(ids):
        exploration.picked = evaluate(exploration.problem, [ids[row] for row in rows])


def _show_options(visit: Visit, front: Front, problem: Problem) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        turn = " Drag to turn the chart." if len(front.objectives) == 3 else ""
        hint = f"Each dot is a plan: click one.{turn}"
        small_print(
            f"{hint if len(front) > 1 else 'One plan is best on all your objectives.'} "
            "On the map, large rings are open sites, and the orange line is the worst trip."
        )
        st.toggle("All trips", **visit.bound("all_lines"))
        if problem.is_geographic:
            st.toggle("Base map", **visit.bound("base_map"))


def _table(problem: Problem, front: Front, selected: Plan) -> dict[str, Any]:
    def row(number: int, plan: Plan) -> dict[str, Any]:
        figures = [format_figure(key, plan.figure(key), problem.distances.unit) for key in FIGURES]
        sites = ", ".join(problem.sites.label(row) for row in plan.rows[:MOST_SITES_LISTED])
        more = ", …" if len(plan.rows) > MOST_SITES_LISTED else ""
        values = [number, *(plan.figure(key) for key in FIGURES)]
        return {"key": plan_key(plan), "cells": [number, *figures, sites + more], "values": values}

    return {
        "headings": ["Plan", *(figure.label for figure in FIGURES.values()), "Sites"],
        "rows": [row(number, plan) for number, plan in enumerate(front, 1)],
        "selected": plan_key(selected),
    }


def _show_downloads(problem: Problem, front: Front, plan: Plan) -> None:
    files = {
        "front.csv": ("Download all plans", partial(front_csv, problem, front)),
        "assignments.csv": ("Download who goes where", partial(assignments_csv, problem, plan)),
    }
    with st.container(horizontal=True):
        for name, (label, make) in files.items():
            st.download_button(
                f"{label} (CSV)", make, name, "text/csv", key=name, on_click="ignore"
            )
