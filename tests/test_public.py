"""What users' programs rely on. public.txt may gain lines, and none may change or go."""

import inspect
import re
from pathlib import Path

import typer

import kbcl_core
from kbcl_core.cli.main import commands
from kbcl_core.folders import project_folder
from kbcl_ui.router import PAGES

MANUAL = (project_folder() / "docs" / "api.md").read_text("utf-8")
MADE_BY_USERS = ("MadeSites", "ReadOptions")


def arguments():
    for name in kbcl_core.__all__:
        if inspect.isfunction(thing := getattr(kbcl_core, name)) or name in MADE_BY_USERS:
            for place, each in enumerate(inspect.signature(thing).parameters.values()):
                position = place if each.kind == each.POSITIONAL_OR_KEYWORD else "keyword"
                default = "" if each.default is each.empty else f" = {each.default!r}"
                yield f"{name}({position}: {each.name}{default})"


def flags():
    for name, command in typer.main.get_command(commands).commands.items():
        for parameter in command.params:
            names = [*parameter.opts, *parameter.secondary_opts]
            yield from (f"kbcl {name} {flag}" for flag in names if flag.startswith("-"))


def attributes():
    return [
        f"{kind}.{name}"
        for kind, names in re.findall(r"^\| A `(\w+)` \| (.*)", MANUAL, re.M)
        for name in re.findall(r"`(\w+)[`(]", names)
    ]


def surface():
    return {
        *kbcl_core.__all__,
        *arguments(),
        *attributes(),
        *flags(),
        *(f"/{page}" for page in PAGES),
    }


def test_the_public_surface_is_the_promised_one():
    assert surface() == set((Path(__file__).parent / "public.txt").read_text("utf-8").splitlines())


def test_the_manual_lists_every_public_name():
    assert not [name for name in kbcl_core.__all__ if f"`{name}`" not in MANUAL]


def test_every_attribute_in_the_manual_exists(paper):
    reports = []
    front = kbcl_core.solve(paper, 3, progress=reports.append)
    things = paper, paper.sites, front, front[0], kbcl_core.change(paper, *front), reports[0]
    things += (*kbcl_core.moves(paper, *front), *kbcl_core.fills(paper, front[0]))
    things += kbcl_core.Calibration(0, 30, None, 0, [], []), kbcl_core.SavedStudy("", paper, front)
    stress = kbcl_core.stress_test(paper, front[0], front)
    things += (
        stress,
        stress.trials[0],
        *kbcl_core.groups(kbcl_core.with_areas(paper, {1: "A"}), front[0]),
    )
    by_kind = {type(thing).__name__: thing for thing in things}
    assert {name.split(".")[0] for name in attributes()} == by_kind.keys()
    for kind, name in (each.split(".") for each in attributes()):
        assert hasattr(by_kind[kind], name)
