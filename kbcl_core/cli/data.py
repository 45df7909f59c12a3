"""The arguments that name the data and say how to read it, which several commands share."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

from kbcl_core.model.errors import InputError, Role
from kbcl_core.model.problem import Problem
from kbcl_core.problems import read_instance, read_problem
from kbcl_core.read.options import ReadOptions, parse_rows
from kbcl_core.samples import SAMPLES, load_sample

AsJson = Annotated[bool, typer.Option("--json", help="Print JSON in place of a table.")]
Text = str | None


def _data(metavar: str, help_: str, panel: str = "Data") -> object:
    return typer.Option(metavar=metavar, help=help_, rich_help_panel=panel, show_default=False)


def _reading(metavar: str, help_: str) -> object:
    return _data(metavar, help_, "Reading the files")


def _switch(name: str, help_: str) -> object:
    return typer.Option(name, help=help_, rich_help_panel="Reading the files")


@dataclass(frozen=True)
class Data:
    instance: Annotated[
        Path | None,
        typer.Argument(metavar="[INSTANCE_FILE]", help="A benchmark instance.", show_default=False),
    ] = None
    demand: Annotated[Path | None, _data("FILE", "The demand points.")] = None
    sites: Annotated[Path | None, _data("FILE", "The candidate sites.")] = None
    sample: Annotated[Text, _data("NAME", f"One of {', '.join(SAMPLES)}.")] = None
    weight: Annotated[Text, _data("COLUMN", "The population, or none to count points.")] = None
    crs: Annotated[Text, _data("CODE", "The coordinate system of layers that have none.")] = None
    grid: Annotated[float | None, _reading("SIZE", "Merge demand onto squares, in metres.")] = None
    keep_far: Annotated[bool, _switch("--keep-far", "Accept absurdly distant points.")] = False
    demand_layer: Annotated[Text, _reading("NAME", "The layer, sheet or KML folder.")] = None
    demand_x: Annotated[Text, _reading("COLUMN", "Longitude or x; alone, WKT or pairs.")] = None
    demand_y: Annotated[Text, _reading("COLUMN", "Latitude or y.")] = None
    demand_id: Annotated[Text, _reading("COLUMN", "The ids, or none for row numbers.")] = None
    demand_name: Annotated[Text, _reading("COLUMN", "The names, or none.")] = None
    demand_crs: Annotated[Text, _reading("CODE", "In place of the file's own system.")] = None
    demand_swap: Annotated[bool, _switch("--demand-swap", "Swap the two coordinates.")] = False
    demand_skip: Annotated[Text, _reading("ROWS", "Rows to leave out, such as 2-5,9.")] = None
    demand_encoding: Annotated[Text, _reading("NAME", "Such as cp1250.")] = None
    demand_decimal: Annotated[Text, _reading("MARK", "The decimal mark: . or ,")] = None
    sites_layer: Annotated[Text, _reading("NAME", "As for the demand.")] = None
    sites_x: Annotated[Text, _reading("COLUMN", "As for the demand.")] = None
    sites_y: Annotated[Text, _reading("COLUMN", "As for the demand.")] = None
    sites_id: Annotated[Text, _reading("COLUMN", "As for the demand.")] = None
    sites_name: Annotated[Text, _reading("COLUMN", "As for the demand.")] = None
    sites_crs: Annotated[Text, _reading("CODE", "As for the demand.")] = None
    sites_swap: Annotated[bool, _switch("--sites-swap", "As for the demand.")] = False
    sites_skip: Annotated[Text, _reading("ROWS", "As for the demand.")] = None
    sites_encoding: Annotated[Text, _reading("NAME", "As for the demand.")] = None
    sites_decimal: Annotated[Text, _reading("MARK", "As for the demand.")] = None

    @property
    def paths(self) -> list[Path]:
        return [value for value in vars(self).values() if isinstance(value, Path)]

    def load(self) -> Problem:
        if sum(map(bool, [self.instance, self.demand or self.sites, self.sample])) != 1:
            raise InputError(
                "Name the data in one way: an instance file, or --demand FILE with --sites FILE, "
                f"or --sample with one of {', '.join(SAMPLES)}."
            )
        if self.demand and self.sites:
            return read_problem(
                self.demand,
                self.sites,
                weight=self.weight,
                crs=self.crs,
                demand_options=self._options("demand"),
                site_options=self._options("sites"),
            )
        if self.demand or self.sites:
            raise InputError(
                f"{'--sites' if self.demand else '--demand'} is missing. Give both files."
            )
        for name, value in vars(self).items():
            if value and name.startswith(("demand_", "sites_", "crs", "grid")):
                flag = f"--{name.replace('_', '-')}"
                raise InputError(f"{flag} only applies to --demand and --sites. Leave it out.")
        if self.sample:
            return load_sample(self.sample, weight=self.weight)
        if self.weight and self.weight.lower() != "none":
            raise InputError(f"An instance file has no column {self.weight!r}. Leave --weight out.")
        return read_instance(str(self.instance))

    def _options(self, role: Role) -> ReadOptions:
        names = ("layer", "x", "y", "id", "name", "crs", "encoding", "decimal")
        return ReadOptions(
            **{name: getattr(self, f"{role}_{name}") for name in names},
            swap_axes=getattr(self, f"{role}_swap"),
            skip_rows=parse_rows(getattr(self, f"{role}_skip") or ""),
            keep_far=self.keep_far,
            grid=self.grid if role == "demand" else None,
        )


def takes_data(command: Callable[..., None]) -> Callable[..., None]:
    """Show Typer the fields of `Data` in place of a command's first parameter."""
    names = [field.name for field in fields(Data)]

    @wraps(command)
    def run(**arguments: Any) -> None:
        command(Data(**{name: arguments.pop(name) for name in names}), **arguments)

    _, *own = inspect.signature(command).parameters.values()
    every = [*own, *inspect.signature(Data).parameters.values()]
    signature = inspect.Signature([each.replace(kind=each.KEYWORD_ONLY) for each in every])
    run.__dict__["__signature__"] = signature
    run.__annotations__ = {each.name: each.annotation for each in every}
    return run
