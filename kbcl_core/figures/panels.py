"""The figures and the load bars of a plan, as HTML."""

from html import escape

from kbcl_core.figures.markers import site_name
from kbcl_core.figures.plan_map import Drawing
from kbcl_core.model.front import Front
from kbcl_core.model.layer import Layer
from kbcl_core.model.objectives import FIGURES
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.model.units import format_figure, format_number


def figure_tiles(front: Front, plan: Plan, unit: str) -> str:
    if plan in front.plans:
        is_compromise = len(front) > 1 and plan == front.compromise
        title = "Balanced compromise" if is_compromise else "Selected plan"
        tiles = [(title, f"Plan {front.plans.index(plan) + 1} of {len(front)}", "")]
    else:
        tiles = [("Selected plan", "Now beaten", "The search has since found a better plan")]
    tiles += [
        (figure.label, format_figure(key, plan.figure(key), unit), figure.meaning)
        for key, figure in FIGURES.items()
    ]
    return _tiles(tiles)


def data_tiles(origin: str, demand: Layer, sites: Layer) -> str:
    return _tiles(
        [
            ("Data", origin, origin),
            ("Demand points (blue)", f"{len(demand):,}", ""),
            ("Total demand", format_number(demand.weights.sum()), ""),
            ("Candidate sites (yellow)", f"{len(sites):,}", ""),
        ]
    )


def _tiles(tiles: list[tuple[str, str, str]]) -> str:
    cells = (
        f'<div title="{escape(tip)}"><span>{top}</span><b>{escape(text)}</b></div>'
        for top, text, tip in tiles
    )
    return f'<div class="kbcl-tiles">{"".join(cells)}</div>'


def load_bars(problem: Problem, drawing: Drawing, height: str) -> str:
    plan = drawing.plan
    bars = []
    for index in sorted(range(len(plan.rows)), key=lambda index: -plan.loads[index]):
        name, load = escape(site_name(problem.sites, plan.rows[index])), plan.loads[index]
        style = f"width:{load / plan.f2:.1%};background:{drawing.colours[index]}"
        bars.append(
            f'<p title="{name}"><span>{name}</span><span>{format_number(load)}</span></p>'
            f'<i style="{style}"></i>'
        )
    return f'<div class="kbcl-bars" style="height:{height}"><b>Loads</b>{"".join(bars)}</div>'
