"""Which sites are open today, required or excluded, from the words that people use for that."""

import re

import numpy as np

from kbcl_core.model.arrays import Flags
from kbcl_core.model.errors import Fix
from kbcl_core.model.layer import STATUSES
from kbcl_core.model.phrases import quoted
from kbcl_core.read.options import NONE
from kbcl_core.read.tables import columns
from kbcl_core.read.tables.cells import Reading

STATUS_WORDS = {
    **{word: word for word in (*STATUSES, "candidate")},
    **dict.fromkeys(("open", "operating", "operational", "active", "current"), "existing"),
    **dict.fromkeys(("reopened", "in service", "in use", "ouvert", "bestand"), "existing"),
    **dict.fromkeys(("neighbour", "neighbor", "neighboring", "mutual aid"), "neighbouring"),
    **dict.fromkeys(("proposed", "planned", "potential", "new", "closed"), "candidate"),
    **dict.fromkeys(("future", "pending", "inactive", "merged", "geplant"), "candidate"),
    **dict.fromkeys(("not open", "under construction", "fermé", "ferme", "a ouvrir"), "candidate"),
}
YES_OR_NO = {
    **dict.fromkeys(("yes", "y", "true", "1"), "existing"),
    **dict.fromkeys(("no", "n", "false", "0"), "candidate"),
}
# "Open, but proposed to close" is open today, and "Proposed to open" is not.
STATUS_PHRASE = (
    r"(open|operating|active) (?:but|and|pending|due|until) .*|(proposed|planned) to \w*open\b.*"
    r"|(closed) (?:in|on|since|but|permanently|\d+)\b.*|(?:permanently )(closed)"
    r"|currently (open|operational|closed)|(\w+) (?:site|station|school|facility)"
)


def read_statuses(reading: Reading) -> dict[str, Flags]:
    """Return the rows that hold each status, or nothing if no column gives one."""
    table, chosen = reading.table, reading.options.status
    found = next(iter(columns.matching(table.columns, columns.STATUS)), None)
    if (column := found if chosen is None else columns.chosen_column(table, chosen)) is None:
        return {}
    cells = table.columns[column]
    if columns.fits(column, r"(is_)?(existing|open|active)"):
        cells = [YES_OR_NO.get(cell.lower(), cell) for cell in cells]
    typed = [_status_words(cell) for cell in cells]
    is_unknown = np.array([not each <= STATUS_WORDS.keys() for each in typed])
    words = [{STATUS_WORDS.get(word) for word in each} for each in typed]
    is_ours = any(each and each <= {*STATUSES, "candidate"} for each in typed)
    if is_unknown.any() and not is_ours and chosen is None:
        reading.notes.append(
            f"The column {quoted(column)} has words that kbcl does not know, so it is not used."
        )
        return {}
    if is_unknown.any():
        reading.reject(column, is_unknown, f"candidate, {', '.join(STATUSES)} or nothing")
        reading.faults.add(
            f"Or ignore that column ({reading.flag('status')} none).",
            Fix("Ignore the status", {"status": NONE}),
        )
    held = {status: np.array([status in each for each in words]) for status in STATUSES}
    counts = ", ".join(f"{rows.sum()} {status}" for status, rows in held.items() if rows.any())
    reading.notes.append(f"The status is from {quoted(column)}: {counts or 'all candidates'}.")
    synonyms = sorted(set().union(*typed) & STATUS_WORDS.keys() - set(STATUS_WORDS.values()))
    reading.notes += [f"{word!r} is taken as {STATUS_WORDS[word]}." for word in synonyms]
    return held


def _status_words(cell: str) -> set[str]:
    text = " ".join(re.findall(r"\w+", cell.casefold()))
    if text in STATUS_WORDS:
        return {text}
    phrase = re.fullmatch(STATUS_PHRASE, text)
    return set(filter(None, phrase.groups()) if phrase else text.split())
