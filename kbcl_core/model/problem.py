"""Demand, candidate sites and the distances between them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Protocol

import numpy as np

from kbcl_core.model.allowed import Allowed, allowed_sites
from kbcl_core.model.arrays import Floats, Ints
from kbcl_core.model.display import html_facts, some_ids
from kbcl_core.model.errors import refuse
from kbcl_core.model.layer import STATUSES, WGS84, Layer
from kbcl_core.model.purpose import PLAIN, Nouns
from kbcl_core.model.size_limits import MOST_SITES
from kbcl_core.model.units import format_number, format_standard

NEAREST, CAPACITY, ZONES, TODAY = WAYS_TO_ASSIGN = ("nearest", "capacity", "zones", "today")
FIRE_COVER = ("backup", "backup_sites", "reach_empty", "calls_per_year", "busy_minutes", "units")
UNIT_WORDS = {"m": "In metres", "min": "In minutes", "": "In the data's own unit"}
MINUTES_A_YEAR = 365 * 24 * 60
BLOCK_SIZE = 1 << 17  # distances at a time; a block and its temporaries stay in the CPU's cache


class Distances(Protocol):
    """A way to travel. The whole matrix may not fit in memory, so it is never asked for."""

    @property
    def unit(self) -> str:
        """Either "m", "min", or "" for the data's own units."""

    @property
    def is_straight(self) -> bool:
        """Are catchments the Voronoi cells of the sites?"""

    @property
    def unreachable(self) -> float:
        """The figure that stands for no way at all. It is above every true distance."""

    def between(self, points: Ints, sites: Ints) -> Floats:
        """Return the distances for arrays of rows, which broadcast against each other."""

    def upper_bound(self) -> float:
        """Return a figure that no distance exceeds, and that is not many times too large."""


@dataclass(frozen=True, eq=False)
class Problem:
    """What is to be planned. Its layers are in longitude and latitude, or share a flat plane."""

    demand: Layer
    sites: Layer
    distances: Distances
    notes: tuple[str, ...] = ()
    suggested_k: int | None = None  # instance files and samples come with one
    standard: float | None = None  # a distance that trips should stay within
    max_closures: int | None = None  # of existing sites
    nouns: Nouns = PLAIN
    assign: str = NEAREST
    fill: tuple[float, float] | None = None  # the band of the loads, in per cent
    # These two give a site's id for a demand point's id, for the points that have one.
    today_zones: Mapping[str, str] = field(default_factory=dict)
    locks: Mapping[str, str] = field(default_factory=dict)
    forecasts: Mapping[str, Floats] = field(default_factory=dict)  # other weights, by their name
    groups: Mapping[str, Floats] = field(default_factory=dict)  # counts of people, likewise
    areas: Mapping[str, str] = field(default_factory=dict)  # a name for each point's id, if any
    # Where the standard differs by place, `standard` is the longest of these.
    own_standards: Floats | None = None
    standard_column: str = ""
    # `with_fire_cover` describes the rest.
    backup: float | None = None
    backup_sites: int = 2
    reach_empty: bool = False
    calls_per_year: float | None = None
    busy_minutes: float | None = None
    units: int = 1

    def __post_init__(self) -> None:
        faults = []
        if not len(self.demand):
            faults.append("The demand layer is empty. Add at least one demand point.")
        elif not self.demand.weights.any():
            faults.append("Every demand point has weight 0. Give some a weight, or count points.")
        if not len(self.sites):
            faults.append("The sites layer is empty. Add at least one candidate site.")
        if len(self.sites) > MOST_SITES:
            faults.append(f"There are {len(self.sites):,} sites. Keep at most {MOST_SITES:,}.")
        refuse(faults)

    def __repr__(self) -> str:
        return f"<Problem: {len(self.demand)} demand points, {len(self.sites)} candidate sites>"

    def _repr_html_(self) -> str:
        caption = "Problem. show(problem) adds the map, and notes on how the data was read."
        return html_facts(caption, self.facts())

    def facts(self) -> dict[str, str]:
        """Return what it holds, in words, as far as that applies."""
        total, closures = format_number(self.demand.weights.sum()), self.max_closures
        way = "in straight lines" if self.distances.is_straight else "along streets or by a table"
        found = {
            "Demand": f"{total} at {len(self.demand):,} points",
            "Sites": f"{len(self.sites):,}",
            **{name.capitalize(): some_ids(sorted(getattr(self.sites, name))) for name in STATUSES},
            "May close": "" if closures is None else f"At most {closures}" if closures else "None",
            "Trips": f"{UNIT_WORDS[self.unit]}, {way}",
            "Standard": self.standard_text * bool(self.standard),
            "Who goes where": self.assign,
            "Forecasts": some_ids(list(self.forecasts)),
            "Groups": some_ids(list(self.groups)),
            "Areas": some_ids(sorted(set(self.areas.values()))),
        }
        return {name: words for name, words in found.items() if words}

    @property
    def unit(self) -> str:
        """Of its distances: "m", "min", or "" for the data's own."""
        return self.distances.unit

    @property
    def is_geographic(self) -> bool:
        return self.demand.crs == WGS84

    @property
    def has_band(self) -> bool:
        """Does a plan choose who goes where, so as to keep every load within a band?"""
        return self.assign in (CAPACITY, ZONES)

    @cached_property
    def allowed(self) -> Allowed:
        return allowed_sites(self.sites, self.max_closures)

    @cached_property
    def counted_points(self) -> Ints:
        """The rows of the points that set objectives. One of weight 0 does only if asked."""
        return np.flatnonzero((self.demand.weights > 0) | self.reach_empty)

    @cached_property
    def standards(self) -> Floats:
        """Of each point, infinite if there is none."""
        if self.own_standards is not None:
            return self.own_standards
        return np.full(len(self.demand), self.standard or np.inf, np.float64)

    @property
    def standard_text(self) -> str:
        """Such as "4 min"."""
        if self.own_standards is not None:
            return "the local standard"
        return format_standard(self.standard or 0, self.unit)

    @cached_property
    def neighbour_rows(self) -> Ints:
        ids = self.sites.neighbouring - self.sites.excluded
        return np.flatnonzero([id_ in ids for id_ in self.sites.ids])

    def answering(self, rows: Sequence[int]) -> Ints:
        """Return a plan's rows with the neighbours', in rising order."""
        return np.union1d(rows, self.neighbour_rows).astype(np.int64)

    @property
    def offered_units(self) -> float:
        """How many units the calls would keep busy on average, or 0 without a workload."""
        return (self.calls_per_year or 0) * (self.busy_minutes or 0) / MINUTES_A_YEAR

    @cached_property
    def site_units(self) -> Ints:
        return np.array([self.sites.units.get(id_, self.units) for id_ in self.sites.ids], np.int64)

    @cached_property
    def capacities(self) -> Floats:
        """Of each site, infinite where none is given."""
        return np.array([self.sites.capacities.get(id_, np.inf) for id_ in self.sites.ids])

    @cached_property
    def site_costs(self) -> Floats:
        """Of each site, 0 where none is given."""
        return np.array([self.sites.costs.get(id_, 0.0) for id_ in self.sites.ids])

    def blocks(self, points: Ints, sites: Ints) -> Iterator[tuple[slice, Floats]]:
        """Yield slices of `points`, each with its distances to all of `sites`."""
        step = max(1, BLOCK_SIZE // len(sites))
        for start in range(0, len(points), step):
            part = slice(start, start + step)
            yield part, self.distances.between(points[part, None], sites[None, :])
