"""All that a search is asked: the data, the rules, the aims and the effort."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Annotated, Any, Self

from kbcl_core.edit.draft import Draft
from kbcl_core.grouping import with_groups
from kbcl_core.model import settings as defaults
from kbcl_core.model.bands import OF_AN_EQUAL_SHARE, OF_CAPACITY
from kbcl_core.model.errors import InputError
from kbcl_core.model.figures import DEFAULT_OBJECTIVES, FIGURES
from kbcl_core.model.fire_cover import MOST_BACKUP_SITES, MOST_UNITS, with_fire_cover
from kbcl_core.model.layer import Layer
from kbcl_core.model.problem import CAPACITY, FIRE_COVER, NEAREST, WAYS_TO_ASSIGN, ZONES, Problem
from kbcl_core.model.purpose import OTHER, PLAIN, PURPOSES, Nouns
from kbcl_core.model.rules import with_rules
from kbcl_core.model.sameness import same_problem
from kbcl_core.model.settings import METHODS, Settings, search_limits
from kbcl_core.questions.fields import Among, Between
from kbcl_core.questions.given import given_counts, given_standards
from kbcl_core.standards import with_standards
from kbcl_core.zoning import with_forecasts

KEEP, AFRESH = "keep", "afresh"
STEPS = (KEEP, "add", "close", "move", AFRESH)


@dataclass(frozen=True, eq=False)
class Question:
    """It holds what was typed, right or wrong. `problem` and `settings` raise `InputError`."""

    draft: Draft
    k: int = 1
    aims: tuple[Annotated[str, Among(FIGURES)], ...] = DEFAULT_OBJECTIVES
    limits: Mapping[Annotated[str, Among(FIGURES)], float] = field(default_factory=dict)
    max_closures: Annotated[int, Between(0)] | None = None
    standard: float | None = None
    capacity: float | None = None
    unit: str | None = None  # of the standard, and of the limits on distances
    method: Annotated[str, Among(METHODS)] = "auto"
    alpha: Annotated[float, Between(0, 1)] = defaults.DEFAULT_ALPHA
    beta: Annotated[float, Between(0, 1)] = defaults.DEFAULT_BETA
    seconds: int = int(defaults.DEFAULT_SECONDS)
    seed: int = defaults.DEFAULT_SEED
    # What is to be done with `count` of today's sites. `changing` keeps k and the closures in step.
    step: Annotated[str, Among(STEPS)] = AFRESH
    count: Annotated[int, Between(1)] = 1
    purpose: Annotated[str, Among(PURPOSES)] = OTHER
    is_purpose_chosen: bool = False  # by the user, and not by a sample or from the sites' names
    site_noun: str = ""  # the user's own words
    people_noun: str = ""
    assign: Annotated[str, Among(WAYS_TO_ASSIGN)] = NEAREST
    fill: tuple[float, float] | None = None
    locks: Mapping[str, str] = field(default_factory=dict)  # a site's id for a point's id
    forecasts: tuple[str, ...] = ()  # columns of the demand
    groups: tuple[str, ...] = ()  # likewise
    standard_column: str = ""  # likewise; `standard` then holds where it is blank
    # By the points' ids, where a program gave numbers in place of such columns.
    group_counts: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    point_standards: Mapping[str, float] = field(default_factory=dict)
    wants_fire_cover: bool = False
    backup: float | None = None
    backup_sites: Annotated[int, Between(2, MOST_BACKUP_SITES)] = 2
    reach_empty: bool = False
    calls_per_year: float | None = None
    busy_minutes: float | None = None
    units: Annotated[int, Between(1, MOST_UNITS)] = 1

    @classmethod
    def of(cls, problem: Problem, settings: Settings, draft: Draft | None = None) -> Self:
        """Return the question that these answer. Without its `draft`, distances are fixed."""
        by_point = given_standards(problem)
        return cls(
            draft or Draft.of_problem(problem, ""),
            settings.k,
            settings.objectives,
            settings.limits,
            problem.max_closures,
            problem.standard if problem.own_standards is None else None,
            unit=problem.unit,
            method=settings.method,
            alpha=settings.alpha,
            beta=settings.beta,
            seconds=max(1, round(settings.time_limit or defaults.DEFAULT_SECONDS)),
            seed=settings.seed,
            assign=problem.assign,
            fill=problem.fill,
            locks=problem.locks,
            forecasts=tuple(problem.forecasts),
            groups=tuple(problem.groups),
            standard_column="" if by_point else problem.standard_column,
            group_counts=given_counts(problem),
            point_standards=by_point,
            **{name: getattr(problem, name) for name in FIRE_COVER},
            **_purpose_of(problem),
            **_step_of(problem, settings.k),
        )

    @property
    def sites(self) -> Layer:
        return self.draft.sites

    @property
    def nouns(self) -> Nouns:
        usual, people = self.usual_nouns, self.people_noun.strip()
        site = self.site_noun.strip() if self.purpose == OTHER else ""
        return replace(usual, site=site or usual.site, people=people or usual.people)

    @property
    def usual_nouns(self) -> Nouns:
        """Those that hold until the user types others."""
        return PURPOSES[self.purpose].nouns_for(self.draft.parts["demand"].layer)

    @property
    def has_band(self) -> bool:
        return self.assign in (CAPACITY, ZONES)

    @property
    def band(self) -> tuple[float, float]:
        """The fill that was asked for, or else the usual one."""
        low, high = self.fill or (OF_CAPACITY if self.has_rule("capacity") else OF_AN_EQUAL_SHARE)
        return float(low), float(high)

    @cached_property
    def problem(self) -> Problem:
        plain = self.draft.problem
        # What does not apply is not shown, so it must not count.
        points, sites = set(plain.demand.ids if self.locks else ()), set(plain.sites.ids)
        locks = {
            point: id_ for point, id_ in self.locks.items() if point in points and id_ in sites
        }
        forecasts = [name for name in self.forecasts if name in plain.demand.columns]
        ruled = with_rules(
            with_forecasts(plain, forecasts if plain.demand.cells else ()),
            max_closures=self.max_closures if self.sites.existing else None,
            standard=self.standard,
            capacity=self.capacity,
            assign=self.assign,
            fill=self.fill if self.has_band else None,
            locks=locks if self.has_band else None,
        )
        ruled = self._with_own_standards(self._with_groups(ruled))
        return replace(self._with_fire_cover(ruled), nouns=self.nouns)

    def _with_groups(self, problem: Problem) -> Problem:
        for name in self.known_groups:
            counts, ids = self.group_counts.get(name), problem.demand.ids
            group = {name: [counts.get(id_, 0) for id_ in ids]} if counts else [name]
            problem = with_groups(problem, group)
        return problem

    def _with_own_standards(self, problem: Problem) -> Problem:
        if self.has_standard_column:
            return with_standards(problem, self.standard_column)
        if not self.has_own_standards:
            return problem
        given, longest = self.point_standards, max(self.point_standards.values())
        return with_standards(problem, [given.get(id_, longest) for id_ in problem.demand.ids])

    def _with_fire_cover(self, problem: Problem) -> Problem:
        rules: dict[str, Any] = {name: getattr(self, name) for name in FIRE_COVER}
        if self.backup is None:
            del rules["backup_sites"]
        if self.calls_per_year is None or self.busy_minutes is None:  # they are typed one by one
            del rules["calls_per_year"], rules["busy_minutes"], rules["units"]
        return with_fire_cover(problem, **rules)

    @property
    def known_groups(self) -> list[str]:
        demand = self.draft.parts["demand"].layer
        known = {*self.group_counts, *(demand.columns if demand.cells else ())}
        return [name for name in self.groups if name in known]

    @property
    def has_groups(self) -> bool:
        return bool(self.known_groups or self.draft.areas)

    @property
    def has_own_standards(self) -> bool:
        """Do standards differ by place? One that is typed replaces those that a program gave."""
        return self.has_standard_column or bool(self.point_standards and self.standard is None)

    @property
    def has_standard_column(self) -> bool:
        demand = self.draft.parts["demand"].layer
        return bool(demand.cells) and self.standard_column in demand.columns

    @property
    def shows_fire_cover(self) -> bool:
        """It is for fire stations, for whoever asks, and for as long as any of it is set."""
        amounts = self.backup, self.calls_per_year, self.busy_minutes
        is_set = self.reach_empty or self.has_own_standards or bool(self.sites.neighbouring)
        return (
            is_set
            or self.purpose == "fire"
            or self.wants_fire_cover
            or any(amount is not None for amount in amounts)
        )

    @property
    def settings(self) -> Settings:
        if self.step == "close" and 0 < (today := len(self.sites.existing)) <= self.count:
            raise InputError(
                f"Closing {self.count} of today's {self.nouns.count(today)} would leave none. "
                "Close fewer."
            )
        # A limit on a figure that the data has lost is not shown, so it must not count.
        limits = {key: self.limits[key] for key in self.limits if not self.lacks(key)}
        return Settings(
            self.k,
            self.aims,
            self.method,
            self.alpha,
            self.beta,
            time_limit=self.seconds,
            seed=self.seed,
            limits=search_limits(limits, self.aims),
        )

    @property
    def planned_limits(self) -> dict[str, float]:
        """Those that are set before a search, such as a budget, and not to narrow its front."""
        return {key: limit for key, limit in self.limits.items() if FIGURES[key].limit_name}

    def lacks(self, key: str) -> bool:
        """Is there none of the data that this figure needs?"""
        figure = FIGURES[key]
        if figure.is_offered:
            return not figure.is_offered(self.sites)
        return bool(figure.lack(self.problem))

    def has_rule(self, name: str) -> bool:
        from_data = {"capacity": bool(self.sites.capacities), "standard": self.has_own_standards}
        return bool(getattr(self, name)) or from_data.get(name, False)

    def has_problem(self, problem: Problem) -> bool:
        with suppress(InputError):
            return same_problem(problem, self.problem)
        return False

    def in_its_unit(self) -> Self:
        """Forget the distances that were typed if the unit has changed: 800 m are not 800 min."""
        try:
            unit = self.draft.problem.unit
        except InputError:
            return self
        if self.unit in (None, unit):
            return self if self.unit == unit else replace(self, unit=unit)
        limits = {key: limit for key, limit in self.limits.items() if not FIGURES[key].is_distance}
        aims = tuple(key for key in self.aims if FIGURES[key].rule not in ("standard", "backup"))
        bare = replace(self, standard=None, standard_column="", point_standards={}, backup=None)
        return replace(bare, unit=unit, limits=limits, aims=aims or DEFAULT_OBJECTIVES)


def _step_of(problem: Problem, k: int) -> dict[str, Any]:
    """Return the step that means this k with these closures, if one does."""
    sites, closures = problem.sites, problem.max_closures
    if not sites.existing or sites.existing & sites.excluded or closures is None:
        return {}
    gap = k - len(sites.existing)
    if closures == max(0, -gap) and (gap or problem.has_band):
        return {"step": "add" if gap > 0 else "close" if gap else KEEP, "count": abs(gap) or 1}
    return {"step": "move", "count": closures} if closures and not gap else {}


def _purpose_of(problem: Problem) -> dict[str, Any]:
    if (nouns := problem.nouns) == PLAIN:
        return {}
    for key, purpose in PURPOSES.items():
        if (usual := purpose.nouns_for(problem.demand)) == replace(nouns, people=usual.people):
            return {"purpose": key, "people_noun": nouns.people * (nouns != usual)}
    return {"site_noun": nouns.site, "people_noun": nouns.people}
