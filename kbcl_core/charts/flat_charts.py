"""Flat charts for choosing between plans."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from kbcl_core.analysis.trips import trips_of
from kbcl_core.charts.axes import Scale
from kbcl_core.charts.colours import (
    ACCENT,
    CLEAR,
    GRID,
    HIGHLIGHT,
    MUTED,
    PALETTE,
)
from kbcl_core.charts.front_chart import plan_key, plan_steps
from kbcl_core.charts.text import plain
from kbcl_core.charts.types import Figure, Trace
from kbcl_core.model.figures import FIGURES
from kbcl_core.model.front import Front, figures_of
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.questions.answers import KeptRun
from kbcl_core.words.names import capitalised

MOST_LINES = 400


def flat_chart(traces: list[Trace], across: str, up: str, **layout: Any) -> Figure:
    axis = {"gridcolor": GRID, "zeroline": False, "automargin": True}
    base = {
        "paper_bgcolor": CLEAR,
        "plot_bgcolor": CLEAR,
        "margin": {"l": 72, "r": 20, "t": 20, "b": 58},
        "hovermode": "closest",
        "legend": {"orientation": "h", "y": 1.02, "yanchor": "bottom"},
        "xaxis": {**axis, "title": {"text": across, "standoff": 8}, **layout.pop("xaxis", {})},
        "yaxis": {**axis, "title": {"text": up, "standoff": 8}, **layout.pop("yaxis", {})},
    }
    return {"data": [{"type": "scatter", **trace} for trace in traces], "layout": base | layout}


def coverage_curve(problem: Problem, plans: Mapping[str, Plan]) -> Figure:
    """Draw the share of the demand that is within each distance of its site."""
    points, traces = problem.counted_points, []
    scale = Scale.fitting(problem.unit, max(plan.f1 for plan in plans.values()))
    for (name, plan), colour in zip(plans.items(), (HIGHLIGHT, MUTED, ACCENT), strict=False):
        lengths = trips_of(problem, plan).lengths[points] / scale.size
        order = np.argsort(lengths)
        shares = np.cumsum(problem.demand.weights[points][order])
        drawn = np.unique(np.linspace(0, len(order) - 1, 400).astype(int))
        x, y = lengths[order][drawn], shares[drawn] / shares[-1]
        traces.append(
            {
                "x": x,
                "y": y,
                "name": plain(name),
                "mode": "lines",
                "line": {"color": colour, "shape": "hv"},
            }
        )
    standard = problem.standard if problem.own_standards is None else None
    return flat_chart(
        traces,
        scale.titled(plain(capitalised(problem.nouns.trip))),
        f"{plain(capitalised(problem.nouns.people))} within it",
        yaxis={"tickformat": ".0%", "range": [0, 1.02]},
        showlegend=True,
        shapes=[] if standard is None else [_rule("x", standard / scale.size, "The standard")],
    )


def parallel_lines(front: Front, remaining: Front, selected: Plan, unit: str) -> Figure:
    """Draw each plan as a line across its figures, each scaled from its best to its worst."""
    keys = [key for key in selected.limitable if key in front[0].all_figures]
    values = figures_of([*front, selected], keys)
    low, high = values.min(axis=0), values.max(axis=0)
    kept = set(remaining)

    def lines(plans: Sequence[Plan], colour: str, width: float) -> Trace:
        plans = plans[:: 1 + len(plans) // MOST_LINES]
        scaled = (figures_of(plans, keys) - low) / np.where(high > low, high - low, 1)
        return {
            "x": [*range(len(keys)), None] * len(plans),
            "y": [value for row in scaled.tolist() for value in (*row, None)],
            "customdata": [plan_key(plan) for plan in plans for _ in range(len(keys) + 1)],
            "hovertext": [
                text
                for plan in plans
                for text in (*(FIGURES[key].text(plan.figure(key), unit) for key in keys), "")
            ],
            "hoverinfo": "text",
            "mode": "lines+markers",
            "line": {"color": colour, "width": width},
            "marker": {"size": 3 + width},
        }

    ends = [
        {
            "x": place,
            "y": y,
            "yshift": shift,
            "text": FIGURES[key].text(end[place], unit),
            "showarrow": False,
        }
        for place, key in enumerate(keys)
        for y, shift, end in ((0, -13, low), (1, 13, high))
    ]
    traces = [
        lines([plan for plan in front if plan not in kept], "rgba(170,178,188,0.4)", 1),
        lines(remaining.plans, ACCENT, 1),
        lines([selected], HIGHLIGHT, 3),
    ]
    titles = [FIGURES[key].label_in(unit) for key in keys]
    labels = {"tickvals": list(range(len(keys))), "ticktext": titles}
    room = [-0.35, len(keys) - 0.65]  # Plotly leaves none for the labels of the outer axes
    return flat_chart(
        traces,
        "",
        "",
        xaxis={**labels, "range": room},
        yaxis={"visible": False, "range": [-0.12, 1.12]},
        margin={"l": 20, "r": 20, "t": 20, "b": 40},
        showlegend=False,
        annotations=ends,
        meta=plan_steps(front, selected),
    )


def overlaid_fronts(runs: Sequence[KeptRun], across: str, up: str) -> Figure:
    longest = max(plan.f1 for run in runs for plan in run.front)
    scale, keys = Scale.fitting(runs[0].problem.unit, longest), [across, up]
    traces: list[Trace] = []
    for number, run in enumerate(runs):
        x, y = (figures_of(run.front.plans, keys) / scale.divisors(keys)).T.tolist()
        # Open symbols of several sizes, since runs often share plans.
        shape = {"symbol": 100 + number % 5, "size": 9 + 4 * (number % 3), "line": {"width": 2}}
        marker = {"color": series_colour(number), **shape}
        traces.append(
            {"x": x, "y": y, "name": plain(run.name), "mode": "markers", "marker": marker}
        )
    return flat_chart(traces, scale.title(across), scale.title(up), showlegend=True)


def series_colour(number: int) -> str:
    return PALETTE[(number + 1) % len(PALETTE)]


def sweep_chart(problem: Problem, fronts: Mapping[int, Front], target: float) -> Figure:
    plans = [front[0] for front in fronts.values()]
    trace: Trace = {"x": list(fronts), "mode": "lines+markers", "line": {"color": ACCENT}}
    across = f"{plain(capitalised(problem.nouns.sites))} open"
    ticks = {"dtick": 1 + len(fronts) // 20}
    if problem.standard is None:
        scale = Scale.fitting(problem.unit, plans[0].f1)
        trace["y"] = [plan.f1 / scale.size for plan in plans]
        return flat_chart([trace], across, scale.title("f1"), xaxis=ticks)
    return flat_chart(
        [trace | {"y": [plan.covered_share for plan in plans]}],
        across,
        f"{plain(capitalised(problem.nouns.people))} within the standard",
        xaxis=ticks,
        yaxis={"tickformat": ".0%"},
        shapes=[_rule("y", target, "The target")],
    )


def _rule(axis: str, value: float, text: str) -> dict[str, Any]:
    other = "y" if axis == "x" else "x"
    return {
        "type": "line",
        **{
            f"{axis}0": value,
            f"{axis}1": value,
            f"{other}0": 0,
            f"{other}1": 1,
            f"{other}ref": "paper",
        },
        "line": {"color": MUTED, "dash": "dot"},
        "label": {
            "text": text,
            "textposition": "middle",
            "textangle": 0,
            "xanchor": "left",
            "yanchor": "bottom",
        },
    }
