"""Names on a scatter of plans, each where it covers the fewest dots and no other name."""

from itertools import product
from typing import Any

import numpy as np

from kbcl_core.charts.camera import TICKS, on_screen
from kbcl_core.charts.colours import HIGHLIGHT, INK, MUTED, PAPER
from kbcl_core.model.arrays import Floats, Ints

HALF_PANEL = np.array([175, 215])
LETTER, LINE, DOT = 6.4, 15, 7  # pixels
SHIFTS = np.array(
    [
        (side * across, down)
        for side, across, down in product((1, -1), (16, 40, 70), range(-96, 97, 16))
    ]
)
# What a name's place costs: each pixel of its pointer, each dot beneath it, and a clash.
PER_PIXEL, PER_DOT, PER_CLASH = 0.03, 1.5, 100.0
ALONG = np.linspace(0, 1, 9)[:, None]  # where a pointer is checked for clashes
DISC = 6  # Plotly's number for that arrowhead


def pointers(names: list[list[str]], places: Floats, dots: Floats) -> list[dict[str, Any]]:
    """Return annotations with these lines, at `places`. The first is the selected plan's."""
    low, span = dots.min(axis=0), np.ptp(dots, axis=0)

    def pixels(values: Floats) -> Floats:
        shares = np.divide(values - low, span, np.full_like(values, 0.5), where=span > 0)
        return on_screen(shares)

    notes, boxes, spots = [], list[tuple[Floats, Floats]](), pixels(dots)
    spots = np.vstack([spots, on_screen(TICKS)]) if dots.shape[1] == 3 else spots
    guarded = pixels(places)  # no name may cover a named dot, or a pointer
    for number, (lines, place) in enumerate(zip(names, places, strict=True)):
        half = np.array([LETTER * max(map(len, lines)), LINE * len(lines)]) / 2 + 3
        paths = pixels(place) + SHIFTS[:, None] * ALONG
        middles = paths[:, -1] + np.sign(SHIFTS) * (half[0], 0)
        clashes = _count_within(guarded, middles, half + DOT)
        clashes += (np.abs(middles) + half > HALF_PANEL).any(axis=1)
        for middle, size in boxes:
            clashes += (np.abs(middles - middle) < half + size).all(axis=1)
            clashes += (np.abs(paths - middle) < size).all(axis=2).any(axis=1)
        costs = PER_DOT * _count_within(spots, middles, half + DOT) + PER_CLASH * clashes
        best = (costs + PER_PIXEL * np.hypot(*SHIFTS.T)).argmin()
        boxes.append((middles[best], half))
        guarded = np.vstack([guarded, paths[best]])
        notes.append(_pointer(lines, place, SHIFTS[best].tolist(), is_selected=not number))
    return notes


def _count_within(spots: Floats, middles: Floats, half: Floats) -> Ints:
    return np.asarray((np.abs(middles[:, None] - spots) < half).all(axis=2).sum(axis=1))


def _pointer(
    lines: list[str], place: Floats, shift: list[int], is_selected: bool
) -> dict[str, Any]:
    side = "left" if shift[0] > 0 else "right"
    return {
        **dict(zip("xyz", place.tolist(), strict=False)),
        "text": "<br>".join([f"<b>{lines[0]}</b>", *lines[1:]] if is_selected else lines),
        "font": {"color": HIGHLIGHT if is_selected else INK, "size": 12},
        "bgcolor": f"{PAPER}b0",
        "ax": shift[0],
        "ay": shift[1],
        "xanchor": side,
        "align": side,
        "arrowcolor": HIGHLIGHT if is_selected else MUTED,
        # Other dots may stand in front of the selected one, but nothing hides an annotation.
        "arrowhead": DISC if is_selected else 0,
        "arrowsize": 2.4,
        "arrowwidth": 1.6 if is_selected else 1,
        "standoff": 0 if is_selected else 4,
    }
