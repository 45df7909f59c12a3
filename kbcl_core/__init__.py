"""Where to open k sites: the whole trade-off between short trips and even loads.

The names in `__all__` are the public API. Everything else may change.
"""

from kbcl_core.analysis.assignments import assignments
from kbcl_core.model.errors import InputError
from kbcl_core.model.evaluation import evaluate
from kbcl_core.model.front import Front
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.model.progress import Progress
from kbcl_core.problems import (
    problem_from_coordinates,
    problem_from_geodataframes,
    problem_from_matrix,
    read_instance,
    read_problem,
)
from kbcl_core.read.options import ReadOptions
from kbcl_core.samples import load_sample
from kbcl_core.search.solve import solve

__all__ = [
    "Front",
    "InputError",
    "Plan",
    "Problem",
    "Progress",
    "ReadOptions",
    "assignments",
    "evaluate",
    "load_sample",
    "problem_from_coordinates",
    "problem_from_geodataframes",
    "problem_from_matrix",
    "read_instance",
    "read_problem",
    "solve",
]
