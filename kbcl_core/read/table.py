"""What any file format is turned into, before its columns are given a meaning."""

from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray


@dataclass(frozen=True)
class Table:
    columns: dict[str, list[str]]  # every cell as text, so that ids keep their leading zeros
    row_numbers: list[int]  # as the user's own program would show them
    geometry: NDArray[Any] | None = None
    crs: str | None = None
    notes: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.row_numbers)
