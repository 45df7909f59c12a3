"""The ways to make a problem."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from kbcl_core.model.layer import Layer, Role
from kbcl_core.model.problem import Problem
from kbcl_core.read.files import FilePath, Source, blaming, read_layer
from kbcl_core.read.instance import PointInstance, parse_instance
from kbcl_core.read.layer import Choices, layer_of
from kbcl_core.read.systems import in_one_system
from kbcl_core.read.vector import table_of
from kbcl_core.travel.graph import graph_distances
from kbcl_core.travel.matrix import MatrixDistances
from kbcl_core.travel.straight import EarthDistances, PlaneDistances

if TYPE_CHECKING:
    import geopandas as gpd


def problem_from_coordinates(
    demand: ArrayLike,
    sites: ArrayLike,
    *,
    weights: ArrayLike | None = None,
    site_ids: Iterable[object] | None = None,
    crs: str | None = None,
) -> Problem:
    """Take rows of (x, y) on a flat plane, or in `crs`: for "EPSG:4326", longitude first."""
    with blaming("Demand"):
        demand_layer = Layer.at(demand, weights=weights, crs=crs)
    with blaming("Sites"):
        site_layer = Layer.at(sites, ids=site_ids, crs=crs)
    return problem_from_layers(demand_layer, site_layer)


def problem_from_geodataframes(
    demand: "gpd.GeoDataFrame",
    sites: "gpd.GeoDataFrame",
    *,
    weight: str | None = None,
    crs: str | None = None,
) -> Problem:
    """Take two GeoDataFrames, and find their columns as `read_problem` does."""

    def layer(frame: "gpd.GeoDataFrame", role: Role) -> Layer:
        with blaming(role.capitalize()):
            return layer_of(table_of(frame), role, Choices(weight=weight, crs=crs))

    return problem_from_layers(layer(demand, "demand"), layer(sites, "sites"))


def problem_from_matrix(
    distances: ArrayLike,
    *,
    weights: ArrayLike | None = None,
    site_ids: Iterable[object] | None = None,
) -> Problem:
    """Take distances with a row for each demand point and a column for each site."""
    matrix = MatrixDistances(distances)
    n, m = matrix.shape
    return Problem(Layer.unplaced(n, weights=weights), Layer.unplaced(m, ids=site_ids), matrix)


def read_problem(
    demand: FilePath, sites: FilePath, *, weight: str | None = None, crs: str | None = None
) -> Problem:
    """Read two files. `weight` names a column, or is "none". `crs` is for layers that lack one."""
    choices = Choices(weight=weight, crs=crs)
    return problem_from_layers(
        read_layer(Source.open(demand), "demand", choices),
        read_layer(Source.open(sites), "sites", choices),
    )


def read_instance(path: FilePath) -> Problem:
    """Read a benchmark instance: points on a plane, or a graph whose nodes are demand and sites."""
    source = Source.open(path)
    with blaming(source.name):
        instance = parse_instance(source.data)
        if isinstance(instance, PointInstance):
            problem = replace(problem_from_coordinates(instance.demand, instance.sites), notes=())
        else:
            distances = graph_distances(instance.node_count, instance.costs)
            nodes = Layer.unplaced(instance.node_count)
            problem = Problem(nodes, nodes, distances)
    return replace(problem, suggested_k=instance.k)


def problem_from_layers(demand: Layer, sites: Layer) -> Problem:
    """Join two layers by straight lines."""
    demand, sites, system_notes = in_one_system(demand, sites)
    notes = (
        *(f"Demand: {note}" for note in demand.notes),
        *(f"Sites: {note}" for note in sites.notes),
        *system_notes,
    )
    travel = EarthDistances if demand.crs else PlaneDistances
    return Problem(demand, sites, travel(demand.places, sites.places), notes)
