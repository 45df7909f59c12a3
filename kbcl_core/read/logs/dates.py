"""Dates and times of day, in the usual spellings.

The libraries' parsers swap day and month where one order fails, cell by cell and without a word.
Here a whole column settles the order, or else the user does.
"""

import datetime
import math
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from kbcl_core.model.arrays import Floats
from kbcl_core.model.errors import Fix, InputError
from kbcl_core.model.phrases import quoted
from kbcl_core.read.options import DATE_ORDERS

SECONDS_A_DAY = 86_400
MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
LAST_SHORT_YEAR = 68  # is 2068, and the next is 1969, as in POSIX
UNIX_START, EXCEL_START = (
    datetime.date(*day).toordinal() for day in ((1970, 1, 1), (1899, 12, 30))
)
_CLOCK = re.compile(
    r"(?:^|[ T:,]) *(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?(?:([ap])\.?m\.?)?"
    r" ?(?:[a-z]{1,4})? ?(?:[+-]\d\d?(?::?\d\d)?)?$",
    re.I,
)
_REWRITES = (  # the spellings of SAS, Oracle and Java
    (r"^(\d\d?[A-Za-z]{3}\d{4}):", r"\1 "),
    (r"(?<=\d) (\d\d)\.(\d\d)\.(\d\d)", r" \1:\2:\3"),
    (r" (\d\d:\d\d:\d\d) (?:[A-Z]{2,5} )?(\d{4})$", r" \2 \1"),
)
_ODD = re.compile(r"[A-Za-z]{3}|\d \d\d\.")


class Moments(NamedTuple):
    """Clock time as it is written, whatever its zone. NaN where a cell has no such part."""

    days: Floats  # as `datetime.date.toordinal` counts them
    seconds: Floats  # since midnight


def read_moments(cells: Sequence[str], order: str | None, where: str) -> Moments:
    """`order` settles what the cells leave in doubt. `where` names them, for asking about that."""
    texts, seconds = zip(*map(_split, cells), strict=True) if cells else ((), ())
    readings = {text: _readings(text) for text in dict.fromkeys(texts)}
    place = DATE_ORDERS.index(_settled_order(readings, order, where))
    days = {text: by_order[place] for text, by_order in readings.items()}
    return Moments(np.array([days[text] for text in texts]), np.array(seconds))


def has_dates(cells: Sequence[str]) -> bool:
    return _mostly([not np.isnan(_readings(_split(cell)[0])).all() for cell in cells])


def has_clocks(cells: Sequence[str]) -> bool:
    return _mostly([not math.isnan(_split(cell)[1]) for cell in cells])


def day_text(day: float) -> str:
    date = datetime.date.fromordinal(int(day))
    return f"{date.day} {date:%B %Y}"


def period_text(first: float, last: float) -> str:
    """Return "in 2025", or "from 1 March to 30 June 2025"."""
    start, end = (datetime.date.fromordinal(int(day)) for day in (first, last))
    if start.year == end.year and f"{start:%m%d}{end:%m%d}" == "01011231":
        return f"in {end.year}"
    return f"from {day_text(first).removesuffix(f' {end.year}')} to {day_text(last)}"


def _mostly(flags: list[bool]) -> bool:
    return 2 * sum(flags) > len(flags)


def _split(cell: str) -> tuple[str, float]:
    """Return the text of the day, and the seconds since midnight."""
    text = cell.replace("\u202f", " ")
    if _ODD.search(text):
        for pattern, usual in _REWRITES:
            text = re.sub(pattern, usual, text)
    if ":" not in text:
        return _serial(cell) or (cell, math.nan)
    if not (match := _CLOCK.search(text)):
        return text, math.nan
    hour, minute, second, half = int(match[1]), int(match[2]), int(match[3] or 0), match[4]
    hour = hour % 12 + 12 * (half in "pP") if half and hour <= 12 else hour
    is_sound = hour <= 24 and minute < 60 and second <= 60
    return text[: match.start()], 3600 * hour + 60 * minute + second if is_sound else math.nan


def _serial(cell: str) -> tuple[str, float] | None:
    """Read Excel's days, the milliseconds or seconds of ArcGIS and Unix, or 20250131T0930."""
    if match := re.fullmatch(r"((?:19|20)\d{6})[T ]?(\d\d)(\d\d)(\d\d)?Z?", cell):
        return match[1], 3600 * int(match[2]) + 60 * int(match[3]) + int(match[4] or 0)
    if re.fullmatch(r"[3-5]\d{4}(\.\d+)?", cell):
        start, seconds = EXCEL_START, round(float(cell) * SECONDS_A_DAY)
    elif re.fullmatch(r"1\d{9}(\d{3})?", cell):
        start, seconds = UNIX_START, int(cell[:10])
    else:
        return None
    days, rest = divmod(seconds, SECONDS_A_DAY)
    has_clock = start == UNIX_START or "." in cell
    return str(datetime.date.fromordinal(start + days)), rest if has_clock else math.nan


@lru_cache(maxsize=100_000)
def _readings(text: str) -> tuple[float, ...]:
    """Return the day with each of `DATE_ORDERS`."""
    if match := re.fullmatch(r"((?:19|20)\d\d)(\d\d)(\d\d)", text):
        text = " ".join(match.groups())
    numbers = re.findall(r"\d+", text[:40], re.ASCII)
    words = [word[:3] for word in re.findall(r"[a-z]+", text[:40].lower())]
    if len(months := [word for word in words if word in MONTHS]) == 1 and len(numbers) == 2:
        day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
        return (_day(year, MONTHS.index(months[0]) + 1, int(day)),) * 3
    if len(numbers) != 3 or months:
        return (math.nan,) * 3
    first, second, last = numbers
    if len(first) == 4:
        return (_day(first, int(second), int(last)),) * 3
    year_first = _day(first, int(second), int(last)) if len(last) == 2 else math.nan
    return _day(last, int(second), int(first)), _day(last, int(first), int(second)), year_first


def _day(year: str, month: int, day: int) -> float:
    century = 0 if len(year) == 4 else 2000 if int(year) <= LAST_SHORT_YEAR else 1900
    try:
        date = datetime.date(century + int(year), month, day)
    except (ValueError, OverflowError):
        return math.nan
    return date.toordinal() if len(year) in (2, 4) else math.nan


def _settled_order(readings: dict[str, tuple[float, ...]], chosen: str | None, where: str) -> str:
    """Return the one order that the dates allow, or else the chosen one, or else ask."""
    texts, days = list(readings), np.array(list(readings.values())).reshape(-1, len(DATE_ORDERS))
    is_date = ~np.isnan(days[:, :2])
    shows = is_date > is_date[:, ::-1]  # [text, order] -> only this order reads it
    fitting = np.flatnonzero(shows.any(axis=0)).tolist()
    if len(fitting) == 2 and not chosen:
        one, other = (quoted(texts[row]) for row in shows.argmax(axis=0))
        raise InputError(
            f"{where} has both {one} and {other}, so its days and months are in no one order. "
            "Write them all alike, such as 2025-01-31."
        )
    fitting = fitting or [0, 1]
    # 25-07-01 reads as a day in 2001 too, but a year of such dates would then span decades.
    known = days[~np.isnan(days[:, fitting[0]])]
    if len(known) and (chosen == "ymd" or 3 * np.ptp(known[:, 2]) < np.ptp(known[:, fitting[0]])):
        fitting += [] if np.isnan(known[:, 2]).all() else [2]
    if chosen and DATE_ORDERS.index(chosen) in fitting:
        return chosen
    if not len(in_doubt := np.flatnonzero(np.ptp(days[:, fitting], axis=1) > 0)):
        return DATE_ORDERS[fitting[0]]
    options = {DATE_ORDERS[place]: day_text(days[in_doubt[0], place]) for place in fitting}
    raise InputError(
        f"{where} has {quoted(texts[in_doubt[0]])}, which could be "
        f"{' or '.join(options.values())}. Say which part comes first (--date-order "
        f"{' or '.join(options)}).",
        *(Fix(f"It is {day}", {"date_order": order}) for order, day in options.items()),
    )
