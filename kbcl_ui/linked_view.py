"""The front, the map, the load bars and the table, all showing one selected plan."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import streamlit as st

from kbcl_core.figures.data_map import data_map
from kbcl_core.figures.front_chart import empty_chart, front_chart, plan_key
from kbcl_core.figures.panels import data_tiles, figure_tiles, load_bars
from kbcl_core.figures.plan_map import PlanMaps
from kbcl_core.figures.text import Figure
from kbcl_core.jobs.exploration import Exploration
from kbcl_core.model.errors import InputError
from kbcl_core.model.evaluation import evaluate
from kbcl_core.model.front import Front
from kbcl_core.model.objectives import FIGURES, OBJECTIVES
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.model.units import format_figure
from kbcl_core.write.tables import assignments_csv, front_csv
from kbcl_ui.components import Event, plan_table, plot
from kbcl_ui.text import notice, small_print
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
    _show_side_by_side(
        figure_tiles(front, plan, unit),
        front_chart(front, plan, unit),
        visit.maps.figure(drawing, visit.form["all_lines"], visit.form["base_map"]),
        load_bars(problem, drawing, HEIGHT),
        question=f"{id(problem)} {exploration.settings.k} {front.objectives}",
        pick=pick,
    )
    _show_options(visit, front, problem, exploration.job.status.running)
    with st.container():
        if findings := [note for note in front.notes if note not in problem.notes]:
            notice("\n".join(findings), "info")
    plan_table("plans", _table(problem, front, plan), pick)
    _show_downloads(problem, front, plan)
    small_print("\n".join([*problem.notes, *_credits(visit)]))


def show_data_alone(visit: Visit) -> None:
    """Draw the same charts before any run, so that the browser has set them up by then."""
    with suppress(InputError):  # the fault is shown beside Run
        demand, sites = visit.draft.placed["demand"], visit.draft.placed["sites"]
        _show_side_by_side(
            data_tiles(visit.draft.parts["demand"].origin or "Your drawing", demand, sites),
            empty_chart([key for key in OBJECTIVES if visit.form[key]] or OBJECTIVES),
            data_map(demand, sites, visit.form["base_map"]),
            '<p class="kbcl-small">The loads of the open sites will stand here.</p>',
        )
        small_print("\n".join(["The Data page takes your own points.", *_credits(visit)]))


def _show_side_by_side(
    tiles: str,
    chart: Figure,
    map_: Figure,
    bars: str,
    question: str = "",
    pick: Callable[[Event], None] | None = None,
) -> None:
    st.html(tiles)
    left, middle, right = st.columns([38, 46, 16], gap="xsmall")
    with middle:
        plot("map", map_, view=str(map_["layout"]["meta"]), height=HEIGHT)
    with left:
        plot("front", chart, view=question, height=HEIGHT, on_point=pick)
    right.html(bars)


def _credits(visit: Visit) -> set[str]:
    return {part.credit for part in visit.draft.parts.values() if part.credit}


def _pick(exploration: Exploration, event: Event) -> None:
    # By its sites, since a growing front may have dropped the plan since it was drawn.
    ids = exploration.problem.sites.ids
    rows = [int(row) for row in event["key"].split(",")]
    if len(rows) == exploration.settings.k and max(rows) < len(ids):
        exploration.picked = evaluate(exploration.problem, [ids[row] for row in rows])


def _show_options(visit: Visit, front: Front, problem: Problem, running: bool) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        turn = " Drag to turn the chart." if len(front.objectives) == 3 else ""
        hint = f"Each dot is a plan: click one.{turn}"
        small_print(
            f"{hint if running or len(front) > 1 else 'One plan is best on all your objectives.'} "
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
