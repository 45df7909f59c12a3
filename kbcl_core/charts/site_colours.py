"""A colour for each site, which it keeps for good and shares with no other while any is free."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import product
from typing import TYPE_CHECKING

import numpy as np

from kbcl_core.model.arrays import Floats
from kbcl_core.model.layer import Layer
from kbcl_core.model.plan import Plan

if TYPE_CHECKING:  # a study needs only the colours, and SciPy takes a while to import
    from kbcl_core.analysis.voronoi import StudyArea

# Linear RGB as seen with normal sight, protanopia and deuteranopia (Machado et al., 2009).
SIGHTS = np.array(
    [
        np.eye(3),
        [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
        [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    ]
)
# To Oklab, in which distance is about what the eye sees (Ottosson, 2020).
TO_CONES = np.array([[0.4122, 0.5363, 0.0514], [0.2119, 0.6807, 0.1074], [0.0883, 0.2817, 0.6300]])
TO_LAB = np.array([[0.2105, 0.7936, -0.0041], [1.978, -2.4286, 0.4506], [0.0259, 0.7828, -0.8087]])
LIGHTNESS, CHROMA = (0.48, 0.88), (0.06, 0.17)  # those that show on white and on the dark theme
FIRST = "#4488cc"
# How much it matters that two sites differ. Only neighbours must do so for every kind of sight.
NEIGHBOURS, OPEN_TOGETHER, NEVER_MET = 1.0, 0.9, 0.1
BLIND_LENIENCE = 1.6  # or maps would be all blues and yellows; borders part the catchments too
MOST_PLANS_SURVEYED = 60  # enough to tell which sites tend to be neighbours


def as_seen(colours: Sequence[str]) -> Floats:
    """Return [sight, colour] -> its place in Oklab."""
    rgb = np.array([list(bytes.fromhex(colour[1:])) for colour in colours]) / 255
    seen = np.clip(rgb**2.2 @ SIGHTS.transpose(0, 2, 1), 0, 1)
    return np.asarray(np.cbrt(seen @ TO_CONES.T) @ TO_LAB.T)


def _pool() -> list[str]:
    levels = [f"{level:02x}" for level in range(0, 256, 34)]
    colours = list(dict.fromkeys([FIRST, *("#" + "".join(c) for c in product(levels, repeat=3))]))
    light, a, b = as_seen(colours)[0].T
    is_fit = (light.clip(*LIGHTNESS) == light) & (np.hypot(a, b).clip(*CHROMA) == np.hypot(a, b))
    return [colour for colour, fits in zip(colours, is_fit, strict=True) if fits]


POOL = _pool()
_SEEN = as_seen(POOL)
_GAPS = np.linalg.norm(_SEEN[:, :, None] - _SEEN[:, None], axis=3)  # [sight, colour, colour]
_LEAST_GAPS = np.minimum(_GAPS[0], BLIND_LENIENCE * _GAPS[1:].min(axis=0))


class SiteColours:
    """`given` holds the colours so far, as places in `POOL`, and is what a study keeps."""

    def __init__(self, sites: Layer, area: "StudyArea", given: Mapping[str, int]) -> None:
        # With its place, since other data may use the same ids.
        self._names = [
            f"{id_} {x:.6g}" for id_, x in zip(sites.ids, sites.places[:, 0], strict=True)
        ]
        self._area, self.given = area, given

    def of(self, plan: Plan, others: Sequence[Plan]) -> list[str]:
        """Return its sites' colours. A new site gets one unlike those that are open with it."""
        if new := [row for row in plan.rows if self._names[row] not in self.given]:
            self._colour(new, [plan, *others[:: 1 + len(others) // MOST_PLANS_SURVEYED]])
        return [POOL[self.given[self._names[row]]] for row in plan.rows]

    def _colour(self, new: list[int], plans: list[Plan]) -> None:
        given, names = dict(self.given), self._names
        colours = np.array([given.get(name, -1) for name in names])
        matters = self._what_matters(set(new), plans)
        for row in new:
            weights, is_coloured = matters[row], colours >= 0
            # Of the sites with one colour, only the one that matters most counts.
            weight_of = np.zeros(len(POOL))
            np.maximum.at(weight_of, colours[is_coloured], weights[is_coloured])
            used = np.flatnonzero(weight_of)
            gaps = np.where(weight_of[used] == NEIGHBOURS, _LEAST_GAPS[:, used], _GAPS[0][:, used])
            room = (gaps / weight_of[used]).min(axis=1, initial=1)
            best = room.argmax() if room.any() else weight_of.argmin()
            given[names[row]] = colours[row] = int(best)
        self.given = given

    def _what_matters(self, new: set[int], plans: list[Plan]) -> dict[int, Floats]:
        matters: dict[int, Floats] = defaultdict(lambda: np.full(len(self._names), NEVER_MET))
        plans = [plan for plan in plans if new.intersection(plan.rows)]
        for plan in plans:
            for row in new.intersection(plan.rows):
                matters[row][list(plan.rows)] = OPEN_TOGETHER
        for plan in plans:
            for one, other in self._area.likely_neighbours(plan.rows).tolist():
                for row, neighbour in (one, other), (other, one):
                    if row in new:
                        matters[row][neighbour] = NEIGHBOURS
        return matters
