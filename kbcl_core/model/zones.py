"""What it takes for a zone to be one piece around its site."""

from collections.abc import Sequence

import numpy as np

from kbcl_core.model.arrays import Ints
from kbcl_core.model.assignment import assignment_of
from kbcl_core.model.borders import homes_of, neighbours_of, pieces
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem


def anchors_of(problem: Problem, rows: Sequence[int]) -> list[list[int]]:
    """Return, for each open site, the points of which its zone must hold at least one.

    That is the site's own polygon. Where open sites share one, its neighbours will do too.
    """
    homes, neighbours = homes_of(problem)[list(rows)].tolist(), neighbours_of(problem.demand)
    return [
        [home, *neighbours.of(home).tolist()] if homes.count(home) > 1 else [home] for home in homes
    ]


def broken_zones(problem: Problem, plan: Plan) -> list[int]:
    """Return the rows of the open sites whose zone is not one piece around the site."""
    return broken_among(problem, plan.rows, assignment_of(problem, plan).sites)


def broken_among(problem: Problem, rows: Sequence[int], assigned: Ints) -> list[int]:
    points, others = neighbours_of(problem.demand).pairs
    is_inner = assigned[points] == assigned[others]
    piece = pieces(len(assigned), points[is_inner], others[is_inner])
    firsts = np.unique(piece, return_index=True)[1]
    counts = np.bincount(assigned[firsts], minlength=len(problem.sites))
    return [
        row
        for row, anchors in zip(rows, anchors_of(problem, rows), strict=True)
        if counts[row] != 1 or row not in assigned[anchors]
    ]
