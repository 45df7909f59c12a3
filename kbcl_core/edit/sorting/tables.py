"""Tells what a table without coordinates is: travel costs, or counts for a layer."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from kbcl_core.model.errors import InputError
from kbcl_core.read.costs.matrix import COST
from kbcl_core.read.formats.census import with_geoid
from kbcl_core.read.layers.join_keys import key_columns
from kbcl_core.read.layers.weights import count_columns, joined_counts
from kbcl_core.read.tables import columns
from kbcl_core.read.tables.keys import Keys
from kbcl_core.read.tables.numbers import Numbers
from kbcl_core.read.tables.table import Table

COSTS = r"matrix|od|distance|dist|time|travel\w*|cost|skim|minute|duration"
MOST_KEYS = 8  # the ids of a table of costs are among its first columns
SAMPLE_ROWS = 200


def has_a_row_for_each_trip(table: Table) -> bool:
    """Two columns repeat their values, and yet each pair of them comes once."""
    names = list(table.columns)
    if count_columns(table) or not (len(names) == 3 or columns.matching(names, COST)):
        return False
    keys = [
        table.columns[name]
        for name in names[:MOST_KEYS]
        if 1 < len(set(table.columns[name])) <= len(table) / 1.5
        and not columns.fits(name, "year|date|age|sex")
    ]
    pairs = (set(zip(one, other, strict=True)) for one, other in combinations(keys, 2))
    return any(len(pair) >= 0.95 * len(table) for pair in pairs) and is_mostly_numbers(table, 0)


def has_a_column_for_each_place(table: Table, layers: Sequence[Table]) -> bool:
    header = Keys("", list(table.columns)[1:])
    if len(header.exact) < 2 or not is_mostly_numbers(table):
        return False
    for layer in layers:
        numbers = [str(row + 1) for row in range(len(layer))]
        for cells in (*layer.columns.values(), *layer.feature_ids.values(), numbers):
            if 2 * Keys("", cells).shared(header) > max(len(header.exact), len(layer) / 2):
                return True
    return False


def is_mostly_numbers(table: Table, share: float = 0.5) -> bool:
    """Do more than this share of the columns after the first hold mostly numbers?"""
    samples = [cells[:SAMPLE_ROWS] for cells in list(table.columns.values())[1:]]
    numeric = sum(np.isfinite(Numbers(cells).values(".")).mean() > 0.5 for cells in samples)
    return bool(numeric > share * len(samples))


def joins(layer: Table, table: Table) -> bool:
    """Does the table have counts for the layer's rows?"""
    try:
        key = key_columns(layer, with_geoid(table), None)[1].name
    except InputError as error:
        # Where the key is in doubt the join asks, but any two tables may number their rows.
        return bool(error.fixes and count_columns(table))
    return bool(set(joined_counts(table)) - {key})
