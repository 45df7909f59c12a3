"""Sentences about who goes where, and how full that leaves the sites."""

from collections.abc import Iterator

import numpy as np

from kbcl_core.analysis.moves import fills, moves
from kbcl_core.model.bands import band_of, fill_of, outside_the_band
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import CAPACITY, TODAY, ZONES, Problem
from kbcl_core.model.units import format_number
from kbcl_core.model.zones import broken_zones
from kbcl_core.words.figures import WordTable
from kbcl_core.words.names import capitalised, labels_by_id, some_of

MOST_NAMES = 4
Excesses = list[tuple[str, float]]  # a site's id, and its load above its capacity


def fill_table(problem: Problem, plan: Plan, before: Plan | None) -> WordTable:
    """Give each site's load and fill: today, in the plan and in each forecast."""
    label_of = labels_by_id(problem)
    has_capacities = bool(problem.sites.capacities)
    header = [capitalised(problem.nouns.site), *["Capacity"] * has_capacities]
    header += [*["Today"] * bool(before), "This plan", *problem.forecasts]
    rows = []
    for fill in fills(problem, plan, before):
        capacity = "" if fill.capacity is None else format_number(fill.capacity)
        cells = [format_load(*pair) for pair in fill.columns(problem, before)]
        if fill.load is None:
            cells[1] = "closes"
        rows.append([label_of[fill.site], *[capacity] * has_capacities, *cells])
    return WordTable(header, rows)


def move_table(problem: Problem, before: Plan, plan: Plan, most: int) -> WordTable:
    """List the largest moves, and sum the rest."""
    label_of = labels_by_id(problem)
    found = moves(problem, before, plan)
    rows = [(label_of[m.from_site], label_of[m.to_site], m.demand, m.points) for m in found]
    if len(rest := found[most:]) > 1:
        sums = sum(move.demand for move in rest), sum(move.points for move in rest)
        rows[most:] = [(f"{len(rest):,} smaller moves", "", *sums)]
    places = "Their blocks" if problem.demand.outlines else "Their points"  # so no empty ones
    return WordTable(
        ["From", "To", capitalised(problem.nouns.people), places],
        [[old, new, format_number(demand), f"{points:,}"] for old, new, demand, points in rows],
    )


def format_load(load: float | None, share: float | None) -> str:
    if load is None:
        return ""
    return format_number(load) + ("" if share is None else f" ({format_fill(share)})")


def format_fill(share: float | None) -> str:
    """A site that is a little over or under must not read as exactly full."""
    if share is None:
        return ""
    if share == 1 or f"{share:.0%}" != "100%":
        return f"{share:.0%}"
    return f"{max(share, 1.001) if share > 1 else min(share, 0.999):.1%}"


def describe_warnings(problem: Problem, plan: Plan) -> list[str]:
    """Warn of the forecasts, and of the rules that a plan made by hand may break."""
    return describe_faults(problem, plan) + describe_forecasts(problem, plan)


def describe_forecasts(problem: Problem, plan: Plan) -> list[str]:
    """Return a warning for each forecast in which a site is over its capacity."""
    label_of, warnings = labels_by_id(problem), []
    for name, excesses in _overflows(problem, plan):
        parts = [f"{label_of[site]} by {format_number(over)}" for site, over in excesses]
        warnings.append(f"{_overflowing(problem, name, excesses)}: {some_of(parts, MOST_NAMES)}.")
    return warnings


def _overflows(problem: Problem, plan: Plan) -> Iterator[tuple[str, Excesses]]:
    """Yield each forecast in which any site overflows, with the worst first."""
    rows = fills(problem, plan) if problem.forecasts else []
    for name in problem.forecasts:
        excesses = [
            (row.site, row.forecast_loads[name] - (row.capacity or 0))
            for row in rows
            if name in row.overflows
        ]
        if excesses:
            yield name, sorted(excesses, key=lambda pair: -pair[1])


def _overflowing(problem: Problem, forecast: str, excesses: Excesses) -> str:
    return f"In the forecast {forecast}, {problem.nouns.count(len(excesses))} will overflow"


def describe_faults(problem: Problem, plan: Plan) -> list[str]:
    """Say where a plan, such as one made by hand, leaves the band or breaks a zone."""
    labels, faults = problem.sites.labels(), []
    if problem.has_band and (outside := outside_the_band(problem, plan.rows, plan.loads)):
        least, most = band_of(problem, len(plan.rows))
        if not (problem.demand.weights % 1).any():  # people come whole
            least, most = np.ceil(least.round(9)), np.floor(most.round(9))
        loads = dict(zip(plan.rows, plan.loads, strict=True))
        names = [
            f"{labels[row]} has {format_number(loads[row] - most[row])} too many"
            if loads[row] > most[row]
            else f"{labels[row]} has {format_number(least[row] - loads[row])} too few"
            for row in outside
        ]
        faults.append(f"Outside the fill of {format_band(problem)}: {some_of(names, MOST_NAMES)}.")
    if problem.assign == ZONES and (broken := broken_zones(problem, plan)):
        names = [labels[row] for row in broken]
        faults.append(
            f"Not in one piece around its {problem.nouns.site}: {some_of(names, MOST_NAMES)}."
        )
    return faults


def describe_todays_fill(problem: Problem, today: Plan) -> str:
    """Say so if today is no plan that could be chosen, since it is outside the band."""
    if not (problem.has_band and (outside := outside_the_band(problem, today.rows, today.loads))):
        return ""
    count = f"{problem.nouns.count(len(outside))} {'is' if len(outside) == 1 else 'are'}"
    is_about_seats = fill_of(problem) == (0, 100) and problem.sites.capacities
    fault = "over capacity" if is_about_seats else f"outside the fill of {format_band(problem)}"
    return f"Today, {count} {fault}{'' if problem.today_zones else ', if all go to the nearest'}."


def has_room(problem: Problem, plan: Plan) -> bool:
    """Could its sites take all the demand between them?"""
    return bool(problem.capacities[list(plan.rows)].sum() >= sum(plan.loads))


def describe_crowding(problem: Problem, plan: Plan) -> str:
    """Warn in a few words of loads over capacity, in the plan or else in a forecast."""
    if plan.overflow and not problem.has_band:
        over = problem.nouns.amount(plan.overflow)
        remedy = ", though there is room elsewhere" * has_room(problem, plan)
        return f"It leaves {over} over capacity{remedy}."
    return next((f"{_overflowing(problem, *each)}." for each in _overflows(problem, plan)), "")


def format_band(problem: Problem) -> str:
    return "{}% to {}%".format(*map(format_number, fill_of(problem)))


def describe_assigning(problem: Problem) -> str:
    """Say who goes where, and within which band."""
    site = problem.nouns.site
    if problem.assign == TODAY:
        return f"Everyone keeps today's {site}."
    if not problem.has_band:
        full = ", even if it is full" * bool(problem.sites.capacities)
        return f"Everyone goes to the nearest open {site}{full}."
    low, high = map(format_number, fill_of(problem))
    whole = "its capacity" if problem.sites.capacities else "an equal share"
    band = f"at most {high}%" if low == "0" else f"between {low}% and {high}%"
    words = f"Each place goes whole to one {site}, and each {site} is filled to {band} of {whole}."
    if problem.assign != CAPACITY:
        words += f" Each zone is one connected piece around its {site}."
    if locked := len(problem.locks):
        words += f" {locked:,} {'place is' if locked == 1 else 'places are'} locked to a {site}."
    return words
