"""Features that must work together."""

import csv
import io
import json
import re

import geopandas as gpd
import numpy as np
import openpyxl
import pytest
import shapely

from kbcl_core import evaluate, problem_from_coordinates, solve, sweep, with_roads, with_rules
from kbcl_core.edit.draft import Draft
from kbcl_core.jobs.exploration import Exploration
from kbcl_core.model.settings import METHODS, Settings
from kbcl_core.questions.answers import KeptRun
from kbcl_core.read.source import Source
from kbcl_core.read.streets.pieces import read_street_table
from kbcl_core.study.case import Brief, Case
from kbcl_core.study.opening import study_from
from kbcl_core.study.saving import study_bytes
from kbcl_core.study.study import Study
from kbcl_core.travel.ways import Travel
from kbcl_core.write.export import export
from tests.helpers import keeps_up_with

CORNER, CRS = np.array([230_000, 900_000]), "EPSG:26986"
LATTICE = CORNER + 100 * np.stack(np.meshgrid(range(11), range(11)), axis=-1)


@pytest.fixture(scope="module")
def streets(tmp_path_factory):
    path = tmp_path_factory.mktemp("roads") / "streets.gpkg"
    lines = shapely.linestrings([*LATTICE, *LATTICE.transpose(1, 0, 2)])
    gpd.GeoDataFrame(geometry=lines, crs=CRS).to_file(path)
    return path


@pytest.fixture(scope="module")
def by_road(streets):
    """A town on a grid of streets, 100 m apart, at a tenth of a minute a block."""
    rng = np.random.default_rng(0)
    homes, plots = np.split(rng.permutation(LATTICE.reshape(-1, 2)), [105])
    problem = problem_from_coordinates(homes, plots, weights=rng.integers(1, 9, 105), crs=CRS)
    return with_roads(problem, streets, speed=60)


def test_roads_with_a_sweep(by_road):
    problem = with_rules(by_road, existing=[1], max_closures=0, standard=0.35)
    for k, front in sweep(problem, range(1, 5), method="sopr-plus", iterations=60):
        best = solve(problem, k, objectives="uncovered", method="exact")[0]
        assert (front[0].uncovered, "1" in front[0].sites) == (best.uncovered, True)


@pytest.mark.parametrize("method", METHODS)
def test_required_sites_with_each_method(by_road, method):
    problem = with_rules(by_road, require=[7, 16], exclude=[1, 2])
    for plan in solve(problem, 4, method=method, iterations=5):
        assert {"7", "16"} <= set(plan.sites) <= set(problem.sites.ids[2:])
        assert plan == evaluate(problem, plan.sites)


@pytest.mark.parametrize("method", ["auto", "sopr", "nsga2"])
def test_a_reopened_study_with_search_longer(by_road, method):
    problem, settings = with_rules(by_road, require=[7]), Settings(8, method=method, iterations=1)
    front = solve(problem, 8, method="sopr", iterations=1)
    run = study_from(
        study_bytes(Study.of_run(KeptRun.of("", problem, settings, front))), ""
    ).current
    exploration = Exploration(run.question, found=run)
    exploration.search_longer(0.3)
    exploration.job.wait(120)
    assert (exploration.job.status.running, exploration.job.status.failure) == (False, "")
    assert keeps_up_with(exploration.front, front)
    assert all("7" in plan.sites for plan in exploration.front)
    assert exploration.front.seconds > front.seconds


@pytest.mark.filterwarnings("ignore:.*non conformant file extension")
def test_two_objectives_with_each_export(by_road):
    front = solve(by_road, 3, objectives="f2,mean")
    plan, run = front[-1], KeptRun.of("", by_road, Settings(3, front.objectives), front)

    def file(ending):
        return io.BytesIO(export(run, plan, ending))

    def column(ending, name):
        rows = csv.DictReader(io.TextIOWrapper(file(ending), "utf-8-sig"))
        return [float(row[name]) for row in rows]

    means = [each.mean for each in front]
    assert len(front) > 1
    assert column(".csv", "average_distance_min") == means
    assert [each["mean"] for each in json.load(file(".json"))["plans"]] == means
    sheet = openpyxl.load_workbook(file(".xlsx"))["Plans"]
    assert [row[4] for row in sheet.values][1:] == pytest.approx(means)
    assert column("-loads.csv", "load") == list(plan.loads)
    assert max(column("-assignments.csv", "distance_min")) == plan.f1
    assert tuple(gpd.read_file(file(".gpkg"), layer="catchments")["load"]) == plan.loads
    features = gpd.read_file(file(".geojson"))
    assert tuple(features[features["layer"] == "catchments"]["load"]) == plan.loads
    page = file(".html").read().decode()
    assert re.findall(r"<li><b>(.*?)\.</b> The", page) == [
        "Busiest site&#39;s load",
        "Average trip",
    ]
    assert not re.search("(?i)(worst|average) distance", page)
    assert page.count("The plans that no other beats") == 1


def test_the_report_draws_the_streets_that_the_run_went_along(by_road, streets):
    travel = Travel("", read_street_table(Source.open(streets)), by_road=True)
    draft = Draft(Draft.of_problem(by_road, "").parts, travel)
    problem = with_rules(draft.problem, require=[1])
    run = KeptRun.of("", problem, Settings(2), solve(problem, 2))
    brief = Brief(Case(with_points=True))
    page = export(run, run.front[0], ".html", draft.streets_under(problem), brief=brief).decode()
    path = re.search(r'<path id="streets" d="([^"]+)"', page)[1]
    lines = [re.findall(r"(\S+),(\S+)", line) for line in path.split("M")[1:]]
    assert [len(line) for line in lines] == [11] * 22
    homes = re.findall(r'<circle cx="(\S+)" cy="(\S+)"', page.split('class="dots"')[1])[:105]
    assert set(homes) <= {corner for line in lines for corner in line}
    assert draft.streets_under(by_road) is None
