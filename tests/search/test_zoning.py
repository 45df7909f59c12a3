"""The search within a band, held against enumeration and against HiGHS."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from scipy import optimize

from kbcl_core import (
    evaluate,
    problem_from_coordinates,
    problem_from_matrix,
    solve,
    sweep,
    today,
    with_rules,
)
from kbcl_core.model.assignment import assignment_of
from kbcl_core.model.bands import outside_the_band
from kbcl_core.model.front import BeyondLimitsError, unbeaten
from kbcl_core.model.nearest import rows_of_pairs
from kbcl_core.model.rules import breaks_rules
from kbcl_core.model.settings import Settings
from kbcl_core.model.zones import broken_zones
from kbcl_core.search.choice import chosen_method, plan_count
from kbcl_core.search.zoning import archive
from kbcl_core.search.zoning.ground import Ground
from kbcl_core.search.zoning.team import Team
from kbcl_core.search.zoning.transport import Band, share_out
from tests.helpers import keeps_up_with
from tests.search.tiny_towns import tiny_town, unbeaten_vectors

WAYS = ["capacity", "zones"]
AIMS = ["mean,moved", "f1,f2,f3", "f2,mean", "uncovered,overflow", "mean,cost", "f3", "moved"]


@pytest.fixture(scope="module")
def district():
    rng = np.random.default_rng(1)
    weights = rng.integers(0, 9, 200)
    problem = problem_from_coordinates(rng.random((200, 2)), rng.random((14, 2)), weights=weights)
    return replace(with_rules(problem, existing=range(1, 6)), assign="zones")


def vectors(plans, objectives):
    return [tuple(round(plan.figure(key), 9) for key in objectives) for plan in plans]


def assert_sound(problem, front):
    points, sites = rows_of_pairs(problem, problem.locks)
    for plan in front:
        assert not outside_the_band(problem, plan.rows, plan.loads)
        assert not breaks_rules(problem, plan.sites)
        assert problem.assign != "zones" or not broken_zones(problem, plan)
        assert (assignment_of(problem, plan).sites[points] == sites).all()


@pytest.mark.parametrize("assign", WAYS)
@pytest.mark.parametrize(("seed", "aims"), list(enumerate(AIMS)))
def test_small_fronts_are_those_of_enumeration(seed, aims, assign):
    k = 3 if seed % 3 else 2
    town = tiny_town(seed, assign, k)
    front, every = solve(town.problem, k, objectives=aims, iterations=120), town.every_plan(k)
    for plan in front:
        assert town.is_valid(plan.rows, assignment_of(town.problem, plan).sites[None]).all()
    assert vectors(front, front.objectives) == unbeaten_vectors(every, front.objectives)
    assert all(bound <= every[key].min() + 1e-9 for key, bound in front.bounds.items())


@pytest.mark.parametrize(
    ("assign", "seed", "aims"),
    [("zones", 3, "f1"), ("capacity", 3, "f1,moved"), ("capacity", 5, "f1,moved")],
)
def test_empty_blocks_that_count_go_where_enumeration_sends_them(assign, seed, aims):
    town = tiny_town(seed, assign)
    town = town._replace(problem=replace(town.problem, reach_empty=True))
    front = solve(town.problem, 3, objectives=aims, iterations=120)
    assert vectors(front, front.objectives) == unbeaten_vectors(
        town.every_plan(3), front.objectives
    )


@pytest.mark.parametrize("assign", WAYS)
def test_sites_are_moved_towards_empty_points_that_count(assign):
    rng = np.random.default_rng(1)
    places, sites = rng.random((200, 2)), rng.random((25, 2))
    weights = rng.integers(1, 9, 200) * (np.hypot(*(places - 0.3).T) < 0.35)  # a town in a corner
    problem = replace(problem_from_coordinates(places, sites, weights=weights), reach_empty=True)
    best = solve(problem, 4, objectives="f1", method="exact")[0]
    loose = with_rules(problem, assign=assign, fill=(0, 400))  # any loads will do
    assert solve(loose, 4, objectives="f1", iterations=100)[0].f1 == pytest.approx(best.f1)


def test_the_only_site_with_a_way_to_an_empty_point_is_found_and_proved_best():
    matrix = [[1, 2, 3, 4], [1, 2, 3, 4], [np.inf, np.inf, np.inf, 9]]
    problem = with_rules(problem_from_matrix(matrix, weights=[5, 5, 0]), assign="capacity")
    front = solve(replace(problem, reach_empty=True), 1, objectives="f1", iterations=20)
    assert (front[0].sites, front.bounds, front.complete) == (("4",), {"f1": 9}, True)


@pytest.mark.parametrize("assign", WAYS)
@pytest.mark.parametrize("seed", range(4))
def test_evaluate_finds_the_least_mean_for_two_schools_in_one_block(seed, assign):
    town = tiny_town(seed, assign, fill=(0, 150))
    only = town._replace(problem=with_rules(town.problem, exclude=[2]))
    ruled_out = with_rules(town.problem, exclude=[1])  # such rules are for searches
    assert evaluate(ruled_out, [1, 3, 4]).mean == pytest.approx(only.every_plan(3)["mean"].min())


@pytest.mark.parametrize("assign", WAYS)
@pytest.mark.parametrize("seed", range(3))
def test_locks_and_limits_give_the_best_plan_that_keeps_them(seed, assign):
    town = tiny_town(seed, assign, fill=(0, 170))
    free = next(block for block in range(8) if block not in town.homes)
    town = town._replace(problem=replace(town.problem, locks={str(free + 1): "4"}))
    every = town.every_plan(3)
    limit = float(np.quantile(every["moved"], 0.05, method="lower")) + 1e-9
    front = solve(town.problem, 3, objectives="mean", limits={"moved": limit}, iterations=60)
    assert front[0].mean == pytest.approx(every["mean"][every["moved"] <= limit].min())
    assert_sound(town.problem, front)


@pytest.mark.parametrize("seed", range(6))
def test_sharing_out_costs_what_the_linear_programme_does(seed):
    rng, (k, n) = np.random.default_rng(seed), (5, 40)
    costs, weights = rng.integers(0, 2 + 9 * seed, (k, n)) * 1.0, rng.integers(0, 9, n) / 7
    low, high = weights.sum() / k * rng.uniform([[0.7], [1]], [[1], [1.2]], (2, k))
    network = share_out(costs, weights, Band(low, high, high, 0.0, 1e4), rng.normal(size=k))
    rules = [
        optimize.LinearConstraint(np.tile(np.eye(n), k), weights, weights),
        optimize.LinearConstraint(np.kron(np.eye(k), np.ones(n)), low, high),
    ]
    least, prices = optimize.milp(costs.ravel(), constraints=rules).fun, network.prices
    dual = (costs + prices[:, None]).min(axis=0) @ weights - np.where(
        prices > 0, high, low
    ) @ prices
    assert [(network.flows * costs).sum(), dual] == pytest.approx([least, least])


def test_a_search_repeats_keeps_the_rules_and_goes_on_from_its_plans(district):
    problem = with_rules(district, require=[9], exclude=[10], max_closures=1)
    first, again = (solve(problem, 6, objectives="mean,moved", iterations=15) for _ in range(2))
    assert first.plans == again.plans
    assert not first.complete
    assert_sound(problem, first)
    longer = solve(problem, 6, objectives="mean,moved", iterations=4, workers=2, start=first)
    assert keeps_up_with(longer, first)
    assert_sound(problem, longer)


def test_a_far_lock_gets_a_corridor_and_opens_its_site(district):
    before = solve(district, 5, objectives="mean", iterations=2)
    closed = next(row for row in range(14) if row not in before[0].rows)
    far = district.distances.between(np.arange(200), np.array(closed)).argmax()
    problem = replace(district, locks={district.demand.ids[far]: district.sites.ids[closed]})
    assert_sound(problem, solve(problem, 5, objectives="mean", iterations=4, start=before))


def test_a_large_front_is_thinned_and_keeps_its_ends(district, monkeypatch):
    whole = solve(district, 5, objectives="mean,moved", iterations=20)
    monkeypatch.setattr(archive, "MOST_SHOWN", 3)
    thinned = solve(district, 5, objectives="mean,moved", iterations=20)
    assert len(whole) > len(thinned) == 3
    assert (thinned[0], thinned[-1]) == (whole[0], whole[-1])


def test_the_bound_over_many_choices_of_sites_is_true_and_near(district):
    front = solve(
        replace(district, assign="capacity", fill=(0, 110)), 5, objectives="mean", iterations=40
    )
    assert 0.95 * front[0].mean < front.bounds["mean"] < front[0].mean


def test_today_is_proved_best_where_it_keeps_the_band(district):
    front = solve(replace(district, fill=(0, 500)), 5, objectives="moved")
    assert (front.complete, front[0].moved, front.bounds) == (True, 0, {"moved": 0})


def test_progress_shows_plans_and_a_stop_returns_them(district):
    seen = []
    front = solve(
        district, 5, time_limit=600, progress=seen.append, should_stop=lambda: bool(seen[-1].front)
    )
    assert [each.stage for each in seen[-2:]] in (["preparing", "searching"], ["searching"] * 2)
    assert seen[-1].front.unfinished
    assert_sound(district, [*seen[-1].front, *front])


def test_a_limit_that_is_out_of_reach_is_refused_with_the_nearest_plan(district):
    with pytest.raises(BeyondLimitsError, match="No plan with k = 4 has") as refusal:
        solve(district, 4, objectives="mean", limits={"moved": 1}, iterations=3)
    assert_sound(district, refusal.value.front)


def test_the_search_measures_a_group_at_a_place_without_demand_as_its_plan_does():
    homes, sites = [(0, 0), (1, 0), (10, 0)], [(0, 0), (10, 0)]
    problem = problem_from_coordinates(homes, sites, weights=[1, 0, 1])
    problem = replace(problem, assign="capacity", groups={"seniors": np.array([0.0, 1, 0])})
    team = Team(Ground(problem, 2, problem.allowed), Settings(2, ("worst_group",)), ())
    figures = team.offer((0, 1), np.array([0, 1, 1]))
    assert figures.worst_group == team.archive.plans()[0].worst_group == 9


def test_a_sweep_keeps_the_band_of_each_k(district):
    for k, front in sweep(district, [3, 4], iterations=3):
        assert len(front[0].sites) == k
        assert_sound(district, front)


def test_the_same_sites_are_many_plans_and_are_never_all_tried():
    problem = tiny_town(0, "zones").problem
    assert plan_count(problem, 4) == 4**6
    assert chosen_method(problem, Settings(4)) != "exact"


@pytest.mark.parametrize("method", ["auto", "sopr-plus"])
def test_moved_is_an_objective_and_a_limit_for_the_nearest_site_too(district, method):
    problem = with_rules(replace(district, assign="nearest"), max_closures=1)
    choices = (ids for ids in combinations(problem.sites.ids, 5) if not breaks_rules(problem, ids))
    every, aims = [evaluate(problem, ids) for ids in choices], ("mean", "moved")
    front = solve(problem, 5, objectives=aims, method=method, iterations=30)
    assert front.plans == unbeaten(every, aims)
    assert front.complete == (method == "auto")
    assert front.best("moved") == today(problem)
    within = solve(problem, 5, objectives="f2", limits={"moved": 150}, method=method, iterations=30)
    assert within[0].f2 == min(plan.f2 for plan in every if plan.moved <= 150)


def test_today_sends_the_points_of_a_closed_site_to_the_nearest():
    problem = problem_from_coordinates([(0, 0), (1, 0), (2, 0)], [(0, 0), (1.1, 0), (2, 0)])
    zones = {"1": "3", "2": "2", "3": "3"}
    problem = replace(with_rules(problem, existing=[2, 3]), today_zones=zones, assign="today")
    plan = evaluate(problem, [1, 3])
    assert (plan.loads, plan.moved) == ((1, 2), 1)
