"""Benchmark files as problems, measured as their published figures are."""

from dataclasses import replace

import numpy as np

from kbcl_core.model.arrays import Floats
from kbcl_core.model.errors import InputError, blaming
from kbcl_core.model.layer import Layer
from kbcl_core.model.problem import Problem
from kbcl_core.model.size_limits import MOST_PAIRS
from kbcl_core.problems import problem_from_coordinates, problem_from_layers
from kbcl_core.read.formats.capacitated import CapacitatedInstance
from kbcl_core.read.formats.instance import GraphInstance, PointInstance, parse_instance
from kbcl_core.read.source import FilePath, Source
from kbcl_core.travel.graph import graph_distances
from kbcl_core.travel.matrix import MatrixDistances

REAL_DISTANCES = (
    "Distances are not rounded, as in the p-center records. The p-median optima round them down "
    "(--round-down)."
)


def read_instance(
    path: FilePath, *, number: int | None = None, round_down: bool = False
) -> Problem:
    """Read a benchmark instance: points, a graph, a TSPLIB file or a capacitated problem.

    Args:
        number: Which problem, from 1, of a file that holds several.
        round_down: Round each distance down, as the p-median optima on TSPLIB do.
    """
    source = Source.open(path)
    with blaming(source.name):
        if source.name not in source.files:
            raise InputError(
                "This is a folder. Name an instance file, or use --demand and --sites."
            )
        instance = parse_instance(source.files[source.name], number)
        if isinstance(instance, CapacitatedInstance):
            return _capacitated(instance)
        problem = _uncapacitated(instance)
        if not round_down:
            return problem
        note = f"Distances are rounded down. Their sum is mean times {len(problem.demand)}."
        return replace(problem, distances=MatrixDistances(_rounded_down(problem)), notes=(note,))


def _uncapacitated(instance: PointInstance | GraphInstance | Layer) -> Problem:
    if isinstance(instance, Layer):
        return replace(problem_from_layers(instance, instance), notes=(REAL_DISTANCES,))
    if isinstance(instance, PointInstance):
        problem = problem_from_coordinates(instance.demand, instance.sites)
        return replace(problem, notes=(), suggested_k=instance.k)
    nodes = Layer.unplaced(instance.node_count)
    distances = graph_distances(instance.node_count, instance.costs)
    return Problem(nodes, nodes, distances, suggested_k=instance.k)


def _capacitated(instance: CapacitatedInstance) -> Problem:
    """The published sum has no weights, but `mean` has. So the distances cancel them out."""
    demand = instance.points
    capacities = dict.fromkeys(demand.ids, float(instance.capacity))
    sites = replace(Layer.at(demand.places, ids=demand.ids), capacities=capacities)
    scales = demand.weights.mean() / demand.weights
    matrix = _rounded_down(problem_from_layers(demand, sites)) * scales[:, None]
    note = (
        f"With --assign capacity --objectives mean, the published figure is mean times "
        f"{len(demand)}: the sum of the distances, rounded down, without weights. To that end, "
        "each point's distances are scaled by the average demand over its own, so f1 is no true "
        "distance."
    )
    return Problem(demand, sites, MatrixDistances(matrix), (note,), instance.k)


def _rounded_down(problem: Problem) -> Floats:
    n, m = len(problem.demand), len(problem.sites)
    if n * m > MOST_PAIRS:
        raise InputError(
            f"There are {n * m:,} distances to round down, over the limit of {MOST_PAIRS:,}. "
            "Use a smaller instance."
        )
    matrix = np.empty((n, m))
    for part, block in problem.blocks(np.arange(n), np.arange(m)):
        matrix[part] = np.floor(block)
    return matrix
