from kbcl_core import Front, Plan, solve
from kbcl_core.model.front import unbeaten


def plan(f1, f2, f3=0, mean=0):
    return Plan(("a",), (0,), (f2,), f1, f2, f3, mean)


def test_beaten_plans_and_twins_are_dropped():
    plans = [plan(3, 1), plan(2, 3), plan(1, 3), plan(3, 1)]
    assert unbeaten(plans, ["f1", "f2"]) == (plan(1, 3), plan(3, 1))


def test_ties_are_settled_by_the_other_objectives_and_then_the_mean():
    plans = [plan(2, 5, 0, 0), plan(1, 5, 2, 0), plan(1, 5, 1, 9), plan(1, 5, 1, 8)]
    assert unbeaten(plans, ["f2"]) == (plan(1, 5, 1, 8),)


def test_the_compromise_does_not_depend_on_units():
    front = Front((plan(1000, 9), plan(4000, 3), plan(9000, 1)), ("f1", "f2", "f3"))
    assert front.compromise == plan(4000, 3)


def test_an_objective_that_barely_differs_does_not_decide_the_compromise():
    front = Front((plan(1000, 90), plan(1005, 50), plan(1010, 10)), ("f1", "f2"))
    assert front.compromise == plan(1010, 10)


def test_a_lone_plan_is_the_compromise():
    assert Front((plan(1, 1),), ("f1", "f2")).compromise == plan(1, 1)


def test_a_dataframe_has_a_row_for_each_plan(paper):
    table = solve(paper, 3).to_dataframe()
    assert list(table.columns) == ["f1", "f2", "f3", "mean", "p90", "sites"]
    assert table["sites"].to_dict() == {1: ("3", "4", "5"), 2: ("2", "3", "5")}
    assert table.loc[2, ["f1", "f2", "f3"]].tolist() == [5, 4, 1]


def test_an_empty_front_gives_an_empty_dataframe():
    assert Front((), ("f1",)).to_dataframe().shape == (0, 3)
