"""The paper's example: all ten plans, and why two remain."""

from functools import partial

import streamlit as st

from kbcl_core.charts.lesson import labelled_map
from kbcl_core.edit.points import moved, row_near
from kbcl_core.learn.examples import beats, every_plan
from kbcl_core.model.evaluation import evaluate
from kbcl_core.model.figures import DEFAULT_OBJECTIVES
from kbcl_core.model.phrases import counted
from kbcl_core.model.problem import Problem
from kbcl_core.problems import problem_from_layers
from kbcl_core.samples import load_sample
from kbcl_ui.components import Event, show_map
from kbcl_ui.fields import bound
from kbcl_ui.text import grid, line, notice, small_print
from kbcl_ui.visit import Visit


def show_ten_points(visit: Visit) -> None:
    problem = visit.learn.moved_points or load_sample("paper")
    st.markdown(
        "Ten homes, five places for a school, and money for three. Each home goes to its nearest "
        "school. One plan **beats** another if it is no worse on any count, and better on one."
    )
    left, right = st.columns(2, gap="medium")
    with left:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            sites = pick_sites(visit, problem, "three_sites", 3)
            st.button(
                "Put the points back",
                disabled=not visit.learn.moved_points,
                on_click=setattr,
                args=(visit.learn, "moved_points", None),
            )
        plan = evaluate(problem, sites or problem.sites.ids)
        show_map(
            "lesson",
            *labelled_map(problem, plan),
            view="ten",
            height="calc(100vh - 340px)",
            on_drag=partial(_drag, visit, problem),
            stops=("demand", "sites"),
        )
        small_print("Drag a home or a site, and watch the table change.")
    with right:
        loads = ", ".join(
            f"site {site} serves {load:g}"
            for site, load in zip(plan.sites, plan.loads, strict=True)
        )
        line(f"In your plan, {loads}. The worst trip is {plan.f1:.2f}.")
        plans = every_plan(problem, 3)
        winners = [
            [other for other in plans if beats(other, each, DEFAULT_OBJECTIVES)] for each in plans
        ]
        rows = [
            [
                f"{', '.join(each.sites)}{'  ◀ yours' * (each == plan)}",
                f"{each.f1:.2f}",
                f"{each.f2:g}",
                f"{each.f3:g}",
                ", ".join(min(better, key=lambda p: p.f1 + p.f2 + p.f3).sites)
                if better
                else "★ none",
            ]
            for each, better in zip(plans, winners, strict=True)
        ]
        grid(
            ["Sites", "Worst distance", "Largest load", "Load spread", "Beaten by the sites"], rows
        )
        trade = (
            "From one of its plans to another, you can only gain by giving something up."
            if (count := winners.count([])) > 1
            else "With the points placed like this, there is no trade-off."
        )
        notice(
            f"The Pareto front has {counted(count, 'plan')}, which no other beats. {trade}", "info"
        )


def pick_sites(visit: Visit, problem: Problem, name: str, count: int) -> list[str]:
    """Picking one too many drops the oldest, so that each click is a swap."""
    picked = [id_ for id_ in getattr(visit.learn, name) if id_ in problem.sites.ids][-count:]
    setattr(visit.learn, name, picked)
    label, tie = f"Pick {count} sites", bound(visit.learn, name)
    st.pills(label, problem.sites.ids, selection_mode="multi", default=picked, **tie)
    return picked


def _drag(visit: Visit, problem: Problem, event: Event) -> None:
    layers = [problem.demand, problem.sites]
    for index, layer in enumerate(layers):
        if (row := row_near(layer, tuple(event["place"]), tuple(event["reach"]))) is not None:
            x, y = (round(value, 1) for value in event["end"])
            layers[index] = moved(layer, row, (x, y))
            visit.learn.moved_points = problem_from_layers(*layers)
            return
