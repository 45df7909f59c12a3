"""Figures as people read them."""

import math

from kbcl_core.model.objectives import FIGURES

SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def format_number(value: float, digits: int = 4) -> str:
    """Group thousands, and round a fraction to about `digits` significant digits."""
    if value == round(value):
        return f"{value:,.0f}"
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def format_distance(value: float, unit: str) -> str:
    if unit != "m":
        return f"{format_number(value)} {unit}".rstrip()
    if value < 999.5:
        return f"{value:.0f} m"
    return f"{value / 1000:,.{2 if value < 100_000 else 1}f} km"


def format_figure(key: str, value: float, unit: str) -> str:
    return format_distance(value, unit) if FIGURES[key].is_distance else format_number(value)


def plain_number(value: float) -> int | float:
    """Return whole numbers as integers, so that files say 12 people and not 12.0."""
    return int(value) if float(value).is_integer() else float(value)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def format_count(count: int) -> str:
    """Write a number of plans, which may have hundreds of digits."""
    if count < 10**12:
        return f"{count:,}"
    return f"about 10{str(round(math.log10(count))).translate(SUPERSCRIPTS)}"
