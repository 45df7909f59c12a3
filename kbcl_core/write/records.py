"""Fronts and plans as JSON."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from kbcl_core.analysis.change import changes, today
from kbcl_core.analysis.groups import Group, groups
from kbcl_core.analysis.moves import fills, is_zoned, moves
from kbcl_core.analysis.stress import Stress
from kbcl_core.analysis.trips import trips_of
from kbcl_core.model.front import Front
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.model.units import plain_number
from kbcl_core.words.zones import describe_forecasts


def plan_records(
    problem: Problem, plans: Sequence[Plan], *, assigned: bool = False
) -> list[dict[str, Any]]:
    """Return each plan's figures, and its change from today if there is a today."""
    records = list(map(_record, plans))
    if before := today(problem):
        for record, change in zip(records, changes(problem, before, plans), strict=True):
            record["change"] = asdict(change)
    for record, plan in zip(records, plans, strict=True):
        if is_zoned(problem, plan) or problem.forecasts:
            record["fills"] = list(map(asdict, fills(problem, plan, before)))
        if is_zoned(problem, plan) and before:
            record["moves"] = list(map(asdict, moves(problem, before, plan)))
        if problem.forecasts:
            record["warnings"] = describe_forecasts(problem, plan)
        if found := groups(problem, plan, before):
            record["groups"] = {group.name: _group_record(group) for group in found}
        if assigned:
            rows = trips_of(problem, plan).sites.tolist()
            record["assigned"] = [problem.sites.ids[row] for row in rows]
    return records


def _record(plan: Plan) -> dict[str, Any]:
    figures = {**plan.all_figures, "covered_share": plan.covered_share}
    figures |= {"timely_share": plan.timely_share, "aid": plan.aid or None}
    numbers = {key: plain_number(value) for key, value in figures.items() if value is not None}
    return {
        "sites": list(plan.sites),
        **numbers,
        **({"busy": list(plan.busy)} if plan.busy else {}),
    }


def _group_record(group: Group) -> dict[str, Any]:
    keys = ["mean", "worst", *["covered_share"] * (group.covered_share is not None)]
    record = {key: plain_number(getattr(group, key)) for key in ("demand", *keys)}
    if not group.before:
        return record
    change = {key: plain_number(getattr(group, key) - getattr(group.before, key)) for key in keys}
    return {**record, "change": change}


def stress_record(stress: Stress) -> dict[str, Any]:
    trials = [
        {
            "name": trial.name,
            "is_near_best": trial.is_near_best,
            "plan": _record(trial.plan),
            "better": trial.better and _record(trial.better),
        }
        for trial in stress.trials
    ]
    return {**stress.as_json(), "plan": _record(stress.plan), "trials": trials}


def front_record(problem: Problem, front: Front, *, assigned: bool = False) -> dict[str, Any]:
    before = today(problem)
    return {
        "plans": plan_records(problem, front.plans, assigned=assigned),
        "complete": front.complete,
        "bounds": {key: plain_number(bound) for key, bound in front.bounds.items()},
        "improving": front.improving,
        "site_shares": front.site_shares(),
        **({"today": _record(before)} if before else {}),
        "notes": list(front.notes),
    }
