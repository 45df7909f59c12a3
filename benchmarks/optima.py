"""The OR-Library's pmed instances against their optima: `python -m benchmarks.optima FOLDER FILE`.

The folder has pmed1.txt and the rest. The JSON file lists the optima in that order, under
"p_center" for the worst distance and "p_median" for the sum of the distances.
"""

import json
import math
import sys
from pathlib import Path

from kbcl_core import read_instance
from kbcl_core.compare.batch import run_all
from kbcl_core.model.settings import Settings

SECONDS = 10
OBJECTIVES = {"p_center": "f1", "p_median": "mean"}


def main(folder: Path, file: Path) -> None:
    for name, optima in json.loads(file.read_text()).items():
        if not (key := OBJECTIVES.get(name)):
            continue
        problems = [read_instance(folder / f"pmed{row + 1}.txt") for row in range(len(optima))]
        runs = {
            row: (problem, Settings(problem.suggested_k or 1, (key,), time_limit=SECONDS))
            for row, problem in enumerate(problems)
        }
        reached = proved = 0
        for row, front in run_all(runs):
            found = front[0].figure(key) * (len(problems[row].demand) if key == "mean" else 1)
            reached += math.isclose(found, optima[row])
            proved += front.complete
            print(f"pmed{row + 1:<3} {key} {found:.0f} against {optima[row]}", flush=True)
        print(f"{name}: {reached} of {len(optima)} reached, and {proved} proved")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:3]))
