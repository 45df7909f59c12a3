"""Matches the keys of two tables, whatever a spreadsheet or a census portal has done to them."""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from kbcl_core.model.arrays import Ints
from kbcl_core.read.tables.numbers import tidy

_CENSUS_PREFIX = re.compile(r"\d{3}[\dA-Z]{2}(\d\d)?US(?=\d)")
_NHGIS = re.compile(r"G(\d\d)0(\d{3})0(\d*)")
_CODE_AND_NAME = re.compile(r"([A-Z]\d{8}) ?: .+")  # as Britain's Nomis writes an area
_NUMBER = re.compile(r"\d+(\.\d+)?", re.ASCII)


def loose(key: str) -> str:
    """Return "60750101" for "1400000US060750101" and for "060750101.00"."""
    if key.isascii() and key.isdigit():  # the usual case, and a layer may have a million
        return key.lstrip("0") or "0"
    text = tidy(key)
    if prefix := _CENSUS_PREFIX.match(text):
        text = text[prefix.end() :]
    elif parts := _NHGIS.fullmatch(text) or _CODE_AND_NAME.fullmatch(text):
        text = "".join(parts.groups())
    if not _NUMBER.fullmatch(text):
        is_letters = len(text) <= 2 and text.isalpha()  # "a" is not "A", but "s1" is "S1"
        return text if is_letters else " ".join(text.casefold().split())
    return (text.rstrip("0").rstrip(".") if "." in text else text).lstrip("0") or "0"


class Keys:
    """A column that may name rows."""

    def __init__(self, name: str, cells: Sequence[str]) -> None:
        self.name, self.cells = name, cells
        self.exact = set(cells) - {""}

    @cached_property
    def _loose_of(self) -> dict[str, str]:
        return {cell: loose(cell) for cell in self.exact}

    @cached_property
    def loose(self) -> set[str]:
        return set(self._loose_of.values())

    @property
    def is_unique(self) -> bool:
        return len(self.exact) == sum(map(bool, self.cells))

    @cached_property
    def whole_numbers(self) -> set[int]:
        return {int(key) for key in self.loose if key.isascii() and key.isdigit() and len(key) < 19}

    @property
    def is_a_counter(self) -> bool:
        """Does it run from 0 or 1 without a gap? Any two such columns match."""
        numbers = self.whole_numbers
        first = min(numbers, default=2)
        return first < 2 and max(numbers) - first + 1 == len(numbers) == len(self.exact)

    def shared(self, other: "Keys") -> int:
        if self._needs_exact_keys:
            return len(self.exact & other.exact)
        return len(self.loose & other.loose)

    def rows_of(self, other: "Keys") -> Ints:
        """Return the row here that each of the other's cells names, or -1. The last one counts."""
        ours, theirs = (
            each.cells if self._needs_exact_keys else each._loosened() for each in (self, other)
        )
        row_of = {key: row for row, key in enumerate(ours) if key}
        return np.array([row_of.get(key, -1) for key in theirs], np.int64)

    @property
    def _needs_exact_keys(self) -> bool:
        """Would "01" and "1" be confused?"""
        return len(self.loose) < len(self.exact)

    def _loosened(self) -> Iterable[str]:
        return (self._loose_of.get(cell, "") for cell in self.cells)
