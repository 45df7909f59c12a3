"""The best worst distance, proved, against spopt: `python -m benchmarks.proof [FILE[:K] ...]`."""

import sys
import time

import numpy as np
import pulp
from spopt.locate import PCenter

from benchmarks.instances import named_cases, network, uniform
from kbcl_core import Problem, solve


def ours(problem: Problem, k: int) -> float:
    front = solve(problem, k, objectives="f1", method="sopr-plus", workers=1, time_limit=600)
    return front[0].f1 if front.complete else np.nan


def theirs(problem: Problem, k: int) -> float:
    points, sites = np.arange(len(problem.demand)), np.arange(len(problem.sites))
    model = PCenter.from_cost_matrix(problem.distances.between(points[:, None], sites), k)
    return float(model.solve(pulp.HiGHS(msg=False), results=False).problem.objective.value())


def main() -> None:
    generated = {
        "network 100 k=5": (network(100), 5),
        "uniform 1000×50 k=10": (uniform(1000, 50), 10),
    }
    for solver in ours, theirs:
        solver(uniform(30, 10), 3)  # to load all that it needs
    for name, (problem, k) in (named_cases(sys.argv[1:]) or generated).items():
        seconds = []
        for label, solver in ("kbcl", ours), ("spopt", theirs):
            started = time.perf_counter()
            radius = solver(problem, k)
            seconds.append(time.perf_counter() - started)
            print(f"{name}: {label} proves {radius:.6g} in {seconds[-1]:.2f} s", flush=True)
        print(f"{name}: {seconds[1] / seconds[0]:.0f} times as fast")


if __name__ == "__main__":
    main()
