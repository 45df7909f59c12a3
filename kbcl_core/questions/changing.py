"""What follows when one part of a question changes, as the app asks it."""

import math
import re
from dataclasses import replace
from typing import Any

from kbcl_core.edit.draft import Draft, Part
from kbcl_core.model.figures import FIGURES, OBJECTIVES
from kbcl_core.model.problem import FIRE_COVER
from kbcl_core.model.purpose import FASTEST_WALK, OTHER, PURPOSES, Purpose, typed_speed
from kbcl_core.questions.question import AFRESH, KEEP, Question
from kbcl_core.travel.ways import Travel

LARGEST_FIRST_K = 10
# The fields that are reset when the user's own demand takes the place of a sample's.
OF_THE_DATA = (
    *("aims", "limits", "standard", "standard_column", "capacity", "assign", "fill", "forecasts"),
    *("groups", *FIRE_COVER),
)


def changed(question: Question, **changes: Any) -> Question:
    """Return the question with these fields changed, and with all that follows from them."""
    new = replace(question, **changes)
    if new.draft is not question.draft:
        new = replace(_on_other_data(question, new), **changes)
    elif "k" in changes and "step" not in changes and new.step != AFRESH:
        new = _stepping_to(new, new.k)
    elif new.step == AFRESH != question.step and "max_closures" not in changes:
        new = replace(new, k=changes.get("k", len(new.sites.existing) or new.k), max_closures=None)
    if "aims" not in changes:
        new = _aiming_for_zones(question, _aiming_for_rules(question, new))
    if question.has_groups > new.has_groups:
        new = replace(new, aims=tuple(key for key in new.aims if key != "worst_group"))
    if new.has_band > question.has_band and "method" not in changes:
        new = replace(new, method="auto")  # only one method draws zones
    if new.step == KEEP and question.has_band > new.has_band:
        new = replace(new, step="move")  # or there would be nothing to choose
    if new.purpose != question.purpose or _streets(new) is not _streets(question):
        new = replace(new, draft=_travelling_for(PURPOSES[new.purpose], new.draft))
    return in_step(new)


def in_step(question: Question) -> Question:
    """Let k and the closures follow from today's sites, and from what is to be done with them."""
    sites, count = question.sites, question.count
    if question.step == AFRESH or not sites.existing:
        return question
    today, doomed = len(sites.existing), len(sites.existing & sites.excluded)
    k, closures = {
        KEEP: (today - doomed, doomed),
        "add": (today - doomed + count, doomed),
        "close": (today - count, count),
        "move": (today, count),
    }[question.step]
    is_so = (question.k, question.max_closures) == (k, closures)
    return question if is_so else replace(question, k=k, max_closures=closures)


def _stepping_to(question: Question, k: int) -> Question:
    """Find the step and the count that lead from today's sites to a k that was typed."""
    if not question.sites.existing or in_step(question).k == k:
        return question
    gap = k - len(question.sites.existing)
    step = "add" if gap > 0 else "close" if gap else KEEP if question.has_band else "move"
    return replace(question, step=step, count=abs(gap) or 1)


def _on_other_data(old: Question, new: Question) -> Question:
    """Nothing that was asked of a sample is carried over to the user's own files."""
    was, now = old.draft.parts, new.draft.parts
    if was["demand"].credit and not now["demand"].credit:
        blank = Question(new.draft)
        new = replace(new, **{name: getattr(blank, name) for name in OF_THE_DATA})
    if was["demand"].origin != now["demand"].origin or was["sites"].origin != now["sites"].origin:
        new = replace(new, locks={})  # other files may use the same ids
    if was["demand"].origin != now["demand"].origin:
        new = replace(new, group_counts={}, point_standards={})
    for name in "calls_per_year", "busy_minutes":  # what was taken from a log follows the log
        if (taken := getattr(old, name)) and taken == getattr(was["demand"].layer, name):
            new = replace(new, **{name: getattr(now["demand"].layer, name)})
    sites = new.sites
    is_first = (was["sites"].credit or not old.sites) and _is_own_file(now["sites"])
    if is_first:
        k = min(LARGEST_FIRST_K, max(1, math.isqrt(len(sites))))
        new = replace(new, k=k, step=AFRESH, max_closures=None)
    elif was["sites"].origin != now["sites"].origin and _is_own_file(now["sites"]):
        new = replace(new, k=min(new.k, len(sites)))
    if sites.existing and (is_first or not old.sites.existing):
        has_room = len(sites.existing | sites.excluded | sites.neighbouring) < len(sites)
        new = replace(new, step="add" if has_room else "close", count=1)
    if not new.is_purpose_chosen and sites.ids != old.sites.ids and not now["sites"].credit:
        new = replace(new, purpose=_likely_purpose(now["sites"]))
    return new


def _is_own_file(part: Part) -> bool:
    return bool(part.origin and part.layer and not part.credit)


def _likely_purpose(part: Part) -> str:
    """Go by the file's name and by today's sites. A playground may be named after a school."""
    sites = part.layer
    rows = sites.rows_of(sites.existing) if sites.existing else range(len(sites))
    names = [sites.names[row] for row in rows]

    def fits(clues: str) -> bool:
        hits = sum(bool(re.search(clues, name, re.I)) for name in names)
        return bool(re.search(clues, part.origin, re.I)) or 2 * hits > len(names)

    found = [key for key, purpose in PURPOSES.items() if purpose.clues and fits(purpose.clues)]
    return found[0] if len(found) == 1 else OTHER


def _aiming_for_rules(old: Question, new: Question) -> Question:
    """Whoever sets a standard or a capacity wants it met, until they untick it."""
    aims = set(new.aims)
    for key, figure in FIGURES.items():
        if not figure.rule:
            continue
        is_other_data = old.draft.parts["sites"].origin != new.draft.parts["sites"].origin
        if not new.has_rule(figure.rule):
            aims -= {key} if old.has_rule(figure.rule) else set()
        elif not old.has_rule(figure.rule) or (is_other_data and old.draft.parts["sites"].credit):
            aims |= set() if new.has_band and key in ("overflow", "no_backup") else {key}
    return replace(new, aims=tuple(key for key in OBJECTIVES if key in aims))


def _aiming_for_zones(old: Question, new: Question) -> Question:
    """A band sees to the loads, so the trips and the moves take their place as aims."""
    if new.has_band == old.has_band:
        return new
    loads = {"f2", "f3", *["overflow"] * new.has_rule("capacity")}
    loads |= {"no_backup"} if new.has_rule("backup") else set()  # which a band cannot aim for
    trips = {"mean", *["moved"] * bool(new.sites.existing)}
    aims = set(new.aims) - loads | trips if new.has_band else set(new.aims) - trips | loads
    return replace(new, aims=tuple(key for key in OBJECTIVES if key in aims))


def _streets(question: Question) -> object:
    travel = question.draft.travel
    return travel.table if isinstance(travel, Travel) and travel.by_road else None


def _travelling_for(purpose: Purpose, draft: Draft) -> Draft:
    """Use the streets as the purpose does: engines drive from a site, and pupils walk to one."""
    travel = draft.travel
    if not (purpose.mode and isinstance(travel, Travel) and travel.by_road):
        return draft
    mode, speed = purpose.mode_at(travel.speed), travel.speed
    if travel.mode == "walk" != mode and 0 < (typed_speed(speed) or 0) <= FASTEST_WALK:
        speed = None  # it was a walking pace
    if (mode, speed, purpose.direction) == (travel.mode, travel.speed, travel.direction):
        return draft
    travel = replace(travel, mode=mode, speed=speed, direction=purpose.direction)
    return replace(draft, travel=travel)
