"""A choice of sites, with its figures."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Plan:
    """`sites` (ids), `rows` (0-based, in the sites layer) and `loads` run in the same order."""

    sites: tuple[str, ...]
    rows: tuple[int, ...]
    loads: tuple[float, ...]
    f1: float
    f2: float
    f3: float
    mean: float

    def figure(self, key: str) -> float:
        return float(getattr(self, key))
