"""Small pieces of messages."""

import re
from collections.abc import Iterable, Sequence


def listing(items: Sequence[object], most: int = 8) -> str:
    """Join items for a message, and count those that would make it too long."""
    shown = ", ".join(str(item) for item in items[:most])
    return shown if len(items) <= most else f"{shown} and {len(items) - most:,} more"


def joined(items: Sequence[str]) -> str:
    """Return "a, b and c", or use semicolons where the items' own words would blur that."""
    if any(", " in item or " and " in item for item in items):
        return "; ".join(items)
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def quoted(text: str, most: int = 50) -> str:
    return repr(text if len(text) <= most else f"{text[:most]}…")


def row_list(numbers: Iterable[int]) -> str:
    """Return words like "rows 2-5, 9"."""
    runs: list[list[int]] = []
    for number in sorted(set(numbers)):
        if runs and number == runs[-1][1] + 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    parts = [str(first) if first == last else f"{first}-{last}" for first, last in runs]
    return f"{'row' if len(parts) == 1 and parts[0].isdecimal() else 'rows'} {listing(parts, 100)}"


def without_flags(message: str) -> str:
    """Drop the flags that a message names for the command line."""
    return re.sub(r" \(--[a-z][^()]*\)", "", message)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
