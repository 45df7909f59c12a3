"""Shortest paths between all the nodes of a graph."""

from collections.abc import Mapping

import numpy as np

from kbcl_core.model.arrays import as_whole_numbers
from kbcl_core.model.errors import InputError
from kbcl_core.travel.matrix import MatrixDistances


def graph_distances(node_count: int, costs: Mapping[tuple[int, int], float]) -> MatrixDistances:
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components, dijkstra

    ends = np.array(list(costs), np.int32)
    lengths, scale = as_whole_numbers(np.array(list(costs.values())))  # so that equal paths tie
    graph = csr_array((lengths, (ends[:, 0], ends[:, 1])), (node_count, node_count))
    parts, part_of = connected_components(graph, directed=False)
    if parts > 1:
        node = int(np.argmax(part_of != part_of[0])) + 1
        raise InputError(f"No path joins node {node} to node 1. Add an edge that connects them.")
    return MatrixDistances(dijkstra(graph, directed=False) / scale)
