"""What differs between two plans."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from kbcl_core.analysis.trips import trips_of
from kbcl_core.model.errors import InputError
from kbcl_core.model.evaluation import evaluate_assignment
from kbcl_core.model.nearest import todays_sites
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem

_todays: WeakKeyDictionary[Problem, Plan | None] = WeakKeyDictionary()


@dataclass(frozen=True)
class Change:
    """The ids of the sites that open and close, and the demand that this affects."""

    opens: tuple[str, ...]
    closes: tuple[str, ...]
    moved: float  # to another site
    nearer: float
    farther: float


def change(problem: Problem, before: Plan, after: Plan) -> Change:
    """Compare two plans of one problem, such as `today(problem)` and one from the front."""
    return next(changes(problem, before, [after]))


def changes(problem: Problem, before: Plan, plans: Iterable[Plan]) -> Iterator[Change]:
    old, weights = trips_of(problem, before), problem.demand.weights
    for after in plans:
        new = trips_of(problem, after)
        yield Change(
            *opened_and_closed(before, after),
            moved=float(np.sum(weights[old.sites != new.sites])),
            nearer=float(np.sum(weights[new.lengths < old.lengths])),
            farther=float(np.sum(weights[new.lengths > old.lengths])),
        )


def opened_and_closed(before: Plan, after: Plan) -> tuple[tuple[str, ...], tuple[str, ...]]:
    return (
        tuple(site for site in after.sites if site not in before.sites),
        tuple(site for site in before.sites if site not in after.sites),
    )


def today(problem: Problem) -> Plan | None:
    """Return the plan of the existing sites, if there are any and they reach all the demand."""
    if problem not in _todays:  # the app asks at every click
        _todays[problem] = _today(problem)
    return _todays[problem]


def _today(problem: Problem) -> Plan | None:
    try:
        rows = problem.sites.rows_of(problem.sites.existing_ids())
    except InputError:
        return None
    plan = evaluate_assignment(problem, rows, todays_sites(problem))
    return plan if plan.f1 < problem.distances.unreachable else None
