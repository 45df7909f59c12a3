"""Figures as people read them."""

import math
import re
from typing import TypeVar

import numpy as np

from kbcl_core.model.arrays import Floats
from kbcl_core.model.errors import InputError

Amounts = TypeVar("Amounts", float, Floats)
DIGITS = 4
SUM_DIGITS = 12  # sums of fractions differ by noise beyond these
UNITS = {
    "m": {"m": 1, "km": 1000, "ft": 0.3048, "mi": 1609.344},
    "min": {"min": 1, "s": 1 / 60, "h": 60},
}
SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def format_number(value: float, digits: int = DIGITS) -> str:
    """Group thousands, and round a fraction to about `digits` significant digits."""
    if value == round(value):
        return f"{value:,.0f}"
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def format_distance(value: float, unit: str, extra: int = 0) -> str:
    """`extra` adds digits to the usual ones."""
    if value == math.inf:
        return "no way"
    if unit == "min":
        return f"{value:,.{(2 if value < 10 else 1) + extra}f} min"
    if unit != "m":
        return f"{format_number(value, DIGITS + extra)} {unit}".rstrip()
    if value < 999.5:
        return f"{value:.{extra}f} m"
    return f"{value / 1000:,.{(2 if value < 100_000 else 1) + extra}f} km"


def format_standard(value: float, unit: str) -> str:
    """Write a distance that somebody chose as they would: "4 min", and not "4.00 min"."""
    if unit == "m" and value >= 1000:
        value, unit = value / 1000, "km"
    return f"{format_number(value, 6)} {unit}".rstrip()


def rounded_like(amounts: Amounts, total: float) -> Amounts:
    """Round parts of a total, so that equal sums of fractions compare equal."""
    decimals = max(0, SUM_DIGITS - math.ceil(math.log10(total or 1)))
    if isinstance(amounts, np.ndarray):
        return amounts.round(decimals)
    return round(float(amounts), decimals)


def parse_distance(text: str, unit: str) -> float:
    """Read "800", "1.5 km" or "4 min" as a number in the problem's `unit`."""
    factors = UNITS.get(unit, {})
    match = re.fullmatch(r"(\d+\.?\d*|\.\d+) ?([a-z]*)", text.strip().lower())
    if not match or (match[2] and match[2] not in factors):
        known = f", or one that ends in {', '.join(factors)}" if factors else ""
        is_time = match and match[2] in UNITS["min"]
        speed = " Times need a speed (--speed)." if is_time else ""
        cause = "not in this problem's unit" if match else "not a number of 0 or more"
        raise InputError(f"{text!r} is {cause}. Give a plain number{known}.{speed}")
    return round(float(match[1]) * factors.get(match[2], 1), 9)


def plain_number(value: float) -> int | float:
    """Return whole numbers as integers, so that files say 12 people and not 12.0."""
    return int(value) if float(value).is_integer() else float(value)


def format_count(count: int) -> str:
    """Write a number of plans, which may have hundreds of digits."""
    if count < 10**12:
        return f"{count:,}"
    return f"about 10{str(round(math.log10(count))).translate(SUPERSCRIPTS)}"
