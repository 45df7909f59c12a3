"""Whether a problem fits the search's tables, must be merged for them, or is too large."""

import math
from bisect import bisect_left

import numpy as np

from kbcl_core.model.earth import METRES_PER_DEGREE
from kbcl_core.model.errors import Fix, InputError
from kbcl_core.model.layer import Layer
from kbcl_core.model.problem import Problem
from kbcl_core.model.size_limits import MOST_MERGED_PAIRS, MOST_PAIRS
from kbcl_core.model.squares import in_one_piece, squares_of
from kbcl_core.model.units import format_distance

STAND_IN_PAIRS = 200_000_000


def stand_in_count(problem: Problem) -> int:
    """Return how many points the search merges the demand into, or 0 if it takes every one."""
    sites = len(problem.allowed.rows) + len(problem.neighbour_rows)
    fits = len(problem.counted_points) * sites <= MOST_PAIRS
    return 0 if fits or problem.demand.xy is None else STAND_IN_PAIRS // sites


def check_size(demand: Layer, site_count: int) -> None:
    _check_pairs(demand, site_count, MOST_MERGED_PAIRS, "")


def check_full_table(problem: Problem, what: str) -> None:
    """Refuse more pairs than fit at once. `what` needs them all, such as "a table of costs"."""
    if problem.demand.xy is not None:
        _check_pairs(problem.demand, len(problem.sites), MOST_PAIRS, f" for {what}")


def too_large(finding: str, demand: Layer, most_points: int) -> InputError:
    """Offer the finest round grid that leaves at most so many points."""
    xy = in_one_piece(demand)[demand.weights > 0]
    extent = float(np.ptp(xy, axis=0).max()) * (METRES_PER_DEGREE if demand.crs else 1) or 1
    smallest = math.floor(math.log10(extent)) - 4
    sizes = [digit * 10.0**power for power in range(smallest, smallest + 6) for digit in (1, 2, 5)]

    def is_enough(size: float) -> bool:
        return bool(squares_of(xy, size, demand.crs).max() < most_points)

    size = sizes[bisect_left(sizes, True, key=is_enough)]
    return InputError(
        f"{finding}. Merge the demand onto a grid (--grid {size:g}), or use fewer sites.",
        Fix(
            f"Merge onto a grid of {format_distance(size, 'm' if demand.crs else '')}",
            {"grid": size},
            "demand",
        ),
    )


def _check_pairs(demand: Layer, site_count: int, most: int, scope: str) -> None:
    if (count := int(np.count_nonzero(demand.weights))) * site_count > most:
        finding = (
            f"{count:,} demand points by {site_count:,} sites is over the limit of {most:,} "
            f"pairs{scope}"
        )
        raise too_large(finding, demand, most // site_count)
