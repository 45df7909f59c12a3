"""Finds room for the names on a printed map. The marks stay where they belong, and names move."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from kbcl_core.model.arrays import Floats

# In heights of the text.
LETTER_WIDTH, MARK_REACH, GAPS = 0.62, 0.7, (0.8, 2.0, 3.5, 5.5)
WAYS = np.array(
    [(1, 0), (-1, 0), (0, -1), (0, 1), (0.7, -0.7), (-0.7, -0.7), (0.7, 0.7), (-0.7, 0.7)]
)


def name_boxes(
    spots: Floats, names: Sequence[str], size: float, frame: Floats
) -> list[Floats | None]:
    """Return the corners of each name's box, or None without room. Earlier names choose first."""
    taken = [np.array([spot - MARK_REACH * size, spot + MARK_REACH * size]) for spot in spots]
    boxes: list[Floats | None] = []
    for spot, name in zip(spots, names, strict=True):
        wide = sum(1.7 if ord(letter) > 0x2E00 else 1 for letter in name)  # as in Chinese
        half = size * np.array([LETTER_WIDTH * wide, 1.15]) / 2
        low, high = np.stack(taken, axis=1)
        middles = (
            spot + way * gap * size + np.sign(way) * half for gap, way in product(GAPS, WAYS)
        )
        free = (
            box
            for box in (np.array([middle - half, middle + half]) for middle in middles)
            if (box[0] >= 0).all() and (box[1] <= frame).all()
            if not ((box[0] < high) & (box[1] > low)).all(axis=1).any()
        )
        boxes.append(box := next(free, None))
        taken += [] if box is None else [box]
    return boxes
