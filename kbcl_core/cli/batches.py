"""The arguments that `sweep` and `compare` share."""

import re
from typing import Annotated

from kbcl_core.cli.flags import SEARCH
from kbcl_core.model.errors import InputError

Scheduler = Annotated[str | None, SEARCH.flag("ADDRESS", "Run on this Dask cluster.")]
Processes = Annotated[
    int | None, SEARCH.flag("N", "Searches at a time, one a core by default.", min=1)
]


def parse_range(text: str) -> range:
    match = re.fullmatch(r"(\d{1,6})(?:-(\d{1,6}))?", text.strip())
    if not match or not 1 <= int(match[1]) <= int(match[2] or match[1]):
        raise InputError(f"{text!r} is no number or range from 1 up. Give one such as 5-12.")
    return range(int(match[1]), int(match[2] or match[1]) + 1)
