"""The map of one plan."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from kbcl_core.analysis.catchments import Catchments
from kbcl_core.analysis.moves import is_zoned
from kbcl_core.analysis.trips import trips_of
from kbcl_core.analysis.voronoi import Cell
from kbcl_core.charts import shading
from kbcl_core.charts.colours import PALE, PAPER
from kbcl_core.charts.front_chart import plan_key
from kbcl_core.charts.ground import Ground
from kbcl_core.charts.scene import Area, Key, Line, Mark, Scene, Shades, Symbol
from kbcl_core.charts.site_colours import SiteColours
from kbcl_core.model.arrays import Floats
from kbcl_core.model.assignment import Assignment
from kbcl_core.model.nearest import backup_trips
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import ZONES, Problem
from kbcl_core.model.units import format_distance, format_number
from kbcl_core.model.zones import broken_zones
from kbcl_core.words.names import capitalised

SHADINGS = BY_SITE, BY_TRIP, BY_CHANGE, BY_BACKUP = "site", "trip", "change", "backup"
MOST_CANDIDATES_DRAWN = 400  # or they would hide the rest
CATCHMENT_OPACITY = 0.65


class Drawing(NamedTuple):
    """A plan, with all that its maps are drawn from."""

    plan: Plan
    trips: Assignment
    cells: list[Cell]
    colours: list[str]


class PlanMaps:
    """Draws the plans of one problem, each against `before`, which is usually today."""

    def __init__(
        self,
        problem: Problem,
        before: Plan | None = None,
        streets: Floats | None = None,
        colours: Mapping[str, int] | None = None,
    ) -> None:
        self.problem, self.before = problem, before
        self.ground = Ground(problem.demand, problem.sites, streets, problem.nouns)
        self._catchments = Catchments(problem)
        self.area = self._catchments.area
        self.colours = SiteColours(problem.sites, self.area, colours or {})
        self._width = 0.0  # of the classes of trips, which the first plan sets for all
        if before:  # so that today's colours do not depend on the course of a search
            self.colours.of(before, ())

    @property
    def rows_before(self) -> set[int]:
        """Sites that exist today still open or close when they do not reach all the demand."""
        if self.before:
            return set(self.before.rows)
        sites = self.problem.sites
        return {row for row, id_ in enumerate(sites.ids) if id_ in sites.existing}

    def drawing(self, plan: Plan, others: Sequence[Plan] = ()) -> Drawing:
        """Work out a plan's catchments. Its colours suit the `others` too."""
        trips = trips_of(self.problem, plan)
        return Drawing(plan, trips, self._catchments.of(plan, trips), self.colours.of(plan, others))

    def scene(
        self, plan: Plan, others: Sequence[Plan] = (), shade: str = BY_SITE, all_lines: bool = False
    ) -> Scene:
        problem, rows = self.problem, self.ground.rows
        _, trips, cells, colours = drawing = self.drawing(plan, others)
        lengths, weights = trips.lengths[rows], problem.demand.weights[rows]
        shades, marks = self._shades(drawing, shade), list(self._marks(drawing))
        is_filled = shade == BY_SITE and not self.ground.has_polygons
        is_beyond = (lengths > problem.standards[rows]) & (weights > 0) & (shade == BY_SITE)
        moved = self._moved(trips) if shade == BY_SITE else []
        return Scene(
            shades,
            marks,
            [*self._legend(plan, marks, bool(is_beyond.any()), bool(moved)), *shades.legend],
            areas=[
                Area(self.ground.rings(cell.shape), colour if is_filled else None)
                for cell, colour in zip(cells, colours, strict=True)
            ],
            lines=[self._worst_trip(trips)],
            beyond=np.flatnonzero(is_beyond).tolist(),
            moved=moved,
            sites=trips.sites[rows].tolist(),
            trips=self._trip_words(lengths, shade),
            has_all_lines=all_lines,
            plan=plan_key(plan),
        )

    def _moved(self, trips: Assignment) -> list[int]:
        """Without zones, the catchments show well enough who changes site."""
        problem, rows = self.problem, self.ground.rows
        if not (self.before and is_zoned(problem)):
            return []
        is_moved = trips_of(problem, self.before).sites != trips.sites
        return np.flatnonzero((is_moved & (problem.demand.weights > 0))[rows]).tolist()

    def _lengths_before(self) -> Floats:
        assert self.before
        return trips_of(self.problem, self.before).lengths[self.ground.rows]

    def _shades(self, drawing: Drawing, shade: str) -> Shades:
        problem, rows, plan = self.problem, self.ground.rows, drawing.plan
        lengths = drawing.trips.lengths[rows]
        self._width = self._width or shading.class_width(problem, (self.before or plan).f1)
        if shade == BY_TRIP:
            return shading.by_length(lengths, self._width, problem.unit)
        if shade == BY_CHANGE:
            return shading.by_change(self._lengths_before(), lengths, self._width, problem.unit)
        if shade == BY_BACKUP:
            trips = backup_trips(problem, plan.rows, rows)
            return shading.by_backup(problem, trips, problem.demand.weights[rows])
        place_of = np.full(len(problem.sites), len(plan.rows))  # the last is for neighbours'
        place_of[list(plan.rows)] = range(len(plan.rows))
        places = place_of[drawing.trips.sites[rows]].tolist()
        return Shades(
            [*drawing.colours, *[PALE] * bool(len(problem.neighbour_rows))],
            places,
            opacity=CATCHMENT_OPACITY,
        )

    def _trip_words(self, lengths: Floats, shade: str) -> list[str]:
        def words(values: Floats) -> list[str]:
            return [format_distance(value, self.problem.unit) for value in values.tolist()]

        if shade != BY_CHANGE:
            return words(lengths)
        pairs = zip(words(lengths), words(self._lengths_before()), strict=True)
        return [now if now == was else f"{now} (it was {was})" for now, was in pairs]

    def _worst_trip(self, trips: Assignment) -> Line:
        demand, points = self.problem.demand, self.problem.counted_points
        point = int(points[trips.lengths[points].argmax()])
        ends = np.array([demand.places[point], self.problem.sites.places[trips.sites[point]]])
        return Line(self.ground.placed(ends), "worst")

    def _marks(self, drawing: Drawing) -> Iterator[Mark]:
        plan, sites, nouns = drawing.plan, self.problem.sites, self.problem.nouns
        was = self.rows_before
        unused = sorted({*range(len(sites))} - {*self.problem.answering(plan.rows).tolist()} - was)
        if len(unused) <= MOST_CANDIDATES_DRAWN:
            for row in unused:
                symbol: Symbol = "excluded" if sites.ids[row] in sites.excluded else "candidate"
                yield Mark(row, symbol, "Not used in this plan", PAPER, is_named=False)
        for row in self.problem.neighbour_rows.tolist():
            yield Mark(row, "neighbour", "A neighbour's, which answers too", PALE)
        open_ = []
        broken = broken_zones(self.problem, plan) if self.problem.assign == ZONES else []
        for row, load, colour in zip(plan.rows, plan.loads, drawing.colours, strict=True):
            capacity = self.problem.capacities[row]
            limit = f", with room for {format_number(capacity)}" if capacity < np.inf else ""
            symbol = "opens" if was and row not in was else "open"
            tip = f"{'Opens, and serves' if symbol == 'opens' else 'Serves'} {nouns.amount(load)}"
            badges: tuple[Symbol, ...] = ("over",) if load > capacity else ()
            badges += ("broken",) if row in broken else ()
            open_.append(Mark(row, symbol, tip + limit, colour, badges=badges))
        staying = [mark for mark in open_ if mark.symbol == "open"]
        closing = [Mark(row, "closes", "Closes") for row in sorted(was - set(plan.rows))]
        # The fewer are the news, so they lie on top and are named first.
        yield from (closing + staying) if len(closing) > len(staying) else (staying + closing)
        yield from (mark for mark in open_ if mark.symbol == "opens")

    def _legend(
        self, plan: Plan, marks: list[Mark], has_beyond: bool, has_moved: bool
    ) -> Iterator[Key]:
        problem = self.problem
        drawn = {symbol for mark in marks for symbol in (mark.symbol, *mark.badges)}
        is_changing = bool(drawn & {"opens", "closes"})
        words: dict[Symbol, str] = {
            "open": "Stays" if is_changing else capitalised(problem.nouns.site),
            "opens": "Opens",
            "closes": "Closes",
            "candidate": "Not used",
            "excluded": "Ruled out",
            "neighbour": "A neighbour's",
            "over": "Over capacity",
            "broken": "Zone in pieces",
        }
        yield from (
            Key(symbol, text, PAPER if symbol == "candidate" else PALE)
            for symbol, text in words.items()
            if symbol in drawn
        )
        yield Key("worst", f"Worst {problem.nouns.trip}, {format_distance(plan.f1, problem.unit)}")
        if has_beyond:
            yield Key("beyond", f"Beyond {problem.standard_text}")
        if has_moved:
            yield Key("moved", f"Changes {problem.nouns.site}")


def with_handiwork(
    scene: Scene, ground: Ground, locks: Mapping[str, str], corners: Sequence[tuple[float, float]]
) -> Scene:
    """Add the locked points, and the corners of an area that is being drawn."""
    rows = ground.rows.tolist() if locks else []
    locked = [place for place, row in enumerate(rows) if ground.demand.ids[row] in locks]
    area = [Line(ground.placed(np.array(corners)), "sketch")] if corners else []
    legend = [*scene.legend, *[Key("locked", "Locked")] * bool(locked)]
    return replace(scene, locked=locked, legend=legend, lines=[*scene.lines, *area])
