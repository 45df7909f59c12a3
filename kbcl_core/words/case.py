"""The question and its assumptions in full, for the report and the workbook."""

import re

from kbcl_core.analysis.calibration import SCATTER
from kbcl_core.model.figures import describe_limits
from kbcl_core.model.front import Front
from kbcl_core.model.phrases import without_flags
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.model.units import format_number
from kbcl_core.questions.answers import KeptRun
from kbcl_core.words.answer import (
    describe_differences,
    describe_lack_of_today,
    describe_todays_basis,
)
from kbcl_core.words.data import credits_of, describe_period, describe_question, note_paragraphs
from kbcl_core.words.fire import describe_busy_model, describe_standards
from kbcl_core.words.plans import site_names
from kbcl_core.words.zones import describe_assigning, describe_faults, describe_warnings

FROM_ELSEWHERE = "It comes from another search, or was made by hand"
# Sentences that name a point of the demand, or give its place.
ABOUT_A_POINT = re.compile(
    r"\b[Pp]oint \S*\d|latitude -?\d|The place in|joined in a straight line|such as '"
)
# The notes on travel that a councillor needs, beside those on how its file was read.
ABOUT_THE_WAY = re.compile(
    r"Trips follow|Trips are|One-way streets|Every street is|The speed is|Speeds are|Times are"
)


def plan_title(problem: Problem, front: Front, plan: Plan) -> str:
    """A plan made by hand may close more than the question allows, and then answers a wider one."""
    if front and set(plan.sites) == problem.sites.existing:  # the answer is to do nothing
        plan = front[0]
    closures = problem.max_closures
    if closures is not None and len(problem.sites.existing - set(plan.sites)) > closures:
        closures = None
    return describe_question(
        problem.sites, len(plan.rows), closures, problem.nouns, problem.has_band
    )


def describe_task(run: KeptRun) -> str:
    problem, k = run.problem, run.settings.k
    sites, nouns, limit = problem.sites, problem.nouns, problem.max_closures
    today, possible = len(sites.existing), len(sites) - len(sites.neighbouring)
    rows, allowed = problem.allowed
    has_choice = allowed.plan_count(len(rows), k) > 1
    opens_none = limit is not None and k <= today - limit
    pool = f"today's {nouns.count(today)}" if opens_none else f"{possible:,} possible {nouns.sites}"
    task = f"Which {k} of {pool} should be open" + ", and with what zones," * problem.has_band
    if problem.has_band and not has_choice:
        task = f"Where should the zones of {nouns.count(k)} lie,"
    total = format_number(problem.demand.weights.sum())
    rules = [f"{task} to serve the {nouns.people} ({total} in all)?"]
    if today and has_choice and not opens_none:
        most = "Any" if limit is None else f"At most {limit}" if limit else "None"
        rules.append(f"{most} of today's {nouns.count(today)} may close.")
    for words, ids in (
        ("Must be open", sites.required),
        ("Must close", sites.excluded & sites.existing),
        ("Must not open", sites.excluded - sites.existing),
    ):
        if ids:
            rules.append(f"{words}: {site_names(problem, sorted(ids), 12)}.")
    if run.settings.limits:
        rules.append(f"A plan must have {describe_limits(run.settings.limits, problem.unit)}.")
    return " ".join(filter(None, [*rules, describe_period(problem), *describe_standards(problem)]))


def describe_cautions(problem: Problem, front: Front, plan: Plan, today: Plan | None) -> list[str]:
    """Return what a reader must know before trusting the plan's figures."""
    differences = " ".join(describe_differences(problem, front, plan)) * (plan != today)
    cautions = [describe_lack_of_today(problem, today), describe_todays_basis(problem, today)]
    cautions.append(differences)
    return [*filter(None, cautions), *describe_warnings(problem, plan)]


def describe_basis(run: KeptRun) -> str:
    """Say what the figures count, and that times which match a log are still predictions."""
    is_predicted = run.question.draft.has_fitted_times and run.problem.standard is not None
    caveat = f"Today's times are predicted too, not logged. {SCATTER}" * is_predicted
    return f"{describe_period(run.problem)} {caveat}".strip()


def describe_origin(front: Front, plan: Plan, today: Plan | None) -> str:
    """Say where a plan comes from."""
    if plan in front.plans:
        if len(front) == 1:
            return "It is the one plan that was found to be best on every aim."
        return f"It is plan {front.plans.index(plan) + 1} of the {len(front)} that were found."
    if plan == today:
        return "It keeps things as they are."
    if front and len(plan.rows) != len(front[0].rows):
        return f"{FROM_ELSEWHERE}."
    some = "a" if front.nearest_better(plan) else "no"
    return f"{FROM_ELSEWHERE}. This search found {some} plan that does better without a loss."


def describe_option(problem: Problem, front: Front, plan: Plan, today: Plan | None) -> str:
    """Warn of a plan that stands among the search's own, but is none of them."""
    if plan in front.plans or plan == today:
        return ""
    faults = [*describe_differences(problem, front, plan), *describe_faults(problem, plan)]
    return " ".join([describe_origin(front, plan, today), *faults])


def describe_assumptions(problem: Problem, plan: Plan, today: Plan | None) -> list[str]:
    words = [
        f"The data places the {problem.nouns.people} at {len(problem.demand):,} points.",
        describe_assigning(problem),
    ]
    if plan.detours and not problem.has_band and plan != today:
        words.append("In this plan, some were given to another by hand.")
    if problem.distances.is_straight:
        words.append("Trips go in straight lines.")
    travel = [note.removeprefix("Travel: ").partition(" If ")[0] for note in problem.notes]
    words += sorted(filter(ABOUT_THE_WAY.match, travel), key=lambda note: "Trips" not in note)
    words.append(
        f"{'Land' if problem.sites.costs else 'Costs, land'} and traffic are not considered."
    )
    return list(filter(None, [" ".join(words), describe_busy_model(problem, plan)]))


def data_notes(run: KeptRun, *, with_points: bool = True) -> list[str]:
    credits = credits_of(run.question.draft)
    notes = map(without_flags, [*credits, *run.problem.notes, *run.front.notes])
    return note_paragraphs(note for note in notes if with_points or not ABOUT_A_POINT.search(note))
