"""Sentences about a run."""

import math
from collections.abc import Mapping
from importlib.metadata import version

from kbcl_core.analysis.moves import is_zoned
from kbcl_core.model.figures import FIGURES, describe_limits
from kbcl_core.model.front import Front
from kbcl_core.model.phrases import counted, joined
from kbcl_core.model.problem import Problem
from kbcl_core.model.progress import Progress
from kbcl_core.model.purpose import PLAIN, Nouns
from kbcl_core.model.settings import METHODS
from kbcl_core.questions.answers import KeptRun
from kbcl_core.words.figures import format_share
from kbcl_core.words.zones import describe_assigning

TELLING_GAP = 0.1  # a wider gap says more about the bound than about the plans
OF_THE_BEST = " of the best possible"
COMPILING = "Compiling the search. That takes a minute or two, once for each kind of question."


def describe_progress(progress: Progress) -> str:
    if progress.stage == "searching":
        return f"Searching: {counted(len(progress.front), 'plan')} so far"
    if progress.stage == "dispatching":
        return f"Working out how busy the units are, in {counted(len(progress.front), 'plan')}"
    return COMPILING if progress.stage == "compiling" else "Preparing the search"


def describe_place(place: int) -> str:
    return f"Waiting for other work to end. You are number {place} in the queue."


def describe_front(front: Front) -> str:
    plans = counted(len(front), "plan")
    if front.complete:
        why = "every possible plan was tried" if front.method == "exact" else "it is proved best"
        return f"{plans}. The front is complete: {why}."
    if front.unfinished:
        return f"{plans} after {front.seconds:.1f} s, when the search was interrupted."
    trend = "still improving, so search longer" if front.improving else "no longer improving"
    return f"{plans} after {front.seconds:.1f} s of search, and {trend}."


def describe_bounds(front: Front, unit: str, nouns: Nouns = PLAIN) -> str:
    """Say how near the front's best figures are to the best there can be, where that is near."""
    if front.complete or not front.bounds:
        return ""
    gaps: dict[str, list[str]] = {}
    for key in front.objectives:
        if gap := _gap(front, key):
            gaps.setdefault(gap, []).append(f"the {FIGURES[key].noun_in(unit, nouns)}")
    parts = [f"{joined(all_)} {'are' if all_[1:] else 'is'} {gap}" for gap, all_ in gaps.items()]
    first, said, rest = joined(parts).partition(OF_THE_BEST)
    return (
        f"Taking the best plan on each aim, {first}{said}{rest.replace(OF_THE_BEST, '')}."
        if gaps
        else ""
    )


def _gap(front: Front, key: str) -> str:
    if key not in front.bounds:  # as after a search on merged points
        return ""
    best, bound = min(plan.figure(key) for plan in front), front.bounds[key]
    if best <= bound:
        return "proved best"
    if best > (1 + TELLING_GAP) * bound:
        return ""
    return f"within {math.ceil(1000 * (best / bound - 1)) / 10:g}%{OF_THE_BEST}"


def describe_sweep(problem: Problem, fronts: Mapping[int, Front], target: float) -> str:
    """Answer how many sites bring the share `target` of the demand within the standard."""
    if problem.standard is None or not fronts:
        return f"Set a standard to learn how many {problem.nouns.sites} meet it."
    standard, nouns = problem.standard_text, problem.nouns
    goal = f"{format_share(target)} of the {nouns.people} within {standard}"
    shares = {k: front.best("uncovered").covered_share or 0 for k, front in fronts.items()}
    if not (enough := [k for k, share in shares.items() if share >= target - 1e-12]):
        k = max(shares, key=shares.__getitem__)
        best = f"{format_share(shares[k])}, with {nouns.count(k)}"
        return f"No number tried brings {goal}. The best is {best}."
    k, allowed = min(enough), (1 - target) * problem.demand.weights.sum()
    if k - 1 not in fronts:
        is_least = k <= problem.allowed.rules.kept
        untried = " Fewer were not tried" + ", or did not keep the band" * problem.has_band
        below = " The rules allow no fewer." if is_least else f"{untried}." * (k > 1)
    elif fronts[k - 1].bounds.get("uncovered", 0) > allowed:
        below = " Fewer cannot: that is proved."
    else:
        below = " The search found no way with fewer."
    return f"It takes {nouns.count(k)} to bring {goal}.{below}"


def describe_effort(run: KeptRun) -> str:
    """Give α, β and the seed, if they are known and played a part."""
    if run.front.method == "exact" or not run.knows_settings:
        return ""
    return f"α = {run.settings.alpha:g}, β = {run.settings.beta:g}, seed {run.settings.seed}"


def run_settings(run: KeptRun) -> dict[str, str]:
    settings, front, unit = run.settings, run.front, run.problem.unit
    bounds = describe_bounds(front, unit, run.problem.nouns)
    found = {
        "Sites to open (k)": str(settings.k),
        "Kept low": ", ".join(FIGURES[key].label_in(unit).lower() for key in front.objectives),
        "Method": METHODS.get(front.method, METHODS[settings.method]),
        "Result": f"{describe_front(front)} {bounds}".replace(
            "so search longer", "so better ones may exist"
        ).strip(),
    }
    if is_zoned(run.problem):
        found["Who goes where"] = describe_assigning(run.problem)
    if settings.limits:
        found["Limits"] = describe_limits(settings.limits, unit)
    if effort := describe_effort(run):
        found["Settings"] = effort
    return found | {"Software": f"kbcl {version('kbcl')}"}
