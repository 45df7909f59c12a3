"""The front, as a scatter of as many dimensions as it has objectives."""

from collections.abc import Container, Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from kbcl_core.charts.axes import Scale
from kbcl_core.charts.camera import CAMERA
from kbcl_core.charts.colours import ACCENT, CLEAR, GRID, HIGHLIGHT, INK, PALE, PAPER, WALL
from kbcl_core.charts.pointers import pointers
from kbcl_core.charts.types import Figure, Trace
from kbcl_core.model.arrays import Floats
from kbcl_core.model.figures import DEFAULT_OBJECTIVES, FIGURES
from kbcl_core.model.front import Front, figures_of
from kbcl_core.model.plan import Plan

# Left to choose their own range, flat axes follow the front until the user zooms.
FLAT_AXIS = {"range": None, "gridcolor": GRID, "automargin": True}
RIM = {"color": PAPER, "width": 1}  # sets a dot off from those behind it
MOST_STEMS = 80
FARTHEST_TODAY = 0.25  # of the front's range; beyond it, today would squeeze the plans together


def plan_key(plan: Plan) -> str:
    """Name a plan by its sites and its assignment. Its number changes while the front grows."""
    return ",".join(map(str, plan.rows)) + (f"~{hash(plan.detours):x}" if plan.detours else "")


def plan_steps(front: Front, selected: Plan, today: Plan | None = None) -> dict[str, Any]:
    """Return what the arrow keys go through."""
    keys = dict.fromkeys(map(plan_key, [*front, *([today] if today else [])]))
    return {"keys": list(keys), "selected": plan_key(selected), "isSettled": not front.unfinished}


def axis_keys(objectives: Sequence[str]) -> list[str]:
    """Return two or three figures. An objective that was added to the usual ones is among them."""
    if len(objectives) == 1:  # another figure gives it a second axis to stand on
        return [*objectives, "f1" if objectives[0] == "mean" else "mean"]
    first = sorted(objectives, key=lambda key: key in DEFAULT_OBJECTIVES[1:])[:3]
    return [key for key in objectives if key in first]


def plan_name(front: Front, plan: Plan, today: Plan | None) -> str:
    if plan == today:
        return "Today"
    return f"Plan {front.plans.index(plan) + 1}" if plan in front.plans else "My plan"


def front_chart(
    front: Front,
    selected: Plan,
    unit: str,
    *,
    keys: Sequence[str] = (),
    today: Plan | None = None,
    remaining: Front | None = None,
) -> Figure:
    """`keys` are the axes. Plans that are not among `remaining` are greyed."""
    keys = list(keys or axis_keys(front.objectives))
    everything = [*front, selected, *([today] if today else [])]
    scale = Scale.fitting(unit, max(plan.f1 for plan in everything))
    divisors = scale.divisors(keys)
    true_values = figures_of(everything, keys) / divisors
    values = _drawn_in(true_values, len(front)) if today and len(front) > 2 else true_values
    place_of = dict(zip(everything, values, strict=True))

    def places(plans: Iterable[Plan]) -> Floats:
        return np.reshape([place_of[plan] for plan in plans], (-1, len(keys)))

    axes = {
        f"{name}axis": _axis(key, values[:, index], scale)
        for index, (name, key) in enumerate(zip("xyz", keys, strict=False))
    }
    is_3d = len(keys) == 3
    size, larger = ((4, 4) if len(front) > 40 else (6, 2)) if is_3d else (10, 6)

    def points(name: str, titled: Sequence[tuple[str, Plan]], **marker: Any) -> Trace:
        plans = [plan for _, plan in titled]
        labels = [_label(title, plan, front.objectives, unit) for title, plan in titled]
        return {
            **_points(places(plans)),
            "customdata": [plan_key(plan) for plan in plans],
            "hovertext": labels,
            "hoverinfo": "text",
            "name": name,
            "marker": marker,
        }

    def dots(name: str, plans: Container[Plan], **marker: Any) -> Trace:
        """The selected plan leaves a gap, since Plotly's tooltip remembers a dot by its place."""
        titled = [(f"Plan {n}", plan) for n, plan in enumerate(front, 1) if plan in plans]
        spots = places(plan for _, plan in titled)
        spots[[place for place, (_, plan) in enumerate(titled) if plan == selected]] = np.nan
        return points(name, titled, **marker) | _points(spots)

    kept = set(front if remaining is None else remaining)
    chosen = [(plan_name(front, selected, today), selected)]
    traces = [
        dots("plans", kept, size=size, color=ACCENT, line=RIM),
        points("selected", chosen, size=size + larger, color=HIGHLIGHT, symbol="diamond"),
    ]
    if len(kept) < len(front):
        traces.append(dots("ruled out", set(front) - kept, size=size - 2, color=PALE))
    if today:
        traces.append(points("today", [("Today", today)], size=size, color=INK, symbol="square"))
    names = _names(remaining or front, chosen[0], today, keys, unit)
    if today and (values[-1] != true_values[-1]).any():
        names[today][0] = "Today (off the chart)"
    notes = pointers(list(names.values()), places(names), values)
    layout: dict[str, Any] = {
        "showlegend": False,
        "paper_bgcolor": CLEAR,
        "plot_bgcolor": CLEAR,
        "hovermode": "closest",
        "font": {"size": 11},
        "meta": plan_steps(front, selected, today),
    }
    if is_3d:
        traces.append(_stems(values, axes["zaxis"]["range"][0]))
        layout["scene"] = {**axes, "aspectmode": "manual", "camera": CAMERA, "annotations": notes}
        layout["margin"] = {"l": 0, "r": 0, "t": 0, "b": 0}
    else:
        layout |= {name: _flat(axis) for name, axis in axes.items()}
        layout |= {"annotations": notes, "margin": {"l": 72, "r": 14, "t": 14, "b": 56}}
    return {"data": traces, "layout": layout}


def empty_chart(objectives: Sequence[str], unit: str) -> Figure:
    """Return bare axes, with a word on what will come."""
    nothing = Plan((), (), (), 0, 0, 0, 0)
    front = Front((replace(nothing, rows=(0,)),), tuple(objectives))
    figure = front_chart(front, nothing, unit)
    for trace in figure["data"]:
        trace.update(hoverinfo="skip", opacity=0.01)
    layout = figure["layout"]
    layout.pop("meta")
    layout.get("scene", {}).pop("annotations", None)
    for name, axis in layout.get("scene", layout).items():
        if name.endswith("axis"):
            axis["tickfont"] = {"color": CLEAR}
    words = {"text": "The best plans will appear here", "font": {"size": 14}, "showarrow": False}
    layout["annotations"] = [{**words, "xref": "paper", "yref": "paper", "x": 0.5, "y": 0.6}]
    return figure


def _names(
    front: Front, chosen: tuple[str, Plan], today: Plan | None, keys: list[str], unit: str
) -> dict[Plan, list[str]]:
    """Return the lines that name the selected plan, today, and the best plan on each axis."""
    names = {chosen[1]: [chosen[0]]}
    if today:
        names[today] = ["Today"]
    for key in keys if len(front) > 1 else ():
        if key in front.objectives:
            names.setdefault(front.best(key), []).append(FIGURES[key].best_in(unit))
    return names


def _drawn_in(values: Floats, count: int) -> Floats:
    """Bring today, which is the last row, to the edge of the first `count` rows if it lies far."""
    low, high = values[:count].min(axis=0), values[:count].max(axis=0)
    reach = np.where(high > low, FARTHEST_TODAY * (high - low), np.inf)
    is_today = (values == values[-1]).all(axis=1, keepdims=True)
    return np.where(is_today, values.clip(low - reach, high + reach), values)


def _stems(values: Floats, floor: float) -> Trace:
    """A line from each dot to the floor shows how far back it stands."""
    tops = values[::-1][:: 1 + len(values) // MOST_STEMS]
    feet = np.column_stack([tops[:, :2], np.full(len(tops), floor)])
    line = np.stack([tops, feet, np.full_like(tops, np.nan)], axis=1).reshape(-1, 3)
    return _points(line) | {
        "name": "stems",
        "mode": "lines+markers",
        "line": {"color": PALE, "width": 1.5},
        "marker": {"color": PALE, "size": [0, 5, 0] * len(tops), "line": {"width": 0}},
        "hoverinfo": "skip",
    }


def _points(values: Floats) -> Trace:
    return {
        "type": "scatter3d" if values.shape[1] == 3 else "scatter",
        **dict(zip("xyz", values.T, strict=False)),
        "mode": "markers",
    }


def _axis(key: str, values: Floats, scale: Scale) -> dict[str, Any]:
    symbol = f" ({key})" if key[-1].isdigit() else ""
    margin = 0.08 * np.ptp(values) or 0.1 * values[0] or 1
    return {
        "title": {"text": f"{scale.title(key)}{symbol}", "font": {"size": 12}},
        "range": [float(values.min() - margin), float(values.max() + margin)],
        "gridcolor": PALE,  # 3D grids take no transparency
        "showbackground": True,
        "backgroundcolor": WALL,
        "zeroline": False,
        "showspikes": False,
        "nticks": 5,
    }


def _flat(axis: dict[str, Any]) -> dict[str, Any]:
    walls = "showbackground", "backgroundcolor"
    return {name: value for name, value in axis.items() if name not in walls} | FLAT_AXIS


def _label(title: str, plan: Plan, keys: Sequence[str], unit: str) -> str:
    lines = [
        f"{FIGURES[key].label_in(unit)} {FIGURES[key].text(plan.figure(key), unit)}" for key in keys
    ]
    return "<br>".join([f"<b>{title}</b>", *lines])
