"""`kbcl compare`."""

import hashlib
from itertools import product
from pathlib import Path
from typing import Annotated

import typer
from rich import box
from rich.table import Table

from kbcl_core.cli.batches import Processes, Scheduler, parse_range
from kbcl_core.cli.flags import OUTPUT, QUESTION, SEARCH
from kbcl_core.cli.terminal import console, tell
from kbcl_core.compare.batch import run_all
from kbcl_core.compare.ledger import Ledger, RunKey
from kbcl_core.instances import read_instance
from kbcl_core.model.arrays import Floats
from kbcl_core.model.errors import InputError, blaming
from kbcl_core.model.figures import parse_objectives
from kbcl_core.model.phrases import counted
from kbcl_core.model.problem import Problem
from kbcl_core.model.settings import Settings

EVERY_METHOD = "sopr-plus,sopr,moakbcl,nsga2,moead,spea2"


def compare_command(
    instances: Annotated[
        list[str],
        typer.Argument(metavar="FILE[:K,K]...", help="Instances, each with any k of its own."),
    ],
    ks: Annotated[
        str, QUESTION.flag("K,K", "Such as 5,10 or 5-8. By default, each file's own.", "-k")
    ] = "",
    objectives: Annotated[str, QUESTION.flag("KEYS", "As for solve.")] = "f1,f2,f3",
    methods: Annotated[str, SEARCH.flag("A,B", "The methods to race.")] = EVERY_METHOD,
    seeds: Annotated[str, SEARCH.flag("N", "A count such as 3, or a list like 1,7 or 4-6.")] = "1",
    time_limit: Annotated[float, SEARCH.flag("SECONDS", "For each run.")] = 10,
    out: Annotated[Path, OUTPUT.flag("FILE", "Results are added here, and not run again.")] = Path(
        "results.jsonl"
    ),
    scheduler: Scheduler = None,
    processes: Processes = None,
) -> None:
    """Race methods over instances, values of k and seeds, and print the paper's measures."""
    chosen, names = parse_objectives(objectives), [name.strip() for name in methods.split(",")]
    seed_list = _numbers(f"1-{seeds}" if seeds.isdecimal() else seeds)
    runs: dict[RunKey, tuple[Problem, Settings]] = {}
    for instance in instances:
        path, own = _path_and_ks(instance)
        problem = read_instance(path)
        digest = hashlib.sha256(path.read_bytes()).hexdigest()[:16]
        usable = [
            m for m in names if m != "moakbcl" or problem.sites.xy is not None or len(names) == 1
        ]
        if usable != names:
            tell(f"Note: {path.name} has no coordinates, so moakbcl sits it out.")
        if not (own or ks or problem.suggested_k):
            raise InputError(f"{path.name} has no k of its own. Give -k, or write {path.name}:50.")
        for k, method, seed in product(
            _numbers(own or ks or str(problem.suggested_k)), usable, seed_list
        ):
            settings = Settings(k, chosen, method, time_limit=time_limit, seed=seed)
            with blaming(path.name):
                settings.check_against(problem)
            key = RunKey(path.name, digest, k, ",".join(chosen), method, seed, time_limit)
            runs[key] = problem, settings
    ledger = Ledger(out)
    left = {key: run for key, run in runs.items() if key not in ledger.done}
    tell(f"{len(runs) - len(left)} of {len(runs)} runs are in {out} already.")
    for number, (key, front) in enumerate(run_all(left, scheduler, processes), 1):
        ledger.add(key, front)
        tell(f"{number}/{len(left)} {key.instance}, k = {key.k}, {key.method}, seed {key.seed}")
    results = {key: ledger.done[key] for key in runs}
    _print_tables(results, f"on {', '.join(chosen)}, {time_limit:g} s each")


def _print_tables(results: dict[RunKey, Floats], conditions: str) -> None:
    """To compare like with like, instances are grouped by the methods that ran on them."""
    from kbcl_core.compare.summary import Result, summary_rows  # SciPy is slow to import

    teams: dict[str, set[str]] = {}
    for key in results:
        teams.setdefault(key.digest, set()).add(key.method)
    screen = console(stderr=False)
    screen.width = max(screen.width, 110)
    for team in dict.fromkeys(map(frozenset, teams.values())):
        keys = [key for key in results if teams[key.digest] == team]
        header, *rows = summary_rows(
            Result(key[:3], key.method, key.seed, results[key]) for key in keys
        )
        cases = counted(len({key[:3] for key in keys}), "case")
        table = Table(*header, title=f"{cases} {conditions}", box=box.MARKDOWN)
        for row in rows:
            table.add_row(*row)
        screen.print(table)


def _path_and_ks(instance: str) -> tuple[Path, str]:
    name, colon, ks = instance.rpartition(":")
    is_drive = ks.startswith(("\\", "/"))  # the colon of C:\data
    has_ks = colon and not is_drive and not Path(instance).exists()
    return (Path(name), ks) if has_ks else (Path(instance), "")


def _numbers(text: str) -> list[int]:
    return list(dict.fromkeys(number for part in text.split(",") for number in parse_range(part)))
