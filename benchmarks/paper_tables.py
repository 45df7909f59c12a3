"""Our versions of the paper's Tables 3 to 6: `python -m benchmarks.paper_tables FOLDER [SECONDS]`.

The folder holds the instance files that docs/comparison.md names.
"""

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

if __name__ == "__main__":
    folder, seconds = Path(sys.argv[1]), [*sys.argv[2:], "2"][0]
    for number, (objectives, names) in TABLES.items():
        print(f"Table {number}", flush=True)
        files = [str(folder / name) for name in names]
        flags = ["--objectives", objectives, "--time-limit", seconds]
        subprocess.run([sys.executable, "-m", "kbcl_core", "compare", *files, *flags], check=True)
