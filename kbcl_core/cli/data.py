"""The arguments that name the data, which several commands share."""

from pathlib import Path
from typing import Annotated

import typer

from kbcl_core.model.errors import InputError
from kbcl_core.model.problem import Problem
from kbcl_core.problems import read_instance, read_problem
from kbcl_core.samples import SAMPLES, load_sample


def _option(metavar: str, help_: str) -> object:
    return typer.Option(metavar=metavar, help=help_, rich_help_panel="Data", show_default=False)


Instance = Annotated[
    Path | None,
    typer.Argument(metavar="[INSTANCE_FILE]", help="A benchmark instance.", show_default=False),
]
Demand = Annotated[Path | None, _option("FILE", "The demand points.")]
Sites = Annotated[Path | None, _option("FILE", "The candidate sites.")]
Weight = Annotated[str | None, _option("COLUMN", "The population column, or none to count points.")]
Crs = Annotated[str | None, _option("CODE", "The coordinate system of layers that have none.")]
SampleName = Annotated[str | None, _option("NAME", f"One of {', '.join(SAMPLES)}.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON in place of a table.")]


def load_problem(
    instance: Path | None,
    demand: Path | None,
    sites: Path | None,
    sample: str | None,
    weight: str | None,
    crs: str | None,
) -> Problem:
    if sum(map(bool, [instance, demand or sites, sample])) != 1:
        raise InputError(
            "Name the data in one way: an instance file, or --demand FILE with --sites FILE, "
            f"or --sample with one of {', '.join(SAMPLES)}."
        )
    if crs and (instance or sample):
        raise InputError(f"--crs {crs} only applies to --demand and --sites. Leave it out.")
    if instance:
        if weight and weight.lower() != "none":
            raise InputError(f"An instance file has no column {weight!r}. Leave --weight out.")
        return read_instance(instance)
    if sample:
        return load_sample(sample, weight=weight)
    if not (demand and sites):
        raise InputError(f"{'--sites' if demand else '--demand'} is missing. Give both files.")
    return read_problem(demand, sites, weight=weight, crs=crs)
