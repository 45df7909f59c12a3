"""Zones on generated towns, beside a plain HiGHS model: `python -m benchmarks.zones`.

Both get one core and the same time, of which kbcl keeps a tenth for preparing.
The bound is HiGHS's, for blocks that may be split.
"""

import resource
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace

import numpy as np
from scipy import optimize, sparse
from scipy.sparse.csgraph import dijkstra

from kbcl_core import Plan, Problem, problem_from_coordinates, solve
from kbcl_core.model.arrays import Floats
from kbcl_core.model.bands import band_of, outside_the_band
from kbcl_core.model.borders import homes_of, neighbours_of
from kbcl_core.model.evaluation import evaluate_assignment
from kbcl_core.model.zones import broken_zones

TOWNS = [*((2000, 20, 10, seed) for seed in range(5)), (20_000, 100, 60, 0)]
NEAR = 20  # the schools that HiGHS may give a block


def town(blocks: int, schools: int, seed: int) -> Problem:
    """A fifth of the blocks are empty. The schools stand anywhere, whatever the pupils do."""
    rng = np.random.default_rng(seed)
    side = 120 * blocks**0.5
    places, centres = rng.random((blocks, 2)) * side, rng.random((schools // 4, 2)) * side
    gaps = np.linalg.norm(places[:, None] - centres, axis=2)
    density = 1 + 3 * np.exp(-((gaps / 900) ** 2)).sum(axis=1)
    pupils = rng.poisson(3 * density * rng.lognormal(0, 0.6, blocks)) * (rng.random(blocks) > 0.2)
    problem = problem_from_coordinates(
        places, places[rng.choice(blocks, schools, replace=False)], weights=pupils
    )
    shares = rng.uniform(0.7, 1.3, schools)
    seats = np.round(shares / shares.sum() * pupils.sum() / 0.9).tolist()
    sites = replace(problem.sites, capacities=dict(zip(problem.sites.ids, seats, strict=True)))
    return replace(problem, sites=sites, assign="zones", fill=(80, 100))


def highs(problem: Problem, seconds: float | None) -> tuple[float, Plan | None]:
    """Without a time, return the linear bound. With one, look for zones.

    Each block must then have a neighbour in its zone that is nearer to the school.
    """
    n, k, weights = len(problem.demand), len(problem.sites), problem.demand.weights
    trips = problem.distances.between(np.arange(n)[:, None], np.arange(k))
    is_near = np.argsort(np.argsort(trips, axis=1), axis=1) < NEAR
    points, sites = np.nonzero(is_near)
    columns = np.arange(len(points))
    rules = [
        optimize.LinearConstraint(
            sparse.csr_array((np.ones(len(points)), (points, columns))), 1, 1
        ),
        optimize.LinearConstraint(
            sparse.csr_array((weights[points], (sites, columns))), *band_of(problem, k)
        ),
    ]
    costs = (trips * weights[:, None])[is_near] / weights.sum()
    if seconds is None:
        return float(optimize.milp(costs, constraints=rules).fun or np.nan), None
    inward, is_home = _inward_steps(problem)
    kept = np.flatnonzero(is_near)
    rules.append(
        optimize.LinearConstraint(
            sparse.eye_array(len(kept)) - inward[kept][:, kept], ub=is_home[kept]
        )
    )
    found = optimize.milp(
        costs,
        constraints=rules,
        integrality=np.ones(len(kept), int),
        bounds=optimize.Bounds(is_home[kept], 1),
        options={"time_limit": seconds},
    )
    if found.x is None:
        return np.nan, None
    plan = evaluate_assignment(problem, range(k), sites[found.x > 0.5])
    return plan.mean, plan


def _inward_steps(problem: Problem) -> tuple[sparse.csr_array, Floats]:
    """Return, over pairs of a block and a school, which lead towards it and which are its own."""
    (one, other), places = neighbours_of(problem.demand).pairs, problem.demand.places
    gaps = np.linalg.norm(places[one] - places[other], axis=1)
    away = dijkstra(sparse.csr_array((gaps, (one, other))), indices=homes_of(problem)).T
    pair, site = np.nonzero(away[other] < away[one])
    cells = one[pair] * away.shape[1] + site, other[pair] * away.shape[1] + site
    steps = sparse.csr_array((np.ones(len(pair)), cells), shape=(away.size, away.size))
    return steps, (away == 0).ravel().astype(float)


def measure(blocks: int, schools: int, seconds: float, seed: int) -> str:
    problem, started = town(blocks, schools, seed), time.perf_counter()
    front = solve(problem, schools, objectives="mean", time_limit=0.9 * seconds, workers=1)
    took = time.perf_counter() - started
    gibibytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20  # as Linux counts it
    bound, _ = highs(problem, None)
    started = time.perf_counter()
    _, rival = highs(problem, seconds)

    def verdict(plan: Plan | None) -> str:
        if plan is None:
            return "no zones"
        is_faulty = broken_zones(problem, plan) or outside_the_band(problem, plan.rows, plan.loads)
        return "INVALID" if is_faulty else f"{plan.mean / bound - 1:+.2%}"

    return (
        f"{blocks:6,} blocks, {schools:3} schools, town {seed}: bound {bound:6.1f} "
        f"(kbcl's {front.bounds['mean']:6.1f}), kbcl {verdict(front[0])} in {took:.0f} s and "
        f"{gibibytes:.2f} GiB, HiGHS {verdict(rival)} in {time.perf_counter() - started:.0f} s"
    )


if __name__ == "__main__":
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        for line in pool.map(measure, *zip(*TOWNS, strict=True)):
            print(line, flush=True)
