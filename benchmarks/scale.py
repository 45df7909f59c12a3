"""Time and memory as problems grow: `python -m benchmarks.scale [PART ...]`.

The parts are `growth`, `straight`, `streets`, `study` and `loss`. Memory is as Linux counts it.
"""

import json
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from timeit import repeat
from typing import Any
from unittest.mock import patch

import numpy as np

from benchmarks.fronts import hypervolume_ratio
from benchmarks.instances import city, write_city
from benchmarks.streets_city import plain_trips, street_lines, write_streets_city
from kbcl_core import Problem, Progress, evaluate, read_problem, solve, with_roads
from kbcl_core.model import size
from kbcl_core.model.arrays import Floats
from kbcl_core.model.front import figures_of
from kbcl_core.model.settings import Settings
from kbcl_core.search.engine.tables import build_tables, neighbours_together
from kbcl_core.search.running.stand_ins import on_stand_ins
from kbcl_core.search.running.warmup import warm_up
from kbcl_core.search.running.worker import Team, Worker

K = 200
JUNCTIONS_A_SIDE = 200
FLAGS = ("--demand", "--sites", "--roads")


def growth(_: Path) -> Iterator[str]:
    """2,000 sites and k = 50, where every pair fits the tables."""
    for points in 10_000, 30_000, 100_000:
        yield _in_a_new_process(_unmerged, points)


def straight(folder: Path) -> Iterator[str]:
    paths = write_city(folder, 1_000_000, 5000)
    yield "1,000,000 points by 5,000 sites, in longitude and latitude"
    yield _in_a_new_process(_from_python, paths, time.time())
    words, plan = _in_a_new_process(_from_the_command, paths)
    yield words
    problem = read_problem(*paths)
    points, rows = np.arange(len(problem.demand)), problem.sites.rows_of(plan["sites"])
    trips = (problem.distances.between(points, np.array([row])) for row in rows)
    yield _checked(plan, problem.demand.weights, trips)


def streets(folder: Path) -> Iterator[str]:
    paths = write_streets_city(folder, 200_000, 2000, JUNCTIONS_A_SIDE)
    yield f"200,000 points by 2,000 sites, along streets with {JUNCTIONS_A_SIDE**2:,} junctions"
    yield _in_a_new_process(_from_python, paths, time.time())
    words, plan = _in_a_new_process(_from_the_command, paths)
    yield words
    demand, sites = (np.loadtxt(path, delimiter=",", skiprows=1) for path in paths[:2])
    opened = sites[[int(id_) - 1 for id_ in plan["sites"]]]
    trips = plain_trips(street_lines(JUNCTIONS_A_SIDE), demand[:, :2], opened)
    yield _checked(plan, demand[:, 2], trips)


def study(folder: Path) -> Iterator[str]:
    paths, out = write_streets_city(folder, 48_000, 200, 100), folder / "study.kbcl"
    _command(paths, "-k", "20", "--time-limit", "1", "--out", str(out))
    yield f"A study of 48,000 points by 200 sites, by road: {out.stat().st_size / 1e6:.1f} MB"


def loss(_: Path) -> Iterator[str]:
    """Merge as many points into one as at a million by 5,000, where the whole also fits."""
    points, sites, k, seconds = 200_000, 1000, 40, 10
    problem = city(points, sites)
    yield f"{points:,} points by {sites:,} sites, k = {k}, {seconds} s; merged 25 into 1, or whole"
    for seed in 1, 2, 3:
        fronts = [solve(problem, k, time_limit=seconds, seed=seed)]
        with patch.multiple(size, MOST_PAIRS=0, STAND_IN_PAIRS=points * sites // 25):
            fronts.append(solve(problem, k, time_limit=seconds, seed=seed))
        whole, merged = (figures_of(front.plans, front.objectives) for front in fronts)
        bests = ", ".join(f"{ratio:.3f}" for ratio in merged.min(axis=0) / whole.min(axis=0))
        yield (
            f"  seed {seed}, merged over whole: best f1, f2 and f3 {bests}, "
            f"hypervolume {hypervolume_ratio(merged, whole):.2f}"
        )
    # In equal time the merged search gets further, which hides what it cannot see.
    stand_ins = on_stand_ins(problem, points // 25)
    seen = figures_of([evaluate(stand_ins, plan.sites) for plan in fronts[1]], fronts[1].objectives)
    errors = ", ".join(f"{error:.1%}" for error in np.median(np.abs(seen / merged - 1), axis=0))
    yield f"  The stand-ins misjudge f1, f2 and f3 of the median plan by {errors}"


def _unmerged(points: int) -> str:
    problem, k, started = city(points, 2000), 50, time.time()
    wait, rows = _first_plans(problem, k, 5)
    peak = _peak(resource.RUSAGE_SELF)
    worker = Worker(Team(build_tables(problem, neighbours_together(problem), 2), Settings(k)), 0)
    worker.move_to(rows)
    sweep = min(repeat(lambda: worker.try_swaps(worker.closed_sites()), number=1))
    return (
        f"{points:7,} points: first plans after {wait - started:4.1f} s, {peak}, "
        f"{1000 * sweep:5.1f} ms a sweep"
    )


def _from_python(paths: tuple[Path, ...], started: float) -> str:
    problem = read_problem(paths[0], paths[1])
    with tempfile.TemporaryDirectory() as empty, patch.dict("os.environ", KBCL_CACHE_DIR=empty):
        problem = with_roads(problem, paths[2]) if paths[2:] else problem
    read = time.time()
    wait, _ = _first_plans(problem, K, 10)
    return (
        f"  Python: read after {read - started:.0f} s, first plans after {wait - started:.0f} s, "
        f"done after {time.time() - started:.0f} s, {_peak(resource.RUSAGE_SELF)}"
    )


def _first_plans(problem: Problem, k: int, seconds: float) -> tuple[float, tuple[int, ...]]:
    """Return when they came, and the sites of the final compromise."""
    times = []

    def watch(progress: Progress) -> None:
        if progress.front:
            times.append(time.time())

    rows = solve(problem, k, time_limit=seconds, progress=watch).compromise.rows
    return min(times, default=time.time()), rows


def _from_the_command(paths: tuple[Path, ...]) -> tuple[str, dict[str, Any]]:
    started = time.time()
    plans = json.loads(_command(paths, "-k", str(K), "--json"))["plans"]
    words = (
        f"  kbcl solve: {len(plans)} plans printed after {time.time() - started:.0f} s, "
        f"{_peak(resource.RUSAGE_CHILDREN)}"
    )
    return words, plans[len(plans) // 2]


def _command(paths: tuple[Path, ...], *more: str) -> bytes:
    files = [word for flag, path in zip(FLAGS, paths, strict=False) for word in (flag, str(path))]
    command = [sys.executable, "-m", "kbcl_core", "solve", *files, *more]
    with tempfile.TemporaryDirectory() as empty, patch.dict("os.environ", KBCL_CACHE_DIR=empty):
        return subprocess.run(command, capture_output=True, check=True).stdout


def _checked(plan: dict[str, Any], weights: Floats, trips_by_site: Iterable[Floats]) -> str:
    """Work the figures out again, from the distance of every point to every open site."""
    trips, nearest = np.full(len(weights), np.inf), np.zeros(len(weights), np.int64)
    for site, lengths in enumerate(trips_by_site):
        nearest[lengths < trips], trips = site, np.minimum(trips, lengths)
    loads = np.bincount(nearest, weights, K)
    order = np.argsort(trips)
    p90 = trips[order[np.searchsorted(np.cumsum(weights[order]), 0.9 * weights.sum())]]
    plain = {"f1": trips.max(), "f2": loads.max(), "f3": np.ptp(loads), "p90": p90}
    plain["mean"] = np.average(trips, weights=weights)
    error = max(abs(plan[key] / value - 1) for key, value in plain.items())
    assert error < 1e-9, (plan, plain)
    return f"  One plan's figures against a plain computation: the largest error is {error:.0e}"


def _peak(who: int) -> str:
    return f"peak {resource.getrusage(who).ru_maxrss / 2**20:.2f} GiB"


def _in_a_new_process(task: Callable[..., Any], *arguments: object) -> Any:
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        return pool.submit(task, *arguments).result()


if __name__ == "__main__":
    parts = {part.__name__: part for part in (growth, straight, streets, study, loss)}
    warm_up()  # compiling happens once for a computer, and is not counted
    for name in sys.argv[1:] or parts:
        with tempfile.TemporaryDirectory() as folder:
            for line in parts[name](Path(folder)):
                print(line, flush=True)
