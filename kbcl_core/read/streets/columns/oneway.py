"""One-way codes, which differ from city to city."""

from collections import Counter

import numpy as np

from kbcl_core.model.arrays import Flags
from kbcl_core.model.errors import Fix, InputError
from kbcl_core.model.phrases import counted, listing, quoted
from kbcl_core.read.tables import columns
from kbcl_core.read.tables.table import Table

SIDES = {
    "both": (True, True),
    "along": (True, False),
    "against": (False, True),
    "closed": (False, False),
}
MEANINGS = {
    "both": "two-way",
    "along": "one-way as drawn",
    "against": "one-way against the drawing",
    "closed": "closed",
}
CODES = {
    **dict.fromkeys(("", "0", "no", "n", "false", "b", "both"), "both"),
    **dict.fromkeys(("none", "two-way", "two way", "twoway"), "both"),
    **dict.fromkeys(("1", "yes", "y", "true", "ft", "forward", "along"), "along"),
    **dict.fromkeys(("one-way", "one way", "oneway"), "along"),
    **dict.fromkeys(("-1", "tf", "reverse", "backward", "against"), "against"),
    "closed": "closed",
}
ONEWAY = (r"one_?way\w*|direction|dir_travel",)


def sides_of(table: Table, chosen: str, given: str | None, notes: list[str]) -> Flags:
    """Return whether each line is open as drawn, and against that. `given` explains codes."""
    column = columns.named_column(table, chosen)
    cells = [_code(cell) for cell in table.columns[column]]
    seen = Counter(cells)
    meanings = _sure_meanings(column, seen) | _parse_codes(given)
    if doubtful := [code for code, _ in seen.most_common() if code not in meanings]:
        typed = [table.columns[column][cells.index(code)] for code in doubtful]
        found = [f"{quoted(code)} in {counted(seen[_code(code)], 'row')}" for code in typed]
        before = f"{given}," if given else ""
        raise InputError(
            f"The column {quoted(column)} has {listing(found)}, which could mean two-way, one-way "
            "as drawn or against that, or closed. Look it up in the layer's description, and say "
            f"which (--oneway-codes {typed[0][:20]}=both, along, against or closed).",
            *(
                Fix(f"{quoted(typed[0])} is {words}", {"oneway_codes": f"{before}{typed[0]}={key}"})
                for key, words in MEANINGS.items()
            ),
        )
    told = [
        f"{quoted(code.upper()) if code else 'a blank'} is {MEANINGS[meanings[code]]} "
        f"({counted(count, 'row')})"
        for code, count in seen.most_common()
    ]
    notes.append(f"In {quoted(column)}, {listing(told)}.")
    return np.array([SIDES[meanings[cell]] for cell in cells])


def has_oneway_codes(cells: list[str]) -> bool:
    """A column such as "direction" may hold points of the compass instead."""
    codes = set(map(_code, set(cells)))
    return any(CODES.get(code) in ("along", "against") or code in ("f", "t") for code in codes)


def _code(cell: str) -> str:
    return cell.strip().lower().removesuffix(".0")


def _sure_meanings(column: str, seen: Counter[str]) -> dict[str, str]:
    """A code that cities use in several ways counts only where the other codes settle it."""
    if columns.fits(column, r"(\w+_)?(two_?way|both_?ways?|bi_?dir)\w*"):
        return {}
    meanings = dict(CODES)
    if seen.keys() & {"ft", "tf"}:  # ArcGIS has N for closed, beside nothing for two-way
        del meanings["n"]
        if seen[""] + seen["b"] > seen["n"] and not seen.keys() & {"y", "yes"}:
            meanings["n"] = "closed"
    elif "b" in seen:  # B is two-way already, so N may be neither way
        del meanings["n"]
    if "b" in seen:  # without it, T and F may as well be true and false
        meanings |= {"f": "along", "t": "against"}
    if seen.keys() == {"1", "-1", "2"}:
        meanings["2"] = "both"
    return meanings


def _parse_codes(text: str | None) -> dict[str, str]:
    meanings = {}
    for part in text.split(",") if text else ():
        code, is_pair, meaning = part.rpartition("=")
        if not is_pair or _code(meaning) not in SIDES:
            raise InputError(
                f"{quoted(part)} does not explain a one-way code. "
                "Write CODE=both, along, against or closed, as in 2=against,N=both."
            )
        meanings[_code(code)] = _code(meaning)
    return meanings
