"""The ways to travel other than in a straight line."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from os import PathLike
from typing import TYPE_CHECKING

import numpy as np

from kbcl_core.model.arrays import Floats
from kbcl_core.model.errors import blaming
from kbcl_core.model.problem import Problem
from kbcl_core.model.size import check_full_table
from kbcl_core.read.costs.matrix import costs_of, read_cost_table
from kbcl_core.read.formats.frames import FRAME, table_given
from kbcl_core.read.options import NONE
from kbcl_core.read.source import FilePath, Source
from kbcl_core.read.streets.pieces import read_street_table, streets_of
from kbcl_core.read.streets.rules import StreetOptions
from kbcl_core.read.tables.table import Table
from kbcl_core.travel.cache import Travelled, remembered
from kbcl_core.travel.matrix import MatrixDistances

if TYPE_CHECKING:
    import geopandas as gpd
    import pandas as pd

MOST_PIECES_DRAWN = 60_000


@dataclass(frozen=True, eq=False)
class Travel(StreetOptions):
    """A file of streets or of costs, and how to read it. Its last result is kept for reuse."""

    name: str
    table: Table
    by_road: bool
    cost: str | None = None
    unit: str | None = None
    no_route: str | None = None
    _last: dict[object, Travelled] = field(default_factory=dict, init=False)

    def applied_to(self, problem: Problem) -> Problem:
        key = fingerprint(problem), () if self.by_road else _other_ids(problem)
        if key not in self._last:
            self._last.clear()
            with blaming(self.name):
                self._last[key] = self.distances(problem)
        return _travelling(problem, self._last[key])

    @cached_property
    def lines(self) -> Floats | None:
        """The streets as one line with gaps of NaN, unless they are too many to draw."""
        if not self.by_road:
            return None
        # A picture needs no speeds and no directions, so their columns must not raise questions.
        options = StreetOptions(mode=self.mode, speed=NONE, oneway=NONE, crs=self.crs)
        streets = streets_of(self.table, options)
        if len(streets.starts) > MOST_PIECES_DRAWN:
            return None
        points = np.stack([np.full_like(streets.starts, np.nan), streets.starts, streets.ends], 1)
        is_drawn = np.ones(points.shape[:2], np.bool_)
        is_drawn[1:, :2] = (streets.starts[1:] != streets.ends[:-1]).any(axis=1, keepdims=True)
        return points[is_drawn]

    def distances(self, problem: Problem) -> Travelled:
        if self.by_road:
            from kbcl_core.travel.roads import road_distances  # SciPy is slow to import

            streets = streets_of(self.table, self)
            distances, notes = road_distances(problem, streets, self.direction)
            return Travelled(distances, [*notes, *["Trips are on foot."] * (self.mode == "walk")])
        check_full_table(problem, "a table of costs")
        costs = costs_of(
            self.table, problem.demand, problem.sites, self.cost, self.unit, self.no_route
        )
        return Travelled(MatrixDistances(costs.matrix, costs.unit), costs.notes)


def with_roads(
    problem: Problem,
    roads: "FilePath | gpd.GeoDataFrame",
    *,
    oneway: str | None = None,
    speed: str | float | None = None,
    direction: str = "from-site",
    layer: str | None = None,
    crs: str | None = None,
    travel: str = "drive",
    oneway_codes: str | None = None,
    speed_unit: str | None = None,
) -> Problem:
    """Travel along a layer of lines, or an OpenStreetMap extract. Results are kept for reuse.

    Args:
        roads: A file, or a GeoDataFrame of lines. The results for a frame are not kept.
        oneway: The column with 1 for one-way as drawn, -1 for against that, and 0 for two-way.
        speed: In km/h, or text like "20 mph", or a column. With one, distances become minutes.
            An OpenStreetMap extract brings its own, unless this is "none".
        direction: "from-site", as a fire engine goes, or "to-site", as a pupil does.
        layer: Where the file has several layers of lines.
        crs: For streets that have no coordinate system.
        travel: "drive", "emergency" or "walk", which decides the ways that may be used.
        oneway_codes: What the one-way column's codes mean, such as "2=against,N=both".
            A code may be both, along, against or closed.
        speed_unit: "km/h" or "mph", for speeds that do not say.
    """
    options = StreetOptions(
        mode=travel,
        oneway=oneway,
        oneway_codes=oneway_codes,
        speed=None if speed is None else str(speed),
        speed_unit=speed_unit,
        direction=direction,
        crs=crs,
    )
    if not isinstance(roads, str | PathLike):
        return Travel(FRAME, table_given(roads), True, **vars(options)).applied_to(problem)
    source = Source.open(roads)

    def compute() -> Travelled:
        table = read_street_table(source, layer)
        with blaming(source.name):
            return Travel(source.name, table, True, **vars(options)).distances(problem)

    key = [*source.files.values(), fingerprint(problem), repr((options, layer)).encode()]
    return _travelling(problem, remembered(key, compute))


def with_matrix(
    problem: Problem,
    matrix: "FilePath | pd.DataFrame",
    *,
    cost: str | None = None,
    unit: str | None = None,
    no_route: str | float | None = None,
) -> Problem:
    """Travel by a table: rows of (demand id, site id, cost), or a grid. A gap means no route.

    Args:
        matrix: A file, or a DataFrame whose ids may be in a named index.
        cost: The column of costs, where the table has several.
        unit: One of m, km, ft, mi, min, s and h, unless the column's name tells.
        no_route: The cost that stands for no route, such as 9999, or "none" if all are real.
    """
    if isinstance(matrix, str | PathLike):
        name, table = (source := Source.open(matrix)).name, read_cost_table(source)
    else:
        name, table = FRAME, table_given(matrix)
    stand_in = None if no_route is None else str(no_route)
    return Travel(name, table, False, cost, unit, stand_in).applied_to(problem)


def fingerprint(problem: Problem) -> bytes:
    """Return all that distances, and the notes on them, depend on."""
    return b"|".join(
        part
        for layer in (problem.demand, problem.sites)
        for part in (
            b"" if layer.xy is None else layer.xy.tobytes(),
            (layer.weights > 0).tobytes(),
            ascii((layer.ids, layer.names, layer.crs)).encode(),
        )
    )


def _other_ids(problem: Problem) -> tuple[object, ...]:
    """A table of costs may name the rows by any of their columns."""
    return tuple(
        (hash(tuple(layer.cells.values())), hash(repr(layer.feature_ids)), layer.numbered_rows)
        for layer in (problem.demand, problem.sites)
    )


def _travelling(problem: Problem, result: Travelled) -> Problem:
    notes = (*problem.notes, *(f"Travel: {note}" for note in result.notes))
    return replace(problem, distances=result.distances, notes=notes)
