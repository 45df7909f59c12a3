"""Streets as a graph, to which places are joined at the nearest spot of a usable street."""

from typing import NamedTuple

import numpy as np
import shapely
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from kbcl_core.model.arrays import Flags, Floats, Ints


class Pieces(NamedTuple):
    """Straight pieces of street between numbered nodes, on a flat plane."""

    nodes: Floats
    starts: Ints
    ends: Ints
    origins: Ints  # the street piece that each was cut from

    @property
    def lines(self) -> Floats:
        return np.asarray(
            shapely.linestrings(self.nodes[np.column_stack([self.starts, self.ends])])
        )

    def kept(self, keep: Flags) -> "Pieces":
        return Pieces(self.nodes, self.starts[keep], self.ends[keep], self.origins[keep])

    def cut(self, pieces: Ints, places: Floats) -> tuple["Pieces", Ints]:
        """Cut each of `pieces` at its spot nearest to a place. Also return the node at each cut."""
        start, span = (
            self.nodes[self.starts[pieces]],
            self.nodes[self.ends[pieces]] - self.nodes[self.starts[pieces]],
        )
        shares = np.clip(((places - start) * span).sum(axis=1) / (span**2).sum(axis=1), 0, 1)
        cuts = np.select([shares == 0, shares == 1], [self.starts[pieces], self.ends[pieces]], -1)
        # Places at one spot share a node, so that a one-way street cannot part them.
        inner = np.flatnonzero(cuts < 0)
        _, first, again = np.unique(
            pieces[inner] + 1j * shares[inner], return_index=True, return_inverse=True
        )
        cuts[inner], new = len(self.nodes) + again, inner[first]
        whole = np.arange(len(self.starts))
        piece = np.concatenate([whole, whole, pieces[new]])
        order = np.lexsort((np.concatenate([0 * whole, 0 * whole + 1, shares[new]]), piece))
        piece, chain = piece[order], np.concatenate([self.starts, self.ends, cuts[new]])[order]
        goes_on = piece[:-1] == piece[1:]
        nodes = np.vstack([self.nodes, start[new] + shares[new, None] * span[new]])
        return Pieces(
            nodes, chain[:-1][goes_on], chain[1:][goes_on], self.origins[piece[1:][goes_on]]
        ), cuts

    def welded(self, tolerance: float) -> "Pieces":
        """Make one node of those that all but touch."""
        pairs = KDTree(self.nodes).query_pairs(tolerance, output_type="ndarray")
        _, group = connected_components(
            graph_of(len(self.nodes), pairs[:, 0], pairs[:, 1], np.ones(len(pairs))), directed=False
        )
        nodes = self.nodes[np.unique(group, return_index=True)[1]]
        starts, ends = group[self.starts], group[self.ends]
        return Pieces(nodes, starts, ends, self.origins).kept(starts != ends)


def connect(starts: Floats, ends: Floats, tolerance: float) -> Pieces:
    """Join pieces where they share a point, and where one ends on another."""
    own = np.arange(len(starts))
    pieces = Pieces(np.vstack([starts, ends]), own, own + len(own), own).welded(tolerance / 100)
    loose = np.flatnonzero(np.bincount(np.concatenate([pieces.starts, pieces.ends])) == 1)
    end, touched = shapely.STRtree(pieces.lines).query(
        shapely.points(pieces.nodes[loose]), "dwithin", tolerance
    )
    is_other = (pieces.starts[touched] != loose[end]) & (pieces.ends[touched] != loose[end])
    end, touched = loose[end[is_other]], touched[is_other]
    pieces, cuts = pieces.cut(touched, pieces.nodes[end])
    nodes = pieces.nodes.copy()
    nodes[end] = nodes[cuts]
    return pieces._replace(nodes=nodes).welded(tolerance / 100)


def connect_crossings(pieces: Pieces, tolerance: float) -> Pieces:
    lines = pieces.lines
    one, other = shapely.STRtree(lines).query(lines, "crosses")
    spots = shapely.get_coordinates(
        shapely.centroid(shapely.intersection(lines[one], lines[other]))
    )
    return pieces.cut(one, spots)[0].welded(tolerance / 100)


def graph_of(size: int, starts: Ints, ends: Ints, costs: Floats) -> "csr_array[np.float64]":
    """Of two edges between the same nodes, keep the cheaper. SciPy would add them up."""
    order = np.argsort(costs, kind="stable")
    best = order[
        np.unique(starts[order].astype(np.int64) * size + ends[order], return_index=True)[1]
    ]
    return csr_array(
        (costs[best], (starts[best].astype(np.int32), ends[best].astype(np.int32))), (size, size)
    )


def directed(pieces: Pieces, directions: Ints, costs: Floats) -> "csr_array[np.float64]":
    forward, backward = directions[pieces.origins] >= 0, directions[pieces.origins] <= 0
    return graph_of(
        len(pieces.nodes),
        np.concatenate([pieces.starts[forward], pieces.ends[backward]]),
        np.concatenate([pieces.ends[forward], pieces.starts[backward]]),
        np.concatenate([costs[forward], costs[backward]]),
    )


def lengths_of(pieces: Pieces) -> Floats:
    lengths: Floats = np.hypot(*(pieces.nodes[pieces.ends] - pieces.nodes[pieces.starts]).T)
    return lengths


def usable(pieces: Pieces, directions: Ints) -> Flags:
    """Mark the longest part in which every spot can be reached from every other."""
    lengths = lengths_of(pieces)
    _, part = connected_components(directed(pieces, directions, lengths), connection="strong")
    is_within = part[pieces.starts] == part[pieces.ends]
    longest = np.bincount(part[pieces.starts], lengths * is_within, 1).argmax()
    marks: Flags = is_within & (part[pieces.starts] == longest)
    return marks
