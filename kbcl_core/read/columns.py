"""Recognises columns by their names."""

import re
from collections.abc import Iterable

from kbcl_core.model.errors import InputError, listing
from kbcl_core.read.table import Table

# Each pattern must match a whole name, in lower case with words joined by underscores.
LONGITUDE = "lon|long|lng|longitude"
LATITUDE = "lat|latitude"
X, Y = "x|easting", "y|northing"
WEIGHT = r"(total_|tot_?)?(pop|population)(_?\d+|_[a-z]+)?|weight|demand|residents|pupils|calls"
IDS = ("id", "geoid|objectid|fid", r"\w+_id")  # in order of preference
NAMES = ("name", r"\w+_name|label|title", "location|address")


def matching(names: Iterable[str], pattern: str) -> list[str]:
    return [name for name in names if re.fullmatch(pattern, _plain(name))]


def only_match(table: Table, pattern: str, meaning: str, remedy: str) -> str | None:
    """Return the column that fits, if any. Several are a question for the user."""
    found = matching(table.columns, pattern)
    if len(found) > 1:
        raise InputError(f"Each of {listing(list(map(repr, found)))} could be {meaning}. {remedy}")
    return found[0] if found else None


def named_column(table: Table, wanted: str) -> str:
    if wanted in table.columns:
        return wanted
    for name in table.columns:
        if _plain(name) == _plain(wanted):
            return name
    raise InputError(f"There is no column {wanted!r}. Choose from {all_columns(table)}.")


def all_columns(table: Table) -> str:
    return listing([repr(name) for name in table.columns], most=20) or "none"


def _plain(name: str) -> str:
    return re.sub(r"[\W_]+", "_", name.casefold()).strip("_")
