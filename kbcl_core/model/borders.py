"""Which demand points border on each other, and which of them each site stands in."""

from typing import TYPE_CHECKING, Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from kbcl_core.model.arrays import Floats, Ints
from kbcl_core.model.earth import metres_from
from kbcl_core.model.errors import InputError
from kbcl_core.model.layer import Layer
from kbcl_core.model.phrases import listing
from kbcl_core.model.problem import Problem

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Shapes = NDArray[Any]

SLIVER = 0.005  # the widest gap that is no gap, as a share of the smaller polygon's width
SHORTEST_EDGE = 8  # in slivers. Polygons that meet at a corner run side by side for about 2.
CORNER = 1e-3  # of the gap between two points; a shorter Voronoi edge is only a corner


class Neighbours(NamedTuple):
    """Every point can be reached from every other. Both directions of a pair are listed."""

    starts: Ints  # [point] -> where its neighbours begin in `others`; one more marks the end
    others: Ints
    notes: tuple[str, ...]

    def of(self, point: int) -> Ints:
        return self.others[self.starts[point] : self.starts[point + 1]]

    @property
    def pairs(self) -> tuple[Ints, Ints]:
        return np.repeat(np.arange(len(self.starts) - 1), np.diff(self.starts)), self.others


_neighbours: WeakKeyDictionary[Layer, Neighbours] = WeakKeyDictionary()
_homes: WeakKeyDictionary[Layer, WeakKeyDictionary[Layer, Ints]] = WeakKeyDictionary()


def neighbours_of(demand: Layer) -> Neighbours:
    """Polygons are neighbours if they share an edge, and points if their Voronoi cells do."""
    if demand not in _neighbours:
        check_places(demand)
        shapes = _shapes(demand)
        pairs = _sharing_edges(shapes) if demand.outlines else _sharing_cell_edges(shapes)
        bridges = _bridges(shapes, pairs)
        both = np.vstack([pairs, bridges])
        points, others = np.unique(np.vstack([both, both[:, ::-1]]), axis=0).T.copy()
        starts = np.searchsorted(points, np.arange(len(demand) + 1))
        notes = _island_notes(demand, bridges) if demand.outlines else ()
        _neighbours[demand] = Neighbours(starts, others, notes)
    return _neighbours[demand]


def homes_of(problem: Problem) -> Ints:
    """Return, for each site, the row of the polygon that it stands in, or else of the nearest."""
    import shapely

    demand, sites = problem.demand, problem.sites
    known = _homes.setdefault(demand, WeakKeyDictionary())
    if sites not in known:
        check_places(demand, sites)
        places = shapely.points(_flat(demand, sites.places))
        site, point = shapely.STRtree(_shapes(demand)).query_nearest(places)
        homes = np.full(len(sites), len(demand))
        np.minimum.at(homes, site, point)  # on a border, the one listed first
        known[sites] = homes  # only when it is whole, since other threads read it
    return known[sites]


def check_places(*layers: Layer) -> None:
    if any(layer.xy is None for layer in layers):
        raise InputError(
            "Zones in one piece need coordinates, and this data has only distances. "
            "Assign within capacity instead (--assign capacity)."
        )


def pieces(count: int, points: Ints, others: Ints) -> Ints:
    """Number the connected pieces that these pairs make of `count` points."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    graph = coo_array((np.ones(len(points)), (points, others)), shape=(count, count))
    return connected_components(graph.tocsr(), directed=False)[1]


def _flat(demand: Layer, places: Floats) -> Floats:
    origin = demand.places[0]
    return metres_from(origin, places) if demand.crs else places - origin


def _shapes(demand: Layer) -> "Shapes":
    import shapely

    outlines = shapely.from_wkb(np.array([demand.outlines.get(id_) for id_ in demand.ids], object))
    outlines = shapely.make_valid(shapely.transform(outlines, lambda xy: _flat(demand, xy)))
    is_drawn = shapely.area(outlines) > 0
    return np.where(is_drawn, outlines, np.asarray(shapely.points(_flat(demand, demand.places))))


def _sharing_cell_edges(points: "Shapes") -> Ints:
    """Voronoi cells count out to a little beyond the points, or all on the rim would be joined."""
    import shapely
    from scipy.spatial import Voronoi

    places, count = shapely.get_coordinates(points), len(points)
    places = (places - places.mean(axis=0)) / (np.ptp(places, axis=0).max() or 1)
    # Jiggled, no layout is degenerate. Four far corners close every cell.
    places += np.random.default_rng(0).normal(0, 1e-8, places.shape)
    diagram = Voronoi(np.vstack([places, [(-9, -9), (-9, 9), (9, -9), (9, 9)]]))
    is_inner = diagram.ridge_points.max(axis=1) < count
    pairs: Ints = diagram.ridge_points[is_inner].astype(np.int64)
    if not len(pairs):
        return pairs
    edges = shapely.linestrings(diagram.vertices[np.array(diagram.ridge_vertices)[is_inner]])
    ground = shapely.multipoints(places).convex_hull.buffer(count**-0.5, quad_segs=2)
    shapely.prepare(ground)
    gaps = np.linalg.norm(places[pairs[:, 0]] - places[pairs[:, 1]], axis=1)
    is_edge = shapely.intersects(ground, edges) & (shapely.length(edges) > CORNER * gaps)
    return np.asarray(pairs[is_edge])


def _sharing_edges(shapes: "Shapes") -> Ints:
    import shapely

    slivers = SLIVER * np.sqrt(shapely.area(shapes))
    grown = shapely.buffer(shapes, slivers, quad_segs=1)
    one, other = shapely.STRtree(shapes).query(grown, "intersects")
    # Each pair once, by the measure of the smaller.
    is_smaller = (slivers[one] < slivers[other]) | (slivers[one] == slivers[other]) & (one < other)
    one, other = one[is_smaller], other[is_smaller]
    # Quick tests first: an edge that is shared exactly, or one polygon within the other.
    shares = shapely.relate_pattern(shapes[one], shapes[other], "****1****")
    shares[~shares] = shapely.contains(shapes[other[~shares]], grown[one[~shares]])
    alongside = shapely.intersection(grown[one[~shares]], shapely.boundary(shapes[other[~shares]]))
    shares[~shares] = shapely.length(alongside) > SHORTEST_EDGE * slivers[one[~shares]]
    return np.column_stack([one[shares], other[shares]])


def _bridges(shapes: "Shapes", pairs: Ints) -> Ints:
    """Join each island to the nearest polygon that is not on it, until all hang together."""
    import shapely

    tree, bridges = shapely.STRtree(shapes), np.empty((0, 2), np.int64)
    reach = float(np.ptp(shapely.bounds(shapes), axis=0).max()) / len(shapes) or 1.0
    while (piece := pieces(len(shapes), *np.vstack([pairs, bridges]).T)).any():
        adrift = np.flatnonzero(piece != np.bincount(piece).argmax())
        found, other = tree.query(shapes[adrift], "dwithin", reach)
        near = np.column_stack([adrift[found], other])[piece[adrift[found]] != piece[other]]
        near = near[np.lexsort((near[:, 1], shapely.distance(*shapes[near.T])))]
        firsts = np.unique(piece[near[:, 0]], return_index=True)[1]
        bridges = np.vstack([bridges, near[firsts]])
        reach *= 1 if len(near) else 2
    return bridges


def _island_notes(demand: Layer, bridges: Ints) -> tuple[str, ...]:
    names = listing([repr(demand.label(row)) for row in np.unique(bridges[:, 0])])
    words = (
        "Some polygons share no edge with the rest. So that zones can be in one piece, each such "
        f"island counts as a neighbour of the nearest polygon, at {names}."
    )
    return (words,) if len(bridges) else ()
