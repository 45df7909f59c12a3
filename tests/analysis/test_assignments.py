from kbcl_core import assignments, evaluate, problem_from_matrix, solve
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
