"""Fronts and plans as rows, and as CSV."""

import csv
import io
import math
from collections.abc import Iterable
from dataclasses import astuple

from kbcl_core.analysis.assignments import assignments
from kbcl_core.analysis.change import changes, today
from kbcl_core.analysis.groups import groups
from kbcl_core.model.figures import FIGURES
from kbcl_core.model.front import Front
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.model.units import plain_number

Rows = tuple[list[str], list[list[object]]]  # a header, and the rows under it
# Columns that start like these come first, since programs may read them by their place.
FIRST_COLUMNS = ("id", "name", "weight", "site", "distance", "lon", "lat", "x", "y")
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def front_rows(problem: Problem, front: Front, chosen: Plan | None = None) -> Rows:
    """The `chosen` plan is marked. If it is not on the front, it comes last and has no number."""
    plans = [*front, *([chosen] if chosen and chosen not in front.plans else [])]
    keys = [key for key in front.keys_of_figures if key != "moved"]  # it is `demand_moved`
    labels = problem.sites.labels("")
    names = {key: (FIGURES[key].heading or FIGURES[key].label).lower() for key in keys}
    figures = [
        _heading(name, problem) if FIGURES[key].is_distance else name for key, name in names.items()
    ]
    header = ["plan", *(name.replace(" ", "_") for name in figures), "sites", "site_names"]
    rows: list[list[object]] = [
        [
            number if number <= len(front) else "",
            *(plan.figure(key) for key in keys),
            "; ".join(plan.sites),
            "; ".join(labels[row] for row in plan.rows),
        ]
        for number, plan in enumerate(plans, 1)
    ]
    if before := today(problem):
        header += ["opens", "closes", "demand_moved", "demand_nearer", "demand_farther"]
        header += ["opens_names", "closes_names"]
        label = dict(zip(problem.sites.ids, labels, strict=True))
        for row, found in zip(rows, changes(problem, before, plans), strict=True):
            opens, closes, *demand = astuple(found)
            row.extend(["; ".join(opens), "; ".join(closes), *demand])
            row.extend("; ".join(label[id_] for id_ in ids) for ids in (opens, closes))
    if chosen:
        header.append("chosen")
        for row, plan in zip(rows, plans, strict=True):
            row.append("yes" * (plan == chosen))
    return header, rows


def front_csv(problem: Problem, front: Front, chosen: Plan | None = None) -> bytes:
    return _csv(*front_rows(problem, front, chosen))


def group_rows(problem: Problem, plan: Plan) -> Rows:
    before = today(problem)
    names = {"mean": "average_distance", "worst": "worst_distance"}
    names = {key: _heading(name, problem) for key, name in names.items()}
    names |= {} if problem.standard is None else {"covered_share": "share_within_the_standard"}
    header = [
        "group",
        "kind",
        "demand",
        *names.values(),
        *(f"today_{name}" for name in names.values() if before),
    ]
    return header, [
        [group.name, "area" if group.is_area else "group", group.demand]
        + [getattr(each, key) for each in (group, group.before) if each for key in names]
        for group in groups(problem, plan, before)
    ]


def load_rows(problem: Problem, plan: Plan) -> Rows:
    sites = problem.sites
    numbers = sites.numbers
    header = ["site", "name", "load", *numbers]
    rows: list[list[object]] = [
        [id_, sites.names[row], load, *(by_id.get(id_, "") for by_id in numbers.values())]
        for id_, row, load in zip(plan.sites, plan.rows, plan.loads, strict=True)
    ]
    for cells, busy in zip(rows, plan.busy, strict=False):
        cells.append(busy)
    return header + ["busy_share"] * bool(plan.busy), rows


def assignment_rows(problem: Problem, plan: Plan) -> Rows:
    table = assignments(problem, plan).rename(
        columns={
            name: _heading(name, problem)
            for name in ("distance", "standard", "backup_distance", "today_distance")
        }
    )
    if problem.demand.xy is not None:
        table[["lon", "lat"] if problem.is_geographic else ["x", "y"]] = problem.demand.xy
    table = table[sorted(table.columns, key=lambda name: not name.startswith(FIRST_COLUMNS))]
    rows = table.itertuples(index=False)
    return list(table.columns), [["" if cell == math.inf else cell for cell in row] for row in rows]


def loads_csv(problem: Problem, plan: Plan) -> bytes:
    return _csv(*load_rows(problem, plan))


def assignments_csv(problem: Problem, plan: Plan) -> bytes:
    return _csv(*assignment_rows(problem, plan))


def _heading(name: str, problem: Problem) -> str:
    return f"{name}_{problem.unit}".rstrip("_")


def _csv(header: Iterable[str], rows: Iterable[Iterable[object]]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(header)
    writer.writerows([_cell(value) for value in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")  # without the mark, Excel garbles accents


def _cell(value: object) -> object:
    if isinstance(value, str):  # an apostrophe keeps a spreadsheet from running it as a formula
        return f"'{value}" if value.startswith(FORMULA_STARTS) else value
    return plain_number(value) if isinstance(value, float) else value
