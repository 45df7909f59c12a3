"""Where to open k sites: the whole trade-off between short trips and even loads.

The names in `__all__` are the public API. Everything else may change.
"""

from kbcl_core.analysis.assignments import assignments
from kbcl_core.analysis.calibration import Calibration, calibrate
from kbcl_core.analysis.change import Change, change, today
from kbcl_core.analysis.groups import Group, groups
from kbcl_core.analysis.moves import Fill, Move, fills, moves
from kbcl_core.analysis.stress import Stress, Trial, stress_test
from kbcl_core.grouping import with_areas, with_groups
from kbcl_core.instances import read_instance
from kbcl_core.model.errors import InputError
from kbcl_core.model.fire_cover import with_fire_cover
from kbcl_core.model.front import Front
from kbcl_core.model.pace import with_pace
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.model.progress import Progress
from kbcl_core.model.rules import with_rules, with_words
from kbcl_core.notebook.charts import chart
from kbcl_core.notebook.frames import to_geodataframes
from kbcl_core.notebook.studies import SavedStudy, open_study, save_study
from kbcl_core.notebook.views import show
from kbcl_core.problems import (
    MadeSites,
    problem_from_coordinates,
    problem_from_geodataframes,
    problem_from_matrix,
    read_problem,
)
from kbcl_core.publishing import export
from kbcl_core.read.options import ReadOptions
from kbcl_core.samples import load_sample
from kbcl_core.search.evaluating import evaluate
from kbcl_core.search.solve import solve
from kbcl_core.search.sweep import sweep
from kbcl_core.standards import with_standards
from kbcl_core.travel.ways import with_matrix, with_roads
from kbcl_core.zoning import with_forecasts, with_today_zones

__all__ = [
    "Calibration",
    "Change",
    "Fill",
    "Front",
    "Group",
    "InputError",
    "MadeSites",
    "Move",
    "Plan",
    "Problem",
    "Progress",
    "ReadOptions",
    "SavedStudy",
    "Stress",
    "Trial",
    "assignments",
    "calibrate",
    "change",
    "chart",
    "evaluate",
    "export",
    "fills",
    "groups",
    "load_sample",
    "moves",
    "open_study",
    "problem_from_coordinates",
    "problem_from_geodataframes",
    "problem_from_matrix",
    "read_instance",
    "read_problem",
    "save_study",
    "show",
    "solve",
    "stress_test",
    "sweep",
    "to_geodataframes",
    "today",
    "with_areas",
    "with_fire_cover",
    "with_forecasts",
    "with_groups",
    "with_matrix",
    "with_pace",
    "with_roads",
    "with_rules",
    "with_standards",
    "with_today_zones",
    "with_words",
]
