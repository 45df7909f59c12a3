"""Numbers that a program gave for each point. No column holds them, so the question must."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from kbcl_core.grouping import with_groups
from kbcl_core.model.errors import InputError
from kbcl_core.model.problem import Problem
from kbcl_core.standards import with_standards


def given_counts(problem: Problem) -> dict[str, dict[str, float]]:
    """Return each such group's counts, by the points' ids."""
    return {
        name: dict(zip(problem.demand.ids, counts.tolist(), strict=True))
        for name, counts in problem.groups.items()
        if not _is_a_column(problem, name)
    }


def given_standards(problem: Problem) -> dict[str, float]:
    """Return the standards by the points' ids, unless a column alone gives them all."""
    if problem.own_standards is None:
        return {}
    with suppress(InputError):
        read = with_standards(replace(problem, standard=None), problem.standard_column)
        if np.array_equal(read.standards, problem.standards):
            return {}
    return dict(zip(problem.demand.ids, problem.standards.tolist(), strict=True))


def _is_a_column(problem: Problem, name: str) -> bool:
    with suppress(InputError):
        read = with_groups(replace(problem, groups={}), [name]).groups
        return name in read and np.array_equal(read[name], problem.groups[name])
    return False
