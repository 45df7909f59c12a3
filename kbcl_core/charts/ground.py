"""What stays on a map from plan to plan: the frame, the streets, and where everything stands."""

from functools import cached_property
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from kbcl_core.analysis.catchments import MOST_POINTS_DRAWN, drawn_points
from kbcl_core.charts.colours import FAINT, INK, PAPER
from kbcl_core.charts.types import Figure
from kbcl_core.hosting import hosting
from kbcl_core.model.arrays import Floats
from kbcl_core.model.earth import unwrapped
from kbcl_core.model.layer import WGS84, Layer
from kbcl_core.model.purpose import PLAIN, Nouns
from kbcl_core.model.units import format_number
from kbcl_core.words.names import capitalised

BASE_MAP = {
    "sourcetype": "raster",
    "source": ["https://tile.openstreetmap.org/{z}/{x}/{y}.png"],
    "sourceattribution": (
        '© <a href="https://www.openstreetmap.org/copyright" target="_blank">OpenStreetMap</a> '
        "contributors"
    ),
    "below": "traces",
    "opacity": 0.55,
}
BLANK_PLANE = np.array([[0.0, 0.0], [100.0, 100.0]])
TOWN = np.array([[-0.05, -0.035], [0.05, 0.035]])  # degrees around its middle: about 8 km across
FIRST_TOWN = (-71.11, 42.37)
FINEST_DETAIL = 1e-4  # of the data's extent


class Ground:
    """Two layers of one system. Without any points, it shows the town at `middle`."""

    def __init__(
        self,
        demand: Layer,
        sites: Layer,
        streets: Floats | None = None,
        nouns: Nouns = PLAIN,
        middle: tuple[float, float] | None = None,
    ) -> None:
        self.demand, self.sites, self._streets, self._nouns = demand, sites, streets, nouns
        self.rows = drawn_points(demand)
        self.has_polygons = len(demand) <= MOST_POINTS_DRAWN and bool(demand.outlines)
        self._is_geographic = demand.crs == WGS84
        places = np.vstack([demand.places, sites.places])
        if self._is_geographic and (middle or not len(places)):
            places = TOWN + (middle or FIRST_TOWN)
        elif not len(places):
            places = BLANK_PLANE
        lon = np.radians(places[:, 0])
        self._meridian = float(np.degrees(np.arctan2(np.sin(lon).mean(), np.cos(lon).mean())))
        places = self.placed(places)
        low, high = places.min(axis=0), places.max(axis=0)
        margin = 0.05 * (high - low).max() or (0.01 if self._is_geographic else 50)
        self.bounds = [*(low - margin).tolist(), *(high + margin).tolist()]

    def placed(self, places: Floats) -> Floats:
        """Return rows of (x, y) as the map takes them, also across the 180th meridian."""
        pairs = np.reshape(places, (-1, 2)).astype(float)
        if self._is_geographic:
            pairs = unwrapped(pairs, self._meridian).round(6)
        return np.ascontiguousarray(pairs)

    def rings(self, shape: BaseGeometry) -> list[Floats]:
        rings = shapely.get_rings(shapely.get_parts(shape))
        return [self.placed(shapely.get_coordinates(ring)) for ring in rings]

    def frame(self, base_map: bool) -> Figure:
        """Return the empty figure that pans and zooms beneath the painting."""
        layout: dict[str, Any] = {
            "margin": {"l": 0, "r": 0, "t": 0, "b": 0},
            "showlegend": False,
            "paper_bgcolor": PAPER,
            "plot_bgcolor": PAPER,
            "font": {"color": INK},
            "hovermode": False,
            "dragmode": "pan",
            "meta": {"bounds": self.bounds},  # the zoom that fits depends on the size on screen
        }
        west, south, east, north = self.bounds
        if self._is_geographic:
            # Tiles are a layer on a blank style, so that losing them loses nothing else.
            layout["map"] = {"style": "white-bg", "layers": _tiles() if base_map else []}
            return {"data": [{"type": "scattermap", "mode": "lines"}], "layout": layout}
        axis = {"zeroline": False, "gridcolor": FAINT, "ticklabelposition": "inside"}
        layout["xaxis"] = {**axis, "range": [west, east]}
        layout["yaxis"] = {**axis, "range": [south, north], "scaleanchor": "x"}
        return {"data": [], "layout": layout}

    @cached_property
    def contents(self) -> dict[str, Any]:
        demand, rows, people = self.demand, self.rows, capitalised(self._nouns.people)
        weights = demand.weights[rows]
        labels = [
            f"{demand.names[row] or f'Point {demand.ids[row]}'}\n{people}: {format_number(weight)}"
            for row, weight in zip(rows.tolist(), weights.tolist(), strict=True)
        ]
        return {
            "bounds": self.bounds,
            "isGeographic": self._is_geographic,
            "demand": {
                "places": self.placed(demand.places[rows]),
                "labels": labels,
                "sizes": demand_sizes(weights),
                "outlines": self._outlines(),
            },
            "sites": {"places": self.placed(self.sites.places), "labels": self.sites.labels()},
            "streets": [] if self._streets is None else self.placed(self._streets),
        }

    def _outlines(self) -> list[list[Floats]]:
        """Return each drawn point's rings, which are none where it is a mere point."""
        if not self.has_polygons:
            return []
        shapes = shapely.from_wkb([self.demand.outlines.get(id_) for id_ in self.demand.ids])
        shapes = shapely.simplify(shapes, FINEST_DETAIL * (self.bounds[2] - self.bounds[0]))
        parts, owners = shapely.get_parts(shapes, return_index=True)
        rings, of_part = shapely.get_rings(parts, return_index=True)
        corners = self.placed(shapely.get_coordinates(rings))
        pieces = np.split(corners, np.cumsum(shapely.get_num_coordinates(rings)))
        outlines: list[list[Floats]] = [[] for _ in shapes]
        for owner, ring in zip(owners[of_part].tolist(), pieces, strict=False):
            outlines[owner].append(ring)
        return outlines


def demand_sizes(weights: Floats) -> Floats:
    """Return diameters in pixels. Area follows weight, above a size that can still be seen."""
    smallest = float(np.clip(150 / np.sqrt(max(len(weights), 1)), 3.2, 6))
    if not len(weights) or weights.min() == weights.max():
        return np.full(len(weights), smallest + 1.5)
    largest = min(26, 1.4 * smallest * np.sqrt(weights.max() / weights.mean()))
    sizes: Floats = np.maximum(smallest * 0.9, largest * np.sqrt(weights / weights.max()))
    return sizes.round(1)


def _tiles() -> list[dict[str, Any]]:
    address = hosting().tiles
    return [] if address == "off" else [{**BASE_MAP, "source": [address]} if address else BASE_MAP]
