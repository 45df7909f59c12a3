"""`kbcl sweep`."""

import json
from collections.abc import Iterable
from typing import Annotated

from rich import box
from rich.table import Table

from kbcl_core.cli.batches import Processes, Scheduler, parse_range
from kbcl_core.cli.data import Data, takes_data
from kbcl_core.cli.flags import QUESTION, SEARCH, AsJson, Assigned, Seed, check_assignments
from kbcl_core.cli.loading import load
from kbcl_core.cli.terminal import print_table, tell, tell_notes
from kbcl_core.compare.batch import run_all
from kbcl_core.model.errors import refuse
from kbcl_core.model.front import Front
from kbcl_core.model.problem import Problem
from kbcl_core.model.settings import DEFAULT_SEED
from kbcl_core.search.sweep import DEFAULT_TARGET, sweep_runs
from kbcl_core.words.figures import shown_figures
from kbcl_core.words.fire import describe_empty
from kbcl_core.words.runs import describe_sweep
from kbcl_core.words.zones import describe_forecasts
from kbcl_core.write.records import plan_records


@takes_data
def sweep_command(
    data: Data,
    ks: Annotated[
        str, QUESTION.flag("FROM-TO", "The numbers of sites to try, such as 5-12.", "-k")
    ],
    target: Annotated[
        float,
        QUESTION.flag("PERCENT", "The demand that must be within the standard.", min=0, max=100),
    ] = DEFAULT_TARGET,
    time_limit: Annotated[float, SEARCH.flag("SECONDS", "For each k.")] = 3,
    seed: Seed = DEFAULT_SEED,
    scheduler: Scheduler = None,
    processes: Processes = None,
    as_json: AsJson = False,
    assigned: Assigned = False,
) -> None:
    """Find how many sites meet the standard, or without one the worst distance for each k."""
    check_assignments(assigned, as_json)
    problem, numbers = load(data), parse_range(ks)
    tell_notes(problem.notes)
    fronts, unmet = _fronts(problem, numbers, time_limit, seed, scheduler, processes)
    reasons = [f"k = {k}: {unmet[k]}" for k in sorted(unmet)]
    if not fronts:
        refuse(reasons)
    tell_notes(reasons)
    answer = describe_sweep(problem, fronts, target / 100)
    if as_json:
        records = plan_records(problem, [front[0] for front in fronts.values()], assigned=assigned)
        plans = [{"k": k, **record} for k, record in zip(fronts, records, strict=True)]
        print(json.dumps({"plans": plans, "answer": answer}))
        return
    table = Table(
        "k", *shown_figures(problem, fronts[min(fronts)][0]), box=box.SIMPLE_HEAD, pad_edge=False
    )
    for k, front in fronts.items():
        table.add_row(str(k), *shown_figures(problem, front[0]).values())
    print_table(table)
    for k, front in fronts.items():
        for warning in filter(
            None, [*describe_forecasts(problem, front[0]), describe_empty(problem, front[0])]
        ):
            tell(f"k = {k}: {warning}")
    tell(answer)


def _fronts(
    problem: Problem,
    ks: Iterable[int],
    seconds: float,
    seed: int,
    scheduler: str | None,
    processes: int | None,
) -> tuple[dict[int, Front], dict[int, str]]:
    """Also return why the band was not met, for each k without a front. That is an answer too."""
    settings, unmet = sweep_runs(problem, ks, seconds, seed)
    runs, fronts = {k: (problem, run) for k, run in settings.items()}, {}
    try:
        for k, front in run_all(runs, scheduler, processes, unmet):
            fronts[k] = front
            tell(f"{len(fronts)}/{len(runs)} k = {k}")
    except KeyboardInterrupt:
        if not fronts:
            raise
        tell("Stopped. These are the values of k that were finished.")
    return dict(sorted(fronts.items())), unmet
