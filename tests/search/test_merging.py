import numpy as np
import pytest

from kbcl_core import (
    InputError,
    evaluate,
    problem_from_coordinates,
    solve,
    with_areas,
    with_fire_cover,
    with_groups,
    with_matrix,
    with_roads,
    with_rules,
    with_standards,
)
from kbcl_core.model.front import BeyondLimitsError, unbeaten
from kbcl_core.search.running.stand_ins import on_stand_ins
from kbcl_core.words.runs import describe_bounds

POINTS, SITES, STAND_INS = 2000, 20, 100


@pytest.fixture
def city():
    rng = np.random.default_rng(0)
    places, weights = rng.normal(0, 1000, (POINTS, 2)), rng.integers(0, 20, POINTS)
    return problem_from_coordinates(places, rng.normal(0, 1000, (SITES, 2)), weights=weights)


@pytest.fixture
def small_tables(monkeypatch):
    monkeypatch.setattr("kbcl_core.model.size.MOST_PAIRS", 5000)
    monkeypatch.setattr("kbcl_core.model.size.STAND_IN_PAIRS", STAND_INS * SITES)
    return monkeypatch


def test_stand_ins_are_real_points_that_carry_all_the_demand_and_the_groups(city):
    seniors = (city.demand.weights > 10) * 2.0
    merged = on_stand_ins(with_groups(city, {"seniors": seniors}), STAND_INS)
    assert len(merged.counted_points) == STAND_INS
    assert set(merged.counted_points) <= set(city.counted_points)
    assert merged.demand.weights.sum() == city.demand.weights.sum()
    assert merged.groups["seniors"][merged.counted_points].sum() == seniors.sum()
    assert merged.demand.weights.max() < 4 * city.demand.weights.sum() / STAND_INS


def test_points_at_one_place_need_one_stand_in():
    problem = problem_from_coordinates([(0, 0), (5, 5), (0, 0), (0, 0)], [(1, 1)])
    assert on_stand_ins(problem, 3).demand.weights.tolist() == [3, 1, 0, 0]


def test_a_cell_does_not_span_two_areas_or_two_standards(city):
    is_north = city.demand.xy @ (0.3, 1) > 0
    areas = dict(zip(city.demand.ids, np.where(is_north, "North", "South"), strict=True))
    for problem in with_areas(city, areas), with_standards(city, 500 + 100 * is_north):
        weights = on_stand_ins(problem, STAND_INS).demand.weights
        assert weights[is_north].sum() == city.demand.weights[is_north].sum()


def test_a_cell_does_not_span_a_river(tmp_path, monkeypatch):
    monkeypatch.setattr("kbcl_core.travel.roads.FEW_PAIRS", 0)
    # Two quays run side by side, and meet only at a bridge far beyond the town.
    (path := tmp_path / "a.csv").write_text('id,wkt\n1,"LINESTRING (0 0, 900 0, 900 1, 0 1)"\n')
    places = [(x, y) for y in (0, 1) for x in range(300)]
    town = problem_from_coordinates(places, places[::60], weights=[1] * 300 + [1000] * 300)
    weights = on_stand_ins(with_roads(town, path), 80).demand.weights
    assert (weights[:300].sum(), weights[300:].sum()) == (300, 300_000)


@pytest.mark.parametrize("method", ["auto", "exact", "sopr", "nsga2"])
def test_every_figure_is_exact_and_no_front_is_called_complete(city, small_tables, method):
    problem = with_rules(city, standard=900, capacity=6000, require=[3], exclude=[4])
    problem = with_groups(problem, {"seniors": np.arange(POINTS) % 3})
    problem = with_fire_cover(problem, backup=1500, neighbours=[7], reach_empty=True)
    front = solve(problem, 4, method=method, iterations=20)
    assert front.plans == tuple(evaluate(problem, plan.sites) for plan in front)
    assert front.plans == unbeaten(front.plans, front.objectives)
    assert all("3" in plan.sites and "4" not in plan.sites for plan in front)
    assert not front.complete
    assert front.method == method.replace("auto", "sopr-plus")
    assert sum("merged the 2,000 demand points into 105" in note for note in front.notes) == 1


@pytest.mark.parametrize("k", [1, 3, SITES])
def test_only_bounds_that_stay_true_are_given(city, request, k):
    aims = "f1,f2,mean"
    truth = solve(city, k, objectives=aims, method="exact")
    request.getfixturevalue("small_tables")
    front = solve(city, k, objectives=aims, iterations=200)
    assert list(front.bounds) == ["f1"]
    assert 0 < front.bounds["f1"] <= truth.best("f1").f1
    assert "average" not in describe_bounds(front, "")
    assert front.best("mean").mean < 1.05 * truth.best("mean").mean


def test_a_long_front_is_thinned_and_searching_longer_keeps_its_best(city, small_tables):
    small_tables.setattr("kbcl_core.search.running.merged.MOST_PLANS", 6)
    first = solve(city, 5, iterations=100)
    assert 1 < len(first) <= 6
    longer = solve(city, 5, iterations=5, seed=2, start=first)
    for key in first.objectives:
        assert longer.best(key).figure(key) <= first.best(key).figure(key)


def test_watching_does_not_change_a_counted_run(city, small_tables):
    small_tables.setattr("kbcl_core.search.watching.WATCH_SECONDS", 0.001)
    seen = []
    assert solve(city, 5, iterations=50, progress=seen.append).plans == (
        solve(city, 5, iterations=50).plans
    )
    assert all(plan == evaluate(city, plan.sites) for each in seen for plan in each.front)


def test_a_limit_holds_on_all_the_points_and_not_only_on_the_stand_ins(city, request):
    trade = solve(city, 4, objectives="f1,f2", method="exact")
    request.getfixturevalue("small_tables")
    for plan in trade.plans[len(trade) // 2 :]:
        limit = plan.f1 - 1
        front = solve(city, 4, objectives="f2", limits={"f1": limit}, iterations=200)
        assert front[0].f1 <= limit


def test_a_limit_is_never_called_impossible(city, small_tables):
    with pytest.raises(BeyondLimitsError, match="was found with"):
        solve(city, 3, objectives="f1", limits={"f2": 1}, method="exact")


def test_what_needs_every_pair_is_refused_with_a_grid(city, small_tables, tmp_path):
    (costs := tmp_path / "costs.csv").write_text("from,to,cost\n1,1,5\n")
    banded = with_rules(city, capacity=9000, assign="capacity")
    attempts = {
        "a band": lambda: solve(banded, 3),
        "within a band": lambda: evaluate(banded, [1, 2, 3]),
        "moved": lambda: solve(with_rules(city, existing=[1]), 3, objectives="moved"),
        "table of costs": lambda: with_matrix(city, costs),
    }
    for what, attempt in attempts.items():
        with pytest.raises(InputError, match=rf"5,000 pairs for .*{what}.*--grid 500\b") as caught:
            attempt()
        assert caught.value.fixes[0].changes == {"grid": 500}


def test_beyond_even_merging_the_data_is_refused(city, monkeypatch):
    monkeypatch.setattr("kbcl_core.model.size.MOST_MERGED_PAIRS", 5000)
    with pytest.raises(InputError, match=r"2,000 demand points by 20 sites .* 5,000 pairs.*--grid"):
        problem_from_coordinates(city.demand.xy, city.sites.xy)
