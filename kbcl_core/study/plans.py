"""Plans and fronts, as JSON and back."""

import math
from dataclasses import replace
from itertools import accumulate, pairwise

from kbcl_core.analysis.outages import outage_key
from kbcl_core.analysis.stress import Stress, Trial
from kbcl_core.model.assignment import assignment_of
from kbcl_core.model.evaluation import measure
from kbcl_core.model.figures import FIGURES, parse_objectives
from kbcl_core.model.front import Front
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.study.tables import Json, require, texts


def plan_record(plan: Plan) -> Json:
    """Each site's detours are kept as the steps between their points' rows, which are short."""
    points: dict[int, list[int]] = {}
    for point, site in sorted(plan.detours):
        points.setdefault(int(site), [0]).append(int(point))
    steps = {site: [b - a for a, b in pairwise(rows)] for site, rows in points.items()}
    return {**vars(plan), "detours": steps, "group_means": ()}


def front_record(front: Front) -> Json:
    return {**vars(front), "plans": list(map(plan_record, front.plans))}


def stress_record(stress: Stress) -> Json:
    trials = [
        {
            **vars(each),
            "plan": plan_record(each.plan),
            "better": each.better and plan_record(each.better),
        }
        for each in stress.trials
    ]
    return {**stress.as_json(), "plan": plan_record(stress.plan), "trials": trials}


def stress_from(saved: Json, problem: Problem) -> Stress:
    def trial(each: Json) -> Trial:
        better = each["better"] and plan_from(each["better"], problem)
        require(each["key"] in FIGURES or bool(each["fault"] or not better))
        words = str(each["key"]), float(each["gain"]), str(each["fault"])
        return Trial(str(each["name"]), plan_from(each["plan"], problem), better, *words)

    choices = texts(saved["firm"]), texts(saved["doubtful"])
    outages = {id_: _or_infinity(value) for id_, value in saved["outages"].items()}
    require(set(problem.sites.ids).issuperset([*outages, *choices[0], *choices[1]]))
    plan, trials = plan_from(saved["plan"], problem), tuple(map(trial, saved["trials"]))
    return Stress(
        plan, trials, *choices, outage_key(problem), outages, _or_infinity(saved["safest"])
    )


def _or_infinity(saved: float | None) -> float:
    return math.inf if saved is None else float(saved)


def plan_from(saved: Json, problem: Problem) -> Plan:
    """A figure that is newer than the study is one that its plans do not have."""
    figures: Json = {key: float(saved[key]) for key in FIGURES if saved.get(key) is not None}
    detours = sorted(
        (point, int(site))
        for site, steps in (saved.get("detours") or {}).items()
        for point in accumulate(map(int, steps))
    )
    loads, rows = tuple(map(float, saved["loads"])), tuple(saved["rows"])
    figures |= {"aid": float(saved.get("aid", 0)), "busy": tuple(map(float, saved.get("busy", ())))}
    plan = Plan(texts(saved["sites"]), rows, loads, **figures, detours=tuple(detours))
    count, open_ = len(problem.demand), set(rows)
    require(all(0 <= point < count and site in open_ for point, site in detours))
    require(plan.sites == tuple(problem.sites.ids[row] for row in rows))
    require(len(loads) == len(rows) and min(rows) >= 0 and plan.f2 + plan.aid > 0)
    require(len(plan.busy) in (0, len(rows)))
    if plan.moved is None and problem.sites.existing:  # or it would read as 0 beside today's
        assigned = assignment_of(problem, plan).sites[problem.counted_points]
        return replace(plan, moved=measure(problem, rows, assigned).moved)
    return plan


def front_from(saved: Json, problem: Problem) -> Front:
    front = Front(**{**saved, "plans": tuple(plan_from(plan, problem) for plan in saved["plans"])})
    bounds = {key: float(front.bounds[key]) for key in front.objectives if key in front.bounds}
    objectives, notes = parse_objectives(front.objectives), texts(saved["notes"])
    return replace(
        front, objectives=objectives, notes=notes, bounds=bounds, seconds=float(front.seconds)
    )
