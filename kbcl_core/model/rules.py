"""Which sites may or must be open, and what plans are measured against."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial
from numbers import Integral, Real
from typing import Any

from kbcl_core.model.band_rules import Band, with_assigning
from kbcl_core.model.errors import InputError, refuse
from kbcl_core.model.layer import LARGEST_NUMBER, SITE_NUMBERS, STATUSES, Layer
from kbcl_core.model.phrases import counted, listing
from kbcl_core.model.problem import Problem
from kbcl_core.model.purpose import nouns_named

Ids = Iterable[str | int]


def with_rules(
    problem: Problem,
    *,
    existing: Ids = (),
    require: Ids = (),
    exclude: Ids = (),
    max_closures: int | None = None,
    standard: float | None = None,
    capacity: float | None = None,
    site_costs: Mapping[str | int, float] | None = None,
    assign: str | None = None,
    fill: Band | None = None,
    locks: Mapping[Any, str | int] | None = None,
) -> Problem:
    """Return the problem with these rules added to those that it has.

    Args:
        existing: The ids of sites that are open today. Any of them may close.
        require: Sites that every plan opens.
        exclude: Sites that no plan opens.
        max_closures: How many existing sites a plan may close.
        standard: The distance or time that trips should stay within, in the problem's unit.
        capacity: Of each site that has none of its own.
        site_costs: What it costs to have each site open, by its id.
        assign: Who goes where: "nearest", "capacity", "zones" or, to evaluate, "today".
        fill: For "capacity" and "zones", the band of each load in per cent: (80, 100) or "80-100".
        locks: For those too, the id of the site that a demand point must go to, by the point's id.
    """
    sites = problem.sites
    faults = amount_faults({"standard": standard, "capacity": capacity})
    if max_closures is not None:
        faults += whole_number_faults("The most closures", max_closures, 0)
    costs = {str(id_): cost for id_, cost in dict({} if site_costs is None else site_costs).items()}
    faults += [
        f"The cost of site {id_!r} is {cost!r}. Give a number of 0 or more."
        for id_, cost in costs.items()
        if not (isinstance(cost, Real) and 0 <= float(cost) < LARGEST_NUMBER)
    ]
    refuse(faults)
    known = partial(known_ids, sites)
    required, excluded = known(require), known(exclude)
    everywhere = dict.fromkeys(sites.ids, float(capacity)) if capacity else {}
    sites = replace(
        sites,
        existing=sites.existing | known(existing),
        required=(sites.required - excluded) | required,
        excluded=(sites.excluded - required) | excluded,
        capacities={**everywhere, **sites.capacities},
        costs={**sites.costs, **{id_: float(costs[id_]) for id_ in sorted(known(costs))}},
    )
    is_same = all(
        getattr(sites, name) == getattr(problem.sites, name) for name in (*STATUSES, *SITE_NUMBERS)
    )
    ruled = replace(
        problem,
        sites=problem.sites if is_same else sites,
        standard=standard or problem.standard,
        own_standards=None if standard else problem.own_standards,
        standard_column="" if standard else problem.standard_column,
        max_closures=problem.max_closures if max_closures is None else max_closures,
    )
    return with_assigning(ruled, assign, fill, locks)


def with_words(problem: Problem, planning: str) -> Problem:
    """Return the problem with other words for its sites and its demand, in views and reports.

    Args:
        planning: "fire", "schools", or your own words such as "clinic,patients".
    """
    return replace(problem, nouns=nouns_named(planning, problem.demand))


def amount_faults(amounts: Mapping[str, object]) -> list[str]:
    return [
        f"The {name} is {value!r}. Give a number above 0."
        for name, value in amounts.items()
        if value is not None and not (isinstance(value, Real) and 0 < float(value) < LARGEST_NUMBER)
    ]


def whole_number_faults(name: str, value: object, least: int, most: float = math.inf) -> list[str]:
    if isinstance(value, Integral) and not isinstance(value, bool) and least <= int(value) <= most:
        return []
    allowed = f"of {least} or more" if most == math.inf else f"from {least} to {most}"
    return [f"{name} is {value!r}. Give a whole number {allowed}."]


def known_ids(sites: Layer, ids: Ids) -> frozenset[str]:
    named = [ids] if isinstance(ids, str) else list(dict.fromkeys(map(str, ids)))
    return frozenset(sites.ids[row] for row in sites.rows_of(named)) if named else frozenset()


def check_neighbours(problem: Problem) -> None:
    if problem.has_band and len(problem.neighbour_rows):
        raise InputError(
            f"A neighbour's {problem.nouns.site} takes whoever is nearest to it, so it cannot be "
            "part of a band. Send everyone to the nearest (--assign nearest), or exclude it."
        )


def check_rules(problem: Problem, k: int) -> None:
    check_neighbours(problem)
    sites, limit = problem.sites, problem.max_closures
    if both := sorted(sites.required & sites.excluded):
        raise InputError(
            f"Site {listing(both)} is both required and excluded. Make it one of them."
        )
    if limit is not None:
        sites.existing_ids()
        if len(closed := sorted(sites.existing & sites.excluded)) > limit:
            raise InputError(
                f"{counted(len(closed), 'existing site')} must close, being excluded: "
                f"{listing(closed)}. But at most {limit} may. Allow more, or exclude fewer."
            )
    rows, rules = problem.allowed
    if k > len(rows):
        others = ["excluded"] * bool(sites.excluded) + ["neighbours'"] * bool(sites.neighbouring)
        left = f" that are not {' or '.join(others)}" if others else ""
        raise InputError(
            f"k is {k}, more than the {len(rows)} candidate sites{left}. "
            f"Choose k from 1 to {len(rows)}, or add sites."
        )
    if k < rules.kept:
        reasons = [f"{rules.required} required"] if rules.required else []
        if rules.kept > rules.required:
            reasons.append(
                f"{rules.kept - rules.required} existing, since at most {limit} may close"
            )
        raise InputError(
            f"k is {k}, but {counted(rules.kept, 'site')} must be open: {' and '.join(reasons)}. "
            f"k counts old and new sites. Raise it to {rules.kept} or more, or loosen the rules."
        )


def breaks_rules(problem: Problem, ids: Iterable[str]) -> bool:
    sites, open_ = problem.sites, set(ids)
    too_many = (
        problem.max_closures is not None and len(sites.existing - open_) > problem.max_closures
    )
    return too_many or bool(sites.required - open_ or sites.excluded & open_)
