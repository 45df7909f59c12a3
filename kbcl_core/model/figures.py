"""The figures of a plan, each defined once. Tables, limits, charts, forms and exports follow."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from kbcl_core.model.errors import InputError
from kbcl_core.model.lacks import (
    lack_of_a_backup,
    lack_of_a_standard,
    lack_of_a_today,
    lack_of_a_workload,
    lack_of_capacities,
    lack_of_costs,
    lack_of_groups,
    lacks_nothing,
)
from kbcl_core.model.layer import Layer
from kbcl_core.model.problem import Problem
from kbcl_core.model.purpose import PLAIN, Nouns
from kbcl_core.model.service import (
    Service,
    measure_cost,
    measure_moved,
    measure_no_backup,
    measure_overflow,
    measure_p90,
    measure_uncovered,
)
from kbcl_core.model.units import DIGITS, format_distance, format_number


@dataclass(frozen=True)
class Figure:
    """Lower is better for all of them."""

    label: str
    meaning: str  # a template for `Nouns.put_in`
    measure: Callable[[Service], float] | None  # None if `model.busy` adds it to finished plans
    is_distance: bool = False
    is_share: bool = False
    is_about_trips: bool = False
    is_objective: bool = True
    # Returns what the problem lacks for this figure, and the remedy, or "" if nothing.
    lack: Callable[[Problem], str] = lacks_nothing
    # For a figure that few users have the data for: do these sites have any? If not, it is hidden.
    is_offered: Callable[[Layer], bool] | None = None
    rule: str = ""  # the field of the question that it is measured against, if there is one
    # These four take the place of the label, where that would not do.
    noun: str = ""  # in sentences
    heading: str = ""  # in files
    superlative: str = ""  # as the name of the plan that is best on it
    subject: str = ""  # as what rises or falls in the answer; a template, like `meaning`
    # Some figures are shown as the share that they leave, such as "Within 4 min". This names it.
    rest_label: Callable[[Problem], str] | None = None
    limit_name: str = ""  # if a limit on it is commonly set before a search

    def label_in(self, unit: str | None) -> str:
        """Minutes are not called a distance. Files keep the plain `label`, for programs to find."""
        return self.label.replace("distance", "time") if unit == "min" else self.label

    def best_in(self, unit: str) -> str:
        """Name the plan that is best on it."""
        return self.superlative or f"Best {self.label_in(unit).lower()}"

    def noun_in(self, unit: str, nouns: Nouns = PLAIN) -> str:
        return nouns.put_in(self.noun) or self.label_in(unit).lower()

    def text(self, value: float, unit: str, extra_digits: int = 0) -> str:
        if self.is_share:
            return f"{value:.{1 + extra_digits}%}"
        if self.is_distance:
            return format_distance(value, unit, extra_digits)
        return format_number(value, DIGITS + extra_digits)


# In the order that settles ties. `Plan` has a field for each.
FIGURES = {
    "f1": Figure(
        "Worst distance",
        "The longest {trip} between a place with {people} and its {site}",
        lambda service: service.trips.max(),
        subject="worst {trip}",
        superlative="Shortest worst trip",
        is_distance=True,
        is_about_trips=True,
    ),
    "f2": Figure(
        "Largest load",
        "The most {people} that one {site} serves",
        lambda service: service.demand(service.loads.max()),
        subject="busiest {site}'s load",
        superlative="Lightest top load",
    ),
    "f3": Figure(
        "Load spread",
        "The largest load minus the smallest",
        lambda service: service.demand(np.ptp(service.loads)),
        subject="gap between the busiest and the quietest {site}",
        superlative="Most even loads",
    ),
    "mean": Figure(
        "Average distance",
        "The length of the average {trip}, weighted by {people}",
        lambda service: (service.trips * service.weights).sum() / service.weights.sum(),
        subject="average {trip}",
        superlative="Shortest average",
        is_distance=True,
        is_about_trips=True,
    ),
    "uncovered": Figure(
        "Beyond the standard",
        "The {people} with a longer {trip} than the standard",
        measure_uncovered,
        is_about_trips=True,
        lack=lack_of_a_standard,
        rule="standard",
        noun="{number_of_people} beyond the standard",
        subject="{number_of_people} beyond {standard}",
        superlative="Best cover",
        rest_label=lambda problem: f"Within {problem.standard_text}",
    ),
    "overflow": Figure(
        "Over capacity",
        "The load above capacity, summed over the open {sites}",
        measure_overflow,
        lack=lack_of_capacities,
        rule="capacity",
        noun="load over capacity",
        subject="{number_of_people} over capacity",
        superlative="Least crowded",
    ),
    "cost": Figure(
        "Cost",
        "The sum of the costs of the open {sites}",
        measure_cost,
        lack=lack_of_costs,
        is_offered=lambda sites: bool(sites.costs),
        limit_name="Budget",
        superlative="Cheapest",
    ),
    "no_backup": Figure(
        "Without backup",
        "The {people} that too few {sites} reach within the backup standard",
        measure_no_backup,
        is_about_trips=True,
        lack=lack_of_a_backup,
        rule="backup",
        noun="{number_of_people} without backup",
        subject="{number_of_people} without backup",
        superlative="Best backup",
    ),
    "worst_group": Figure(
        "Worst-served group",
        "The longest average {trip} of any group or area",
        lambda service: service.group_means.max(initial=0),
        is_distance=True,
        is_about_trips=True,
        lack=lack_of_groups,
        noun="worst-served group's average",
        subject="average {trip} of the worst-served group",
        superlative="Fairest",
    ),
    "moved": Figure(
        "Moved",
        "The {people} whose {site} is not today's",
        measure_moved,
        lack=lack_of_a_today,
        is_offered=lambda sites: bool(sites.existing),
        noun="{number_of_people} moved",
        subject="{number_of_people} moved",
        superlative="Fewest moved",
    ),
    "p90": Figure(
        "90% are within",
        "The distance within which nine tenths of the {people} lie",
        measure_p90,
        is_distance=True,
        is_about_trips=True,
        is_objective=False,
        heading="90th percentile",
        subject="{trip} for nine in ten",
    ),
    "busiest": Figure(
        "Busiest unit",
        "The share of the time that the units of the busiest {site} are out on calls",
        None,
        is_share=True,
        is_objective=False,
        lack=lack_of_a_workload,
        noun="busiest unit's share of the time",
        subject="busiest unit's time out on calls",
    ),
    "late": Figure(
        "Late calls",
        "A call is late if the nearest free unit is beyond the standard, or if none is free",
        None,
        is_share=True,
        is_objective=False,
        lack=lambda problem: lack_of_a_workload(problem) or lack_of_a_standard(problem),
        noun="share of late calls",
        rest_label=lambda _: "Calls in time",
    ),
}
OBJECTIVES = tuple(key for key, figure in FIGURES.items() if figure.is_objective)
DEFAULT_OBJECTIVES = ("f1", "f2", "f3")
BALANCE_ONLY_HINT = (
    "Balance without distance is rarely wanted: the trips may get very long. "
    "Consider adding worst distance (f1)."
)


def ignores_trips(objectives: Iterable[str]) -> bool:
    return not any(FIGURES[key].is_about_trips for key in objectives)


def describe_limits(limits: Mapping[str, float], unit: str) -> str:
    return " and ".join(
        f"{FIGURES[key].noun_in(unit)} at most {FIGURES[key].text(limit, unit)}"
        for key, limit in limits.items()
    )


def parse_objectives(chosen: str | Iterable[str]) -> tuple[str, ...]:
    """Return the objectives in their standard order, from a list or from text like "f1,f3"."""
    names = chosen.replace("+", ",").split(",") if isinstance(chosen, str) else chosen
    keys = {str(name).strip().lower() for name in names} - {""}
    offer = ", ".join(f"{key} ({FIGURES[key].label.lower()})" for key in OBJECTIVES)
    if unknown := sorted(keys - set(OBJECTIVES)):
        raise InputError(f"{unknown[0]!r} is not an objective. Choose from {offer}.")
    if not keys:
        raise InputError("No objective is chosen. Choose at least one (--objectives f1,f2).")
    return tuple(key for key in OBJECTIVES if key in keys)
