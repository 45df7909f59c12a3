"""`kbcl solve`."""

import json
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer
from rich import box
from rich import progress as bars
from rich.table import Table

from kbcl_core.cli.data import AsJson, Data, takes_data
from kbcl_core.cli.terminal import console, printable, tell, tell_notes
from kbcl_core.model import settings
from kbcl_core.model.errors import InputError
from kbcl_core.model.front import Front
from kbcl_core.model.objectives import FIGURES
from kbcl_core.model.problem import Problem
from kbcl_core.model.progress import Progress
from kbcl_core.model.units import format_figure
from kbcl_core.search.solve import solve
from kbcl_core.write.summary import COMPILING, describe_bounds, describe_front, describe_progress
from kbcl_core.write.tables import front_csv, front_record


@takes_data
def solve_command(
    data: Data,
    k: Annotated[
        int | None, typer.Option("-k", help="Sites to open. Instances and samples have a default.")
    ] = None,
    objectives: Annotated[
        str, typer.Option(help="Any of f1 (worst distance), f2 (largest load), f3 (load spread).")
    ] = "f1,f2,f3",
    method: Annotated[str, typer.Option(help=f"One of {', '.join(settings.METHODS)}.")] = "auto",
    alpha: Annotated[
        float, typer.Option(help="How freely new plans are built: 0 is greedy, 1 is random.")
    ] = settings.DEFAULT_ALPHA,
    beta: Annotated[
        float, typer.Option(help="How far the search swings around k, as a share of k.")
    ] = settings.DEFAULT_BETA,
    time_limit: Annotated[
        float | None, typer.Option(help="Seconds of search: 10 by default, no limit for exact.")
    ] = None,
    iterations: Annotated[
        int | None, typer.Option(help="In place of a time limit, for a run that repeats exactly.")
    ] = None,
    seed: Annotated[int, typer.Option(help="Of the random numbers.")] = settings.DEFAULT_SEED,
    workers: Annotated[
        int | None, typer.Option(help="Threads: every core by default, one with --iterations.")
    ] = None,
    as_json: AsJson = False,
    out: Annotated[Path | None, typer.Option(help="Also write a .csv or .json file.")] = None,
) -> None:
    """Find the plans that no other beats. Ctrl-C prints those found so far."""
    if out:
        _check_output(out, data.paths)
    problem = data.load()
    tell_notes(problem.notes)
    k = problem.suggested_k if k is None else k
    if k is None:
        raise InputError(f"-k is missing. Say how many of the {len(problem.sites)} sites to open.")
    with _stop_on_interrupt() as interrupted, _progress_bar() as show:
        front = solve(
            problem,
            k,
            objectives=objectives,
            method=method,
            alpha=alpha,
            beta=beta,
            time_limit=time_limit,
            iterations=iterations,
            seed=seed,
            workers=workers,
            progress=show,
            should_stop=interrupted.is_set,
        )
    if interrupted.is_set():
        tell("Stopped. These are the plans found so far.")
    tell_notes(note for note in front.notes if note not in problem.notes)
    if as_json:
        print(json.dumps(front_record(front)))
    else:
        console(stderr=False).print(_table(problem, front))
    tell(f"{describe_front(front)} {describe_bounds(front, problem.distances.unit)}".strip())
    if out:
        _write(out, problem, front)


@contextmanager
def _stop_on_interrupt() -> Iterator[threading.Event]:
    """Turn the first Ctrl-C into a request to stop. A second one ends the program."""
    interrupted = threading.Event()

    def request_stop(*_: object) -> None:
        interrupted.set()
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    before = signal.signal(signal.SIGINT, request_stop)
    try:
        yield interrupted
    finally:
        signal.signal(signal.SIGINT, before)


@contextmanager
def _progress_bar() -> Iterator[Callable[[Progress], None]]:
    screen = console(stderr=True)
    columns = bars.BarColumn(), bars.TaskProgressColumn(), bars.TextColumn("{task.description}")
    with bars.Progress(
        *columns, console=screen, transient=True, disable=not screen.is_terminal
    ) as bar:
        task = bar.add_task("Starting", total=1)

        def show(progress: Progress) -> None:
            if progress.stage == "compiling" and not screen.is_terminal:
                tell(COMPILING)
            bar.update(task, completed=progress.fraction, description=describe_progress(progress))

        yield show


def _table(problem: Problem, front: Front) -> Table:
    table = Table(box=box.SIMPLE_HEAD, caption="* a balanced compromise", pad_edge=False)
    table.add_column("Plan", justify="right", no_wrap=True)
    for figure in FIGURES.values():
        table.add_column(figure.label.replace(" ", "\n"), justify="right", no_wrap=True)
    table.add_column("Sites", overflow="fold")
    compromise = front.compromise
    for number, plan in enumerate(front, 1):
        table.add_row(
            f"{'* ' if plan is compromise else ''}{number}",
            *(format_figure(key, plan.figure(key), problem.distances.unit) for key in FIGURES),
            printable(", ".join(plan.sites)),
        )
    return table


def _check_output(out: Path, inputs: list[Path]) -> None:
    """Refuse before the search, not after it."""
    if out.suffix.lower() not in (".csv", ".json"):
        raise InputError(f"--out {out} has no known format. End the name in .csv or .json.")
    if not out.parent.is_dir():
        raise InputError(f"The folder {out.parent} does not exist. Create it, or change --out.")
    if out.is_dir():
        raise InputError(f"--out {out} is a folder. Name a file.")
    if out.resolve() in [path.resolve() for path in inputs]:
        raise InputError(f"--out {out} would overwrite the data. Choose another name.")


def _write(out: Path, problem: Problem, front: Front) -> None:
    as_csv = out.suffix.lower() == ".csv"
    try:
        out.write_bytes(
            front_csv(problem, front) if as_csv else json.dumps(front_record(front)).encode()
        )
    except OSError as error:
        raise InputError(f"{out} cannot be written: {error.strerror}. Change --out.") from None
