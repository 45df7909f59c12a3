"""How a scatter of plans is first seen, and so about where each dot lies on a laptop's screen."""

import numpy as np

from kbcl_core.model.arrays import Floats

# From the corner where all is best, the trade-off runs across the screen and not into it.
EYE, CENTRE = np.array([-1.42, -1.66, 0.66]), np.array([-0.04, 0.04, -0.08])
CAMERA = {
    name: dict(zip("xyz", place.tolist(), strict=True))
    for name, place in {"eye": EYE, "center": CENTRE}.items()
}
SIDES = np.array([0.76, 0.76, 1.25]) / 1.16  # of the box that view.js shapes, less its margins
FOCAL_LENGTH, FLAT_SIDES = 590, np.array([300, -380])  # pixels
# Along three edges of the box, where the axes have their numbers.
TICKS = np.array(
    [
        place
        for along in np.linspace(0, 1, 8)
        for place in ((along, -0.25, -0.1), (-0.25, along, -0.1), (-0.2, 1.2, along))
    ]
)


def on_screen(shares: Floats) -> Floats:
    """Return pixels right of and below the middle, for places from 0 to 1 along each axis."""
    if shares.shape[-1] == 2:
        return np.asarray((shares - 0.5) * FLAT_SIDES)
    ahead = _unit(CENTRE - EYE)
    right = _unit(np.cross(ahead, (0, 0, 1)))
    seen = ((shares - 0.5) * SIDES - EYE) @ np.column_stack([right, np.cross(ahead, right), ahead])
    return np.asarray(FOCAL_LENGTH * seen[..., :2] / seen[..., 2:])


def _unit(vector: Floats) -> Floats:
    return np.asarray(vector / np.linalg.norm(vector))
