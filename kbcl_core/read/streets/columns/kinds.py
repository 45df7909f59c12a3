"""Bridges, tunnels, motorways, paths and streets that are not built."""

import re
from collections import Counter

import numpy as np

from kbcl_core.model.arrays import Flags, Ints
from kbcl_core.model.phrases import counted, listing, quoted
from kbcl_core.read.streets.rules import NO, level_of
from kbcl_core.read.tables import columns
from kbcl_core.read.tables.table import Table

ROAD_CLASS = r"(\w+_)?(\w*class|\w*type|mtfcc|function|form_?of_?way|category)(_\w+)?"
MOTORWAY = r"motorway|freeway|interstate|autobahn|autoroute|ramp|slip road|s1100|s1630"
# Not "path" or "trail", which end the names of streets too. The codes are those of TIGER.
PATH = r"steps|stair(s|way)|foot(way|path)|pedestrian|walkway|cycleway|bridleway|s1(71|72|82|83)0"
UNBUILT = r"proposed|paper( street)?|unbuilt|not built"
KIND = (
    r"((road|rd|street|st|way|link|feature|f|func\w*)_?)?(class|type|status)"
    r"|mtfcc|highway|function|form_?of_?way"
)
LEVEL = r"(z_?lev(el)?|elev|level|grade_?separation)"


def levels_of(table: Table) -> Ints:
    """Return each line's level at its start and its end."""

    def cells(pattern: str) -> list[str]:
        found = columns.matching(table.columns, [pattern])
        return table.columns[found[0]] if found else [""] * len(table)

    def flags(word: str) -> list[str]:
        """Such a column may hold a bridge's name or number, or its own word for "no"."""
        own, kinds = cells(rf"(is_?)?{word}"), cells(r"struct(ure)?(_?type)?")
        plain = "" if set(map(str.lower, own)) & set(NO) else Counter(own).most_common(1)[0][0]
        return [
            word if kind.lower() == word else "" if cell == plain else cell
            for cell, kind in zip(own, kinds, strict=True)
        ]

    stated = cells("layer|z_?lev(el)?|grade_?level")
    if not {"", "0"} & set(stated):  # with no line on the ground, they are no levels
        stated = [""] * len(table)
    rows = zip(stated, flags("bridge"), flags("tunnel"), strict=True)
    whole = np.array([level_of(*row) for row in rows])
    ends = [cells(rf"({end})_?{LEVEL}") for end in ("f|from|start|ref", "t|to|end|nref")]
    return _end_levels(ends, whole)


def _end_levels(ends: list[list[str]], whole: Ints) -> Ints:
    """Some cities call the ground 1, and some give heights under the same names."""
    seen = Counter(ends[0] + ends[1])
    usual, count = seen.most_common(1)[0]
    ground = "0" if 3 * (seen["0"] + seen[""]) >= seen.total() else usual
    if ground != "0" and 2 * count <= seen.total():
        return np.column_stack([whole, whole])
    level = {cell: level_of(cell, "", "") - level_of(ground, "", "") for cell in seen}
    return np.array(
        [[level[at] if at else own for at, own in zip(end, whole, strict=True)] for end in ends]
    ).T


def closed_of(table: Table, mode: str, notes: list[str]) -> Flags:
    """Mark the lines that are not built, and for vehicles also steps and footpaths."""
    words = UNBUILT if mode == "walk" else f"{UNBUILT}|{PATH}"
    marks = np.zeros(len(table), np.bool_)
    for name in columns.matching(table.columns, [KIND]):
        cells = table.columns[name]
        if kinds := {cell for cell in set(cells) if re.fullmatch(words, cell, re.I)}:
            marks |= (found := np.array([cell in kinds for cell in cells]))
            notes.append(
                f"Left out {counted(int(found.sum()), 'line')} with "
                f"{listing([quoted(kind) for kind in sorted(kinds)])} in {quoted(name)}."
            )
    return marks


def motorways_of(table: Table) -> Flags:
    marks = np.zeros(len(table), np.bool_)
    for name in columns.matching(table.columns, [ROAD_CLASS]):
        marks |= [bool(re.search(rf"\b({MOTORWAY})(\b|_)", c, re.I)) for c in table.columns[name]]
    return marks
