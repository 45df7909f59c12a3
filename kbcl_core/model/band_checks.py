"""The arithmetic that shows, before any search, that a band cannot be met."""

import numpy as np

from kbcl_core.model.allowed import Allowed, best_sites
from kbcl_core.model.arrays import Floats, Ints
from kbcl_core.model.bands import (
    BandError,
    band_around,
    band_of,
    describe_band,
    fill_of,
    full_loads,
)
from kbcl_core.model.borders import check_places
from kbcl_core.model.nearest import rows_of_pairs
from kbcl_core.model.problem import ZONES, Problem
from kbcl_core.model.units import format_number


def check_band(problem: Problem, k: int, allowed: Allowed) -> None:
    if problem.assign == ZONES:
        check_places(problem.demand, problem.sites)
    if fault := band_fault(problem, k, allowed):
        cause, rows = fault
        band = band_around(problem, *_packed(problem, rows))
        is_met = problem.assign != ZONES and problem.distances.unreachable == np.inf
        raise band_error(problem, cause, band, is_met)


def band_error(
    problem: Problem, cause: str, band: tuple[float, float] | None, is_met: bool = True
) -> BandError:
    """Refuse the problem's band, and offer `band` in its place.

    Without a `cause`, the search has failed but proved nothing. `is_met` says that some plan is
    known to keep `band`, and not only that the numbers allow it.
    """
    asked = describe_band(fill_of(problem))
    what = "zones in one piece were" if problem.assign == ZONES else "assignment was"
    verdict = (
        f"The band of {asked} cannot be met: {cause}."
        if cause
        else f"No {what} found within the band of {asked}, though it is not proved impossible. "
        "A longer search may succeed."
    )
    if not band:
        return BandError(f"{verdict} No wider one was met. Change k, the locks or the rules.", None)
    nearest = "that can be met" if is_met else "that the numbers allow"
    remedy = f"The nearest band {nearest} is {describe_band(band)}. Use that (--fill)"
    return BandError(f"{verdict} {remedy}, or change k or the capacities.", band)


def band_fault(problem: Problem, k: int, allowed: Allowed) -> tuple[str, Ints] | None:
    """Return why the band cannot be met, and the rows of the sites that come nearest to it."""
    (rows, rules), nouns, weights = allowed, problem.nouns, problem.demand.weights
    (least, most), (low, high) = band_of(problem, k), fill_of(problem)
    total, full = weights.sum(), np.minimum(full_loads(problem, k)[rows], np.finfo(float).max)
    largest, smallest = rows[best_sites(rules, full, k)], rows[best_sites(rules, -least[rows], k)]
    slack, at_most = 1e-9 * total, "at most " * (rules.plan_count(len(rows), k) > 1)

    def room(load: float) -> str:
        seats = f"{format_number(load)} seats"
        words = seats if nouns.site == "school" else f"room for {format_number(load)}"
        return words if high == 100 else f"{words} at {high:g}%"

    if total > most[largest].sum() + slack:
        seats = room(most[largest].sum())
        return f"{nouns.amount(total)}, {at_most}{seats} in {nouns.count(k)}", largest
    if total < least[smallest].sum() - slack:
        needed = f"{format_number(least[smallest].sum())} to fill {nouns.count(k)} to {low:g}%"
        return f"there are {nouns.amount(total)}, but it takes {needed}", smallest
    if weights.max() > most[largest].max() + slack:
        block = f"{problem.demand.label(int(weights.argmax()))!r} has {nouns.amount(weights.max())}"
        return f"{block}, and the largest {nouns.site} has {room(most[largest].max())}", largest
    if (count := len(problem.counted_points)) < (least[smallest] > 0).sum():
        return f"{nouns.count(k)} cannot all be filled from {count:,} places", smallest
    locked = _locked_loads(problem)
    if (locked > most + slack).any():
        site = int((locked - most).argmax())
        name = problem.sites.labels()[site]
        return (
            f"{nouns.amount(locked[site])} are locked to {name}, with {room(most[site])}",
            largest,
        )
    return None


def _locked_loads(problem: Problem) -> Floats:
    points, sites = rows_of_pairs(problem, problem.locks)
    return np.bincount(sites, problem.demand.weights[points], len(problem.sites)).astype(float)


def _packed(problem: Problem, rows: Ints) -> tuple[list[int], list[float]]:
    """Return the rows with loads that whole points can make, and that fill the sites evenly.

    The points are placed heaviest first, each at the site that is then the least full.
    """
    weights, loads = problem.demand.weights.copy(), _locked_loads(problem)[rows]
    full = full_loads(problem, len(rows))[rows]
    # A site without a capacity takes what the others cannot.
    spare = weights.sum() - full[np.isfinite(full)].sum()
    full = np.maximum(np.where(np.isfinite(full), full, spare), 1e-12 * weights.sum())
    weights[rows_of_pairs(problem, problem.locks)[0]] = 0
    for weight in np.sort(weights[weights > 0])[::-1]:
        loads[((loads + weight) / full).argmin()] += weight
    return rows.tolist(), loads.tolist()
