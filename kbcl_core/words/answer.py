"""The one sentence that answers the question: what changes, the main gain and the main loss."""

from collections.abc import Sequence

from kbcl_core.analysis.change import change
from kbcl_core.analysis.first_plan import first_plan, no_worse_than
from kbcl_core.model.figures import FIGURES
from kbcl_core.model.front import Front
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.model.rules import breaks_rules
from kbcl_core.words.figures import from_to
from kbcl_core.words.plans import site_names

MOST_NAMES = 3
NOTABLE = 0.01  # of a figure; a change below it only leads the sentence if none is larger
# What people ask about first, where several figures change notably. The rest follow.
LEADING = ("uncovered", "no_backup", "overflow", "worst_group", "f1", "mean", "f2")


def describe_answer(
    problem: Problem,
    plan: Plan,
    today: Plan | None,
    aims: Sequence[str],
    aim: str = "aim",
    *,
    only_these: bool = False,
) -> str:
    """`aim` is what the `aims` are called, where they are not all that were searched for.

    With `only_these`, it gives no other figure, however much that matters.
    """
    if today is None:
        return f"{_deeds(problem, plan)}: {describe_state(problem, plan, aims)}."
    is_zoned = problem.has_band or bool(problem.today_zones)
    moved = change(problem, today, plan).moved if is_zoned or plan.detours else 0
    if plan.rows == today.rows and not moved:
        kept = problem.nouns.count(len(plan.rows)) + " and their zones" * is_zoned
        return f"Keep today's {kept}: {describe_state(problem, plan, aims)}."
    deeds, other = _deeds(problem, plan), "other " * bool(moved and "moved" in aims)
    if moved:  # it is said here, and so it is not the main loss
        nouns, is_told = problem.nouns, "moved" in aims or not only_these
        aims = [key for key in aims if key != "moved"]
        deeds += " and redraw the zones" * (problem.has_band and plan.rows != today.rows)
        movers = f", so that {nouns.amount(moved)} change{'s' * (moved == 1)} {nouns.site}"
        deeds += movers * is_told
        if only_these and not aims:
            return f"{deeds}."
        aims = aims or [key for key in ("overflow", "mean", "f2") if key in plan.figures]
    # Keeping within the band is what the zones are drawn for, whatever the aims.
    if (
        problem.has_band
        and "overflow" in plan.figures
        and "overflow" not in aims
        and not only_these
    ):
        aims = [*aims, *["overflow"] * (plan.overflow != today.overflow)]
    gain, loss = (_main_change(problem, today, plan, aims, sign) for sign in (-1, 1))
    if gain and not loss:
        is_slower = "mean" not in aims and plan.mean > (1 + NOTABLE) * today.mean
        caveat = f", though the average {problem.nouns.trip} gets longer" * is_slower
        return f"{deeds}: {gain}, and no {other}{aim} gets worse{caveat}."
    effects = ", but ".join(filter(None, [gain, loss])) or f"every {other}{aim} stays as it is"
    return f"{deeds}: {effects}."


def describe_state(problem: Problem, plan: Plan, aims: Sequence[str]) -> str:
    """Give a plan's two leading figures, where there is nothing to hold it against."""
    keys = in_order([key for key in aims if key in plan.all_figures] or ["f1"])[:2]
    return ", and ".join(
        f"{_subject(problem, key)} is {FIGURES[key].text(plan.figure(key), problem.unit)}"
        for key in keys
    )


def describe_standing(front: Front, today: Plan | None, *, is_limited: bool = False) -> str:
    """Warn if today can be bettered only by giving something up."""
    if today is None or not front:
        return ""
    no_plan = "No plan" + " within your limits" * is_limited
    no_plan += " is" if front.complete else " was found that is"
    if not (safe := no_worse_than(today, front)):
        return f"{no_plan} as good as today on every aim."
    keys = [key for key in front.objectives if key != "moved"]
    if keys and all(plan.figure(key) == today.figure(key) for plan in safe for key in keys):
        others = " The others trade one aim for another." * (len(front) > 1)
        return f"{no_plan} better than today without a loss.{others}"
    return ""


def describe_suggestion(front: Front, today: Plan | None) -> str:
    """Say so where the app would first show another plan than the front's own compromise."""
    if not front or (first := first_plan(front, today)) == front.compromise:
        return ""
    return (
        f"Plan {front.plans.index(front.compromise) + 1} is the compromise among all plans. The "
        f"app suggests plan {front.plans.index(first) + 1}, the compromise among those that are no "
        "worse than today."
    )


def describe_lack_of_today(problem: Problem, today: Plan | None) -> str:
    words = "Today's {sites} do not reach all the {people}, so no plan is compared with them."
    return problem.nouns.put_in(words) if problem.sites.existing and not today else ""


def describe_todays_basis(problem: Problem, today: Plan | None) -> str:
    """A board knows its real rolls, and would not recognise these without a word."""
    if not today or problem.today_zones or not (problem.has_band or problem.sites.capacities):
        return ""
    return (
        f"Today's figures assume that everyone goes to the nearest {problem.nouns.site}, since "
        "today's zones were not given."
    )


def describe_differences(problem: Problem, front: Front, plan: Plan) -> list[str]:
    """Say how a plan that was made by hand departs from the question."""
    remarks, k = [], len((front[0] if front else plan).rows)
    if len(plan.rows) != k:
        own = problem.nouns.count(len(plan.rows))
        remarks.append(f"This plan has {own}, and the plans that were found have {k}.")
    sites, open_ = problem.sites, set(plan.sites)
    if barred := sorted(sites.excluded & open_):
        remarks.append(f"It has {site_names(problem, barred)} open, which this search could not.")
    if needed := sorted(sites.required - open_):
        remarks.append(f"It lacks {site_names(problem, needed)}, which this search had to have.")
    if not (barred or needed) and breaks_rules(problem, plan.sites):
        remarks.append(f"It closes more {problem.nouns.sites} than this search could.")
    return remarks


def _deeds(problem: Problem, plan: Plan) -> str:
    existing = problem.sites.existing
    opens = [id_ for id_ in plan.sites if id_ not in existing]
    closes = [id_ for id_ in problem.sites.ids if id_ in existing and id_ not in plan.sites]
    new, old = (site_names(problem, ids, MOST_NAMES) for ids in (opens, closes))
    if not (opens or closes):
        is_nearest = not (problem.has_band or plan.detours)
        return (
            f"Send everyone to the nearest {problem.nouns.site}"
            if is_nearest
            else "Redraw the zones"
        )
    if not opens and len(closes) > max(len(plan.sites), MOST_NAMES + 1):
        return f"Keep only {site_names(problem, plan.sites, MOST_NAMES + 1)}"
    if len(opens) == len(closes):
        return f"Move {old} to {new}"
    return (
        f"Open {new}, and close {old}" if new and old else f"Open {new}" if new else f"Close {old}"
    )


def _main_change(problem: Problem, today: Plan, plan: Plan, aims: Sequence[str], sign: int) -> str:
    """Tell of the leading figure that rises (`sign` 1) or falls (-1), if any does."""
    shares: dict[str, float] = {}
    for aim in in_order(aims):
        was, now = today.figure(aim), plan.figure(aim)
        if (gap := sign * (now - was)) > 0:
            shares[aim] = gap / max(was, now)
    if not shares:
        return ""
    key = next(
        (key for key in shares if shares[key] >= NOTABLE), max(shares, key=shares.__getitem__)
    )
    extent = from_to(key, today.figure(key), plan.figure(key), problem.unit)
    return f"{_subject(problem, key)} {'rises' if sign > 0 else 'falls'} {extent}"


def in_order(keys: Sequence[str]) -> list[str]:
    """Put first what people ask about first. The spread of the loads means least to them."""
    return sorted(keys, key=lambda key: (key == "f3", (*LEADING, key).index(key)))


def _subject(problem: Problem, key: str) -> str:
    figure = FIGURES[key]
    words = figure.subject.replace("{standard}", problem.standard_text) or figure.noun_in(
        problem.unit
    )
    return f"the {problem.nouns.put_in(words)}"
