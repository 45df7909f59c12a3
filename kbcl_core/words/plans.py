"""Sentences about plans."""

from collections.abc import Iterable

from kbcl_core.analysis.change import change
from kbcl_core.model.objectives import FIGURES
from kbcl_core.model.phrases import listing
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.model.units import format_distance, format_figure, format_number

LABELS = {**{key: figure.label for key, figure in FIGURES.items()}, "p90": "90% are within"}


def site_names(problem: Problem, ids: Iterable[str], most: int = 8) -> str:
    name_of = dict(zip(problem.sites.ids, problem.sites.names, strict=True))
    return listing([name_of[id_] or f"site {id_}" for id_ in ids], most)


def shown_figures(problem: Problem, plan: Plan) -> dict[str, str]:
    """Return each figure of a plan in words, by its label."""
    unit = problem.distances.unit
    keys = [
        key for key in (*list(FIGURES)[:4], "p90", "overflow") if getattr(plan, key) is not None
    ]
    shown = {LABELS[key]: format_figure(key, plan.figure(key), unit) for key in keys}
    if problem.standard is not None and plan.covered_share is not None:
        shown[f"Within {format_distance(problem.standard, unit)}"] = format_share(
            plan.covered_share
        )
    return shown


def format_share(share: float) -> str:
    """Round down, so that a standard never looks met when it is not."""
    return f"{int(share * 1000 + 1e-9) / 10:g}%"


def describe_trade(plan: Plan, other: Plan, other_name: str, unit: str) -> str:
    """Say in one sentence what a plan gains and gives up against another."""
    gains: list[str] = []
    losses: list[str] = []
    for key in plan.figures:
        if key in other.figures and (gap := plan.figure(key) - other.figure(key)):
            words = f"{FIGURES[key].label.lower()} by {format_figure(key, abs(gap), unit)}"
            (losses if gap > 0 else gains).append(
                words.replace("beyond", "demand beyond").replace("over cap", "load over cap")
            )
    parts = [
        f"{verb} {_and(items)}" for verb, items in (("cuts", gains), ("raises", losses)) if items
    ]
    return f"Against {other_name}, this plan {', but '.join(parts) or 'has the same figures'}."


def describe_change(problem: Problem, before: Plan, after: Plan) -> str:
    found = change(problem, before, after)
    if not (found.opens or found.closes):
        return "No site opens or closes."
    steps = [
        f"{verb} {site_names(problem, ids)}."
        for verb, ids in (("Opens", found.opens), ("Closes", found.closes))
        if ids
    ]
    return (
        f"{' '.join(steps)} Of the demand, {format_number(found.moved)} changes site: "
        f"{format_number(found.nearer)} gets nearer, and {format_number(found.farther)} farther."
    )


def _and(items: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))
