"""Alderford is what sample_data/README.md says, and its script makes it again."""

from dataclasses import replace
from itertools import pairwise

import geopandas as gpd
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import shapely
from typer.testing import CliRunner

from kbcl_core import (
    InputError,
    evaluate,
    fills,
    load_sample,
    read_problem,
    solve,
    today,
    with_forecasts,
    with_roads,
    with_rules,
    with_today_zones,
)
from kbcl_core.cli.data import Data
from kbcl_core.cli.loading import load
from kbcl_core.cli.main import commands
from kbcl_core.edit.draft import Draft
from kbcl_core.model.zones import broken_zones
from kbcl_core.study.opening import study_from
from scripts.make_city import FOLDER, make_city

NAMES = ["alderford-fire", "alderford-schools"]
BLOCKS, STREETS = FOLDER / "blocks.geojson", FOLDER / "streets.geojson"
TWO_METRES = 3e-5  # in degrees


@pytest.fixture(scope="module")
def blocks():
    return gpd.read_file(BLOCKS)


@pytest.fixture(scope="module")
def streets():
    return gpd.read_file(STREETS)


def edges(lines):
    corners = (list(line.coords) for line in shapely.get_parts(lines))
    return {frozenset(pair) for line in corners for pair in pairwise(line)}


def network(streets):
    return nx.Graph(map(tuple, edges(streets.geometry)))


def test_the_blocks_make_a_city(blocks):
    assert 1900 < len(blocks) < 2200
    assert (blocks.residents.sum(), blocks.pupils.sum()) == (120_000, 6_500)
    assert (blocks.pupils <= blocks.residents).all()
    assert 10 < (blocks.residents == 0).sum() < 100
    assert 8 <= blocks.district.nunique() <= 12
    west, south, east, north = blocks.to_crs(blocks.estimate_utm_crs()).total_bounds
    assert (east - west, north - south) == pytest.approx((9000, 7000), rel=0.1)
    assert sum(path.stat().st_size for path in FOLDER.iterdir()) < 1_500_000


def test_neighbours_share_their_edges_and_leave_no_holes(blocks):
    assert blocks.is_valid.all()
    assert shapely.coverage_is_valid(blocks.geometry.to_numpy())
    banks = shapely.get_parts(shapely.coverage_union_all(blocks.geometry.to_numpy()))
    assert shapely.get_num_interior_rings(banks).tolist() == [0, 0]


def test_the_streets_are_the_edges_of_the_blocks_and_three_bridges(blocks, streets):
    on_land = streets[streets.bridge != "yes"]
    assert edges(on_land.geometry) == edges(blocks.boundary)
    assert len(streets) - len(on_land) == 3
    assert nx.number_connected_components(network(on_land)) == 2
    assert nx.is_connected(network(streets))


def test_the_four_main_roads_break_off_only_at_the_edge_of_the_city(streets):
    roads = network(streets[streets.highway == "primary"])
    assert nx.is_connected(roads)
    assert sum(degree == 1 for _, degree in roads.degree) == 2 * 4


@pytest.mark.parametrize("travel", ["drive", "emergency", "walk"])
def test_the_streets_are_read_without_a_question_and_not_credited_to_openstreetmap(travel):
    problem = read_problem(BLOCKS, FOLDER / "stations.csv", weight="residents")
    problem = with_roads(problem, STREETS, travel=travel, speed="maxspeed")
    notes = " ".join(problem.notes)
    assert problem.unit == "min"
    assert "are generated" in notes
    assert not [words for words in ("OpenStreetMap", "Left out", "Far from") if words in notes]


def test_as_a_file_the_blocks_ask_which_count_is_meant():
    with pytest.raises(InputError, match="'residents', 'pupils', 'pupils_2035' could be"):
        read_problem(BLOCKS, FOLDER / "stations.csv")


@pytest.mark.parametrize("name", NAMES)
def test_todays_sites_and_the_plots_have_names_of_their_own(name):
    problem = load_sample(name)
    sites = problem.sites
    assert len(sites.existing) == problem.suggested_k
    assert len(set(filter(None, sites.names))) == len(sites) == problem.suggested_k + 110


def test_moving_three_stations_helps():
    problem = with_rules(load_sample("alderford-fire"), standard=4, max_closures=3)
    today, aims = evaluate(problem, problem.sites.existing_ids()), ["f1", "f2", "f3", "uncovered"]
    assert 1 - today.uncovered / 120_000 == pytest.approx(0.86, abs=0.005)
    front = solve(problem, 9, objectives=aims, iterations=200)
    assert len(front) >= 20
    assert any(all(getattr(plan, aim) < getattr(today, aim) for aim in aims) for plan in front)


def test_some_schools_are_overfull_though_there_are_seats_to_spare():
    problem = with_rules(load_sample("alderford-schools"), standard=20)
    today = evaluate(problem, problem.sites.existing_ids())
    seats = np.array([problem.sites.capacities[site] for site in today.sites])
    assert seats.sum() == 7_500
    assert (today.loads > seats).sum() == 3
    assert 1 - today.uncovered / 6_500 == pytest.approx(0.79, abs=0.005)


def test_todays_zones_are_whole_and_three_are_overfull():
    problem = with_forecasts(with_today_zones(load_sample(NAMES[1]), "school"), ["pupils_2035"])
    before = today(problem)
    assert not broken_zones(problem, before)
    assert not any(problem.demand.names)  # a block is not named after its school
    assert sum(fill.share > 1 for fill in fills(problem, before)) == 3
    assert problem.forecasts["pupils_2035"].sum() == 6_750


@pytest.mark.parametrize("name", NAMES)
def test_a_draft_has_the_samples_times_and_streets_whose_speed_can_change(name):
    draft = Draft.of_sample(name)
    times = draft.problem.distances.matrix
    assert np.array_equal(times, load_sample(name).distances.matrix)
    assert draft.streets is not None
    slow = replace(draft, travel=replace(draft.travel, speed="3 km/h"))
    assert (slow.problem.distances.matrix > times).all()


@pytest.mark.parametrize("name", NAMES)
def test_a_study_from_the_command_keeps_the_streets_and_says_that_it_is_generated(name, tmp_path):
    path = tmp_path / "a.kbcl"
    arguments = ["solve", "--sample", name, "--iterations", "2", "--out", str(path)]
    assert CliRunner().invoke(commands, arguments).exit_code == 0
    draft = study_from(path.read_bytes(), path.name).question.draft
    assert draft.streets is not None
    assert "generated" in draft.parts["demand"].origin
    assert np.array_equal(replace(draft).problem.distances.matrix, draft.problem.distances.matrix)


def test_other_streets_for_the_sample_do_not_inherit_its_minutes():
    assert load(Data(sample="alderford-fire", roads=STREETS)).unit == "m"


def test_the_script_makes_the_same_city_again(tmp_path):
    make_city(tmp_path)
    for path in BLOCKS, STREETS:
        kept, made = gpd.read_file(path), gpd.read_file(tmp_path / path.name)
        assert len(kept) == len(made)
        assert (shapely.hausdorff_distance(kept.geometry, made.geometry) < TWO_METRES).all()
        tables = (pd.DataFrame(each.drop(columns="geometry")) for each in (kept, made))
        pd.testing.assert_frame_equal(*tables, check_exact=False, atol=1)
    for name in "stations.csv", "schools.csv":
        tables = (pd.read_csv(folder / name) for folder in (FOLDER, tmp_path))
        pd.testing.assert_frame_equal(*tables, rtol=0, atol=TWO_METRES)
