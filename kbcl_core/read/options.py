"""What the user has settled about one file. The reader works out the rest."""

import math
from dataclasses import dataclass

from kbcl_core.model.errors import InputError
from kbcl_core.model.size_limits import MOST_ROWS, MOST_ROWS_TO_MERGE

NONE = "none"
DATE_ORDERS = ("dmy", "mdy", "ymd")


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """How to read one layer.

    Attributes:
        layer: The layer, sheet or KML folder, where the file has several.
        x: The column of longitude or easting. Without `y`, a column of WKT or of pairs.
        y: The column of latitude or northing.
        id: The column of ids, or "none" for row numbers.
        name: The column of names, or "none".
        weight: The column of demand, or "none" to count points.
        status: The column that says which sites are existing, required or excluded, or "none".
        capacity: The column of the sites' capacities, or "none".
        site_cost: The column of what it costs to have each site open.
        crs: The coordinate system, in place of any that the file states. "none" is a flat plane.
        swap_axes: Exchange the two coordinates.
        skip_rows: Rows to leave out, numbered as in the messages.
        skip_faulty: Leave out every row that has no place or no usable number.
        keep_far: Accept points, or a whole layer, that lie absurdly far from the rest.
        encoding: Of a text file or a Shapefile, such as "cp1250".
        decimal: "." or ",", for numbers such as 1.234 that could be read either way.
        grid: Merge the demand onto squares of this size: metres, or the units of a flat plane.
        join_on: The key of a joined table, as "LAYER_COLUMN=TABLE_COLUMN".
        join_partly: Accept a join in which some rows find no partner.
        units: The column of how many engines, or other units, each site has.
        incident: The column of a log whose value the rows of one incident share. Each incident
            is then one point, of weight 1 unless `weight` is given.
        where: Filters like "Type=Fire,Alarm". A row must pass them all.
        since: The first day to keep, such as "2025-01-31".
        until: The last day to keep.
        hours: The hours of the day to keep, such as "8-20" or "22-6".
        when: The column with the time of the call, for those three.
        date_order: "dmy", "mdy" or "ymd", for dates such as 03/04/25 that are in doubt.
    """

    layer: str | None = None
    x: str | None = None
    y: str | None = None
    id: str | None = None
    name: str | None = None
    weight: str | None = None
    status: str | None = None
    capacity: str | None = None
    site_cost: str | None = None
    crs: str | None = None
    swap_axes: bool = False
    skip_rows: tuple[int, ...] = ()
    skip_faulty: bool = False
    keep_far: bool = False
    encoding: str | None = None
    decimal: str | None = None
    grid: float | None = None
    join_on: str | None = None
    join_partly: bool = False
    units: str | None = None
    incident: str | None = None
    where: tuple[str, ...] = ()
    since: str | None = None
    until: str | None = None
    hours: str | None = None
    when: str | None = None
    date_order: str | None = None

    def __post_init__(self) -> None:
        where: object = self.where
        object.__setattr__(self, "where", (where,) if isinstance(where, str) else tuple(self.where))
        for name in "since", "until":  # a date object will do
            object.__setattr__(self, name, str(getattr(self, name) or "") or None)
        if self.date_order not in (None, *DATE_ORDERS):
            raise InputError(f"The order of dates is {self.date_order!r}. Give dmy, mdy or ymd.")
        if self.decimal not in (None, ".", ","):
            raise InputError(f"The decimal mark is {self.decimal!r}. Give '.' or ','.")
        if self.grid is not None and not 0 < self.grid < math.inf:
            raise InputError(f"The grid size is {self.grid!r}. Give a number above 0.")

    @property
    def is_timed(self) -> bool:
        return bool(self.since or self.until or self.hours)

    @property
    def most_rows(self) -> int:
        is_reduced = self.grid or self.incident or self.where or self.is_timed
        return MOST_ROWS_TO_MERGE if is_reduced else MOST_ROWS


def or_none(choice: str | None) -> str | None:
    """Return the choice, with the word "none" as None."""
    return None if str(choice).lower() == NONE else choice


def parse_rows(text: str) -> tuple[int, ...]:
    """Read row numbers from text like "2-5, 9"."""
    rows: list[int] = []
    for part in text.replace(",", " ").split():
        first, _, last = part.partition("-")
        ends = [int(end) for end in (first, last or first) if end.isdecimal() and len(end) < 10]
        if len(ends) < 2 or not 0 < ends[0] <= ends[1] <= MOST_ROWS_TO_MERGE:
            raise InputError(f"{part!r} is not a row. Give row numbers, such as 2-5,9.")
        rows += range(ends[0], ends[1] + 1)
    return tuple(rows)
