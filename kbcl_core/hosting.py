"""What the operator of a server may set, through the environment. docs/hosting.md explains it."""

import math
import os
from dataclasses import dataclass
from pathlib import Path

import platformdirs
import psutil

from kbcl_core.model.errors import InputError
from kbcl_core.model.problem import Problem
from kbcl_core.model.settings import Settings, usable_cores
from kbcl_core.model.size_limits import MOST_MERGED_PAIRS


@dataclass(frozen=True)
class Hosting:
    folder: Path
    keep_days: float
    abandoned_seconds: float
    cores: int
    memory: float  # bytes for all searches and reading together
    small_bytes: float  # up to which a file is read in the server's own process
    most_seconds: float
    most_pairs: float
    tiles: str

    def check(self, problem: Problem, settings: Settings) -> None:
        if settings.seconds > self.most_seconds:
            raise InputError(
                f"The run would take {settings.seconds:g} s, but this server allows "
                f"{self.most_seconds:g}. Lower the seconds, and use Search longer."
            )
        if (pairs := len(problem.counted_points) * len(problem.sites)) > self.most_pairs:
            raise InputError(
                f"There are {pairs:,} pairs of a point and a site, but this server allows "
                f"{self.most_pairs:,.0f}. Merge the demand onto a grid, or use fewer sites."
            )


def hosting() -> Hosting:
    return Hosting(
        folder=Path(os.environ.get("KBCL_DATA_DIR") or platformdirs.user_data_dir("kbcl"))
        / "studies",
        keep_days=_number("KBCL_KEEP_DAYS", 90),
        abandoned_seconds=_number("KBCL_ABANDONED_SECONDS", 300),
        cores=math.ceil(_number("KBCL_CORES", usable_cores())),
        memory=_number("KBCL_MEMORY_GB", psutil.virtual_memory().total / 2e9) * 1e9,
        small_bytes=_number("KBCL_SMALL_FILE_MB", 5) * 1e6,
        most_seconds=_number("KBCL_MAX_SECONDS", math.inf),
        most_pairs=_number("KBCL_MAX_PAIRS", MOST_MERGED_PAIRS),
        tiles=os.environ.get("KBCL_TILES", ""),
    )


def _number(name: str, default: float) -> float:
    if not (text := os.environ.get(name)):
        return default
    if not text.replace(".", "", 1).isdecimal() or not float(text):
        raise InputError(f"{name} is {text!r}. Set it to a number above 0.")
    return float(text)
