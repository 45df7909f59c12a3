"""The `kbcl` command."""

import atexit
import gc
import io
import sys

import typer

from kbcl_core.cli.app import app_command
from kbcl_core.cli.calibrate import calibrate_command
from kbcl_core.cli.compare import compare_command
from kbcl_core.cli.evaluate import evaluate_command
from kbcl_core.cli.export import export_command
from kbcl_core.cli.solve import solve_command
from kbcl_core.cli.stress import stress_command
from kbcl_core.cli.sweep import sweep_command
from kbcl_core.cli.terminal import tell
from kbcl_core.model.errors import OUT_OF_MEMORY, InputError

commands = typer.Typer(
    help="Where to open k sites: the whole trade-off between short trips and even loads.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
# Each command's box in `kbcl --help`, and the example with which its own help ends.
START, STUDIES, RESEARCH = "Find plans", "Work with a saved study", "Compare methods"
FILES = "--demand blocks.geojson --sites schools.csv"
LOG = "--demand calls.csv --sites stations.csv"
for name, command, box, example in (
    ("app", app_command, START, "--port 8600"),
    ("solve", solve_command, START, f"{FILES} -k 8 --out study.kbcl"),
    ("evaluate", evaluate_command, START, f"{FILES} --open existing"),
    ("sweep", sweep_command, START, f"{FILES} -k 5-12 --standard 800"),
    ("calibrate", calibrate_command, START, f"{LOG} --sent-from station --observed seconds"),
    ("stress", stress_command, STUDIES, "study.kbcl --plan 2"),
    ("export", export_command, STUDIES, "study.kbcl --out report.html"),
    ("compare", compare_command, RESEARCH, "pmed1.txt pmed2.txt --seeds 3"),
):
    commands.command(name, rich_help_panel=box, epilog=f"Example: kbcl {name} {example}")(command)


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):  # a Windows code page may lack a site's letters
        sys.stdout.reconfigure(errors="backslashreplace")
    # Numba leaves so many objects that collecting them, also at exit, takes most of a second.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    try:
        commands()
    except (InputError, MemoryError) as error:
        tell(OUT_OF_MEMORY if isinstance(error, MemoryError) else str(error), style="red")
        sys.exit(1)
