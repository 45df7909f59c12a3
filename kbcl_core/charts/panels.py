"""The figures and the load bars of a plan, as HTML."""

import math
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from typing import NamedTuple

from kbcl_core.charts.colours import ACCENT, PALE, for_css
from kbcl_core.model.figures import FIGURES
from kbcl_core.model.layer import Layer
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.model.purpose import Nouns
from kbcl_core.model.units import format_number
from kbcl_core.words.figures import shown_change, shown_keys, shown_label, shown_text
from kbcl_core.words.fire import describe_empty
from kbcl_core.words.names import capitalised, labels_by_id
from kbcl_core.words.zones import format_fill


class Tile(NamedTuple):
    label: str
    text: str
    remark: str = ""
    kind: str = ""  # of the remark: "better" or "worse"
    tip: str = ""


def figure_tiles(
    problem: Problem, first: Tile, plan: Plan, today: Plan | None, aims: Sequence[str] = ()
) -> str:
    """Show each figure with its change from today."""
    tiles = [first]
    for key in _tile_keys(problem, plan, aims):
        text = shown_text(problem, key, plan)
        tile = Tile(shown_label(problem, key), text, tip=problem.nouns.put_in(FIGURES[key].meaning))
        if key == "f1" and (empty := describe_empty(problem, plan)):
            tile = tile._replace(label=f"{tile.label}*", tip=f"* {empty.removesuffix('.')}")
        if key == "moved":  # which is a change from today already
            tile = tile._replace(remark=f"{1 - plan.share_left(key):.1%} of all")
        elif today and today != plan:
            gap = plan.figure(key) - today.figure(key)
            was = shown_text(problem, key, today)
            tile = tile._replace(
                remark=shown_change(problem, key, today, plan) or "as today",
                kind="worse" if gap > 0 else "better" if gap else "",
                tip=f"{tile.tip}. Today: {was}",
            )
        tiles.append(tile)
    return _tiles(tiles)


def _tile_keys(problem: Problem, plan: Plan, aims: Sequence[str]) -> list[str]:
    """There is room for about seven, so those that matter least to the question make way."""
    if problem.has_band:
        spare = {"f2", "f3"} if problem.sites.capacities else {"p90"}
    else:
        spare = {"f3"} if problem.today_zones else {"moved"}
    if plan.worst_group is not None:
        spare |= {"f3"}
    if plan.busy:
        spare |= {"f3", "mean", "worst_group", "busiest"}  # the bars show the last
    return [key for key in shown_keys(plan) if key in aims or key not in spare]


def data_tiles(origin: str, demand: Layer, sites: Layer, nouns: Nouns) -> str:
    return _tiles(
        [
            Tile("Data", origin, tip=origin),
            Tile(capitalised(nouns.people), format_number(demand.weights.sum()), demand.period),
            Tile("At this many places", f"{len(demand):,}"),
            Tile(f"Possible {nouns.sites}", f"{len(sites):,}"),
        ]
    )


def _tiles(tiles: Iterable[Tile]) -> str:
    cells = (
        f'<div title="{escape(tip)}"><span>{escape(label)}</span><b>{escape(text)}</b>'
        f'<small class="kbcl-{kind}">{escape(remark)}</small></div>'
        for label, text, remark, kind, tip in tiles
    )
    return f'<div class="kbcl-tiles">{"".join(cells)}</div>'


def load_bars(problem: Problem, plan: Plan, colours: Sequence[str], today: Plan | None) -> str:
    """Show each open site's load, over a thin bar of today's. Sites that close come last."""
    before = dict(zip(today.rows, today.loads, strict=True)) if today and today != plan else {}
    capacities, labels = problem.capacities, problem.sites.labels()
    limits = [capacity for capacity in capacities[list(plan.rows)] if capacity < math.inf]
    longest = max(plan.f2, *before.values(), *limits, 0) or 1
    busy = dict(zip(plan.rows, plan.busy, strict=False))

    def bar(row: int, load: float | None, colour: str) -> str:
        name, text, tip = escape(labels[row]), "closes" if load is None else format_number(load), ""
        marks = f'<i style="width:{(load or 0) / longest:.1%};background:{for_css(colour)}"></i>'
        if row in before:
            tip += f", today {format_number(before[row])}"
            marks += f'<s style="width:{before[row] / longest:.1%}"></s>'
        if load is not None and (capacity := capacities[row]) < math.inf:
            tip += f", {text}" * problem.has_band
            text = format_fill(load / capacity) if problem.has_band and capacity else text
            text = f"{'⚠ ' * int(load > capacity)}{text}"
            tip += f", with room for {format_number(capacity)}"
            marks += f'<u style="left:{capacity / longest:.1%}"></u>'
        if row in busy:
            text, tip = f"{text} · {busy[row]:.0%}", f"{tip}, busy {busy[row]:.1%} of the time"
        kind = "kbcl-closing" if load is None else "kbcl-open"
        words = f"<p><span>{name}</span><span>{text}</span></p>"
        return f'<section class="{kind}" title="{name}{tip}">{words}<div>{marks}</div></section>'

    open_ = sorted(zip(plan.rows, plan.loads, colours, strict=True), key=lambda each: -each[1])
    bars = [bar(*each) for each in open_]
    bars += [bar(row, None, PALE) for row in before if row not in plan.rows]
    keys = [problem.demand.period] * bool(problem.demand.period)
    keys += ["grey is today"] * bool(before) + ["a tick marks capacity"] * bool(limits)
    served = f"{escape(capitalised(problem.nouns.people))} served"
    heading = f"<b>{'How full' if limits and problem.has_band else served}</b>"
    keys += ["% is time busy"] * bool(busy)
    heading += f"<small>{escape(capitalised(', '.join(keys)))}</small>"
    return f'<div class="kbcl-bars">{heading}{"".join(bars)}</div>'


def share_bars(problem: Problem, shares: Mapping[str, float]) -> str:
    """Show in what share of the plans each site is open."""
    label_of = labels_by_id(problem)
    bars = (
        f"<section><p><span>{escape(label_of[id_])}</span>"
        f"<span>{share:.0%}</span></p>"
        f'<i style="width:{share:.1%};background:{for_css(ACCENT)}"></i></section>'
        for id_, share in shares.items()
    )
    return f'<div class="kbcl-bars kbcl-shares">{"".join(bars)}</div>'
