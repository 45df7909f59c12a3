"""Users' own names and nouns, as they stand in sentences and headings."""

import re
from collections.abc import Sequence

from kbcl_core.model.phrases import joined
from kbcl_core.model.problem import Problem

LONGEST_STEM = 50


def labels_by_id(problem: Problem) -> dict[str, str]:
    return dict(zip(problem.sites.ids, problem.sites.labels(), strict=True))


def some_of(names: Sequence[str], most: int) -> str:
    """Join the first names and count the rest, unless "1 more" would only replace a name."""
    rest = len(names) - most
    return joined([*names[:most], f"{rest:,} more"] if rest > 1 else names)


def file_stem(words: str) -> str:
    """Return "which-station-to-move", in letters that every file system takes."""
    return re.sub(r"[\W_]+", "-", words.lower())[:LONGEST_STEM].strip("-") or "kbcl"


def capitalised(words: str) -> str:
    """`str.capitalize` would turn "EMS calls" into "Ems calls"."""
    return words[:1].upper() + words[1:]
