"""What is worth asking before the files are used: the count of people, speeds and one-way codes."""

from collections.abc import Mapping
from typing import NamedTuple

from kbcl_core.read.layers.weights import count_columns, joined_counts
from kbcl_core.read.streets.columns.oneway import ONEWAY, has_oneway_codes
from kbcl_core.read.streets.columns.speeds import speed_columns
from kbcl_core.read.streets.osm.tags import has_tags
from kbcl_core.read.streets.pieces import BY_TAGS
from kbcl_core.read.tables import columns
from kbcl_core.read.tables.table import Table, distinct


class Details(NamedTuple):
    weight: str | None = None
    speed: str | None = None  # km/h, or a column
    oneway: str | None = None


def count_choices(demand: Table, join: Table | None) -> list[str]:
    """Return the likely columns of demand, named as they are after the join."""
    return distinct([*(joined_counts(join) if join else ()), *count_columns(demand)])


def own_speeds(streets: Table) -> list[str]:
    """Return the speeds that a layer has for all its lines. An extract needs no choice."""
    return [BY_TAGS] if _is_tagged(streets) else speed_columns(streets)


def oneway_choices(streets: Table) -> Mapping[str, bool]:
    """Return the columns with a likely name, and whether each one's codes bear that out."""
    named = [] if _is_tagged(streets) else columns.matching(streets.columns, ONEWAY)
    return {name: has_oneway_codes(streets.columns[name]) for name in named}


def _is_tagged(streets: Table) -> bool:
    return has_tags(streets, range(len(streets)))
