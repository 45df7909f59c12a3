"""The few shapes that printed charts are made of."""

import re
from collections.abc import Iterable
from html import escape

from kbcl_core.model.arrays import Floats

TEXT_SIZE = 11.5


def dot(spot: Floats, radius: float, fill: str, ring: str = "none", more: str = "") -> str:
    place = f'cx="{spot[0]:.1f}" cy="{spot[1]:.1f}" r="{radius:.1f}"'
    return f'<circle {place} fill="{fill}" stroke="{ring}" stroke-width="1.5"{more}/>'


def text(x: float, y: float, words: str, anchor: str = "middle") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{escape(words)}</text>'


def picture(
    parts: Iterable[str], width: float, height: float, title: str, size: float = TEXT_SIZE
) -> str:
    frame = f'viewBox="0 0 {width:.0f} {height:.0f}" role="img" aria-label="{escape(title)}"'
    return f'<svg {frame} font-size="{size:g}">{"".join(parts)}</svg>'


def as_a_file(drawn: str, shared: str) -> bytes:
    """Turn a `picture` into XML that stands alone, with the definitions that it refers to."""
    opening, _, rest = drawn.partition(">")
    text = f'{opening} xmlns="http://www.w3.org/2000/svg" font-family="sans-serif">{shared}{rest}'
    return re.sub(r"[\x00-\x1f\ufffe\uffff]", " ", text).encode(errors="replace")  # XML bars them
