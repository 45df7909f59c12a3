"""Groups and areas, and the worst-served of them."""

from itertools import combinations

import geopandas as gpd
import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from kbcl_core import (
    InputError,
    evaluate,
    groups,
    problem_from_coordinates,
    problem_from_geodataframes,
    problem_from_matrix,
    solve,
    today,
    with_areas,
    with_fire_cover,
    with_groups,
    with_rules,
)
from kbcl_core.words.groups import describe_gains
from tests.helpers import tied_case

ITERATIONS = {"exact": 1, "sopr-plus": 300}


def worst_by_hand(case, rows, counts, areas):
    trips = np.array(case.distances)[:, rows].min(axis=1)
    every = [*counts, *(np.array(case.weights) * (areas == area) for area in set(areas))]
    return max(trips @ each / each.sum() for each in every if each.any())


@pytest.mark.parametrize("method", ITERATIONS)
@settings(max_examples=30)
@given(st.integers(0, 1000), st.integers(1, 4), st.integers(0, 2), st.booleans(), st.booleans())
def test_the_worst_group_matches_enumeration(method, seed, k, columns, anywhere, with_f2):
    rng, case = np.random.default_rng(seed), tied_case(seed, "with-zeros", n=24, m=8, longest=20)
    is_home = anywhere | (np.array(case.weights) > 0)  # members may live where no demand is
    counts, areas = rng.integers(1, 6, (columns, 24)) * is_home, rng.integers(4, size=24)
    problem = with_areas(case.problem, dict(enumerate(areas, 1)))
    problem = with_groups(problem, {f"g{n}": each for n, each in enumerate(counts)})
    every = {
        (max(case.loads(rows)) * with_f2, round(worst_by_hand(case, rows, counts, areas), 9))
        for rows in combinations(range(8), k)
    }
    best = {v for v in every if not any(w != v and np.less_equal(w, v).all() for w in every)}
    aims = "worst_group" + ",f2" * with_f2
    front = solve(problem, k, objectives=aims, method=method, iterations=ITERATIONS[method])
    assert {(plan.f2 * with_f2, round(plan.worst_group, 9)) for plan in front} == best


def test_the_search_finds_the_fairest_among_too_many_plans_to_sweep(town):
    squares = (town.demand.xy * 3).astype(int) @ (1, 3)
    problem = with_areas(town, dict(zip(town.demand.ids, squares, strict=True)))
    best = solve(problem, 5, objectives="worst_group", method="exact")[0]
    found = solve(problem, 5, objectives="worst_group", method="sopr-plus", iterations=200)[0]
    assert found.worst_group == best.worst_group


@pytest.mark.parametrize("assign", ["capacity", "zones"])
def test_within_a_band_it_is_an_aim_and_a_limit(problem, assign):
    problem = with_rules(problem, assign=assign, fill="60-90")
    plain = solve(problem, 3, objectives="mean", iterations=10)[0]
    fair = solve(problem, 3, objectives="worst_group", iterations=25)[0]
    assert fair.worst_group < plain.worst_group
    limit = (fair.worst_group + plain.worst_group) / 2
    held = solve(problem, 3, objectives="mean", limits={"worst_group": limit}, iterations=25)[0]
    assert (held.worst_group <= limit, held.mean <= fair.mean) == (True, True)


def test_each_group_by_hand():
    problem = problem_from_matrix([[1, 5], [3, 2], [9, 4], [7, 7]], weights=[10, 30, 20, 0])
    problem = with_rules(problem, existing=[1], standard=3)
    problem = with_areas(problem, {1: "West", 2: "West", 3: "East", 4: "Park"})
    problem = with_groups(problem, {"over_65": [3, 0, 0, 1]})
    plan = evaluate(problem, [2])
    found = [
        (each.name, each.demand, each.mean, each.worst, each.covered_share, each.mean_change)
        for each in groups(problem, plan, today(problem))
    ]
    assert found == [
        ("over_65", 4, 5.5, 7, 0, 3),
        ("East", 20, 4, 4, 0, -5),
        ("West", 40, 2.75, 5, 0.75, 0.25),
    ]
    assert plan.worst_group == 5.5
    assert describe_gains(problem, plan, today(problem)) == (
        "In the average trip, East gains most, from 9 to 4, and Over 65 loses most, from 2.5 to "
        "5.5."
    )
    assert (
        describe_gains(problem, plan, None)
        == "The average trip runs from 2.75 for West to 5.5 for Over 65."
    )
    with pytest.raises(InputError, match="at places without demand"):
        solve(problem, 1, objectives="worst_group", method="sopr")


def test_people_whom_a_plan_could_strand_never_count_at_an_invented_distance():
    problem = problem_from_matrix([[1, 2], [3, 4], [np.inf, 5]], weights=[10, 10, 0])
    problem = with_groups(problem, {"seniors": [1, 0, 1]})
    for attempt in (lambda: solve(problem, 1), lambda: evaluate(problem, [1])):
        with pytest.raises(InputError, match=r"people at '3'.*--reach-empty"):
            attempt()
    with pytest.raises(InputError, match="people at '3'"):
        groups(stranding := with_rules(problem, existing=[1]), today(stranding))
    assert evaluate(with_rules(problem, exclude=[1]), [2]).worst_group == 3.5
    reaching = with_fire_cover(problem, reach_empty=True)
    (plan,) = solve(reaching, 1, objectives="mean")
    assert (plan.sites, groups(reaching, plan)[0].mean) == (("2",), 3.5)


def test_blocks_that_are_too_many_are_taken_by_their_district():
    blocks = [shapely.box(n, 0, n + 1, 1) for n in range(600)]
    frame = gpd.GeoDataFrame({"district": ["West"] * 200 + ["East"] * 400}, geometry=blocks)
    problem = problem_from_coordinates([(n + 0.5, 0.5) for n in range(600)], [(0, 0)])
    found = groups(problem := with_areas(problem, frame), evaluate(problem, [1]))
    assert {group.name: group.demand for group in found} == {"West": 200, "East": 400}
    with pytest.raises(InputError, match="The demand lies in 600 of them"):
        with_areas(problem, frame.drop(columns="district"))


def test_a_gain_too_small_to_show_is_no_news():
    problem = problem_from_matrix([[5, 4.99999], [5, 8]])
    problem = with_groups(problem, {"old": [1, 0], "young": [0, 1]})
    assert describe_gains(problem, evaluate(problem, [2]), evaluate(problem, [1])) == (
        "In the average trip, no group gains noticeably, and Young loses most, from 5 to 8."
    )


def test_polygons_take_the_points_in_and_just_beside_them():
    places = [(1, 1), (12, 1), (14, 5), (20.1, 5), (60, 60)]
    boxes = [shapely.box(0, 0, 10, 10), shapely.box(10, 0, 20, 10), shapely.box(13, 4, 15, 6)]
    columns = {"Shape_Area": [1, 2, 3], "kind": "ward", "Ward": ["9", "10", "Abbey"]}
    wards = gpd.GeoDataFrame(columns, geometry=boxes)
    problem = with_areas(problem_from_coordinates(places, [(0, 0)]), wards)
    assert problem.areas == {"1": "9", "2": "10", "3": "Abbey", "4": "10"}
    assert [each.name for each in groups(problem, evaluate(problem, [1]))] == ["9", "10", "Abbey"]
    assert "Areas: They leave out 1 point, with a demand of 1." in problem.notes
    assert set(with_areas(problem, wards, name="kind").areas.values()) == {"ward"}


@pytest.mark.parametrize(
    ("column", "values", "message"),
    [
        ("poor", [0.2, 0.5], "looks like a share"),
        ("poor_pct", [20, 50], "looks like a share"),
        ("poor", ["3", "n/a"], "'n/a' at point 2"),
        ("poor", [0, 0], "0 everywhere"),
    ],
)
def test_a_group_must_be_a_count(column, values, message):
    points = shapely.points([(0, 0), (1, 1)])
    demand = gpd.GeoDataFrame({"population": [40, 60], column: values}, geometry=points)
    with pytest.raises(InputError, match=message):
        with_groups(problem_from_geodataframes(demand, demand[["geometry"]]), column)
