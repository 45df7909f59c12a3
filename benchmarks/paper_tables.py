"""Our versions of the paper's Tables 3 to 6: `python -m benchmarks.paper_tables FOLDER`.

The folder holds the instance files that docs/comparison.md names.
"""

import argparse
import subprocess
import sys
from pathlib import Path

PMED = [f"pmed{number}.txt" for number in range(1, 41)]
TABLES = {
    3: ("f1,f2,f3", ["workspace_1000_50.txt:5,10,15,20,25,30", "uniform_5000_500.txt:50,100"]),
    4: ("f1,f2", ["s1_5000_100.txt:10,30,50,80", "clustered_7500_150.txt:15,45,75,120"]),
    5: ("f1,f2,f3", PMED),
    6: ("f1,f2", PMED),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seconds", default="5")
    parser.add_argument("--seeds", default="3")
    asked = parser.parse_args()
    for number, (objectives, names) in TABLES.items():
        print(f"Table {number}", flush=True)
        files = [str(asked.folder / name) for name in names]
        flags = ["--objectives", objectives, "--time-limit", asked.seconds, "--seeds", asked.seeds]
        subprocess.run([sys.executable, "-m", "kbcl_core", "compare", *files, *flags], check=True)


if __name__ == "__main__":
    main()
