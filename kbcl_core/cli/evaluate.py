"""`kbcl evaluate`."""

import json
from typing import Annotated

from rich import box
from rich.table import Table

from kbcl_core.analysis.change import today
from kbcl_core.analysis.moves import is_zoned
from kbcl_core.cli.data import Data, takes_data
from kbcl_core.cli.flags import QUESTION, AsJson, Assigned, check_assignments
from kbcl_core.cli.loading import load
from kbcl_core.cli.naming import site_ids
from kbcl_core.cli.terminal import console, printable, tell_notes
from kbcl_core.cli.zones import print_groups, print_zones
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.model.units import format_number, plain_number
from kbcl_core.search.evaluating import evaluate
from kbcl_core.words.figures import shown_figures
from kbcl_core.words.fire import describe_busy_model, describe_cover
from kbcl_core.words.plans import describe_change, describe_trade
from kbcl_core.write.records import plan_records


@takes_data
def evaluate_command(
    data: Data,
    open_sites: Annotated[
        str,
        QUESTION.flag("ID,ID", "The sites to open: ids or names, or all, or existing.", "--open"),
    ],
    as_json: AsJson = False,
    assigned: Assigned = False,
) -> None:
    """Work out the figures and the loads of one plan."""
    check_assignments(assigned, as_json)
    problem = load(data)
    tell_notes(problem.notes)
    plan = evaluate(problem, site_ids(problem.sites, open_sites))
    tell_notes(filter(None, [*describe_cover(problem, plan), describe_busy_model(problem, plan)]))
    if as_json:
        (record,) = plan_records(problem, [plan], assigned=assigned)
        print(json.dumps({**record, "loads": list(map(plain_number, plan.loads))}))
    else:
        _print(problem, plan)
        print_groups(problem, plan)


def _print(problem: Problem, plan: Plan) -> None:
    screen = console(stderr=False)
    for label, value in shown_figures(problem, plan).items():
        screen.print(f"{label:20} {value}")
    if (before := today(problem)) and before != plan:
        screen.print(printable(describe_change(problem, before, plan)))
        screen.print(describe_trade(problem, plan, before, "today"))
    if is_zoned(problem) or problem.forecasts:
        print_zones(problem, plan)
        return
    table = Table("Site", "Name", box=box.SIMPLE_HEAD, pad_edge=False)
    table.add_column("Load", justify="right")
    if plan.busy:
        table.add_column("Busy", justify="right")
    for place, (id_, row, served) in enumerate(zip(plan.sites, plan.rows, plan.loads, strict=True)):
        capacity = problem.sites.capacities.get(id_)
        limit = "" if capacity is None else f" of {format_number(capacity)}"
        busy = [f"{plan.busy[place]:.1%}"] if plan.busy else []
        names = printable(id_), printable(problem.sites.names[row])
        table.add_row(*names, format_number(served) + limit, *busy)
    screen.print(table)
