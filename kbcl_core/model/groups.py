"""Who belongs to each group of people, and to each area. From here on, both are groups."""

from typing import NamedTuple
from weakref import WeakKeyDictionary, WeakSet

import numpy as np

from kbcl_core.model.arrays import Floats, Ints
from kbcl_core.model.errors import InputError
from kbcl_core.model.phrases import listing
from kbcl_core.model.problem import Problem


class StrandedError(InputError):
    """Counting empty places too would mend it."""


class Members(NamedTuple):
    """An entry for each group at each point where it has people, in the order of the groups."""

    names: tuple[str, ...]  # of the groups, and then of the areas
    groups: Ints
    points: Ints
    amounts: Floats
    uncounted: Ints  # points with members but no demand, as with seniors where no pupil lives

    @property
    def totals(self) -> Floats:
        return self.sums(np.ones(len(self.points)))

    def sums(self, values: Floats) -> Floats:
        """Sum a value of each entry over each group's people."""
        return np.bincount(self.groups, self.amounts * values, len(self.names)).astype(np.float64)

    def means(self, values: Floats) -> Floats:
        """A group without people has 0."""
        totals = self.totals
        return self.sums(values) / np.where(totals > 0, totals, 1)


_members: WeakKeyDictionary[Problem, Members] = WeakKeyDictionary()
_checked: WeakSet[Problem] = WeakSet()  # the app asks at every click


def members_of(problem: Problem) -> Members:
    if problem not in _members:
        rows: dict[str, list[int]] = {
            name: [] for name in sorted(set(problem.areas.values()), key=_natural)
        }
        for row, id_ in enumerate(problem.demand.ids if rows else ()):
            if id_ in problem.areas and problem.demand.weights[row]:
                rows[problem.areas[id_]].append(row)
        counts = [*problem.groups.values(), *[problem.demand.weights] * len(rows)]
        points = [np.flatnonzero(each) for each in problem.groups.values()]
        points += [np.array(each, np.int64) for each in rows.values()]
        every = np.concatenate([np.zeros(0, np.int64), *points])
        _members[problem] = Members(
            (
                *problem.groups,
                *(f"{name} (area)" if name in problem.groups else name for name in rows),
            ),
            np.repeat(np.arange(len(points)), [len(each) for each in points]),
            every,
            np.concatenate([[], *(count[own] for count, own in zip(counts, points, strict=True))]),
            np.setdiff1d(every, problem.counted_points),
        )
    return _members[problem]


def check_ways(problem: Problem) -> None:
    """Refuse a group's people whom a plan or today could strand. Only demand must be reached."""
    if problem in _checked or not problem.groups or problem.distances.unreachable == np.inf:
        return
    sites, points = problem.sites, members_of(problem).uncounted
    unused = sites.excluded - sites.existing
    rows = np.flatnonzero([id_ not in unused for id_ in sites.ids])
    for part, block in problem.blocks(points, rows) if len(points) else ():
        refuse_stranded(problem, points[part][block.max(axis=1) >= problem.distances.unreachable])
    _checked.add(problem)


def refuse_stranded(problem: Problem, points: Ints) -> None:
    if len(points):
        nouns, names = problem.nouns, [repr(problem.demand.label(row)) for row in np.unique(points)]
        raise StrandedError(
            f"A group has people at {listing(names)}, with no {nouns.people} there and no way to "
            f"some {nouns.sites}. A plan could leave them out of reach. Count empty places too "
            "(--reach-empty), or leave the group out."
        )


def _natural(name: str) -> list[str]:
    """Put Ward 9 before Ward 10."""
    return [word.zfill(12) if word.isdecimal() else word for word in name.casefold().split()]
