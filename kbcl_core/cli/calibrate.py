"""`kbcl calibrate`."""

import json
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from kbcl_core.analysis.calibration import Calibration, calibrate
from kbcl_core.charts.fit_chart import fit_chart
from kbcl_core.cli.data import Data, takes_data
from kbcl_core.cli.flags import (
    OUTPUT,
    AsJson,
    Group,
)
from kbcl_core.cli.loading import FAULTY, load
from kbcl_core.cli.output import check_writable
from kbcl_core.cli.terminal import console, tell, tell_notes
from kbcl_core.model.errors import InputError
from kbcl_core.model.purpose import typed_speed
from kbcl_core.read.options import NONE
from kbcl_core.study.disk import write_atomically
from kbcl_core.words.fire import describe_fit

LOGGED = Group("The log's columns")


@takes_data
def calibrate_command(
    data: Data,
    sent_from: Annotated[str, LOGGED.flag("COLUMN", "Each row's station, by its id or name.")],
    observed: Annotated[
        str, LOGGED.flag("COLUMN", "The travel time, or START,END for two clock times.")
    ],
    observed_unit: Annotated[
        str | None, LOGGED.flag("UNIT", "s or min, if the column's name does not say.")
    ] = None,
    as_json: AsJson = False,
    out: Annotated[
        Path | None, OUTPUT.flag("FILE", "Also plot predicted against logged times, as .html.")
    ] = None,
) -> None:
    """Fit a delay and a speed to the travel times in a log of calls, which is the --demand."""
    if out:
        if out.suffix.lower() != ".html":
            raise InputError(f"--out {out} is for a plot. End it in .html.")
        check_writable(out, data.paths)
    problem = load(_every_row(data))
    fit = calibrate(problem, sent_from, observed, unit=observed_unit)
    tell_notes([*problem.notes, *fit.notes])
    speed = ("speed_kmh", "--speed") if fit.speed_kmh else ("speed_factor", "--speed-factor")
    if as_json:
        keys = ("delay_seconds", speed[0], "error_seconds")
        print(json.dumps({**{key: getattr(fit, key) for key in keys}, "notes": fit.notes}))
    else:
        flags = f"{speed[1]} {getattr(fit, speed[0]):g} --delay {fit.delay_seconds:g}s"
        console(stderr=False).print(f"{describe_fit(fit)}\nTo apply it: {flags}", soft_wrap=True)
    if out:
        _plot(fit, out)


def _every_row(data: Data) -> Data:
    """Each unit has its own time, and a speed or a standard that was typed is not the log's."""
    if not data.demand:
        raise InputError("There is no log. Give its file as --demand, and the stations as --sites.")
    speed = None if not data.roads else NONE if typed_speed(data.speed) else data.speed
    return replace(
        data,
        incident=data.incident if data.matrix else NONE,  # a table of costs is keyed by it
        weight=NONE,
        grid=None,
        demand_skip=f"{data.demand_skip or ''} {FAULTY}",
        speed=speed,
        speed_factor=None,
        delay=None,
        standard=None,
        backup=None,
        backup_sites=None,
    )


def _plot(fit: Calibration, out: Path) -> None:
    import plotly.io

    write_atomically(out, plotly.io.to_html(fit_chart(fit), validate=False).encode())
    tell(f"Wrote {out}")
