"""One objective against published records: `python -m benchmarks.records f1|mean FOLDER`.

The folder has TSPLIB's `.tsp` files, and `records.json` as {objective: {name: {k: record}}}. The
p-center records use real distances, and the p-median optima add up distances rounded down.
"""

import argparse
import json
from functools import partial
from pathlib import Path

import numpy as np
from scipy.spatial import KDTree

from kbcl_core import Plan, Problem, read_instance
from kbcl_core.compare.batch import run_all
from kbcl_core.model.settings import DEFAULT_BETA, DEFAULT_SEED, Settings

PRINTED_DIGITS = 0.011  # the records have two decimals, some cut and some rounded


def figure_of(problem: Problem, plan: Plan, objective: str) -> float:
    trips = KDTree(problem.sites.places[list(plan.rows)]).query(problem.demand.places)[0]
    return float(np.max(trips) if objective == "f1" else np.floor(trips).sum())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("objective", choices=["f1", "mean"])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seconds", type=float, default=20)
    parser.add_argument("--beta", type=float, default=DEFAULT_BETA)
    parser.add_argument("--seed", type=int, default=DEFAULT_SEED)
    options = parser.parse_args()
    records = json.loads((options.folder / "records.json").read_text())[options.objective]
    problems = {name: read_instance(options.folder / f"{name}.tsp") for name in records}
    effort = {"beta": options.beta, "time_limit": options.seconds, "seed": options.seed}
    settings = partial(Settings, objectives=(options.objective,), **effort)
    runs = {
        (name, k): (problem, settings(k=int(k)))
        for name, problem in problems.items()
        for k in records[name]
    }
    gaps = []
    for (name, k), front in run_all(runs):
        found, record = figure_of(problems[name], front[0], options.objective), records[name][k]
        gaps.append(0 if abs(found - record) <= PRINTED_DIGITS else found / record - 1)
        print(f"{name:9} k={k:4} {found:12.2f} against {record:12.2f} {gaps[-1]:+.3%}", flush=True)
    reached = sum(gap <= 0 for gap in gaps)
    print(f"Mean {np.mean(gaps):+.3%}, worst {max(gaps):+.3%}, {reached} of {len(gaps)} reached")


if __name__ == "__main__":
    main()
