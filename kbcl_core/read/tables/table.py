"""What any file format is turned into, before its columns are given a meaning."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress
from typing import Any, NamedTuple, Self

from numpy.typing import NDArray

from kbcl_core.model.arrays import Flags
from kbcl_core.model.errors import Fix, InputError
from kbcl_core.model.phrases import row_list
from kbcl_core.model.size_limits import MOST_CELLS, MOST_ROWS, MOST_ROWS_TO_MERGE
from kbcl_core.model.units import plain_number
from kbcl_core.read.options import ReadOptions

ONTO_A_GRID = Fix("Merge onto a grid of 100 m", {"grid": 100.0})


class StoredNumber(str):
    """A cell that its file holds as a number, so that its point is surely a decimal point."""

    __slots__ = ()


@dataclass(frozen=True)
class Table:
    columns: dict[str, list[str]]  # every cell as text, so that ids keep their leading zeros
    row_numbers: list[int]  # as the user's own program would show them
    geometry: NDArray[Any] | None = None
    crs: str | None = None
    notes: tuple[str, ...] = ()
    separator: str = ""  # of delimited text
    overlong: frozenset[int] = frozenset()  # the numbers of rows with more cells than the header
    choices: tuple[str, ...] = ()  # the names of all the layers in its file
    is_osm: bool = False  # streets, as `read_osm` gives them
    # A GeoPackage's fid, by its name. It is no attribute, but other tables may be keyed by it.
    feature_ids: dict[str, list[str]] = field(default_factory=dict)
    labels: dict[str, str] = field(default_factory=dict)  # of columns, from a second header

    def __len__(self) -> int:
        return len(self.row_numbers)

    def kept(self, keep: Flags) -> Self:
        flags = keep.tolist()
        return replace(
            self,
            columns={name: list(compress(cells, flags)) for name, cells in self.columns.items()},
            row_numbers=list(compress(self.row_numbers, flags)),
            geometry=None if self.geometry is None else self.geometry[keep],
            feature_ids={
                name: list(compress(ids, flags)) for name, ids in self.feature_ids.items()
            },
        )

    def noting(self, *notes: str) -> Self:
        return replace(self, notes=(*self.notes, *notes))


class Offer(NamedTuple):
    """One layer or sheet of a file."""

    name: str
    is_likely: bool  # to be what the user means: it has places, and they are not lines
    load: Callable[[], Table]
    has_lines: bool = False


def offer_of(name: str, table: Table, is_likely: bool = True) -> Offer:
    return Offer(name, is_likely, lambda: table)


def as_cell(value: object) -> str:
    if value is None or value != value:
        return ""
    if isinstance(value, float):
        return StoredNumber(plain_number(value))
    return _writable(str(value).replace("\0", "").strip())


def feature_ids_of(ids: Iterable[object]) -> dict[str, list[str]]:
    """For formats whose features may have an id beside their attributes, which may have one too."""
    cells = list(map(as_cell, ids))
    return {"feature id": cells} if any(cells) else {}


def _writable(text: str) -> str:
    """JSON may hold half of a character, as when an emoji is cut. No page or file can show that."""
    return text if text.isascii() else text.encode(errors="replace").decode()


def columns_of_records(records: Sequence[Mapping[str, object]]) -> dict[str, list[str]]:
    names = dict.fromkeys(name for record in records for name in record)
    check_cells(len(records), len(names))
    return {_writable(name): [as_cell(record.get(name)) for record in records] for name in names}


def distinct(names: Iterable[str], form: str = "{} ({})") -> list[str]:
    """Number the repeats, from 2."""
    names = list(names)
    taken, last = set(names), dict[str, int]()
    for place, name in enumerate(names if len(taken) < len(names) else ()):
        if name in last:
            while names[place] in taken:
                last[name] += 1
                names[place] = form.format(name, last[name])
            taken.add(names[place])
        last.setdefault(name, 1)
    return names


def check_rows(count: int, options: ReadOptions) -> None:
    if count > MOST_ROWS_TO_MERGE:
        raise InputError(
            f"There are over {MOST_ROWS_TO_MERGE:,} rows, too many even to merge onto a grid. "
            "Keep only the area of the study, or sum the rows by district in your GIS."
        )
    if count > options.most_rows:
        raise InputError(
            f"There are over {MOST_ROWS:,} rows. Merge the demand onto a grid (--grid SIZE), or "
            "if it is a log of calls, count each incident once (--incident COLUMN).",
            ONTO_A_GRID,
        )


def check_widths(table: Table) -> None:
    """For tables whose rows cannot be left out one by one."""
    if table.overlong:
        raise InputError(
            f"The header has too few cells for {row_list(sorted(table.overlong))}. Name every "
            f"column, and put quotes around values that contain {table.separator!r}."
        )


def check_cells(rows: int, columns: int) -> None:
    if rows * columns > MOST_CELLS:
        raise InputError(
            f"The table spans {rows:,} rows by {columns:,} columns, over the limit of "
            f"{MOST_CELLS:,} cells. Delete the columns and the stray cells that are not needed."
        )
