"""The paper's measures of a front, against the merger of all the fronts of one instance.

Each objective is scaled from 0 to 1 by its least and greatest value on any of those fronts.
"""

from collections.abc import Sequence

import moocore
import numpy as np
from scipy.spatial import KDTree

from kbcl_core.model.arrays import Floats

MEASURES = {
    "plans": "Plans",
    "coverage": "Coverage ↓",
    "spread": "Spread ↓",
    "hypervolume": "Hypervolume ↑",
    "epsilon": "ε ↓",
    "distance": "GD ↓",
}
REFERENCE_POINT = 1.1


class Yardstick:
    def __init__(self, fronts: Sequence[Floats]) -> None:
        everything = np.vstack(fronts)
        self._low, span = everything.min(axis=0), np.ptp(everything, axis=0)
        self._span = np.where(span > 0, span, 1)
        self._reference = moocore.filter_dominated(self._scaled(everything))

    def hypervolume(self, front: Floats) -> float:
        """Return the share of the box from 0 to the reference point that the front beats."""
        volume = moocore.hypervolume(self._scaled(front), ref=REFERENCE_POINT)
        return float(volume / REFERENCE_POINT ** self._reference.shape[1])

    def measures(self, front: Floats) -> dict[str, float]:
        ours, reference = self._scaled(front), self._reference
        return {
            "plans": len(ours),
            "coverage": coverage(ours, reference),
            "spread": spread(ours, reference),
            "hypervolume": self.hypervolume(front),
            "epsilon": float(moocore.epsilon_additive(ours, ref=reference)),
            "distance": float(moocore.igd(reference, ref=ours)),  # GD is IGD the other way round
        }

    def _scaled(self, front: Floats) -> Floats:
        scaled = (front - self._low) / self._span
        return np.asarray(np.repeat(scaled, 2, axis=1) if scaled.shape[1] == 1 else scaled)


def coverage(front: Floats, reference: Floats) -> float:
    """Return the share of the front that some plan of the reference beats."""
    beaten = [
        ((reference <= plan).all(axis=1) & (reference < plan).any(axis=1)).any() for plan in front
    ]
    return float(np.mean(beaten))


def spread(front: Floats, reference: Floats) -> float:
    """Return the generalised Δ: 0 for even gaps that reach the reference's extremes."""
    tree = KDTree(front)
    to_ends = np.sum(tree.query(reference[reference.argmin(axis=0)])[0])
    gaps = np.asarray(tree.query(front, 2)[0])[:, 1] if len(front) > 1 else np.zeros(1)
    whole = to_ends + gaps.sum()
    return float((to_ends + np.abs(gaps - gaps.mean()).sum()) / whole) if whole else 0.0
