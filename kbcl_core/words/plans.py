"""Sentences about plans."""

from collections.abc import Iterable

from kbcl_core.analysis.change import change, opened_and_closed
from kbcl_core.analysis.moves import is_zoned
from kbcl_core.model.figures import FIGURES
from kbcl_core.model.front import Front
from kbcl_core.model.phrases import joined
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.model.units import format_number
from kbcl_core.words.figures import plain_texts, shown_gap
from kbcl_core.words.names import labels_by_id, some_of


def site_names(problem: Problem, ids: Iterable[str], most: int = 8) -> str:
    label_of = labels_by_id(problem)
    return some_of([label_of[id_] for id_ in ids], most)


def describe_sites(problem: Problem, plan: Plan, today: Plan | None, most: int) -> str:
    """Name a plan's sites for a table, or only what it changes if there is a today."""
    if today is None:
        return site_names(problem, plan.sites, most)
    is_same = plan.detours == today.detours
    return _steps(problem, today, plan, most) or ("As today." if is_same else "Redraws the zones.")


def describe_trade(
    problem: Problem, plan: Plan, other: Plan, other_name: str, subject: str = "this plan"
) -> str:
    """Say in one sentence what a plan gains and gives up against another."""
    steps: dict[str, list[str]] = {"cuts": [], "raises": []}
    for key in plan.figures:
        # Against today, `describe_effect` tells of it. To the nearest site, it is nobody's choice.
        if key == "moved" and not (other.moved and is_zoned(problem)):
            continue
        if key in other.figures and (gap := plan.figure(key) - other.figure(key)):
            size = shown_gap(key, other.figure(key), plan.figure(key), problem.unit)
            words = f"{_noun(problem, key)} by {size}"
            steps["raises" if gap > 0 else "cuts"].append(words)
    parts = [f"{verb} {joined(items)}" for verb, items in steps.items() if items]
    return f"Against {other_name}, {subject} {', but '.join(parts) or 'has the same figures'}."


def describe_change(problem: Problem, before: Plan, after: Plan) -> str:
    if not (steps := _steps(problem, before, after)):
        steps = f"No {problem.nouns.site} opens or closes."
        if before.detours == after.detours:
            return steps
    return f"{steps} {describe_effect(problem, before, after)}"


def describe_effect(problem: Problem, before: Plan, after: Plan) -> str:
    """Say who is sent to another site, and whether that is nearer."""
    found, nouns = change(problem, before, after), problem.nouns
    if not found.moved:
        return f"Everyone keeps their {nouns.site}."
    nearer, farther = format_number(found.nearer), format_number(found.farther)
    effect = f"shorter for {nearer}, and longer for {farther}"
    if found.moved in (found.nearer, found.farther):
        effect = f"{'shorter' if found.nearer else 'longer'} for all of them"
    share = found.moved / problem.demand.weights.sum()
    return (
        f"The {nouns.site} changes for {nouns.amount(found.moved)} ({share:.1%}). "
        f"The {nouns.trip} gets {effect}."
    )


def describe_swap(problem: Problem, before: Plan, after: Plan) -> str:
    groups = opened_and_closed(before, after)
    if not any(groups):
        moved = problem.nouns.amount(change(problem, before, after).moved)
        return f"It has the same {problem.nouns.sites}, and sends {moved} to another."
    added, dropped = (site_names(problem, ids) or "nothing" for ids in groups)
    if problem.sites.existing >= {*groups[0], *groups[1]}:
        return f"It closes {dropped} in place of {added}."
    if not problem.sites.existing & {*groups[0], *groups[1]}:
        return f"It opens {added} in place of {dropped}."
    deeds = {
        verb: [id_ for id_ in ids if (id_ in problem.sites.existing) == is_old]
        for ids, verbs in zip(groups, (("keeps", "opens"), ("closes", "does without")), strict=True)
        for verb, is_old in zip(verbs, (True, False), strict=True)
    }
    parts = [f"{verb} {site_names(problem, ids)}" for verb, ids in deeds.items() if ids]
    return f"Instead, it {joined(parts)}."


def describe_role(problem: Problem, front: Front, plan: Plan, remaining: Front, first: Plan) -> str:
    """Say what a plan is good at and what that costs, against the one that is shown `first`."""
    if plan not in remaining.plans:
        return "This plan is outside your limits."
    if len(remaining) == 1:
        return "This is the only plan within your limits."
    scope = " within your limits" if len(remaining) < len(front) else ""
    if plan == first:
        is_plain = first == remaining.compromise
        among = "" if is_plain else " among the plans that are no worse than today"
        gains = _extremes(problem, front, remaining, first)
        role = f"This plan is suggested as the compromise{among}{scope}."
        return f"{role} {gains} Each gain costs on another aim."
    leads = strengths(problem, remaining, plan)
    trade = describe_trade(
        problem, plan, first, "the suggested plan", "it" if leads else "this plan"
    )
    lead = f"This plan is best on {leads}{scope}. " if leads else ""
    return f"{lead}{trade} {describe_swap(problem, first, plan)}"


def _extremes(problem: Problem, front: Front, remaining: Front, first: Plan) -> str:
    gains: dict[int, list[str]] = {}
    for key in front.objectives:
        if (best := remaining.best(key)).figure(key) < first.figure(key):
            values = first.figure(key), best.figure(key)
            old, new = plain_texts(key, values, problem.unit)
            extent = f"by {shown_gap(key, *values, problem.unit)}" if old == new else f"to {new}"
            number = front.plans.index(best) + 1
            gains.setdefault(number, []).append(f"{_noun(problem, key)} {extent}")
    return " ".join(f"Plan {number} cuts {joined(words)}." for number, words in gains.items())


def strengths(problem: Problem, front: Front, plan: Plan) -> str:
    """Name the objectives on which no plan of the front is better."""
    keys = [key for key in front.objectives if plan.figure(key) <= front.best(key).figure(key)]
    return joined([_noun(problem, key) for key in keys])


def _noun(problem: Problem, key: str) -> str:
    return f"the {FIGURES[key].noun_in(problem.unit, problem.nouns)}"


def _steps(problem: Problem, before: Plan, after: Plan, most: int = 8) -> str:
    groups = zip(("Opens", "Closes"), opened_and_closed(before, after), strict=True)
    return " ".join(f"{verb} {site_names(problem, ids, most)}." for verb, ids in groups if ids)
