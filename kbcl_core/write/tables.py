"""Fronts and plans as CSV and JSON."""

import csv
import io
from collections.abc import Iterable
from typing import Any

from kbcl_core.analysis.assignments import assignments
from kbcl_core.model.front import Front
from kbcl_core.model.objectives import FIGURES
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.model.units import plain_number

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def plan_record(plan: Plan) -> dict[str, Any]:
    return {"sites": list(plan.sites), **{key: plain_number(plan.figure(key)) for key in FIGURES}}


def front_record(front: Front) -> dict[str, Any]:
    plans = [plan_record(plan) for plan in front]
    return {
        "plans": plans,
        "complete": front.complete,
        "bounds": {key: plain_number(bound) for key, bound in front.bounds.items()},
        "improving": front.improving,
        "notes": list(front.notes),
    }


def front_csv(problem: Problem, front: Front) -> bytes:
    figures = [
        _heading(f"{figure.label.lower()}", problem) if figure.is_distance else figure.label.lower()
        for figure in FIGURES.values()
    ]
    header = ["plan", *(name.replace(" ", "_") for name in figures), "sites", "site_names"]
    rows = (
        [
            number,
            *(plan.figure(key) for key in FIGURES),
            "; ".join(plan.sites),
            "; ".join(problem.sites.label(row) for row in plan.rows),
        ]
        for number, plan in enumerate(front, 1)
    )
    return _csv(header, rows)


def assignments_csv(problem: Problem, plan: Plan) -> bytes:
    table = assignments(problem, plan).rename(columns={"distance": _heading("distance", problem)})
    if problem.demand.xy is not None:
        table[["lon", "lat"] if problem.is_geographic else ["x", "y"]] = problem.demand.xy
    return _csv(table.columns, table.itertuples(index=False))


def _heading(name: str, problem: Problem) -> str:
    return f"{name}_{problem.distances.unit}".rstrip("_")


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
