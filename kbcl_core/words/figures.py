"""Figures as text. Each has the same digits wherever it stands, whatever it is compared with."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from kbcl_core.model.figures import DEFAULT_OBJECTIVES, FIGURES
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.model.units import format_number
from kbcl_core.words.names import capitalised

MOST_EXTRA_DIGITS = 4


class WordTable(NamedTuple):
    header: list[str]
    rows: list[list[str]]


def shown_keys(*plans: Plan) -> list[str]:
    """Return the figures that all have, in the order of tables: the usual three, then distances."""
    return sorted(
        (key for key in FIGURES if all(getattr(plan, key) is not None for plan in plans)),
        key=lambda key: 0 if key in DEFAULT_OBJECTIVES else 1 if FIGURES[key].is_distance else 2,
    )


def shown_label(problem: Problem, key: str) -> str:
    figure = FIGURES[key]
    return figure.rest_label(problem) if figure.rest_label else figure.label_in(problem.unit)


def own_label(problem: Problem, key: str, *, as_share: bool = True) -> str:
    """Name a figure in the study's own nouns, for readers who have not seen the app."""
    figure, nouns = FIGURES[key], problem.nouns
    if as_share and figure.rest_label:
        label = figure.rest_label(problem)
        return (
            f"{label}, allowing for busy units"
            if figure.is_share
            else f"{capitalised(nouns.people)} {label[0].lower()}{label[1:]}"
        )
    words = figure.subject.replace("{standard}", problem.standard_text).replace("number_of_", "")
    return capitalised(nouns.put_in(words) or figure.label_in(problem.unit))


def own_table(
    problem: Problem,
    plans: Mapping[str, Plan],
    keys: Sequence[str] = (),
    *,
    with_change: bool = False,
) -> WordTable:
    """Give each figure a row and each plan a column, and perhaps the change from first to last."""
    every = list(plans.values())
    known = shown_keys(*every)
    rows = [
        [own_label(problem, key), *(shown_text(problem, key, plan) for plan in every)]
        + [shown_change(problem, key, every[0], every[-1]) or "none"] * with_change
        for key in keys or known
        if key in known
    ]
    return WordTable(["", *plans, *["Change"] * with_change], rows)


def shown_figures(problem: Problem, plan: Plan, keys: Sequence[str] = ()) -> dict[str, str]:
    """Return each figure of a plan in words, by its label."""
    return {
        shown_label(problem, key): shown_text(problem, key, plan)
        for key in keys or shown_keys(plan)
    }


def shown_text(problem: Problem, key: str, plan: Plan) -> str:
    if FIGURES[key].rest_label:
        return format_share(plan.share_left(key))
    return FIGURES[key].text(plan.figure(key), problem.unit)


def plain_texts(key: str, values: Sequence[float], unit: str) -> list[str]:
    return [FIGURES[key].text(value, unit) for value in values]


def from_to(key: str, before: float, after: float, unit: str) -> str:
    """Return "from 5.50 min to 4.80 min", or "by 0.003 min" where those would read alike."""
    old, new = plain_texts(key, [before, after], unit)
    return f"by {shown_gap(key, before, after, unit)}" if old == new else f"from {old} to {new}"


def shown_change(problem: Problem, key: str, before: Plan, after: Plan) -> str:
    """Return the change in what `shown_text` shows, with its sign, or "" if there is none."""
    if not (gap := after.figure(key) - before.figure(key)):
        return ""
    if FIGURES[key].rest_label:
        points = _difference(*(shown_text(problem, key, plan) for plan in (before, after)))
        points = points or _one_digit(100 * (after.share_left(key) - before.share_left(key)))
        return f"{'−' if gap > 0 else '+'}{_points(points)}"
    size = shown_gap(key, before.figure(key), after.figure(key), problem.unit)
    return f"{'+' if gap > 0 else '−'}{size}"


def shown_gap(key: str, before: float, after: float, unit: str) -> str:
    """Return the difference of two figures as they are shown, so that a reader's own sum agrees.

    If they read alike, it is the first digit of their true difference.
    """
    figure, texts = FIGURES[key], plain_texts(key, [before, after], unit)
    gap = _difference(*texts)
    if figure.is_share:
        return _points(gap or _one_digit(100 * (after - before)))
    if gap and all(text.endswith(" min") for text in texts):
        decimals = max(len(text.partition(".")[2].removesuffix(" min")) for text in texts)
        return f"{gap:,.{decimals}f} min"
    gap = gap or _one_digit(after - before)
    for extra in range(MOST_EXTRA_DIGITS + 1):
        if math.isclose(_value(text := figure.text(gap, unit, extra)), gap):
            break
    return text


def _one_digit(gap: float) -> float:
    return float(f"{abs(gap):.1g}")


def _points(gap: float) -> str:
    return f"{format_number(gap, 6)} point{'s' * (gap != 1)}"


def _difference(one: str, other: str) -> float:
    return round(abs(_value(one) - _value(other)), 9)


def _value(text: str) -> float:
    """Read a figure's text back, with kilometres as metres and "no way" as infinite."""
    number = re.match(r"[\d,.]+", text)
    return (
        float(number[0].replace(",", "")) * (1000 if text.endswith(" km") else 1)
        if number
        else math.inf
    )


def format_share(share: float) -> str:
    """Round down, so that a standard never looks met when it is not."""
    return f"{int(share * 1000 + 1e-9) / 10:.10g}%"
