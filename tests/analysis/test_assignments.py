import numpy as np
import pytest
from shapely import Point

from kbcl_core import (
    assignments,
    change,
    evaluate,
    problem_from_coordinates,
    problem_from_matrix,
    solve,
)
from kbcl_core.analysis.change import Change
from kbcl_core.charts.plan_map import PlanMaps
from kbcl_core.model.evaluation import evaluate_assignment
from kbcl_core.model.front import Front
from kbcl_core.model.settings import Settings
from kbcl_core.questions.answers import KeptRun
from kbcl_core.study.opening import study_from
from kbcl_core.study.saving import study_bytes
from kbcl_core.study.study import Study
from kbcl_core.write.geodata import plan_layers
from tests.helpers import tied_case


def test_every_point_has_a_row_even_at_weight_0():
    problem = problem_from_matrix([[1, 2], [4, 4], [9, 7]], weights=[2, 3, 0], site_ids=["a", "b"])
    table = assignments(problem, evaluate(problem, ["a", "b"]))
    assert table[["site", "distance"]].to_numpy().tolist() == [["a", 1], ["a", 4], ["b", 7]]


def test_the_table_settles_ties_as_the_search_does():
    problem = tied_case(0, n=100, longest=2).problem
    for plan in solve(problem, 3):
        loads = assignments(problem, plan).groupby("site")["weight"].sum()
        assert tuple(loads[list(plan.sites)]) == plan.loads


def test_tables_changes_catchments_maps_and_studies_follow_a_plans_own_assignment():
    homes = [(x, y) for x in (0, 1, 2, 3) for y in (0, 1)]
    problem = problem_from_coordinates(homes, [(0, 0.5), (3, 0.5)])
    nearest, sites = evaluate(problem, [1, 2]), [0, 0, 0, 0, 0, 1, 1, 1]
    plan = evaluate_assignment(problem, [0, 1], np.array(sites))
    assert (plan.loads, plan.f1) == ((5, 3), pytest.approx(np.hypot(2, 0.5)))
    assert assignments(problem, plan)["site"].tolist() == [str(site + 1) for site in sites]
    assert change(problem, nearest, plan) == Change((), (), moved=1, nearer=0, farther=1)
    front = Front((plan,), ("f1",))
    cells = PlanMaps(problem).drawing(plan).cells
    layers = plan_layers(problem, plan)
    for shapes in [cell.shape for cell in cells], layers["catchments"].geometry:
        assert all(shapes[s].contains(Point(home)) for home, s in zip(homes, sites, strict=True))
    study = Study.of_run(KeptRun.of("", problem, Settings(2), front))
    assert study_from(study_bytes(study), "").current.front[0] == plan
