"""How sure a plan is: does it stay near the best under other assumptions?"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from kbcl_core.analysis.change import opened_and_closed, today
from kbcl_core.analysis.outages import outage_key, outages
from kbcl_core.model.assignment import assignment_of
from kbcl_core.model.bands import outside_the_band
from kbcl_core.model.errors import InputError
from kbcl_core.model.evaluation import evaluate_assignment
from kbcl_core.model.figures import FIGURES
from kbcl_core.model.front import Front, figures_of
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.model.settings import Settings, search_limits
from kbcl_core.model.variants import variants_of
from kbcl_core.search.solve import solve

SECONDS = 2.0  # for each search
NEAR, TRIFLE = 0.05, 0.01  # a gain that matters, and a loss that does not
MOST_RIVALS = 40  # of the front's plans, whose outages are worked out


@dataclass(frozen=True)
class Trial:
    """The `plan` as it fares under one assumption, and a clearly `better` one if there is any.

    That gains the share `gain` on the aim `key`. `fault` says if the plan no longer keeps its band.
    """

    name: str
    plan: Plan
    better: Plan | None = None
    key: str = ""
    gain: float = 0.0
    fault: str = ""

    @property
    def is_near_best(self) -> bool:
        return not (self.better or self.fault)


@dataclass(frozen=True)
class Stress:
    """`firm` and `doubtful` divide the sites that the plan opens or closes, by their ids.

    `outages` has the figure `outage_key` with each open site out of service. `safest` is the least
    that the worst of those is for any plan of the front.
    """

    plan: Plan
    trials: tuple[Trial, ...]
    firm: tuple[str, ...]
    doubtful: tuple[str, ...]
    outage_key: str
    outages: Mapping[str, float]
    safest: float

    def as_json(self) -> dict[str, Any]:
        """Return its fields with None for infinity, which JSON lacks. Plans stay as they are."""

        def finite(value: float) -> float | None:
            return value if value < np.inf else None

        figures = {id_: finite(value) for id_, value in self.outages.items()}
        return vars(self) | {"outages": figures, "safest": finite(self.safest)}


def stress_test(
    problem: Problem,
    plan: Plan,
    front: Front,
    *,
    time_limit: float = SECONDS,
    limits: Mapping[str, float] | None = None,
    progress: Callable[[str], None] | None = None,
) -> Stress:
    """Search again under slower travel, each forecast, and demand that is off by a tenth.

    Args:
        front: The search's result, which gives the aims and the plans to start from.
        time_limit: Seconds for each assumption.
        limits: As for `solve`, such as a budget.
        progress: Is told the name of each assumption as its search starts.
    """
    settings, fronts = trial_settings(problem, plan, front, time_limit, limits or {}), {}
    for name, variant in searched_variants(problem, settings).items():
        if progress:
            progress(name)
        try:
            fronts[name] = solve(variant, **vars(settings), start=[plan, *front])
        except InputError:  # no plan keeps the rules, so none is better
            continue
    return judged(problem, plan, front, fronts)


def trial_settings(
    problem: Problem, plan: Plan, front: Front, seconds: float, limits: Mapping[str, float]
) -> Settings:
    aims = front.objectives
    settings = Settings(
        len(plan.rows), aims, time_limit=seconds, limits=search_limits(limits, aims)
    )
    settings.check_against(problem)
    return settings


def searched_variants(problem: Problem, settings: Settings) -> dict[str, Problem]:
    """Return the variants that may have a plan, less their busy units, which steer no search."""
    found = {}
    for name, variant in variants_of(problem).items():
        try:
            settings.check_against(variant)
        except InputError:
            continue
        found[name] = replace(variant, calls_per_year=None, busy_minutes=None)
    return found


def judged(problem: Problem, plan: Plan, front: Front, fronts: Mapping[str, Front]) -> Stress:
    """Hold the plan against the `fronts` that were found for the variants, by their names."""
    assigned = assignment_of(problem, plan).sites
    trials = tuple(
        _trial(name, variant, evaluate_assignment(variant, plan.rows, assigned), fronts.get(name))
        for name, variant in variants_of(problem).items()
    )
    before = today(problem)
    opens, closes = opened_and_closed(before, plan) if before else (plan.sites, ())
    others = [set(trial.better.sites) for trial in trials if trial.better]
    choices = [
        id_
        for id_ in (*opens, *closes)
        if id_ not in problem.sites.required | problem.sites.excluded
    ]
    firm = [id_ for id_ in choices if all((id_ in sites) == (id_ in opens) for sites in others)]
    rivals = {each.rows for each in (plan, *front.plans[:: 1 + len(front) // MOST_RIVALS])}
    return Stress(
        plan,
        trials,
        tuple(firm),
        tuple(id_ for id_ in choices if id_ not in firm),
        outage_key(problem),
        outages(problem, plan.rows),
        min(max(outages(problem, rows).values(), default=0) for rows in rivals),
    )


def _trial(name: str, problem: Problem, plan: Plan, front: Front | None) -> Trial:
    if problem.has_band and (outside := outside_the_band(problem, plan.rows, plan.loads)):
        fault = f"It leaves {problem.nouns.count(len(outside))} outside the band"
        return Trial(name, plan, _most_alike(front or (), plan), fault=fault)
    if not front:
        return Trial(name, plan)
    keys = front.objectives
    gains = (figures_of([plan], keys) - figures_of(front.plans, keys)) / _sizes(plan, keys)
    is_better = (gains.min(axis=1) >= -TRIFLE) & (gains.max(axis=1) > NEAR)
    rivals = (front[row] for row in np.flatnonzero(is_better).tolist())
    if not (better := _most_alike(rivals, plan)):
        return Trial(name, plan)
    own = gains[front.plans.index(better)]
    return Trial(name, plan, better, keys[int(own.argmax())], float(own.max()))


def _most_alike(plans: Iterable[Plan], plan: Plan) -> Plan | None:
    return max(plans, key=lambda other: len({*other.rows} & {*plan.rows}), default=None)


def _sizes(plan: Plan, keys: Iterable[str]) -> list[float]:
    """Return what a gain in each figure is a share of.

    From 10 people to 5 is no great gain, so demand is held against one site's share at least.
    """
    share = plan.whole("f2") / len(plan.rows)
    return [
        max(plan.figure(key), 0 if FIGURES[key].is_distance or key == "cost" else share) or 1
        for key in keys
    ]
