"""Remembers that a draft's times were fitted to a log, so that a report can say so."""

from dataclasses import dataclass
from typing import Self

from kbcl_core.model.pace import Pace
from kbcl_core.travel.kept import KeptTravel
from kbcl_core.travel.ways import Travel

OF_THE_WAY = ("name", "mode", "oneway", "oneway_codes", "direction", "cost", "unit")
OUTDATED_FIT = "Times are from a fit that was made before the way of travel changed."


@dataclass(frozen=True)
class Fit:
    """`times` and `way` are what `times_of` and `way_of` gave when the fit was taken."""

    note: str = ""
    times: str = ""
    way: str = ""

    @classmethod
    def of(cls, note: str, pace: Pace, travel: Travel | KeptTravel | None) -> Self:
        return cls(note, times_of(pace, travel), way_of(travel))


def times_of(pace: Pace, travel: Travel | KeptTravel | None) -> str:
    numbers = [float(number or 0) for number in vars(pace).values()]
    return repr([*numbers, getattr(travel, "speed", None)])


def way_of(travel: Travel | KeptTravel | None) -> str:
    return repr([getattr(travel, name, None) for name in OF_THE_WAY])
