"""Two layers that may not make a problem yet."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np

from kbcl_core.edit.fit import OUTDATED_FIT, Fit, times_of, way_of
from kbcl_core.edit.points import appended, only
from kbcl_core.edit.upload import Upload
from kbcl_core.grouping import in_areas
from kbcl_core.model.arrays import Floats
from kbcl_core.model.errors import InputError, Role
from kbcl_core.model.layer import WGS84, Layer
from kbcl_core.model.pace import FITTED, Pace, pace_of, with_pace, without_pace
from kbcl_core.model.problem import Problem
from kbcl_core.problems import problem_from_layers
from kbcl_core.read.coordinates.systems import in_one_system
from kbcl_core.read.layers.existing import with_existing
from kbcl_core.read.zones.areas import areas_of
from kbcl_core.read.zones.polygons import ZoneFile
from kbcl_core.read.zones.today import Zones, Zoning, zoning_of
from kbcl_core.samples import SAMPLE_STREETS, SAMPLES, sample_travel, straight_sample
from kbcl_core.travel.kept import KeptTravel
from kbcl_core.travel.ways import Travel
from kbcl_core.zoning import with_zoning

OTHER: dict[Role, Role] = {"demand": "sites", "sites": "demand"}


@dataclass(frozen=True)
class Part:
    """One layer, and where its points came from."""

    layer: Layer = field(default_factory=lambda: Layer.at([]))
    origin: str = ""  # the name of a file or a sample
    credit: str = ""  # only samples have one
    drawn: frozenset[str] = frozenset()  # ids
    joined: frozenset[str] = frozenset()  # the ids of today's sites from a second file
    is_suspect: bool = False  # a file may have a wrong system, until the user vouches for it
    upload: Upload | None = None

    def joined_by(self, today: Layer) -> Self:
        layer = with_existing(self.layer, today)
        joined = self.joined | (layer.existing - self.layer.existing)
        return replace(self, layer=layer, joined=joined)


@dataclass(frozen=True, eq=False)
class Draft:
    parts: dict[Role, Part]
    travel: Travel | KeptTravel | None = None  # in place of straight lines
    zones: Zones | None = None  # today's
    pace: Pace = field(default_factory=Pace)
    areas: Zones | None = None
    area_name: str | None = None  # the column of their polygons that names them
    fit: Fit = field(default_factory=Fit)
    # Holds its problem once that is made, without the pace, the areas and perhaps the zones. This
    # and `held` are lists so that work in the background can fill them in a frozen draft.
    made: list[Problem] = field(default_factory=list, init=False)
    # Why its travel gives no distances, where another process has the work or has failed at it.
    held: list[InputError] = field(default_factory=list, init=False)

    @classmethod
    def of_problem(cls, problem: Problem, origin: str) -> Self:
        basis = next((note for note in problem.notes if note.startswith(FITTED)), None)
        pace, problem = pace_of(problem), without_pace(problem)
        travel = None if problem.distances.is_straight else KeptTravel(problem)
        draft = cls(
            {"demand": Part(problem.demand, origin), "sites": Part(problem.sites, origin)},
            travel,
            problem.today_zones or None,
            pace,
            problem.areas or None,
            fit=Fit.of(basis, pace, travel) if basis else Fit(),
        )
        data = problem.demand, problem.sites, problem.distances, problem.notes, problem.suggested_k
        draft.made.append(Problem(*data, nouns=problem.nouns, today_zones=problem.today_zones))
        return draft

    @classmethod
    def blank(cls, *, geographic: bool) -> Self:
        empty = Part(Layer.at([], crs=WGS84 if geographic else None))
        return cls({"demand": empty, "sites": empty})

    @classmethod
    def of_sample(cls, name: str) -> Self:
        problem, sample = straight_sample(name), SAMPLES[name]
        layers: dict[Role, Layer] = {"demand": problem.demand, "sites": problem.sites}
        parts = {role: Part(layers[role], sample.title, sample.credit) for role in layers}
        return cls(parts, sample_travel(name))

    @cached_property
    def problem(self) -> Problem:
        """Raises `InputError` while the layers and the zones do not make one."""
        if not self.made:
            if self.held:
                raise type(self.held[-1])(str(self.held[-1]), *self.held[-1].fixes)
            problem = self.straight_problem()
            self.made.append(self.travel.applied_to(problem) if self.travel else problem)
        problem = with_pace(self.made[0], **vars(self.pace_in(self.made[0].unit)))
        if self.has_fitted_times:
            note = f"Travel: {OUTDATED_FIT}" if self.has_an_outdated_fit else self.fit.note
            problem = replace(problem, notes=(*problem.notes, note))
        if self.areas:
            problem = in_areas(
                problem, *areas_of(self._known(self.areas), problem.demand, self.area_name)
            )
        if problem.today_zones or not self.zoning:
            return problem
        return with_zoning(problem, self.zoning)

    @property
    def has_fitted_times(self) -> bool:
        """Streets without speeds ignore a speed that was fitted to straight lines."""
        is_ignored = self.pace.speed and self.travel and self.travel.by_road
        return not is_ignored and self.fit.times == times_of(self.pace, self.travel)

    @property
    def has_an_outdated_fit(self) -> bool:
        return self.has_fitted_times and self.fit.way != way_of(self.travel)

    def straight_problem(self) -> Problem:
        """Return the layers, joined by straight lines. Raises `InputError` if they do not fit."""
        demand, sites = self.parts["demand"], self.parts["sites"]
        check = demand.is_suspect and sites.is_suspect
        problem = problem_from_layers(demand.layer, sites.layer, check=check)
        if not (demand.origin or sites.layer.columns):  # nothing is assumed of a drawing
            problem = replace(problem, notes=())
        return problem

    def _known(self, areas: Zones) -> Zones:
        """Points may have been removed since each was given its area."""
        if isinstance(areas, ZoneFile | str):
            return areas
        return {id_: areas[id_] for id_ in self.parts["demand"].layer.ids if id_ in areas}

    def pace_in(self, unit: str) -> Pace:
        """Return as much of the pace as applies to trips in this unit. The rest is not shown."""
        pace, by_road = self.pace, bool(self.travel and self.travel.by_road)
        if unit == "min":
            return replace(pace, speed=None)
        return replace(pace, speed_factor=None) if unit and pace.speed and not by_road else Pace()

    @cached_property
    def zoning(self) -> Zoning | None:
        """Raises `InputError` if today's zones do not fit the layers."""
        if (zones := self.zones) is None:
            return None
        demand, sites = self.placed["demand"], self.placed["sites"]
        if not isinstance(zones, ZoneFile | str):  # its points or sites may have been removed
            points, known = set(demand.ids), set(sites.ids)
            zones = {point: id_ for point, id_ in zones.items() if point in points and id_ in known}
        return zoning_of(zones, demand, sites) if zones else None

    @cached_property
    def sites(self) -> Layer:
        """The sites as they were read, except that those with a zone are existing."""
        layer = self.parts["sites"].layer
        with suppress(InputError):
            if len(layer) and self.zoning and not self.zoning.sites <= layer.existing:
                return replace(layer, existing=layer.existing | self.zoning.sites)
        return layer

    def with_zones(self, zones: Zones | None) -> Self:
        """Take today's zones, or clear them. Raises `InputError` if they do not fit the layers."""
        draft = replace(self, zones=zones)
        if not (all(len(part.layer) for part in self.parts.values()) and draft.zoning):
            return draft
        # Once marked, a zone's own site is told from any candidate that is later put in it.
        return draft.with_part("sites", replace(self.parts["sites"], layer=draft.sites))

    @property
    def streets(self) -> Floats | None:
        """The lines to draw, once they have given distances and so are in the points' system."""
        return self.travel.lines if self.travel and self.made else None

    def streets_under(self, problem: Problem) -> Floats | None:
        """Return the streets only if the problem's trips follow them. A run may be older."""
        is_by_them = any(made.distances is without_pace(problem).distances for made in self.made)
        return self.streets if is_by_them else None

    @cached_property
    def placed(self) -> dict[Role, Layer]:
        """Both layers in one system. Raises `InputError` if there is none."""
        demand, sites, _ = in_one_system(self.parts["demand"].layer, self.parts["sites"].layer)
        return {"demand": demand, "sites": sites}

    def edited(self, role: Role, layer: Layer) -> Self:
        """Take a changed copy of `placed[role]`."""
        part = self.parts[role]
        drawn = (part.drawn | (set(layer.ids) - set(part.layer.ids))) & set(layer.ids)
        return self.with_part(role, replace(part, layer=layer, drawn=drawn))

    def closing(self, ids: set[str]) -> Self:
        """Mark these of today's sites, and no others, as having to close."""
        sites = self.sites
        if ids == sites.existing & sites.excluded:
            return self
        excluded = sites.excluded - sites.existing | ids
        layer = replace(sites, excluded=excluded, required=sites.required - ids)
        return self.with_part("sites", replace(self.parts["sites"], layer=layer))

    def with_today(self, today: Layer) -> Self:
        return self.with_part("sites", self.parts["sites"].joined_by(today))

    def with_part(self, role: Role, part: Part) -> Self:
        return replace(self, parts={**self.parts, role: part})

    def with_points(self, role: Role, places: Floats, weight: float) -> Self:
        points = Layer.at(places, weights=np.full(len(places), weight))
        return self.edited(role, appended(self.placed[role], points))

    def with_file(self, role: Role, layer: Layer, upload: Upload) -> tuple[Self, list[str]]:
        """Put a file's points in a layer. Also return notes on what had to make way."""
        old, other = self.parts[role], self.parts[OTHER[role]]
        part, notes = _part_of_file(layer, upload, old)
        if other.credit and not _overlap(layer, other.layer):
            notes.append("The sample's other layer lies elsewhere, so it was put away.")
            other = Part()
        if not len(other.layer):
            other = Part(Layer.at([], crs=layer.crs))
        travel = None if old.credit and self.travel and not self.travel.by_road else self.travel
        if _is_far_from_sample_streets(layer, travel):
            notes.append("The sample's streets lie elsewhere, so they were put away.")
            travel = None
        zones = None if old.credit else self.zones
        if role == "demand" and zones and not _hold_for(zones, layer):
            notes.append("Today's zones were those of the earlier demand, so they were put away.")
            zones = None
        pace = self.pace if travel is self.travel else Pace()
        areas = None if old.credit and role == "demand" else self.areas
        if role == "demand" and areas and not _hold_for(areas, layer):
            notes.append("The areas were those of the earlier demand, so they were put away.")
            areas = None
        parts = {role: part, OTHER[role]: other}
        return type(self)(parts, travel, zones, pace, areas, self.area_name, self.fit), notes


def _part_of_file(layer: Layer, upload: Upload, old: Part) -> tuple[Part, list[str]]:
    """Keep the old part's drawn points and its sites from a second file, or note why not."""
    notes = []
    part = Part(layer, upload.name, is_suspect=not upload.options.keep_far, upload=upload)
    if old.drawn:
        drawn = only(old.layer, old.drawn)
        if drawn.crs == layer.crs:
            both = appended(layer, drawn)
            part = replace(part, layer=both, drawn=frozenset(both.ids[len(layer) :]))
        else:
            notes.append("The points you drew are in another system, so they were put away.")
    if today := only(old.layer, old.joined & old.layer.existing):
        try:
            part = part.joined_by(replace(today, notes=()))
        except InputError:
            notes.append("Today's sites are in another system, so they were put away.")
    return part, notes


def _hold_for(zones: Zones, demand: Layer) -> bool:
    """Polygons hold for any demand, a column for one that has it, and a list by id for no other."""
    return isinstance(zones, ZoneFile) or zones in demand.columns


def _is_far_from_sample_streets(layer: Layer, travel: Travel | KeptTravel | None) -> bool:
    """Streets that the user has brought stay, since they may be meant for the new file."""
    if travel is None or travel.name != SAMPLE_STREETS or (lines := travel.lines) is None:
        return False
    low, high = np.nanmin(lines, axis=0), np.nanmax(lines, axis=0)
    return layer.crs != WGS84 or not _is_centred_in(layer, low, high)


def _overlap(one: Layer, other: Layer) -> bool:
    """Do they cover the same ground, at much the same scale?"""
    if one.crs != other.crs or not len(other):
        return False
    low, high = other.places.min(axis=0), other.places.max(axis=0)
    inside = _is_centred_in(one, low, high)
    return bool(inside and np.ptp(one.places, axis=0).max() >= 0.2 * (high - low).max())


def _is_centred_in(layer: Layer, low: Floats, high: Floats) -> bool:
    middle = np.median(layer.places, axis=0)
    return bool(((low <= middle) & (middle <= high)).all())
