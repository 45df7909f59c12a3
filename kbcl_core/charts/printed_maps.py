"""The maps of plans as SVG, which needs no script and prints sharply."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from html import escape

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from kbcl_core.analysis.catchments import drawn_points
from kbcl_core.analysis.moves import is_zoned
from kbcl_core.analysis.privacy import are_blocks
from kbcl_core.analysis.trips import trips_of
from kbcl_core.charts import svg
from kbcl_core.charts.colours import ALARM, INK, MUTED, NEW, PALE, PAPER
from kbcl_core.charts.ground import demand_sizes
from kbcl_core.charts.name_places import name_boxes
from kbcl_core.charts.plan_map import Drawing, PlanMaps
from kbcl_core.model.arrays import Flags, Floats
from kbcl_core.model.earth import metres_from
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.model.units import format_standard
from kbcl_core.words.names import capitalised

WIDTH, MOST_HEIGHT, MARGIN = 700, 520, 24
MOST_NAMES, LONGEST_NAME = 40, 28
STAR = "M0-10L2.7-3.7L9.5-3.1L4.4 1.4L5.9 8.1L0 4.6L-5.9 8.1L-4.4 1.4L-9.5-3.1L-2.7-3.7z"
MARKS = {  # each is drawn around (0, 0), and a later one lies above
    "candidate": f'<path d="M0-4l4 4l-4 4l-4-4z" fill="{NEW}" stroke-width=".6"/>',
    "neighbour": f'<path d="M-6-5h12L0 7z" fill="{PALE}"/>',
    "closes": f'<path d="M0-2l5-5l2 2l-5 5l5 5l-2 2l-5-5l-5 5l-2-2l5-5l-5-5l2-2z" fill="{INK}"/>',
    "opens": f'<path d="{STAR}" fill="{NEW}"/>',
    "open": f'<circle r="4.5" fill="{PAPER}"/>',
}
TILE = 'width="4" height="4" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"'
PATTERNS = (
    f'<pattern id="beyond" {TILE}><path d="M2,0V4" stroke="{ALARM}" stroke-width="1.1"/></pattern>'
    f'<pattern id="moved" {TILE}><circle cx="2" cy="2" r=".9" fill="{INK}"/></pattern>'
)
# Drawn out, since a legend in a notebook may find another cell's pattern, which may be hidden.
SWATCHES = {
    "beyond": f'<path d="M-9 0l7-7M-9 7l14-14M-2 7l11-11M5 7l4-4" stroke="{ALARM}"/>',
    "moved": f'<path d="M-7-5h16M-7 0h16M-7 5h16" stroke="{INK}" stroke-width="2" '
    'stroke-dasharray="0 4.6" stroke-linecap="round"/>',
}


class PrintedMaps:
    """All the maps of one document. It must hold `shared`, their streets and patterns, once."""

    def __init__(
        self,
        problem: Problem,
        before: Plan | None,
        streets: Floats | None,
        colours: Mapping[str, int] | None,
        *,
        with_points: bool,
    ) -> None:
        self._has_blocks = are_blocks(problem.demand)
        if not (self._has_blocks or with_points) and problem.demand.outlines:  # of single homes
            problem = replace(problem, demand=replace(problem.demand, outlines={}))
        self._problem, self._before, self._streets = problem, before, streets
        self._has_dots = with_points and not self._has_blocks
        self._maps = PlanMaps(problem, before, colours=colours)
        self._origin = problem.sites.places[0]
        corners = [problem.sites.places, shapely.get_coordinates(self._maps.area.shape)]
        flat = self._flat(np.vstack([*corners, problem.demand.places]))
        self._low, span = flat.min(axis=0), np.maximum(np.ptp(flat, axis=0), 1e-9)
        self._scale = float(((np.array([WIDTH, MOST_HEIGHT]) - 2 * MARGIN) / span).min())
        self._frame = np.array([WIDTH, max(200, span[1] * self._scale + 2 * MARGIN)])
        self._shift = (self._frame - span * self._scale) / 2

    @property
    def shared(self) -> str:
        lines = [] if self._streets is None else self._on_page(self._streets).tolist()
        steps = "".join("M" if math.isnan(x) else f"{x:.1f},{y:.1f} " for x, y in lines)
        streets = (
            f'<path id="streets" d="{steps}" fill="none" stroke="{MUTED}" stroke-width=".35"/>'
        )
        return f'<svg class="shared" aria-hidden="true"><defs>{streets}{PATTERNS}</defs></svg>'

    def colours(self, plan: Plan, others: Sequence[Plan]) -> list[str]:
        return self._maps.colours.of(plan, others)

    def map(self, plan: Plan, others: Sequence[Plan], zoom: float = 1) -> str:
        """`zoom` enlarges the names and the marks, for a map that is shown small."""
        drawing = self._maps.drawing(plan, others)
        parts = [
            f'<path class="area" d="{self._path(cell.shape)}" fill="{colour}" fill-opacity=".4" '
            f'fill-rule="evenodd" stroke="{INK}" stroke-width=".7"/>'
            for cell, colour in zip(drawing.cells, drawing.colours, strict=True)
        ]
        parts += ['<use href="#streets"/>', *self._demand(drawing), *self._sites(plan, zoom)]
        title = self._problem.nouns.put_in("Map of the {sites}, and of the area that each serves")
        return svg.picture(
            [*parts, self._scale_bar(zoom)], WIDTH, self._frame[1], title, svg.TEXT_SIZE * zoom
        )

    def data_map(self) -> str:
        """Draw the demand and every site, without a plan."""
        sites = self._problem.sites
        kinds = {
            row: "open" if id_ in sites.existing else "candidate"
            for row, id_ in enumerate(sites.ids)
        } | dict.fromkeys(self._problem.neighbour_rows.tolist(), "neighbour")
        named = {row: kind for row, kind in kinds.items() if kind != "candidate"}
        parts = [*self._dots({}), *self._marks(kinds, 1)]
        parts += [*self._names(named, 1), self._scale_bar(1)]
        return svg.picture(parts, WIDTH, self._frame[1], "Map of the data")

    def legend(self, *maps: str) -> str:
        """Explain the symbols that are on any of these maps."""
        problem, nouns = self._problem, self._problem.nouns
        drawn = set(re.findall(r'class="(\w+)"', "".join(maps)))
        is_changing = bool(drawn & {"opens", "closes"})
        has_areas = "area" in drawn  # which a map of the data alone lacks
        usual = capitalised(nouns.site) if has_areas else "Open today"
        words = {
            "open": "Stays open" if is_changing else usual,
            "opens": "Opens",
            "closes": "Closes",
            "neighbour": "A neighbour's",
            "candidate": "Candidate",
            "dots": capitalised(nouns.people),
            "beyond": f"Beyond {problem.standard_text}",
            "moved": f"Changes {nouns.site}",
        }
        keys = (
            f'<span><svg viewBox="-10 -10 20 20" aria-hidden="true">{self._symbol(kind)}</svg>'
            f"{escape(label)}</span>"
            for kind, label in words.items()
            if kind in drawn
        )
        colour = nouns.put_in("Each colour is the area that one {site} serves.")
        if self._has_blocks and drawn & {"beyond", "moved"} and not problem.demand.weights.all():
            colour += f" Blocks without {nouns.people} are marked too."
        areas = f"<span>{escape(colour)}</span>" * has_areas
        return f'<p class="legend">{" ".join(keys)} {areas}</p>'

    def _symbol(self, kind: str) -> str:
        if kind in MARKS:
            return f'<g stroke="{INK}" stroke-width="1.2">{MARKS[kind]}</g>'
        if self._has_blocks and kind != "dots":
            return SWATCHES[kind]
        return _point(kind, np.zeros(2), 3)

    def _demand(self, drawing: Drawing) -> Iterator[str]:
        problem, trips = self._problem, drawing.trips
        marked = {"beyond": trips.lengths > problem.standards}
        if self._before and is_zoned(problem, drawing.plan):
            marked["moved"] = trips_of(problem, self._before).sites != trips.sites
        if self._has_blocks:  # empty ones too, or the map would tell where a few people live
            yield from (self._blocks(kind, rows) for kind, rows in marked.items() if rows.any())
        elif self._has_dots:
            yield from self._dots(marked)

    def _dots(self, marked: Mapping[str, Flags]) -> Iterator[str]:
        """Draw the points that have demand, and over them each kind that is `marked`."""
        demand = self._problem.demand
        rows = drawn_points(demand)
        rows = rows[demand.weights[rows] > 0]
        spots = self._on_page(demand.places[rows])
        radii = demand_sizes(demand.weights[rows]) / 3
        for kind, is_so in {"dots": demand.weights > 0, **marked}.items():
            pairs = zip(spots[is_so[rows]], radii[is_so[rows]], strict=True)
            if points := "".join(_point(kind, *pair) for pair in pairs):
                yield f'<g class="{kind}">{points}</g>'

    def _blocks(self, kind: str, rows: Flags) -> str:
        demand = self._problem.demand
        outlines = [demand.outlines.get(demand.ids[row]) for row in np.flatnonzero(rows)]
        path = self._path(shapely.union_all(shapely.from_wkb(outlines)))
        return f'<path class="{kind}" d="{path}" fill="url(#{kind})" fill-rule="evenodd"/>'

    def _sites(self, plan: Plan, zoom: float) -> Iterator[str]:
        was = self._maps.rows_before or set(plan.rows)
        closing = dict.fromkeys(sorted(was - set(plan.rows)), "closes")
        own = {row: "opens" for row in plan.rows if row not in was}
        own |= {row: "open" for row in plan.rows if row in was}
        kinds = own | closing if len(closing) > len(own) else closing | own  # the fewer get names
        kinds |= dict.fromkeys(self._problem.neighbour_rows.tolist(), "neighbour")
        yield from self._names(kinds, zoom)
        yield from self._marks(kinds, zoom)

    def _names(self, kinds: Mapping[int, str], zoom: float) -> Iterator[str]:
        """`kinds` has the mark of each site, by its row."""
        sites = self._problem.sites
        spots, labels = self._on_page(sites.places[list(kinds)]), sites.labels()
        names = [_short(labels[row]) for row in kinds][:MOST_NAMES]
        boxes = name_boxes(spots[: len(names)], names, svg.TEXT_SIZE * zoom, self._frame)
        for spot, name, box, kind in zip(spots, names, boxes, kinds.values(), strict=False):
            if box is not None:
                yield _name(spot, name, box, zoom, is_bold=kind in ("opens", "closes"))

    def _marks(self, kinds: Mapping[int, str], zoom: float) -> Iterator[str]:
        spots = self._on_page(self._problem.sites.places[list(kinds)])
        for kind in MARKS:
            for x, y in spots[np.array(list(kinds.values())) == kind].tolist():
                place = f"translate({x:.1f},{y:.1f}) scale({zoom:g})"
                yield f'<g class="{kind}" transform="{place}">{self._symbol(kind)}</g>'

    def _scale_bar(self, zoom: float) -> str:
        length = 10.0 ** math.floor(math.log10(200 / self._scale))
        end, y = 10 + length * self._scale, self._frame[1] - 8 * zoom
        bar = f'<path d="M10,{y:.1f}H{end:.1f}" stroke="{INK}" stroke-width="2"/>'
        words = format_standard(length, "m" if self._problem.is_geographic else "")
        return bar + svg.text(end + 5, y + 4 * zoom, words, "start")

    def _flat(self, xy: Floats) -> Floats:
        offsets = (
            metres_from(self._origin, xy) if self._problem.is_geographic else xy - self._origin
        )
        return np.asarray(offsets * (1, -1))  # a page's y runs down

    def _on_page(self, xy: Floats) -> Floats:
        return np.asarray((self._flat(xy) - self._low) * self._scale + self._shift)

    def _path(self, shape: BaseGeometry) -> str:
        placed = shapely.simplify(shapely.transform(shape, self._on_page), 0.3)
        rings = map(shapely.get_coordinates, shapely.get_rings(shapely.get_parts(placed)))
        return "".join(
            "M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in ring.tolist()) + "Z" for ring in rings
        )


def _point(kind: str, spot: Floats, radius: float) -> str:
    if kind == "moved":
        return (
            f'<path d="M{spot[0] - 4:.1f},{spot[1] - 4:.1f}h8v8h-8Z" fill="none" stroke="{INK}"/>'
        )
    return svg.dot(spot, radius, ALARM if kind == "beyond" else "#55616e")


def _short(name: str) -> str:
    return name if len(name) <= LONGEST_NAME else f"{name[: LONGEST_NAME - 1]}…"


def _name(spot: Floats, name: str, box: Floats, zoom: float, *, is_bold: bool) -> str:
    """A name that is not right beside its mark gets a line to it."""
    (x, y), near = box.mean(axis=0), np.clip(spot, *box)
    anchor = "middle"
    if box[0, 0] > spot[0]:
        anchor, x = "start", box[0, 0]
    elif box[1, 0] < spot[0]:
        anchor, x = "end", box[1, 0]
    line = f'<path d="M{spot[0]:.1f},{spot[1]:.1f}L{near[0]:.1f},{near[1]:.1f}" stroke="{INK}"/>'
    halo = (
        f'stroke="{PAPER}" stroke-width="{3 * zoom:g}" stroke-linejoin="round" paint-order="stroke"'
    )
    words = svg.text(x, y + 4 * zoom, name, anchor)
    is_far = np.hypot(*(near - spot)) > svg.TEXT_SIZE * zoom
    return f'{line * int(is_far)}<g {halo} font-weight="{700 if is_bold else 400}">{words}</g>'
