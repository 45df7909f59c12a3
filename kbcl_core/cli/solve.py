"""`kbcl solve`."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

from rich import box
from rich.table import Table

from kbcl_core.analysis.change import opened_and_closed, today
from kbcl_core.analysis.moves import is_zoned
from kbcl_core.cli.data import Data, takes_data
from kbcl_core.cli.drafting import draft_of
from kbcl_core.cli.flags import OUTPUT, QUESTION, SEARCH, AsJson, Assigned, Seed, check_assignments
from kbcl_core.cli.loading import load
from kbcl_core.cli.output import check_output, write_output
from kbcl_core.cli.rules import read_distance
from kbcl_core.cli.terminal import console, print_table, printable, tell, tell_notes
from kbcl_core.cli.watching import progress_bar, stop_on_interrupt
from kbcl_core.cli.zones import print_groups, print_zones
from kbcl_core.model import settings
from kbcl_core.model.errors import InputError
from kbcl_core.model.figures import FIGURES, OBJECTIVES, parse_objectives
from kbcl_core.model.front import BeyondLimitsError, Front
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.questions.answers import KeptRun
from kbcl_core.questions.question import Question
from kbcl_core.search.solve import solve
from kbcl_core.words.answer import describe_suggestion
from kbcl_core.words.fire import BUSY_LIMITS, describe_busy_model, describe_cover
from kbcl_core.words.fronts import front_table
from kbcl_core.words.plans import site_names
from kbcl_core.words.runs import describe_bounds, describe_front
from kbcl_core.write.files import STUDY
from kbcl_core.write.records import front_record

USUAL_AIMS = "f1 is the worst trip, f2 the largest load, and f3 the spread of the loads."


@takes_data
def solve_command(
    data: Data,
    k: Annotated[
        int | None, QUESTION.flag("N", "How many sites are open, old and new together.", "-k")
    ] = None,
    objectives: Annotated[
        str,
        QUESTION.flag("KEYS", f"What to keep low: any of {', '.join(OBJECTIVES)}. {USUAL_AIMS}"),
    ] = "f1,f2,f3",
    limit: Annotated[
        list[str] | None, QUESTION.flag("KEY=VALUE", "Such as f1=2km, late=10% or cost=500.")
    ] = None,
    method: Annotated[str, SEARCH.flag("NAME", f"One of {', '.join(settings.METHODS)}.")] = "auto",
    alpha: Annotated[
        float, SEARCH.flag("0-1", "How freely new plans are built: 0 is greedy, 1 is random.")
    ] = settings.DEFAULT_ALPHA,
    beta: Annotated[
        float, SEARCH.flag("0-1", "How far the search swings around k, as a share of k.")
    ] = settings.DEFAULT_BETA,
    time_limit: Annotated[
        float | None, SEARCH.flag("SECONDS", "10 by default, and no limit for exact.")
    ] = None,
    iterations: Annotated[
        int | None, SEARCH.flag("N", "In place of a time limit, for a run that repeats exactly.")
    ] = None,
    seed: Seed = settings.DEFAULT_SEED,
    workers: Annotated[
        int | None, SEARCH.flag("N", "Threads: every core by default, one with --iterations.")
    ] = None,
    as_json: AsJson = False,
    assigned: Assigned = False,
    out: Annotated[
        Path | None,
        OUTPUT.flag("FILE", "Also write .kbcl, .html, .xlsx, .gpkg, .geojson, .csv or .json."),
    ] = None,
) -> None:
    """Find the plans that no other beats. Ctrl-C prints those found so far."""
    check_assignments(assigned, as_json or bool(out and out.suffix.lower() == ".json"))
    problem = load(data)
    if out:
        check_output(out, data.paths, problem)
    tell_notes(problem.notes)
    k = problem.suggested_k if k is None else k
    if k is None:
        raise InputError(f"-k is missing. Say how many of the {len(problem.sites)} sites to open.")
    limits = dict(_limit(text, problem) for text in limit or ())
    aims = parse_objectives(objectives)
    effort = time_limit, iterations, seed, workers
    chosen = settings.Settings(
        k, aims, method, alpha, beta, *effort, settings.search_limits(limits, aims)
    )
    with stop_on_interrupt() as interrupted, progress_bar() as show:
        try:
            front = solve(problem, **asdict(chosen), progress=show, should_stop=interrupted.is_set)
        except BeyondLimitsError as error:  # its notes say so, and no plan is listed
            front = error.front
    found = front
    if interrupted.is_set():
        tell("Stopped. These are the plans found so far.")
    tell_notes(note for note in front.notes if note not in problem.notes)
    bounds = describe_bounds(front, problem.unit, problem.nouns)
    summary = f"{describe_front(front)} {bounds}".strip()
    if limits:
        front = front.within(
            **{
                key: limits[key]
                for key in limits
                if key in front.keys_of_figures or not FIGURES[key].is_share
            }
        )
        summary += f" Within the limits: {len(front)}."
        summary += f" {BUSY_LIMITS}" * (not front and any(FIGURES[key].is_share for key in limits))
    if as_json:
        print(json.dumps(front_record(problem, front, assigned=assigned)))
    elif front:
        _print(problem, front)
    if front:
        _explain(problem, front)
    tell(summary)
    if out:
        name = Path(data.demand or data.instance or data.sample or "").name
        draft = draft_of(data, problem, name) if out.suffix.lower() in (STUDY, ".html") else None
        run = KeptRun(name, Question.of(problem, chosen, draft), chosen, found)
        write_output(out, run, (front or found).compromise, assigned=assigned)


def _limit(text: str, problem: Problem) -> tuple[str, float]:
    key, _, value = text.partition("=")
    if key not in FIGURES:
        raise InputError(f"--limit {text} names no figure. Write it like f1=2000 or f2=15000.")
    if not (figure := FIGURES[key]).is_share:
        return key, read_distance(value, problem.unit if figure.is_distance else "")
    if lack := figure.lack(problem):
        raise InputError(lack)
    if (share := read_distance(value.removesuffix("%"), "") / 100 ** value.endswith("%")) > 1:
        raise InputError(f"--limit {text} is no share. Write it like {key}=10% or {key}=0.1.")
    return key, share


def _explain(problem: Problem, front: Front) -> None:
    plan = front.compromise
    if words := describe_cover(problem, plan):
        tell_notes([f"In plan {front.plans.index(plan) + 1}: {' '.join(words)}"])
    tell_notes(filter(None, [describe_busy_model(problem, plan)]))


def _print(problem: Problem, front: Front) -> None:
    print_table(_table(problem, front))
    if suggestion := describe_suggestion(front, today(problem)):
        tell(suggestion)
    if is_zoned(problem) or problem.forecasts:
        console(stderr=False).print(f"Plan {front.plans.index(front.compromise) + 1}:")
        print_zones(problem, front.compromise)
    print_groups(problem, front.compromise, f"In plan {front.plans.index(front.compromise) + 1}: ")
    if len({plan.sites for plan in front}) > 1 and (
        safe := [id_ for id_, share in front.site_shares().items() if share == 1]
    ):
        tell(f"In every plan: {site_names(problem, safe, 30)}.")


def _table(problem: Problem, front: Front) -> Table:
    table = Table(
        box=box.SIMPLE_HEAD, caption="* a balanced compromise", pad_edge=False, padding=(0, 0)
    )
    before, compromise = today(problem), front.plans.index(front.compromise) + 1
    _, header, rows = front_table(problem, front, before, most_sites=1)
    for label in header[:-1]:
        table.add_column("\n".join(label.rsplit(" ", 1)), justify="right", no_wrap=True)
    table.add_column("Opens (+), closes (-)" if before else "Sites", overflow="fold", min_width=12)
    for number, plan, (name, *figures, _) in rows:
        table.add_row("* " * (number == compromise) + name, *figures, _sites(problem, plan, before))
    return table


def _sites(problem: Problem, plan: Plan, before: Plan | None) -> str:
    """A terminal has no room for the sentences of the app's table."""
    names = dict(zip(problem.sites.ids, problem.sites.labels(""), strict=True))
    signed = (
        zip("+-", opened_and_closed(before, plan), strict=True) if before else [("", plan.sites)]
    )
    return printable(", ".join(sign + names[id_] for sign, ids in signed for id_ in ids))
