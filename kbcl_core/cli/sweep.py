"""`kbcl sweep`."""

import json
import re
from dataclasses import replace
from typing import Annotated

import typer
from rich import box
from rich.table import Table

from kbcl_core.cli.data import AsJson, Data, takes_data
from kbcl_core.cli.loading import load
from kbcl_core.cli.terminal import console, tell, tell_notes
from kbcl_core.compare.batch import run_all
from kbcl_core.model.errors import InputError
from kbcl_core.model.rules import check_rules
from kbcl_core.model.settings import DEFAULT_SEED, Settings
from kbcl_core.search.sweep import sweep_objectives
from kbcl_core.words.plans import describe_sweep, shown_figures
from kbcl_core.write.tables import plan_record

Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")]
Processes = Annotated[int | None, typer.Option(min=1, help="Local ones. By default, one a core.")]


@takes_data
def sweep_command(
    data: Data,
    ks: Annotated[str, typer.Option("-k", metavar="FROM-TO", help="Such as 5-12.")],
    target: Annotated[
        float, typer.Option(min=0, max=100, help="The percentage that must be within the standard.")
    ] = 90,
    time_limit: Annotated[float, typer.Option(help="Seconds for each k.")] = 3,
    seed: Annotated[int, typer.Option(help="Of the random numbers.")] = DEFAULT_SEED,
    scheduler: Scheduler = None,
    processes: Processes = None,
    as_json: AsJson = False,
) -> None:
    """Find how many sites meet the standard, or without one the worst distance for each k."""
    problem, numbers = load(data), parse_range(ks)
    tell_notes(problem.notes)
    for k in numbers[0], numbers[-1]:
        check_rules(problem, k)
    settings = Settings(numbers[0], sweep_objectives(problem), time_limit=time_limit, seed=seed)
    runs = {k: (problem, replace(settings, k=k)) for k in numbers}
    fronts = {}
    try:
        for k, front in run_all(runs, scheduler, processes):
            fronts[k] = front
            tell(f"{len(fronts)}/{len(runs)} k = {k}")
    except KeyboardInterrupt:
        if not fronts:
            raise
        tell("Stopped. These are the values of k that were finished.")
    fronts = dict(sorted(fronts.items()))
    answer = describe_sweep(problem, fronts, target / 100)
    if as_json:
        plans = [{"k": k, **plan_record(problem, front[0], None)} for k, front in fronts.items()]
        print(json.dumps({"plans": plans, "answer": answer}))
        return
    table = Table("k", *shown_figures(problem, front[0]), box=box.SIMPLE_HEAD, pad_edge=False)
    for k, front in fronts.items():
        table.add_row(str(k), *shown_figures(problem, front[0]).values())
    console(stderr=False).print(table)
    tell(answer)


def parse_range(text: str) -> range:
    match = re.fullmatch(r"(\d{1,6})(?:-(\d{1,6}))?", text.strip())
    if not match or not 1 <= int(match[1]) <= int(match[2] or match[1]):
        raise InputError(f"{text!r} is no number or range from 1 up. Give one such as 5-12.")
    return range(int(match[1]), int(match[2] or match[1]) + 1)
