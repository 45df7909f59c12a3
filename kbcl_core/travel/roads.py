"""Distances and times along streets."""

import math
from collections.abc import Callable

import numpy as np
import pyproj
import shapely

from kbcl_core.model.arrays import Flags, Floats, Ints
from kbcl_core.model.errors import InputError
from kbcl_core.model.phrases import listing
from kbcl_core.model.problem import Problem
from kbcl_core.model.size import too_large
from kbcl_core.model.size_limits import MOST_JUNCTION_PAIRS
from kbcl_core.model.units import format_distance
from kbcl_core.read.streets.pieces import Streets
from kbcl_core.read.streets.rules import DIRECTIONS
from kbcl_core.travel import network
from kbcl_core.travel.along import StreetDistances
from kbcl_core.travel.chains import contracted
from kbcl_core.travel.junctions import usable_pieces
from kbcl_core.travel.matrix import MatrixDistances

TOUCHING_METRES = 0.5
LONG_JOIN_METRES = 200
FEW_PAIRS = 500_000  # for which a table is small, and quicker than the graph


def road_distances(
    problem: Problem, streets: Streets, direction: str
) -> tuple[MatrixDistances | StreetDistances, list[str]]:
    """Return the distances, or the minutes if the streets have speeds, and notes on them."""
    _check(problem, streets, direction)
    flatten, measure = _plane(problem)
    streets = streets._replace(starts=flatten(streets.starts), ends=flatten(streets.ends))
    places = flatten(np.vstack([problem.demand.places, problem.sites.places]))
    extent = float(np.ptp(np.vstack([streets.starts, streets.ends]), axis=0).max())
    pieces, notes = usable_pieces(
        streets, TOUCHING_METRES if problem.is_geographic else extent / 1e6
    )
    paces = _paces(streets)
    leg_paces = np.average(paces, 1, streets.sides)
    nearest = _nearest(pieces, places, streets.is_sealed, leg_paces)
    joined = pieces.origins[nearest]
    pieces, spots = pieces.cut(nearest, places)
    legs = measure(places, pieces.nodes[spots])
    notes = [*streets.notes, *notes, *_join_notes(problem, legs, extent)]
    lengths = measure(pieces.nodes[pieces.starts], pieces.nodes[pieces.ends])
    costs = np.where(
        streets.sides[pieces.origins], lengths[:, None] * paces[pieces.origins], np.inf
    )
    if direction == "to-site":
        costs = costs[:, ::-1]
    graph = contracted(pieces, costs, spots, legs * leg_paces[joined], len(problem.demand))
    distances = StreetDistances(graph, problem.unit if streets.speeds is None else "min")
    _check_size(problem, distances)
    notes.append(f"Trips follow the streets, {direction.replace('-', ' the ')}.")
    if math.prod(distances.shape) <= max(FEW_PAIRS, sum(part.size for part in graph)):
        return MatrixDistances(distances.matrix, distances.unit), notes
    return distances, notes


def _check_size(problem: Problem, distances: StreetDistances) -> None:
    if (pairs := distances.most_kept) > MOST_JUNCTION_PAIRS:
        sites = len(problem.sites)
        finding = (
            f"The demand lies next to {pairs // sites:,} junctions. By {sites:,} sites, that is "
            f"over the limit of {MOST_JUNCTION_PAIRS:,} pairs"
        )
        raise too_large(finding, problem.demand, MOST_JUNCTION_PAIRS // (2 * sites))


def _check(problem: Problem, streets: Streets, direction: str) -> None:
    if direction not in DIRECTIONS:
        raise InputError(f"{direction!r} is not a direction. Choose from-site or to-site.")
    if problem.is_geographic and not streets.crs and np.abs(streets.starts).max() > 360:
        raise InputError(
            "The streets have no coordinate system. Give it (--crs), such as EPSG:26986."
        )
    if not problem.is_geographic and streets.crs:
        raise InputError(
            "The streets have a coordinate system, but the points have none. Give it (--crs)."
        )
    if not problem.is_geographic and streets.speeds is not None:
        raise InputError(
            "A speed needs metres, but the data has no coordinate system. Give it (--crs)."
        )


def _plane(
    problem: Problem,
) -> tuple[Callable[[Floats], Floats], Callable[[Floats, Floats], Floats]]:
    """Return a way onto a plane that keeps angles, and the true distance between places on it."""
    if not problem.is_geographic:
        return lambda xy: xy, lambda one, other: np.hypot(*(one - other).T)
    lon, lat = problem.demand.places[problem.counted_points[0]]
    projection, earth = (
        pyproj.Proj(proj="sterea", lon_0=lon, lat_0=lat, ellps="WGS84"),
        pyproj.Geod(ellps="WGS84"),
    )

    def measure(one: Floats, other: Floats) -> Floats:
        ends = [
            projection(xy[:, 0].tolist(), xy[:, 1].tolist(), inverse=True) for xy in (one, other)
        ]
        return np.array(earth.inv(*ends[0], *ends[1])[2])

    return lambda xy: np.column_stack(projection(*xy.T.tolist())), measure


def _paces(streets: Streets) -> Floats:
    """Return the cost of a metre on each side of each piece: 1, or with speeds its minutes."""
    return np.ones(streets.sides.shape) if streets.speeds is None else 0.06 / streets.speeds


def _nearest(pieces: network.Pieces, places: Floats, is_sealed: Flags, paces: Floats) -> Ints:
    """Return the piece that each place joins. A tie goes to the faster, whatever their order."""
    joinable = np.flatnonzero(~is_sealed[pieces.origins] & (pieces.lengths > 0))
    place, found = shapely.STRtree(pieces.lines[joinable]).query_nearest(shapely.points(places))
    found = joinable[found]
    middles = pieces.nodes[pieces.tips[found]].mean(axis=1)
    order = np.lexsort((*middles.T, paces[pieces.origins[found]], place))
    return np.asarray(found[order[np.unique(place[order], return_index=True)[1]]])


def _join_notes(problem: Problem, legs: Floats, extent: float) -> list[str]:
    unit = "m" if problem.is_geographic else ""
    counts = np.concatenate([problem.demand.weights, problem.sites.weights]) > 0
    if (typical := float(np.median(legs[counts]))) > extent:
        raise InputError(
            f"The streets lie {format_distance(typical, unit)} from the points. "
            "Check that it is the right file, and its coordinate system."
        )
    n, limit = len(problem.demand), LONG_JOIN_METRES if unit else extent / 20
    long = sorted(np.flatnonzero(counts & (legs > limit)).tolist(), key=lambda row: -legs[row])
    labels = [
        f"point {problem.demand.label(row)}" if row < n else f"site {problem.sites.label(row - n)}"
        for row in long
    ]
    names = [
        f"{label} ({format_distance(legs[row], unit)})"
        for label, row in zip(labels, long, strict=True)
    ]
    note = f"Far from any usable street, and joined in a straight line: {listing(names)}."
    return [note] if long else []
