"""`kbcl evaluate`."""

import json
from typing import Annotated

import typer
from rich import box
from rich.table import Table

from kbcl_core.cli.data import AsJson, Data, takes_data
from kbcl_core.cli.terminal import console, printable, tell_notes
from kbcl_core.model.evaluation import evaluate
from kbcl_core.model.objectives import FIGURES
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.model.units import format_figure, format_number, plain_number
from kbcl_core.write.tables import plan_record


@takes_data
def evaluate_command(
    data: Data,
    open_sites: Annotated[
        str,
        typer.Option("--open", metavar="ID,ID,...", help="The sites' ids, or all, or existing."),
    ],
    as_json: AsJson = False,
) -> None:
    """Work out the figures and the loads of one plan."""
    problem = data.load()
    tell_notes(problem.notes)
    plan = evaluate(problem, _ids(problem, open_sites))
    if as_json:
        print(json.dumps({**plan_record(plan), "loads": list(map(plain_number, plan.loads))}))
    else:
        _print(problem, plan)


def _ids(problem: Problem, text: str) -> list[str]:
    if text == "all":
        return list(problem.sites.ids)
    if text == "existing":
        return problem.sites.existing_ids()
    return [id_.strip() for id_ in text.split(",") if id_.strip()]


def _print(problem: Problem, plan: Plan) -> None:
    screen = console(stderr=False)
    for key, figure in FIGURES.items():
        value = format_figure(key, plan.figure(key), problem.distances.unit)
        screen.print(f"{f'{figure.label} ({key})':24} {value}")
    table = Table("Site", "Name", box=box.SIMPLE_HEAD, pad_edge=False)
    table.add_column("Load", justify="right")
    for id_, row, load in zip(plan.sites, plan.rows, plan.loads, strict=True):
        table.add_row(printable(id_), printable(problem.sites.names[row]), format_number(load))
    screen.print(table)
