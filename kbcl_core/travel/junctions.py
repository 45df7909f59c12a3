"""Where streets meet: as the data says, and never across levels."""

import numpy as np
import shapely

from kbcl_core.model.arrays import Floats
from kbcl_core.model.errors import InputError
from kbcl_core.read.streets.pieces import Streets
from kbcl_core.travel import network
from kbcl_core.travel.network import Pieces

SAME_POINT = 0.01  # of the tolerance
LEVELS = 32  # more than there can be, so that a node and a level make one number
CROSSED = "The lines hardly meet at their points, so every crossing on the ground is a junction."


def usable_pieces(streets: Streets, tolerance: float) -> tuple[Pieces, list[str]]:
    """Return the part of the streets, which lie on a plane, where trips go there and back."""

    def rated(pieces: Pieces) -> tuple[float, Pieces]:
        if streets.nodes is None:
            pieces = _parted_by_level(pieces, streets)
        # A long ferry route or motorway must not outweigh the town.
        worth = pieces.lengths * ~streets.is_sealed[pieces.origins]
        marks = network.usable(pieces, streets.sides, worth)
        return float(worth[marks].sum() / (worth.sum() or 1)), pieces.kept(marks)

    drawn, notes = _as_drawn(streets, tolerance), []
    share, pieces = rated(drawn if streets.is_noded else _snapped(drawn, streets, tolerance))
    if share < 0.5 and streets.nodes is None:
        mended = rated(_crossed(_snapped(drawn, streets, tolerance), streets, tolerance))
        if mended[0] > share + 1e-9:
            (share, pieces), notes = mended, [CROSSED]
    _check(streets, share)
    if share < 1 - 1e-9:
        left_out = f"{1 - share:.1%}" if share < 0.9995 else "Under 0.1%"
        notes.append(f"{left_out} of the streets are left out, as islands or one-way dead ends.")
    return pieces, notes


def _check(streets: Streets, share: float) -> None:
    if streets.is_sealed.all():
        raise InputError(
            "Every line is a motorway, slip road, tunnel or bridge, which nobody joins from the "
            "side. Bring a layer that has the local streets too."
        )
    if not share:
        raise InputError(
            "No street can be travelled there and back. Check the one-way streets (--oneway)."
        )


def _as_drawn(streets: Streets, tolerance: float) -> Pieces:
    own, points = np.arange(len(streets.starts)), np.vstack([streets.starts, streets.ends])
    if streets.nodes is None:
        return Pieces(points, own, own + len(own), own).welded(tolerance * SAME_POINT)
    nodes = np.zeros((streets.nodes.max() + 1, 2))
    nodes[streets.nodes.T.ravel()] = points
    return Pieces(nodes, streets.nodes[:, 0], streets.nodes[:, 1], own)


def _snapped(pieces: Pieces, streets: Streets, tolerance: float) -> Pieces:
    """Join each loose end to a line that it all but touches."""
    tips = pieces.tips
    piece, side = np.nonzero(np.bincount(tips.ravel())[tips] == 1)
    near, touched = shapely.STRtree(pieces.lines).query(
        shapely.points(pieces.nodes[tips[piece, side]]), "dwithin", tolerance
    )
    piece, side = piece[near], side[near]
    end, own, other = tips[piece, side], pieces.origins[piece], pieces.origins[touched]
    is_level = (streets.levels[other] == streets.levels[own, side, None]).all(axis=1)
    may_meet = ~streets.is_sealed[other] | (streets.is_sealed[own] & is_level)
    may_meet &= (tips[touched] != end[:, None]).all(axis=1)
    end = end[may_meet]
    pieces, cuts = pieces.cut(touched[may_meet], pieces.nodes[end])
    nodes = pieces.nodes.copy()
    nodes[end] = nodes[cuts]
    return pieces._replace(nodes=nodes).welded(tolerance * SAME_POINT)


def _crossed(pieces: Pieces, streets: Streets, tolerance: float) -> Pieces:
    plain = np.flatnonzero(~streets.is_sealed[pieces.origins])
    lines = pieces.lines[plain]
    one, other = shapely.STRtree(lines).query(lines, "crosses")
    spots = shapely.centroid(shapely.intersection(lines[one], lines[other]))
    return pieces.cut(plain[one], shapely.get_coordinates(spots))[0].welded(tolerance * SAME_POINT)


def _parted_by_level(pieces: Pieces, streets: Streets) -> Pieces:
    """Where lines on two levels both pass through a point, they do not meet there.

    A line that ends at the point does meet the others, as a bridge does at its foot.
    """
    levels = streets.levels[pieces.origins].ravel()
    if not levels.any():
        return pieces
    at = pieces.tips.ravel()
    keys, group = np.unique(at * LEVELS + 2 * np.abs(levels) - (levels < 0), return_inverse=True)
    away: Floats = pieces.nodes[pieces.tips[:, ::-1].ravel()] - pieces.nodes[at]
    away /= np.hypot(*away.T)[:, None]
    pull = np.hypot(*(np.bincount(group, part) for part in away.T))
    passing = np.flatnonzero(pull < 0.75 * np.bincount(group))  # so not one line, nor a fork
    node = keys // LEVELS
    upper = passing[1:][node[passing[1:]] == node[passing[:-1]]]
    nodes = np.vstack([pieces.nodes, pieces.nodes[node[upper]]])
    node[upper] = np.arange(len(pieces.nodes), len(nodes))
    return Pieces(nodes, node[group[::2]], node[group[1::2]], pieces.origins)
