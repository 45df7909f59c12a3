"""What a plan means for each group of people and each area."""

from dataclasses import dataclass

import numpy as np

from kbcl_core.analysis.trips import trips_of
from kbcl_core.model.groups import members_of, refuse_stranded
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.model.units import rounded_like


@dataclass(frozen=True)
class Group:
    """One group's or area's trips, and the same `before`. `covered_share` needs a standard."""

    name: str
    is_area: bool
    demand: float
    mean: float
    worst: float
    covered_share: float | None
    before: "Group | None" = None

    @property
    def mean_change(self) -> float | None:
        return self.mean - self.before.mean if self.before else None


def groups(problem: Problem, plan: Plan, before: Plan | None = None) -> list[Group]:
    """Return each group and each area that has people, beside its trips `before`, such as today."""
    if not (problem.groups or problem.areas):
        return []
    members = members_of(problem)
    lengths = trips_of(problem, plan).lengths[members.points]
    refuse_stranded(problem, members.points[lengths >= problem.distances.unreachable])
    worst = np.zeros(len(members.names))
    np.maximum.at(worst, members.groups, lengths)
    means = members.means(lengths)
    shares = members.means((lengths <= problem.standards[members.points]).astype(float))
    earlier = {group.name: group for group in groups(problem, before)} if before else {}
    return [
        Group(
            name,
            place >= len(problem.groups),
            rounded_like(total, total),
            float(means[place]),
            float(worst[place]),
            None if problem.standard is None else min(1.0, float(shares[place])),
            earlier.get(name),
        )
        for place, (name, total) in enumerate(
            zip(members.names, members.totals.tolist(), strict=True)
        )
        if total
    ]
