"""Sentences about fire cover: empty places, backup, neighbours, busy units and fitted times."""

import numpy as np

from kbcl_core.analysis.calibration import Calibration
from kbcl_core.analysis.trips import trips_of
from kbcl_core.model.busy import is_exact
from kbcl_core.model.pace import Pace, describe_pace
from kbcl_core.model.phrases import counted
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.model.units import format_distance, format_number, format_standard
from kbcl_core.words.figures import format_share
from kbcl_core.words.plans import site_names

BUSY_LIMITS = (
    "Busy units do not steer the search, so a plan that is not on this front may be within the "
    "limit. To find such plans, also aim for the largest load or for backup."
)


def describe_empty(problem: Problem, plan: Plan) -> str:
    """Explain trips that are longer than the worst one, if the plan has any."""
    if len(problem.counted_points) == len(problem.demand):
        return ""
    lengths, nouns = trips_of(problem, plan).lengths, problem.nouns
    if not len(longer := lengths[(lengths > plan.f1) & (problem.demand.weights == 0)]):
        return ""
    longest = format_distance(longer.max(), problem.unit)
    return (
        f"The worst {nouns.trip} counts only places with {nouns.people}. It is longer for "
        f"{counted(len(longer), 'empty place')}: {'up to ' * (len(longer) > 1)}{longest}."
    )


def describe_cover(problem: Problem, plan: Plan, remedy: str = "--reach-empty") -> list[str]:
    """Return what a plan's figures leave unsaid, for those who cannot ask the app."""
    empty = describe_empty(problem, plan)
    found = empty and f"{empty} To count them too, use {remedy}."
    return list(filter(None, [found, describe_aid(problem, plan), describe_busy(problem, plan)]))


def describe_aid(problem: Problem, plan: Plan) -> str:
    if not len(problem.neighbour_rows):
        return ""
    nouns = problem.nouns
    served = f"Neighbours' {nouns.sites} are nearest for {nouns.amount(plan.aid)}"
    return f"{served}, which the loads leave out."


def describe_busy(problem: Problem, plan: Plan) -> str:
    if not plan.busy:
        return ""
    least, most = min(plan.busy), max(plan.busy)
    name = problem.sites.labels()[plan.rows[plan.busy.index(most)]]
    words = f"Units are out {least:.0%} to {most:.0%} of the time, most at {name}."
    if plan.timely_share is None:
        return words
    return (
        f"{words} So {format_share(plan.timely_share)} of the calls get one within "
        f"{problem.standard_text}, against {format_share(plan.covered_share or 0)} if all were at "
        "home."
    )


def describe_busy_model(problem: Problem, plan: Plan) -> str:
    if not plan.busy:
        return ""
    way = "solved exactly" if is_exact(problem, plan.rows) else "by a seeded simulation"
    theirs = " Neighbours' units answer only these calls." * bool(len(problem.neighbour_rows))
    return (
        f"Busy units follow Larson's hypercube model, {way}. "
        f"{format_number(problem.calls_per_year or 0)} calls a year come at random, at any hour "
        "alike, and from each place by its weight. Each takes one unit, the nearest that "
        f"is free, for {format_number(problem.busy_minutes or 0)} minutes on average. A call that "
        f"finds none free is late, and does not wait. Where several units go to one call, the "
        f"real ones are busier than this.{theirs}"
    )


def describe_standards(problem: Problem) -> list[str]:
    """Return a sentence for each rule about trips."""
    nouns, unit, rules = problem.nouns, problem.unit, []
    if (own := problem.own_standards) is not None:
        low, high = (format_standard(float(end), unit) for end in (np.min(own), np.max(own)))
        rules.append(f"A {nouns.trip} should be within the local standard, from {low} to {high}.")
    elif problem.standard is not None:
        rules.append(f"A {nouns.trip} should be within {problem.standard_text}.")
    if problem.backup:
        within = format_standard(problem.backup, unit)
        rules.append(f"For backup, {nouns.count(problem.backup_sites)} should be within {within}.")
    if problem.reach_empty:
        rules.append(f"Empty places count in the worst {nouns.trip}.")
    if len(problem.neighbour_rows):
        names = site_names(problem, (problem.sites.ids[row] for row in problem.neighbour_rows), 30)
        rules.append(f"Neighbours answer too, from {names}.")
    return rules


def describe_fit(fit: Calibration) -> str:
    pace = Pace(fit.speed_kmh, fit.speed_factor, fit.delay_seconds / 60)
    return (
        f"The log's trips go {describe_pace(pace)}. On calls that were held out of the fit, "
        f"half of the predictions are within {fit.error_seconds:.0f} s."
    )
