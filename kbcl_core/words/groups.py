"""Who gains and who loses."""

from collections.abc import Sequence

from kbcl_core.analysis.groups import Group, groups
from kbcl_core.model.groups import members_of
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.model.units import format_number
from kbcl_core.words.figures import WordTable, format_share, plain_texts, shown_gap
from kbcl_core.words.names import capitalised

NOISE = 1e-9  # of an average


def name_of(group: Group) -> str:
    """Make a name fit for a sentence: "Area 9" of "9", and "Over 65" of "over_65"."""
    if group.is_area:
        return f"Area {group.name}" if group.name.isdecimal() else group.name
    return capitalised(group.name.replace("_", " "))


def group_table(problem: Problem, found: Sequence[Group]) -> WordTable:
    has_today, trip = any(group.before for group in found), problem.nouns.trip
    count = capitalised(problem.nouns.people) if all(g.is_area for g in found) else "Number"
    header = ["", count, f"Average {trip}", *["Change"] * has_today, f"Worst {trip}"]
    header += [f"Within {problem.standard_text}"] * (problem.standard is not None)
    return WordTable(header, [_row(problem, group) for group in found])


def direction(group: Group) -> int:
    """Return 1 if its average trip gets longer, -1 if shorter, and 0 if neither."""
    gap = group.mean_change or 0
    return 0 if abs(gap) <= NOISE * group.mean else 1 if gap > 0 else -1


def _row(problem: Problem, group: Group) -> list[str]:
    old, unit, sign = group.before or group, problem.unit, direction(group)
    pairs = [
        plain_texts("mean", [old.mean if sign else group.mean, group.mean], unit),
        plain_texts("f1", [old.worst, group.worst], unit),
    ]
    if group.covered_share is not None:
        pairs.append([format_share(each.covered_share or 0) for each in (old, group)])
    mean, *rest = (_from_to(*pair) for pair in pairs)
    size = shown_gap("mean", old.mean, group.mean, unit)
    change = f"{'+' if sign > 0 else '−'}{size}" if sign else "none"
    return [
        name_of(group),
        format_number(group.demand),
        mean,
        *[change] * bool(group.before),
        *rest,
    ]


def _from_to(before: str, after: str) -> str:
    number, _, unit = before.partition(" ")
    return (
        after
        if before == after
        else f"{number if after.endswith(f' {unit}') else before} → {after}"
    )


def describe_gains(problem: Problem, plan: Plan, today: Plan | None) -> str:
    return describe_groups(problem, groups(problem, plan, None if plan == today else today))


def describe_groups(problem: Problem, found: list[Group]) -> str:
    """Name who gains and who loses most, or without a today who is served best and worst."""
    if not found:
        return ""
    words, weights = _describe_extremes(problem, found), problem.demand.weights
    inside = members_of(problem).totals[len(problem.groups) :].sum()
    if problem.areas and (outside := weights.sum() - inside) > NOISE * inside:
        words += f" The areas leave out {problem.nouns.amount(outside)}."
    return words


def _describe_extremes(problem: Problem, found: list[Group]) -> str:
    trip = problem.nouns.trip
    if found[0].before is None:
        best, worst = (pick(found, key=lambda group: group.mean) for pick in (min, max))
        low, high = plain_texts("mean", [best.mean, worst.mean], problem.unit)
        if low == high:
            return f"The average {trip} is {low} for {'all' if found[1:] else name_of(best)}."
        ends = f"{low} for {name_of(best)} to {high} for {name_of(worst)}"
        return f"The average {trip} runs from {ends}."
    gainer, loser = (pick(found, key=lambda group: group.mean_change or 0) for pick in (min, max))
    gain, loss = _change(problem, gainer, -1), _change(problem, loser, 1)
    little_gain = " noticeably" * (direction(gainer) < 0)
    little_loss = " noticeably" * (direction(loser) > 0)
    kinds = " or ".join(dict.fromkeys("area" if group.is_area else "group" for group in found))
    if not (gain or loss):
        return f"No {kinds} gains or loses{little_gain or little_loss} in its average {trip}."
    most = " most" * (len(found) > 1)
    first = f"{name_of(gainer)} gains{most}, {gain}" if gain else f"no {kinds} gains{little_gain}"
    second = f"{name_of(loser)} loses{most}, {loss}" if loss else f"no {kinds} loses{little_loss}"
    return f"In the average {trip}, {first}, and {second}."


def _change(problem: Problem, group: Group, sign: int) -> str:
    """A change too small to show in the figures is no news for a sentence."""
    if group.before is None or direction(group) != sign:
        return ""
    old, new = plain_texts("mean", [group.before.mean, group.mean], problem.unit)
    return f"from {old} to {new}" * (old != new)
