"""Sentences about a run."""

import math

from kbcl_core.model.front import Front
from kbcl_core.model.objectives import FIGURES
from kbcl_core.model.progress import Progress
from kbcl_core.model.units import counted, format_figure

COMPILING = "Compiling the search for this computer. That happens once, and takes under a minute."


def describe_progress(progress: Progress) -> str:
    if progress.stage == "searching":
        return f"Searching: {counted(len(progress.front), 'plan')} so far"
    return COMPILING if progress.stage == "compiling" else "Preparing the distances"


def describe_place(place: int) -> str:
    return f"Waiting for other searches to end. You are number {place} in the queue."


def describe_front(front: Front) -> str:
    plans = counted(len(front), "plan")
    if front.complete:
        why = "every possible plan was tried" if front.method == "exact" else "it is proved best"
        return f"{plans}. The front is complete: {why}."
    trend = "still improving, so search longer" if front.improving else "no longer improving"
    return f"{plans} after {front.seconds:.1f} s of search, and {trend}."


def describe_bounds(front: Front, unit: str) -> str:
    """Say how near the front's best figures are to the best there can be."""
    if front.complete or not front.bounds:
        return ""
    gaps = (f"{FIGURES[key].label.lower()} {_gap(front, key, unit)}" for key in front.objectives)
    return f"Against the best possible: {'; '.join(gaps)}."


def _gap(front: Front, key: str, unit: str) -> str:
    best, bound = min(plan.figure(key) for plan in front), front.bounds[key]
    if best <= bound:
        return "proved best"
    if best > 2 * bound:  # as is usual for the spread, whose bound is near 0
        return f"within {format_figure(key, best - bound, unit)}"
    return f"within {math.ceil(1000 * (best / bound - 1)) / 10:g}%"
