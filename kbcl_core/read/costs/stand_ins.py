"""Costs such as 9999, which routing tools write where there is no route."""

import math
import re

import numpy as np

from kbcl_core.model.arrays import Floats
from kbcl_core.model.errors import Fix, InputError
from kbcl_core.model.phrases import counted
from kbcl_core.read.options import NONE
from kbcl_core.read.tables.numbers import number

NINES = r"9{3,}(\.9+)?"
USUAL = rf"{NINES}|99|10{{3,}}|32767|65535"


def stand_ins_in(no_route: str | None) -> list[float]:
    """Read "9999", or "-1,9999". A "none" among them says that all other costs are real."""
    words = [word.strip() for word in no_route.lower().split(",")] if no_route else []
    values = [number(word, ".") for word in words if word != NONE]
    if any(map(math.isnan, values)):
        raise InputError(f"{no_route!r} is not a cost. Give a number such as 9999, or none.")
    return values


def without_stand_ins(matrix: Floats, no_route: str | None) -> list[str]:
    """Make the stand-ins infinite, and ask about one that was not named. Return notes."""
    notes = []
    for value in stand_ins_in(no_route):
        count = int((is_stand_in := matrix == value).sum())
        matrix[is_stand_in] = np.inf
        notes.append(f"{_text(value)} means no route, in {counted(count, 'pair')}.")
    if NONE not in (no_route or "").lower():
        _ask_about_suspects(matrix, f"{no_route}," if no_route else "")
        if (is_zero := matrix == 0).sum(axis=1).max() > 1:
            notes.append(
                f"The cost is 0 for {counted(int(is_zero.sum()), 'pair')}. "
                "If that means no route, say so (--no-route 0)."
            )
    return notes


def _ask_about_suspects(matrix: Floats, before: str) -> None:
    """`before` has the stand-ins that are named already, which the answer must keep."""
    costs, counts = np.unique(matrix[np.isfinite(matrix) & (matrix > 0)], return_counts=True)
    if len(costs) < 2:
        return
    top, gap = _text(costs[-1]), costs[-1] / costs[-2]
    is_usual = re.fullmatch(USUAL, top) or (counts[-1] > 1 and len(costs) > 10)
    is_apart = gap >= (1.5 if re.fullmatch(NINES, top) else 4 if is_usual else 200)
    is_apart |= len(costs) > 10 and costs[-2] >= 200 * costs[-3]  # as with 9998 beside 9999
    # Among metres, 9999 may lie amid real costs, and show only by how often it comes.
    piled = [
        place
        for place in np.flatnonzero(np.isin(costs, 10.0 ** np.arange(3, 10) - 1) & (counts > 2))
        if counts[place] > 3 * np.sort(counts[costs > costs[place] / 2])[:-1].max(initial=0)
    ]
    if suspects := [len(costs) - 1] * bool(is_apart) + piled:
        value, others = _text(costs[suspects[0]]), np.delete(costs, suspects[0])
        raise InputError(
            f"The cost {value} is given for {counted(int(counts[suspects[0]]), 'pair')}, and the "
            f"others reach {_text(others.max())}, so it looks like a stand-in for no route. "
            f"Say whether it is (--no-route {before}{value}, or {before}none).",
            Fix(f"{value} means no route", {"no_route": before + value}),
            Fix("It is a real cost", {"no_route": before + NONE}),
        )


def _text(cost: float) -> str:
    return str(float(cost)).removesuffix(".0")
