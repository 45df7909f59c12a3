"""Where the next chase aims: just beyond a plan of the archive."""

from collections.abc import Sequence

import numpy as np

from kbcl_core.model.arrays import Ints
from kbcl_core.search.state import F2, F3

RELAXED_SHARE = 0.7
TIE_SHARE = 0.1  # of the chases, for figures that only settle ties


def pick_member(front: Ints, rng: np.random.Generator) -> int:
    """Draw a row, half the time the loneliest of three, since gaps hide the largest gains."""
    drawn = rng.integers(len(front), size=3)
    if rng.random() < 0.5:
        return int(drawn[0])
    span = np.maximum(np.ptp(front, axis=0), 1 + front.max(axis=0) // 10)
    gaps = ((front - front[drawn, None]) / span).max(axis=2)
    gaps[np.arange(3), drawn] = np.inf
    return int(drawn[gaps.min(axis=1).argmax()])


def targets_beyond(
    figures: Ints,
    member: int,
    objectives: Sequence[int],
    limits: tuple[Ints, Ints],
    rng: np.random.Generator,
) -> Ints | None:
    """Return figures that no member beats, or None if this draw is at a lower bound already.

    One of the member's figures must fall. The others may rise until another member is in the way.
    """
    floor, ceiling = limits
    if (figures[member] > ceiling).any():  # it leaves demand unreached, so anything will do
        return ceiling
    targets: Ints = figures[member].copy()
    ties = [figure for figure in range(len(floor)) if figure not in objectives]
    if (maxima := [figure for figure in ties if figure <= F3]) and rng.random() < TIE_SHARE:
        place = rng.integers(len(maxima))
        lowered, free = ties[place], ties[place + 1 :]
    else:
        lowered, free = objectives[int(rng.integers(len(objectives)))], ties
    if targets[lowered] <= floor[lowered]:
        return None
    leap = int(rng.random() * np.ptp(figures[:, lowered]) / 10) if rng.random() < 0.3 else 0
    targets[lowered] = max(floor[lowered], targets[lowered] - 1 - leap)
    targets[free] = ceiling[free]
    for figure in rng.permutation(objectives) if lowered in objectives else ():
        if figure != lowered and rng.random() < RELAXED_SHARE:
            values = figures[:, figure]
            others = [other for other in objectives if other != figure]
            in_the_way = values[(figures[:, others] <= targets[others]).all(axis=1)]
            edge = (
                values.max() + np.ptp(values) // 10 + 1 if rng.random() < 0.5 else ceiling[figure]
            )
            highest = in_the_way.min() - 1 if len(in_the_way) else min(edge, ceiling[figure])
            targets[figure] = max(targets[figure], highest)
    return targets


def window_top(
    figures: Ints, targets: Ints, average: int, floor: int, rng: np.random.Generator
) -> int:
    """Place a window as wide as the target spread: near the member's loads, around the average."""
    largest, smallest = figures[F2], figures[F2] - figures[F3]
    low, high = sorted([largest, smallest + targets[F3]])
    shift = rng.normal() * (0, 0, 0.1, 0.3)[rng.integers(4)] * (figures[F3] + 2)
    top = rng.integers(low, high + 1) + round(shift)
    return int(max(floor, min(top, targets[F2], average + targets[F3])))
