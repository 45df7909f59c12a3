"""The figures of the lesson, with large marks and labels for a projector."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from kbcl_core.charts.colours import HIGHLIGHT
from kbcl_core.charts.flat_charts import flat_chart
from kbcl_core.charts.ground import Ground
from kbcl_core.charts.plan_map import PlanMaps
from kbcl_core.charts.scene import Scene
from kbcl_core.charts.text import plain
from kbcl_core.charts.types import Figure, Trace
from kbcl_core.model.evaluation import evaluate
from kbcl_core.model.figures import FIGURES
from kbcl_core.model.front import Front
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem

MOST_TRIPS_DRAWN = 30


def labelled_map(problem: Problem, plan: Plan, marked: Iterable[int] = ()) -> tuple[Ground, Scene]:
    """Name every site, and ring those that are `marked`."""
    maps, ringed = PlanMaps(problem), set(marked)
    maps.colours.of(evaluate(problem, problem.sites.ids), ())  # so that each keeps its colour
    scene = maps.scene(plan, all_lines=len(problem.demand) <= MOST_TRIPS_DRAWN)
    marks = [
        replace(mark, is_named=True, badges=("marked",) if mark.site in ringed else ())
        for mark in scene.marks
    ]
    return maps.ground, replace(scene, marks=marks)


def dots(name: str, plans: Sequence[Plan], colour: str, size: int = 12, **marker: Any) -> Trace:
    return {
        "x": [plan.f1 for plan in plans],
        "y": [plan.f2 for plan in plans],
        "name": name,
        "mode": "markers",
        "marker": {"color": colour, "size": size, **marker},
        "hovertext": [plain(f"Sites {', '.join(plan.sites)}") for plan in plans],
        "hoverinfo": "text",
    }


def plane_of_objectives(traces: list[Trace], **layout: Any) -> Figure:
    titles = FIGURES["f1"].label, FIGURES["f2"].label
    return flat_chart(traces, *titles, showlegend=True, font={"size": 14}, **layout)


def level_line(front: Front, plan: Plan, weight: float) -> Trace:
    """Return the line through a plan on which the weighted sum is the same."""
    spans = np.ptp([(each.f1, each.f2) for each in front], axis=0)
    step = spans * (1 - weight, -weight) * 2
    x, y = np.transpose([np.array([plan.f1, plan.f2]) + sign * step for sign in (-1, 1)])
    return {
        "x": x,
        "y": y,
        "name": "Equal sums",
        "mode": "lines",
        "line": {"color": HIGHLIGHT, "dash": "dot"},
    }
