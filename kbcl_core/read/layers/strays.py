"""Finds points, and whole layers, that lie absurdly far from the rest."""

import numpy as np

from kbcl_core.model.arrays import Flags, Floats, Ints
from kbcl_core.model.errors import Fix, InputError, Role
from kbcl_core.model.layer import Layer
from kbcl_core.model.phrases import listing, row_list
from kbcl_core.model.units import format_distance
from kbcl_core.read.tables.cells import Reading

EARTH_RADIUS = 6_371_000.0
FEWEST_POINTS = 4
# A stray is this many times as far from the middle as the last point of the rest, and on the
# Earth at least so many metres. Less will do for one that is at (0, 0), or that a changed sign or
# swapped axes would put among the rest.
JUMP, METRES = 8, 100_000
PLANE_JUMP = 50
TELLING_JUMP, TELLING_METRES = 2.5, 30_000
LAYER_JUMP, LAYER_METRES = 10, 25_000


def check_strays(
    reading: Reading, xy: Floats, crs: str | None, rows: Ints, weights: Floats
) -> None:
    """Refuse stray demand, which would decide the worst distance alone. Only note stray sites."""
    counts = (weights > 0) & ~np.isnan(xy).any(axis=1)
    if counts.sum() < FEWEST_POINTS:
        return
    xy, rows = xy[counts], rows[counts]
    is_stray, gaps = _strays(xy, bool(crs))
    if not is_stray.any():
        return
    numbers = reading.numbers_of(rows[is_stray])
    places = listing([f"({x:.8g}, {y:.8g})" for x, y in xy[is_stray]], 3)
    gap = format_distance(gaps[is_stray].min(), "m" if crs else "")
    finding = f"The place in {row_list(numbers)}, {places}, is far from the rest: {gap} away."
    if reading.options.keep_far or reading.role == "sites":
        reading.notes.append(f"{finding} It is kept.")
    else:
        reading.bad_rows.update(numbers)
        reading.faults.add(
            f"{finding} A failed geocoder or a lost sign does that, and it would decide the worst "
            f"distance alone. Correct it, leave it out ({reading.flag('skip')}) or keep it "
            "(--keep-far).",
            Fix("Keep the far points", {"keep_far": True}),
        )


def check_side_by_side(demand: Layer, sites: Layer) -> None:
    """Refuse two layers of one system that do not cover the same ground."""
    on_earth = bool(demand.crs)
    ours, theirs = demand.places[demand.weights > 0], sites.places
    if not (len(ours) and len(theirs) and (gap := _gap(ours, theirs, on_earth))):
        return
    here, there = (np.median(layer.places, axis=0) for layer in (demand, sites))
    form = "latitude {1:.4g}, longitude {0:.4g}" if on_earth else "({0:.8g}, {1:.8g})"
    finding = (
        f"The layers lie far from each other: the demand is around {form.format(*here)}"
        f" and the sites around {form.format(*there)}, "
        f"{format_distance(gap, 'm' if on_earth else '')} away."
    )
    keeping = Fix("They are that far apart", {"keep_far": True}, "demand")
    if _gap(ours[:, ::-1], theirs, on_earth) and _gap(ours, theirs[:, ::-1], on_earth):
        raise InputError(
            f"{finding} Check that they are the right files, and each one's coordinate system "
            "(--demand-crs, --sites-crs) and signs, or accept it (--keep-far).",
            keeping,
        )
    roles: list[Role] = ["demand", "sites"]
    axes = "latitude and longitude" if on_earth else "x and y"
    raise InputError(
        f"{finding} One of them has {axes} swapped. Swap that one (--demand-swap or --sites-swap).",
        *(Fix(f"Swap the axes of the {role}", {"swap_axes": True}, role) for role in roles),
    )


def _strays(xy: Floats, on_earth: bool) -> tuple[Flags, Floats]:
    """Mark the points beyond a jump in the distances from the middle, and return those too."""
    middle = np.median(_in_space(xy, on_earth), axis=0)
    gaps = _distances(xy, middle, on_earth)
    ranked = np.sort(gaps)
    is_stray = np.zeros(len(xy), np.bool_)
    first = min(len(xy) - 1, len(xy) * 3 // 4)  # the strays are at most a quarter
    for place in first + np.flatnonzero(ranked[first:] > TELLING_JUMP * ranked[first - 1 : -1]):
        reach, beyond = ranked[place - 1], gaps >= ranked[place]
        if reach == 0 and not on_earth:
            continue
        mended = [xy * (-1, 1), xy * (1, -1), -xy, xy[:, ::-1]]
        is_telling = np.abs(xy).max(axis=1) < 1e-3
        is_telling |= (
            np.min([_distances(each, middle, on_earth) for each in mended], 0) <= 1.2 * reach
        )
        if on_earth:
            is_stray |= beyond & is_telling & (gaps > TELLING_METRES)
            is_stray |= beyond & (gaps > METRES) & (ranked[place] > JUMP * reach)
        else:
            is_stray |= beyond & (
                (is_telling & (gaps > JUMP * reach)) | (ranked[place] > PLANE_JUMP * reach)
            )
    return is_stray, gaps


def _gap(one: Floats, other: Floats, on_earth: bool) -> float:
    """Return the distance between the layers' middles if it is absurd, or else 0."""
    middles = [np.median(_in_space(xy, on_earth), axis=0) for xy in (one, other)]
    spread = max(
        np.quantile(_distances(xy, middle, on_earth), 0.9)
        for xy, middle in zip((one, other), middles, strict=True)
    )
    gap = float(np.median(_distances(one, middles[1], on_earth)))
    can_tell = gap > LAYER_METRES if on_earth else spread > 0
    return gap if can_tell and len(one) >= FEWEST_POINTS and gap > LAYER_JUMP * spread else 0


def _in_space(xy: Floats, on_earth: bool) -> Floats:
    if not on_earth:
        return xy
    lon, lat = np.radians(xy.T)
    return np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])


def _distances(xy: Floats, middle: Floats, on_earth: bool) -> Floats:
    gaps: Floats = np.linalg.norm(_in_space(xy, on_earth) - middle, axis=1)
    return 2 * EARTH_RADIUS * np.arcsin(np.minimum(gaps / 2, 1)) if on_earth else gaps
