"""Seeded instances, so that the benchmarks run without any download."""

from pathlib import Path

import numpy as np

from kbcl_core.model.arrays import Floats


def clustered_places(count: int, seed: int) -> Floats:
    """Return places in a unit square, around centres that are the same for every seed."""
    centres = np.random.default_rng(0).uniform(0.1, 0.9, (15, 2))
    rng = np.random.default_rng(seed)
    places: Floats = centres[rng.integers(len(centres), size=count)]
    return places + rng.normal(0, 0.05, (count, 2))


def populations(count: int) -> Floats:
    return np.random.default_rng(3).lognormal(3, 1, count).round() + 1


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
