"""Finds the column of demand, by its values as well as its name."""

from collections.abc import Sequence
from typing import NoReturn

import numpy as np

from kbcl_core.model.arrays import Floats
from kbcl_core.model.errors import Fix, InputError
from kbcl_core.model.phrases import listing, quoted
from kbcl_core.model.purpose import CALLS
from kbcl_core.read.options import NONE
from kbcl_core.read.tables import columns
from kbcl_core.read.tables.numbers import Numbers
from kbcl_core.read.tables.table import Table

SAMPLE_ROWS = 2000
SOME_COUNT = (
    r"(grand_)?(tot|total|totaal|totale|count|sum|estimate|anzahl|insgesamt|gesamt|aantal)(_\d+)?"
    r"|observation|obs_value|all_ages|tot_p|enroll?ment"
    r"|(point|join)_count|estimate_total|[bcs]_?\d{4,5}\w*_\d{3}_?e|p_?\d+_\d{3}_?n"
)
AREA = r"(\w+_)?(area|aland|hectares?|ha|acres?|sq_?(km|mi|m|ft)|k?m_2|flache|superficie)(_\w+)?"
PLAINLY_DEMAND = r"(\w+_)?\w{0,3}(pop|weight|demand|pupils|students|calls|incidents)\w*"
SURELY_DEMAND = r"weight|demand|pop\w*|calls|incidents"  # even in a list of events
_EVENT = r"(\w+_)?(incident|call|event|crash|collision|accident|alarm|einsatz|unfall)_?"
EVENT_ID = rf"{_EVENT}(number|nummer|num|no|nr|id|index)"
EVENT = rf"{EVENT_ID}|{_EVENT}(type|date|time)|(\w+_)?(fatals|fatalities|injuries)"
# A population with more words to its name, such as pop_5_17, may be of children or of anyone.
PEOPLE = {
    "residents": r"(tot(al)?_?)?(pop|population|residents|inhabitants)"
    r"(_?tot(al)?)?(_(19|20)\d\d|_[12]0)?",
    "pupils": r"(\w+_)?(pupils|students|enroll?ment)(_\w+)?",
    CALLS: r"(\w+_)?(calls|incidents)(_\w+)?",
}


def people_in(column: str) -> str:
    """Return the noun for what a column counts, or "" if its name leaves that open."""
    return next((noun for noun, names in PEOPLE.items() if columns.fits(column, names)), "")


def weight_column(table: Table, chosen: str | None, joined: Sequence[str] = ()) -> str | None:
    """`joined` are the columns that were brought from another table, likely for this."""
    if chosen is not None:
        return columns.chosen_column(table, chosen)
    named = _named_counts(table)
    found = [name for name in named if _has_numbers(table, name)] or named
    if column := columns.only_one(table, found, "the population", "weight", "--weight"):
        if column not in joined and (counts := _likely_counts(table, joined)):
            _ask("The joined table's numbers or the layer's could be meant: {}", [*counts, column])
        _check_values(table, column)
        return column
    others = [n for n in table.columns if n in joined or columns.fits(n, SOME_COUNT)]
    if counts := _likely_counts(table, others) or [n for n in joined if _varies(table, n)]:
        _ask("No column is named as the population, but the numbers in {} may be it", counts)
    rates = [name for name in table.columns if columns.fits(name, columns.DENSITY)]
    if rates := [name for name in rates if _has_numbers(table, name)]:
        _ask("No column is plainly a count of people, and {} may be a density or a rate", rates)
    return None


def count_columns(table: Table) -> list[str]:
    """Return the columns that may count people. Of those with the same cells, only the first."""
    found = [name for name in _named_counts(table) if _has_numbers(table, name)]
    found = found or _likely_counts(table, columns.matching(table.columns, [SOME_COUNT]))
    return list({tuple(table.columns[name]): name for name in reversed(found)}.values())[::-1]


def joined_counts(table: Table) -> list[str]:
    """A table is brought for its numbers, so any may be the count, whatever its name."""
    keys = {name for fit in columns.IDS for name in columns.matching(table.columns, [fit])}
    return count_columns(table) or _likely_counts(
        table, [n for n in table.columns if n not in keys]
    )


def _named_counts(table: Table) -> list[str]:
    named = [name for name in table.columns if columns.is_a_count(name)]
    return named or [n for n in table.columns if columns.is_a_count(table.labels.get(n, ""))]


def _likely_counts(table: Table, names: Sequence[str]) -> list[str]:
    return [
        n for n in names if not columns.is_no_count(table.labels.get(n, n)) and _varies(table, n)
    ]


def _varies(table: Table, column: str) -> bool:
    return len(set(_values(table, column)) - {-1}) > 1


def _check_values(table: Table, column: str) -> None:
    values = _values(table, column)
    if count := _count_behind(table, column, values):
        _ask("By their values, {} are a count and its density", [count, column])
    # A value such as 1.234 may be a whole number with a thousands mark.
    if (values % 1 > 0).mean() > 0.5 and not Numbers(table.columns[column][:SAMPLE_ROWS]).doubtful:
        counts = _likely_counts(table, columns.matching(table.columns, [SOME_COUNT]))
        if counts and not columns.fits(column, "weight|demand|pop|population"):
            _ask("Of {}, the last has fractions, as a density does", [*counts, column])
    has_event_ids = any(columns.fits(name, EVENT_ID) for name in table.columns)
    if columns.fits(column, SURELY_DEMAND if has_event_ids else PLAINLY_DEMAND) or values.max() < 0:
        return
    is_rare = (values <= 0).mean() > 0.6 and values.max() <= 10
    if is_rare or any(columns.fits(name, EVENT) for name in table.columns):
        _ask("The rows look like single events, so {} may not be the demand", [column])


def _count_behind(table: Table, column: str, values: Floats) -> str | None:
    """Return the column that gives these values when it is divided by each row's area."""
    import shapely

    areas = [_values(table, name) for name in table.columns if columns.fits(name, AREA)]
    if table.geometry is not None:
        areas.append(shapely.area(table.geometry[:SAMPLE_ROWS]))
    areas = [area for area in areas if _spread(area, np.ones(len(area))) > 0.1]
    others = [name for name in table.columns if name != column and not columns.fits(name, AREA)]
    for name in others if areas else ():
        counts = _values(table, name)
        if any(0 <= _spread(values * np.abs(area), counts) < 0.02 for area in areas):
            return name
    return None


def _spread(one: Floats, other: Floats) -> float:
    """Return how much their ratio varies, or -1 if there are too few rows to tell."""
    if (known := (one > 0) & (other > 0)).sum() < 5:
        return -1
    logs = np.log(one[known] / other[known])
    return float(np.quantile(np.abs(logs - np.median(logs)), 0.75))


def _values(table: Table, column: str) -> Floats:
    """Return the first rows' numbers, with -1 for other cells."""
    return np.nan_to_num(Numbers(table.columns[column][:SAMPLE_ROWS]).values("."), nan=-1)


def _has_numbers(table: Table, column: str) -> bool:
    filled = list(filter(None, table.columns[column]))[:SAMPLE_ROWS]
    return not np.isnan(Numbers(filled).values(".")).all()


def _ask(finding: str, names: list[str]) -> NoReturn:
    raise InputError(
        f"{finding.format(listing([quoted(name) for name in names]))}. "
        "Choose the column of demand, or count each row as 1 (--weight COLUMN or none).",
        *(Fix(f"Use {quoted(name)}", {"weight": name}) for name in names[:4]),
        Fix("Count each row as 1", {"weight": NONE}),
    )
