"""Works out a large draft's distances in the background.

Until they are there, `Draft.problem` raises the last error that is put in `Draft.held`.
"""

from dataclasses import replace
from functools import partial

from kbcl_core.edit.draft import Draft
from kbcl_core.jobs.chores import Chores, is_small
from kbcl_core.jobs.work import MEMORY_PER_BYTE, UnfinishedError, Work
from kbcl_core.model.arrays import Floats
from kbcl_core.model.errors import Fix, InputError
from kbcl_core.model.layer import Layer
from kbcl_core.model.problem import Problem
from kbcl_core.model.sameness import same_points
from kbcl_core.read.sizes import corner_count, table_bytes
from kbcl_core.travel.ways import Travel

DISTANCES = "distances"  # the topic of its chore
# Even a fix without changes makes a new draft, which does not remember the failure.
AGAIN = Fix("Work out the distances", {})
PAIRS_PER_BYTE = 4  # so many distances take as long to work out as a byte of text takes to read
BYTES_PER_PAIR, BYTES_PER_POINT = 8, 300


class NotYetError(InputError):
    """Nothing is wrong, but the distances are still being worked out."""


def work_out_distances(chores: Chores, draft: Draft, earlier: Draft) -> None:
    """Call this as `draft` takes the place of `earlier`.

    A small draft needs no chore: it works out its own distances when its problem is asked for.
    """
    chores.drop(DISTANCES)
    has_failed = draft.held and not isinstance(draft.held[-1], NotYetError)
    if draft.made or has_failed or not isinstance(travel := draft.travel, Travel):
        return
    if is_small(_work(travel, *(len(draft.parts[role].layer) for role in ("demand", "sites")))):
        return
    try:
        straight = draft.straight_problem()
    except InputError:  # the page shows it
        return
    if earlier.made and earlier.travel is travel and _is_laid_out_as(straight, earlier.made[0]):
        draft.made.append(_travelling_as(straight, earlier.made[0]))
        return

    def finish(result: tuple[Problem, Floats | None]) -> None:
        travelled, lines = result
        vars(travel)["lines"] = lines  # fills the cached property, so no page has to work them out
        draft.made.append(_travelling_as(straight, travelled))

    def fail(error: InputError) -> None:
        if isinstance(error, UnfinishedError):
            error = InputError(f"{error} The Data page has Undo, and another try.", AGAIN)
        draft.held.append(error)

    draft.held.append(NotYetError(f"The distances from {travel.name} are being worked out."))
    work = _work(travel, len(straight.demand), len(straight.sites))
    chores.do(DISTANCES, replace(work, start=_bare(straight, travel)), finish, fail)


def _work(travel: Travel, points: int, sites: int) -> Work:
    """Its `start` is left empty, so that its size is known before a problem is made."""
    size, corners = table_bytes(travel.table), corner_count(travel.table) * travel.by_road
    ends = min(points, corners or points)  # the points on one street share its junctions
    fresh = replace(travel)  # without its last distances
    stage = "Following the streets" if travel.by_road else "Matching the table"
    return Work(
        "Working out the distances",
        None,
        {stage: fresh.applied_to, "Drawing": partial(_with_lines, travel=fresh)},
        size + sites * (points + corners) / PAIRS_PER_BYTE,
        MEMORY_PER_BYTE * size + BYTES_PER_PAIR * sites * ends + BYTES_PER_POINT * points,
        "Use fewer sites, or a smaller area",
    )


def _with_lines(problem: Problem, travel: Travel) -> tuple[Problem, Floats | None]:
    return problem, travel.lines


def _bare(problem: Problem, travel: Travel) -> Problem:
    """Leave out what the other process does not need. A table may name points by their cells."""
    cells = {} if travel.by_road else problem.demand.cells
    return replace(problem, demand=replace(problem.demand, outlines={}, cells=cells))


def _is_laid_out_as(one: Problem, other: Problem) -> bool:
    """Would the same streets, or the same table, give both the same distances?"""
    pairs = (one.demand, other.demand), (one.sites, other.sites)
    return all(same_points(a, b) and _bearings(a) == _bearings(b) for a, b in pairs)


def _bearings(layer: Layer) -> tuple[object, ...]:
    """Return what else decides where its points lie on streets, or which rows of a table fit."""
    return layer.crs, layer.cells, layer.feature_ids, layer.numbered_rows


def _travelling_as(straight: Problem, other: Problem) -> Problem:
    """Give `straight` the other's distances, and the notes on them."""
    notes = (note for note in other.notes if note.startswith("Travel: "))
    return replace(straight, distances=other.distances, notes=(*straight.notes, *notes))
