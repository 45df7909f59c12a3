"""Seeded instances, so that the benchmarks need no download, and public ones from files."""

from pathlib import Path

import numpy as np

from kbcl_core import Problem, problem_from_coordinates, read_instance
from kbcl_core.model.arrays import Floats
from kbcl_core.model.layer import Layer
from kbcl_core.travel.graph import graph_distances


def clustered_places(count: int, seed: int) -> Floats:
    """Return places in a unit square, around centres that are the same for every seed."""
    centres = np.random.default_rng(0).uniform(0.1, 0.9, (15, 2))
    rng = np.random.default_rng(seed)
    places: Floats = centres[rng.integers(len(centres), size=count)]
    return places + rng.normal(0, 0.05, (count, 2))


def populations(count: int) -> Floats:
    return np.random.default_rng(3).lognormal(3, 1, count).round() + 1


def city(points: int, sites: int) -> Problem:
    demand = clustered_places(points, 1)
    return problem_from_coordinates(demand, clustered_places(sites, 2), weights=populations(points))


def uniform(points: int, sites: int) -> Problem:
    rng = np.random.default_rng(4)
    return problem_from_coordinates(rng.random((points, 2)), rng.random((sites, 2)))


def network(nodes: int) -> Problem:
    """Return a random graph in the manner of the OR-Library's: a ring, and n²/50 edges in all."""
    rng = np.random.default_rng(5)
    ends = [(node, (node + 1) % nodes) for node in range(nodes)]
    ends += rng.integers(nodes, size=(nodes * nodes // 50 - nodes, 2)).tolist()
    costs = {(min(pair), max(pair)): float(rng.integers(1, 101)) for pair in ends}
    return Problem(Layer.unplaced(nodes), Layer.unplaced(nodes), graph_distances(nodes, costs))


def named_cases(names: list[str]) -> dict[str, tuple[Problem, int]]:
    """Read instance files, given as FILE or FILE:K. A folder stands for all its .txt files."""
    cases = {}
    for name in names:
        path, _, k = name.rpartition(":") if name.rpartition(":")[2].isdigit() else (name, "", "")
        for file in sorted(Path(path).glob("*.txt")) if Path(path).is_dir() else [Path(path)]:
            problem = read_instance(file)
            count = int(k or problem.suggested_k or 1)
            cases[f"{file.stem} k={count}"] = problem, count
    return cases


def write_city(folder: Path, points: int, sites: int) -> tuple[Path, Path]:
    """Write demand and sites of a made-up city, 20 km across, in longitude and latitude."""
    corner, size = np.array([5.0, 52.0]), np.array([0.3, 0.18])
    demand = np.column_stack([corner + size * clustered_places(points, 1), populations(points)])
    paths = folder / "demand.csv", folder / "sites.csv"
    for path, rows, header in (
        (paths[0], demand, "lon,lat,population"),
        (paths[1], corner + size * clustered_places(sites, 2), "lon,lat"),
    ):
        np.savetxt(path, rows, "%.9g", ",", header=header, comments="")
    return paths
