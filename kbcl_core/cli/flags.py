"""The groups in which `--help` lists the flags, and the flags that several commands have."""

from typing import Annotated, Any, NamedTuple

import typer

from kbcl_core.model.errors import InputError


class Group(NamedTuple):
    """One box of `--help`."""

    title: str

    def flag(self, metavar: str, help_: str, *names: str, **more: Any) -> Any:
        return typer.Option(*names, metavar=metavar, help=help_, rich_help_panel=self.title, **more)

    def switch(self, name: str, help_: str) -> Any:
        return self.flag(" ", help_, name)  # or Typer would show "<bool>", as if it took a value


QUESTION, SEARCH, OUTPUT = Group("The question"), Group("The search"), Group("Output")

AsJson = Annotated[bool, OUTPUT.switch("--json", "Print JSON in place of a table.")]
Assigned = Annotated[
    bool, OUTPUT.switch("--assignments", "Add each demand point's site to the JSON.")
]
Seed = Annotated[int, SEARCH.flag("N", "The seed of the random numbers.")]


def check_assignments(assigned: bool, as_json: bool) -> None:
    if assigned and not as_json:
        raise InputError(
            "--assignments only applies with --json. Add that, or get a table of who goes where "
            "from kbcl solve --out plan.csv."
        )
