"""A standard for each place, from a column of the demand."""

import re
from contextlib import suppress

import numpy as np

from kbcl_core.model.arrays import Floats, frozen_floats
from kbcl_core.model.errors import InputError
from kbcl_core.model.layer import Layer
from kbcl_core.model.phrases import listing, quoted
from kbcl_core.model.units import UNITS, parse_distance
from kbcl_core.read.layers.own_columns import cells_of, sampled_columns
from kbcl_core.read.tables import columns

MOST_VALUES = 20  # of a column that is offered
# "after_hours_target" is not in hours, and no standard is that long.
UNIT_WORDS = {unit: words for unit, words in columns.UNIT_WORDS.items() if unit != "h"}


def read_standards(demand: Layer, column: str, unit: str, default: float | None) -> Floats:
    """Cells are like 4, "4 min" or "1,5 km". The column's name may give the unit of plain ones."""
    cells = cells_of(demand, column)
    own_unit = _named_unit(column, unit)
    first_points = dict(zip(cells[::-1], demand.ids[::-1], strict=True))
    values = {
        cell: _value(cell, own_unit, unit, first_points[cell]) for cell in first_points if cell
    }
    standards = np.array([values.get(cell, default or np.nan) for cell in cells])
    if len(blank := np.flatnonzero(np.isnan(standards) & (demand.weights > 0))):
        raise InputError(
            f"The column {quoted(column)} has no standard for point "
            f"{listing([demand.ids[row] for row in blank])}. Fill it in."
        )
    return frozen_floats(np.nan_to_num(standards, nan=np.nanmax(standards)), "standards")


def standard_columns(demand: Layer, unit: str) -> list[str]:
    """Return the columns that could be standards: they have a few values, and all are trips."""
    found = []
    for column, cells in sampled_columns(demand).items():
        if 1 < len(values := set(cells) - {""}) <= MOST_VALUES:
            with suppress(InputError):
                if min(_value(cell, _named_unit(column, unit), unit, "") for cell in values) > 0:
                    found.append(column)
    return found


def _named_unit(column: str, unit: str) -> str:
    named = (
        unit for unit, words in UNIT_WORDS.items() if columns.fits(column, _unit_pattern(words))
    )
    return next(named, "") if unit in UNITS else ""


def _unit_pattern(words: str) -> str:
    """At the end, or spelt out anywhere: "min_standard" is a minimum."""
    return rf"(\w+_)?({words})|(\w+_)?(?=[a-z]{{4}})(?!mins)({words})_\w+"


def _value(cell: str, own_unit: str, unit: str, point: str) -> float:
    text = re.sub(r",(?=\d\d?(?!\d))", ".", cell)  # not in 1,500, which could be either
    try:
        value = parse_distance(text + own_unit * text[-1].isdigit(), unit)
    except InputError as error:
        raise InputError(f"At point {point}, {error}") from None
    if not value:
        raise InputError(f"At point {point}, the standard is 0. Give a number above 0.")
    return value
