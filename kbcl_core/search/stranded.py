"""Warns of a group's people who have no way to a site.

Demand without a way rules a plan out, but a group may have people where there is no demand.
"""

from dataclasses import replace

import numpy as np

from kbcl_core.model.assignment import assignment_of
from kbcl_core.model.front import Front
from kbcl_core.model.groups import members_of
from kbcl_core.model.nearest import todays_sites
from kbcl_core.model.phrases import listing
from kbcl_core.model.problem import Problem
from kbcl_core.model.units import format_distance


def with_note_of_stranded(problem: Problem, front: Front) -> Front:
    distances = problem.distances
    if distances.unreachable == np.inf or not problem.groups:
        return front
    if not len(points := members_of(problem).uncounted):
        return front
    lengths = [assignment_of(problem, plan).lengths[points] for plan in front]
    count = sum(bool(np.isinf(each).any()) for each in lengths)
    cases = [f"in {count} of {len(front)} plans" if len(front) > 1 else "in this plan"] * bool(
        count
    )
    if problem.sites.existing:
        lengths.append(distances.between(points, todays_sites(problem)[points]))
        cases += ["today"] * bool(lengths[-1].max() >= distances.unreachable)
    if not cases:
        return front
    stranded = points[np.max(lengths, axis=0) >= distances.unreachable]
    places = listing([repr(problem.demand.label(row)) for row in stranded], 20)
    note = (
        f"A group has people at {places} with no way to their {problem.nouns.site} "
        f"{' and '.join(cases)}. Its average and worst {problem.nouns.trip} count each of them at "
        f"{format_distance(distances.unreachable, problem.unit)}, which is a penalty and no real "
        f"{problem.nouns.trip}."
    )
    return replace(front, notes=(*front.notes, note))
