"""Figures as text, with enough digits to tell plans apart."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from kbcl_core.model.figures import DEFAULT_OBJECTIVES, FIGURES
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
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
        [own_label(problem, key), *shown_texts(problem, key, every)]
        + [shown_change(problem, key, every[0], every[-1]) or "none"] * with_change
        for key in keys or known
        if key in known
    ]
    return WordTable(["", *plans, *["Change"] * with_change], rows)


def shown_figures(problem: Problem, plan: Plan) -> dict[str, str]:
    """Return each figure of a plan in words, by its label."""
    return side_by_side(problem, [plan])[0]


def side_by_side(problem: Problem, plans: Sequence[Plan]) -> list[dict[str, str]]:
    """Return `shown_figures` for each plan, with the digits that tell it from the first."""
    columns = {
        shown_label(problem, key): shown_texts(problem, key, plans) for key in shown_keys(*plans)
    }
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def shown_texts(problem: Problem, key: str, plans: Sequence[Plan]) -> list[str]:
    if FIGURES[key].rest_label:
        return _told_apart([plan.share_left(key) for plan in plans], format_share)
    return plain_texts(key, [plan.figure(key) for plan in plans], problem.unit)


def plain_texts(key: str, values: Sequence[float], unit: str) -> list[str]:
    return _told_apart(values, lambda value, extra: FIGURES[key].text(value, unit, extra))


def shown_change(problem: Problem, key: str, before: Plan, after: Plan) -> str:
    """Return the change in what `shown_texts` shows, with its sign, or "" if there is none."""
    if not (gap := after.figure(key) - before.figure(key)):
        return ""
    if (figure := FIGURES[key]).rest_label or figure.is_share:
        points = _difference(*shown_texts(problem, key, [before, after]))
        sign = "−" if (gap > 0) == bool(figure.rest_label) else "+"
        return f"{sign}{points:.10g} point{'s' * (round(points, 9) != 1)}"
    text = shown_gap(key, before.figure(key), after.figure(key), problem.unit)
    return f"{'+' if gap > 0 else '−'}{text}"


def shown_gap(key: str, before: float, after: float, unit: str) -> str:
    """Return the difference of two figures as they are shown, so that a reader's own sum agrees."""
    texts = plain_texts(key, [before, after], unit)
    if (gap := _difference(*texts)) and texts[0].endswith(" min"):
        decimals = max(len(text.partition(".")[2].removesuffix(" min")) for text in texts)
        return f"{gap:,.{decimals}f} min"
    gap = gap or abs(after - before)
    for extra in range(MOST_EXTRA_DIGITS + 1):
        if math.isclose(_value(text := FIGURES[key].text(gap, unit, extra)), gap):
            break
    return text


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


def format_share(share: float, extra: int = 0) -> str:
    """Round down, so that a standard never looks met when it is not."""
    steps = 10 ** (1 + extra)
    return f"{int(share * 100 * steps + 1e-9) / steps:.10g}%"


def _told_apart(values: Sequence[float], write: Callable[[float, int], str]) -> list[str]:
    """Add digits until no value that differs from the first reads like it."""
    for extra in range(MOST_EXTRA_DIGITS + 1):
        texts = [write(value, extra) for value in values]
        if texts.count(texts[0]) == list(values).count(values[0]):
            break
    return texts
