"""Reads whole columns as numbers, and reports the cells that are none."""

from collections.abc import Iterable

import numpy as np

from kbcl_core.model.arrays import Flags, Floats, Ints
from kbcl_core.model.errors import Faults, Fix, InputError
from kbcl_core.model.phrases import listing, quoted, row_list
from kbcl_core.read.options import ReadOptions
from kbcl_core.read.tables.numbers import Numbers
from kbcl_core.read.tables.table import Table

MOST_ROWS_LISTED, FEW_BLANKS = 20, 3
MARK_NAMES = {".": "point", ",": "comma"}


class Reading:
    """A table that is being given its meaning, with the notes and the faults so far."""

    def __init__(self, table: Table, options: ReadOptions, role: str) -> None:
        self.table, self.options, self.role = table, options, role
        self.notes = list(table.notes)
        self.faults = Faults()
        self.bad_rows: set[int] = set()
        self.marks: set[str] = set()  # the decimal marks that the coordinates have shown

    def flag(self, option: str) -> str:
        return f"--{self.role}-{option}"

    def numbers_of(self, rows: Ints | Flags) -> list[int]:
        return [self.table.row_numbers[row] for row in np.arange(len(self.table))[rows]]

    def reject(self, column: str, bad: Flags, expected: str) -> None:
        if bad.any():
            cells, numbers = self.table.columns[column], self.table.row_numbers
            found = [
                f"{quoted(cells[row]) if cells[row] else 'nothing'} in row {numbers[row]}"
                for row in np.flatnonzero(bad)
            ]
            what = f"has {listing(found)}"
            if len(found) > FEW_BLANKS and not any(cells[row] for row in np.flatnonzero(bad)):
                what = f"is blank in {len(found):,} rows: {listing(self.numbers_of(bad))}"
            self.reject_rows(bad, f"The column {quoted(column)} {what}. Type {expected} there")

    def reject_rows(self, bad: Flags, message: str) -> None:
        self.bad_rows.update(self.numbers_of(bad))
        self.faults.add(f"{message}, or leave the rows out ({self.flag('skip')} faulty).")

    def leaving_out(self, numbers: Iterable[int]) -> Fix:
        rows = sorted(numbers)
        label = row_list(rows) if len(rows) <= 3 else f"these {len(rows):,} rows"
        if len(rows) > MOST_ROWS_LISTED:
            return Fix(f"Leave out {label}", {"skip_faulty": True})
        return Fix(f"Leave out {label}", {"skip_rows": (*self.options.skip_rows, *rows)})

    def refuse(self) -> None:
        try:
            self.faults.refuse()
        except InputError as error:
            is_partial = 0 < len(self.bad_rows) < len(self.table)
            more = [self.leaving_out(self.bad_rows)] if is_partial else []
            raise InputError(str(error), *error.fixes, *more) from None

    def values(self, column: str, numbers: Numbers, likely_mark: str | None) -> Floats:
        """Settle cells like 1,234: by the user's word, the column's other cells or the file."""
        if not numbers.doubtful:
            return numbers.values(".")
        own = next(iter(numbers.marks)) if len(numbers.marks) == 1 else None
        mark = self.options.decimal or own or (None if numbers.marks else likely_mark)
        cell = numbers.doubtful[0]
        readings = {each: f"{Numbers([cell]).values(each)[0]:g}" for each in MARK_NAMES}
        if mark is None:
            self.faults.add(
                f"In {quoted(column)}, {cell!r} could be {' or '.join(readings.values())}. "
                f"Say whether the decimal mark is a point or a comma ({self.flag('decimal')}).",
                *(Fix(f"It is {value}", {"decimal": each}) for each, value in readings.items()),
            )
        elif (mark == "," or "," in cell) and not self.options.decimal:
            self.notes.append(f"In {quoted(column)}, {cell!r} is read as {readings[mark]}.")
        return numbers.values(mark or ".")
