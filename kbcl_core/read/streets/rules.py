"""What holds on each line of a layer of streets, and what the user has settled about that."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from kbcl_core.model.arrays import Flags, Floats, Ints

MODES = ("drive", "emergency", "walk")
DIRECTIONS = ("from-site", "to-site")
NO = ("", "no", "n", "f", "false", "0", "0.0", "none")


@dataclass(frozen=True, kw_only=True, eq=False)
class StreetOptions:
    """`with_roads` describes these."""

    mode: str = "drive"
    oneway: str | None = None
    oneway_codes: str | None = None
    speed: str | None = None
    speed_unit: str | None = None
    direction: str = "from-site"
    crs: str | None = None


class Rules(NamedTuple):
    sides: Flags  # [line] -> may it be used as drawn, and against that?
    speeds: Floats | None  # [line] -> km/h on those two sides
    levels: Ints  # [line] -> at its start and at its end; the ground is 0
    is_sealed: Flags  # nobody joins it from the side
    notes: list[str]


def level_of(layer: str, bridge: str, tunnel: str) -> int:
    stated = int(layer) if re.fullmatch(r"[+-]?\d", layer) else 0
    return stated or (1 if bridge.lower() not in NO else -1 if tunnel.lower() not in NO else 0)
