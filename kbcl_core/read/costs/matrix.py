"""A table of travel costs, long (demand, site, cost) or wide, as routing tools export it."""

import re
from dataclasses import replace
from itertools import permutations, takewhile
from typing import NamedTuple

import numpy as np

from kbcl_core.model.arrays import Floats
from kbcl_core.model.errors import Fix, InputError
from kbcl_core.model.layer import Layer
from kbcl_core.model.phrases import counted, listing, quoted, row_list
from kbcl_core.model.size_limits import MOST_ROWS_TO_MERGE
from kbcl_core.model.units import UNITS, plain_number
from kbcl_core.read.costs.ids import ID_LIKE, KnownIds
from kbcl_core.read.costs.stand_ins import stand_ins_in, without_stand_ins
from kbcl_core.read.files import read_table
from kbcl_core.read.formats.rows import NO_HEADER
from kbcl_core.read.options import ReadOptions
from kbcl_core.read.source import Source
from kbcl_core.read.tables import columns
from kbcl_core.read.tables.cells import Reading
from kbcl_core.read.tables.keys import Keys
from kbcl_core.read.tables.numbers import Numbers, number
from kbcl_core.read.tables.table import Table, check_widths, distinct

Both = tuple[KnownIds, KnownIds]  # the demand's, and the sites'
NO_WAY = re.compile(
    r"-*|#?n/?[av]|nan|<?null>?|none|inf(inity)?|no (route|path|way)|unreachable", re.I
)
COST = (
    r"(?!shape_)(\w+_)?(cost|dist|distance|time|duration|length|travel\w*|minutes|mins|seconds"
    r"|km|miles|met(er|re)s)(_\w+)?|total_\w+",
)
DEMAND_WORDS, SITE_WORDS = (
    "demand|point|tract|block|incident|client",
    "site|facility|store|school|station|hospital|clinic|depot|candidate",
)
ORIGIN = r"(origin|from|source|start)\w*"


class CostOptions(ReadOptions):
    @property
    def most_rows(self) -> int:
        return MOST_ROWS_TO_MERGE


class Costs(NamedTuple):
    matrix: Floats  # infinite where the table has no way
    unit: str
    notes: list[str]


def read_cost_table(source: Source) -> Table:
    return read_table(source, CostOptions())


def costs_of(
    table: Table,
    demand: Layer,
    sites: Layer,
    cost: str | None,
    unit: str | None,
    no_route: str | None = None,
) -> Costs:
    check_widths(table)
    known = KnownIds(demand, "demand"), KnownIds(sites, "sites")
    table = _with_ids_as_header(_with_header(table), known)
    reading, named = Reading(table, ReadOptions(), "matrix"), stand_ins_in(no_route)
    matrix = np.full((len(demand), len(sites)), np.inf)
    keys = [Keys(name, cells) for name, cells in table.columns.items()]
    if _share_named(list(table.columns)[1:], known) >= 0.5 and not cost:
        _fill_wide(reading, matrix, known, keys, named)
    else:
        cost = _fill_long(reading, matrix, known, keys, cost, named)
    reading.refuse()
    reading.notes += without_stand_ins(matrix, no_route)
    is_known = np.isfinite(matrix)
    if stranded := np.flatnonzero((demand.weights > 0) & ~is_known.any(axis=1)).tolist():
        labels = listing([quoted(demand.label(row)) for row in stranded], 20)
        raise InputError(
            f"No site reaches the demand at {labels}. "
            "Add their distances to the table, or leave those points out."
        )
    if missing := int((~is_known[demand.weights > 0]).sum()):
        reading.notes.append(f"{counted(missing, 'pair')} with no cost cannot be travelled.")
    words = columns.plain(cost or "").split("_")
    unit = unit or next(
        (u for u, fit in columns.UNIT_WORDS.items() if any(re.fullmatch(fit, w) for w in words)), ""
    )
    for base, factors in UNITS.items():
        if unit in factors:
            return Costs(
                matrix * factors[unit], base, [*reading.notes, f"The costs are in {unit}."]
            )
    if unit:
        raise InputError(f"{unit!r} is not a unit. Choose from m, km, ft, mi, min, s and h.")
    return Costs(matrix, "", [*reading.notes, "The costs have no unit. You may give one (--unit)."])


def _with_header(table: Table) -> Table:
    """A long table may have none, which shows when its first id comes again."""
    names, cells = list(table.columns), list(table.columns.values())
    if len(names) != 3 or names[0] not in cells[0]:
        return table
    firsts = (re.sub(r" \(\d\)$", "", name) for name in names)  # as a repeated name is numbered
    whole = {f"column {n + 1}": [first, *cells[n]] for n, first in enumerate(firsts)}
    return replace(table, columns=whole, row_numbers=[table.row_numbers[0] - 1, *table.row_numbers])


def _with_ids_as_header(table: Table, known: Both) -> Table:
    """Ids such as 0601.10 across the top look like data, so the columns were only numbered."""
    if NO_HEADER not in table.notes:
        return table
    first_row = [cells[0] for cells in table.columns.values()]
    side, top = Keys("", next(iter(table.columns.values()))), Keys("", first_row[1:])
    if not side.is_unique or max(ids.fit(top) for ids in known) <= 0.5:  # its rows are trips
        return table
    body = table.kept(np.arange(len(table)) > 0)
    return replace(
        body,
        columns=dict(zip(distinct(first_row), body.columns.values(), strict=True)),
        notes=tuple(note for note in table.notes if note != NO_HEADER),
    )


def _share_named(names: list[str], known: Both) -> float:
    """Return the share of a layer's rows that are named, for the layer where that is higher."""
    header = Keys("", names)
    return max(ids.shared(header) / len(ids.layer) for ids in known)


def _fill_wide(
    reading: Reading, matrix: Floats, known: Both, keys: list[Keys], named: list[float]
) -> None:
    first, others = _side_and_top(keys, known)
    header = Keys("", [each.name for each in others])
    as_usual, turned = (
        down.fit(first) + across.fit(header) for down, across in (known, known[::-1])
    )
    transposed = turned > as_usual + _hint(first.name) / 1000
    (down, across), target = (known[::-1], matrix.T) if transposed else (known, matrix)
    if across.shared(Keys("", [first.name, *header.cells])) > across.shared(header):
        raise InputError(
            f"The first column, {quoted(first.name)}, seems to hold costs. Put the ids of the rows "
            "before it, or in a frame's named index."
        )
    rows = down.rows_of(first, reading.notes)
    if len(set(rows[rows >= 0].tolist())) < (rows >= 0).sum():
        raise InputError(f"The column {quoted(first.name)} repeats an id. Give each one row.")
    places = zip(header.cells, across.rows_of(header, reading.notes), strict=True)
    used = {name: column for name, column in places if column >= 0}
    for name, values in _costs(reading, list(used), named).items():
        target[rows[rows >= 0], used[name]] = values[rows >= 0]
    reading.notes.append(
        f"The table has a row for each {'site' if transposed else 'demand point'}."
    )


def _side_and_top(keys: list[Keys], known: Both) -> tuple[Keys, list[Keys]]:
    """Return a grid's column of ids, and its columns of costs."""

    def has_costs(column: Keys) -> bool:
        return _share_named([column.name], known) > 0

    def fit(column: Keys) -> float:
        return max(ids.fit(column) for ids in known)

    if has_costs(keys[0]) and not has_costs(keys[-1]) and fit(keys[-1]) > fit(keys[0]):
        return keys[-1], keys[:-1]
    # A counter or a name may come before the ids.
    side = max([keys[0], *takewhile(lambda each: not has_costs(each), keys[1:3])], key=fit)
    return side, keys[keys.index(side) + 1 :]


def _fill_long(
    reading: Reading,
    matrix: Floats,
    known: Both,
    keys: list[Keys],
    cost: str | None,
    named: list[float],
) -> str:
    table = reading.table
    cost = cost and columns.named_column(table, cost)
    ids = [each for each in keys if each.name != cost and not _is_no_id(each.name)]
    ours, theirs = _id_columns(table, ids, known)
    free = [name for name in table.columns if name not in (ours.name, theirs.name)]
    found = [cost] if cost else columns.matching(free, COST) or free
    if not (cost := columns.only_one(table, found, "the cost", "cost", "--cost")):
        raise InputError("The table has no column of costs. Give demand id, site id and cost.")
    points, rows = known[0].rows_of(ours, reading.notes), known[1].rows_of(theirs, reading.notes)
    is_ours = (points >= 0) & (rows >= 0)
    values = _costs(reading, [cost], named)[cost]
    matrix[points[is_ours], rows[is_ours]] = values[is_ours]
    if (clashes := is_ours & (matrix[points, rows] != values)).any():
        where = row_list(reading.numbers_of(clashes))
        reading.faults.add(f"The pairs in {where} come again with another cost. Keep one of each.")
    reading.notes.append(
        f"Demand is in {quoted(ours.name)}, sites in {quoted(theirs.name)}, "
        f"and costs in {quoted(cost)}."
    )
    return cost


def _is_no_id(name: str) -> bool:
    return columns.fits(name, rf"{COST[0]}|\w*rank") and not columns.fits(name, ID_LIKE)


def _hint(name: str) -> int:
    """Return 1 for a name that speaks of the demand, and -1 for one that speaks of sites."""
    return bool(re.search(DEMAND_WORDS, name, re.I)) - bool(re.search(SITE_WORDS, name, re.I))


def _id_columns(table: Table, keys: list[Keys], known: Both) -> tuple[Keys, Keys]:
    ours, theirs = ({each: ids.fit(each) for each in keys} for ids in known)
    pairs = [(one, other) for one, other in permutations(keys, 2) if ours[one] and theirs[other]]
    if not pairs:
        point, site = (quoted(ids.layer.ids[0]) for ids in known)
        raise InputError(
            f"None of the columns {columns.all_columns(table)} pair the demand's ids, such as "
            f"{point}, with the sites', such as {site}. Use those, or choose the layers' id "
            "columns (--demand-id and --sites-id)."
        )

    def merit(pair: tuple[Keys, Keys]) -> float:
        """True ids give each row a pair of its own, which costs that look like ids do not."""
        one, other = pair
        variety = len(set(zip(one.cells, other.cells, strict=True))) / len(table)
        hints = (_hint(one.name) - _hint(other.name)) / 10 + columns.fits(one.name, ORIGIN) / 1e9
        return ours[one] + theirs[other] + variety + hints

    return max(pairs, key=merit) if len(pairs) > 1 else pairs[0]


def _costs(reading: Reading, names: list[str], named: list[float]) -> dict[str, Floats]:
    """All the columns have one decimal mark, so a clear cell in any of them settles 2.436."""
    numbers = {name: Numbers(reading.table.columns[name]) for name in names}
    marks = {mark for each in numbers.values() for mark in each.marks}
    marks = marks or ({"."} if reading.table.separator == "," else set())
    mark = marks.pop() if len(marks) == 1 else None
    for name, each in numbers.items():
        if each.doubtful and not mark and len(each.marks) != 1:
            cell = each.doubtful[0]
            raise InputError(
                f"In {quoted(name)}, {cell!r} could be {number(cell, '.'):g} or "
                f"{number(cell, ','):g}. Save the table without thousands separators and with "
                "two decimals, or as an Excel workbook."
            )
    return {
        name: _checked(reading, name, reading.values(name, each, mark), named)
        for name, each in numbers.items()
    }


def _checked(reading: Reading, column: str, values: Floats, named: list[float]) -> Floats:
    """`named` are the stand-ins for no route, which may be below 0."""
    cells = reading.table.columns[column]
    is_cost = (values >= 0) | np.isin(values, named)
    if bad := [row for row in np.flatnonzero(~is_cost) if not NO_WAY.fullmatch(cells[row])]:
        found = listing(
            [f"{quoted(cells[row])} in row {reading.table.row_numbers[row]}" for row in bad]
        )
        message = (
            f"The column {quoted(column)} has {found}. "
            "Give a plain number of 0 or more, or nothing for no way."
        )
        if (least := values[bad].min()) < 0:
            stand_ins = ",".join(str(plain_number(each)) for each in (*named, least))
            reading.faults.add(
                f"{message} Or say that {plain_number(least)} means that (--no-route={stand_ins}).",
                Fix(f"{plain_number(least)} means no route", {"no_route": stand_ins}),
            )
        else:
            reading.faults.add(message)
    return np.where(is_cost, values, np.inf)
