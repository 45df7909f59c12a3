import numpy as np
import pytest

from kbcl_core import (
    InputError,
    evaluate,
    problem_from_coordinates,
    problem_from_matrix,
    solve,
    with_rules,
)
from kbcl_core.compare.measures import Yardstick
from kbcl_core.model.front import figures_of, unbeaten
from tests.helpers import keeps_up_with

RIVALS = ["nsga2", "moead", "spea2", "moakbcl"]


@pytest.mark.parametrize("method", RIVALS)
def test_a_rival_repeats_from_its_seed_and_beats_random_plans(town, method):
    front = solve(town, 8, method=method, iterations=30)
    assert front.plans == solve(town, 8, method=method, iterations=30).plans
    assert list(front) == [evaluate(town, plan.sites) for plan in front]
    rng = np.random.default_rng(0)
    guesses = [evaluate(town, rng.permutation(town.sites.ids)[:8]) for _ in range(100)]
    ours, lucky = (
        figures_of(each, front.objectives)
        for each in (front.plans, unbeaten(guesses, front.objectives))
    )
    assert Yardstick([ours, lucky]).hypervolume(ours) > Yardstick([ours, lucky]).hypervolume(lucky)
    assert any("reconstruction" in note for note in front.notes) == (method == "moakbcl")


@pytest.mark.parametrize("method", RIVALS)
@pytest.mark.parametrize("k", [1, 3, 6])
@pytest.mark.parametrize("objectives", ["f1", "mean", "f1,f2,f3"])
def test_a_rival_copes_with_ties_rules_and_sites_in_line(method, k, objectives):
    demand, sites = [(x, x % 3) for x in range(12)], [(x, 0) for x in (0, 2, 2, 4, 6, 8, 10)]
    problem = with_rules(problem_from_coordinates(demand, sites), require=[4], exclude=[1])
    found, exact = (
        solve(problem, k, objectives=objectives, method=m, iterations=20) for m in (method, "exact")
    )
    assert keeps_up_with(found, exact)
    assert all("4" in plan.sites and "1" not in plan.sites for plan in found)


def test_moakbcl_says_that_it_needs_coordinates():
    with pytest.raises(InputError, match="reconstruction of MOAkBCL needs coordinates"):
        solve(problem_from_matrix([[1, 2]]), 1, method="moakbcl")


def test_moead_has_weights_for_any_number_of_objectives(town):
    costs = dict(zip(town.sites.ids, range(60), strict=True))
    problem = with_rules(town, standard=0.2, capacity=900, site_costs=costs)
    aims = "f1,f2,f3,mean,uncovered,overflow,cost"
    assert len(solve(problem, 8, method="moead", objectives=aims, iterations=2)) > 1
