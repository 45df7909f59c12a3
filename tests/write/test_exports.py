"""Exports, read back by other libraries than those that wrote them."""

import io
import json
import re
import sqlite3
from contextlib import closing
from html.parser import HTMLParser

import geopandas as gpd
import numpy as np
import openpyxl
import pytest
import shapely

from kbcl_core import (
    evaluate,
    problem_from_coordinates,
    problem_from_geodataframes,
    solve,
    with_rules,
)
from kbcl_core.model.settings import Settings
from kbcl_core.questions.answers import KeptRun
from kbcl_core.words.names import file_stem
from kbcl_core.write.export import FORMATS, export
from kbcl_core.write.workbook import _number_format

NAMES = ["=1+1", "<b>x</b>", "{=A1}", "http://localhost/", "Łąka"]
FEET = np.random.default_rng(0).uniform(0, 9000, (35, 2)) + np.array([750_000, 2_955_000])


@pytest.fixture(scope="module")
def run():
    homes = {"GEOID": [f"0{n}" for n in range(30)], "pop": range(1, 31), "Site": "mine", "fid": 7}
    demand = gpd.GeoDataFrame(homes, geometry=shapely.points(FEET[:30]), crs=2249)
    sites = gpd.GeoDataFrame({"name": NAMES}, geometry=shapely.points(FEET[30:]), crs=2249)
    problem = with_rules(
        problem_from_geodataframes(demand, sites), existing=[1, 2], standard=900, capacity=150
    )
    return KeptRun.of("A run", problem, Settings(3), solve(problem, 3))


@pytest.fixture(scope="module")
def plan(run):
    return evaluate(run.problem, [1, 2, 3, 4, 5])


def test_the_geopackage_is_in_the_users_system_with_their_attributes(run, plan, tmp_path):
    (tmp_path / "a.gpkg").write_bytes(export(run, plan, ".gpkg"))
    with closing(sqlite3.connect(tmp_path / "a.gpkg")) as database:

        def rows(query):
            return database.execute(query).fetchall()

        assert dict(rows("SELECT table_name, srs_id FROM gpkg_contents")) == dict.fromkeys(
            ["sites", "catchments", "demand"], 2249
        )
        loads = list(zip(plan.sites, plan.loads, strict=True))
        assert rows("SELECT site, sum(pop) FROM demand GROUP BY site") == loads
        assert (
            rows("SELECT id, load FROM sites") == rows("SELECT site, load FROM catchments") == loads
        )
        assert rows("SELECT DISTINCT site, site_name FROM demand ORDER BY site") == rows(
            "SELECT id, name FROM sites"
        )
        assert rows("SELECT max(distance_m) FROM demand") == [(plan.f1,)]
        (*attributes, blob), *_ = rows("SELECT GEOID, input_Site, input_fid, geom FROM demand")
    assert attributes == ["00", "mine", 7]
    assert shapely.from_wkb(blob[8:]).coords[0] == pytest.approx(FEET[0], abs=0.01)


def test_in_geojson_each_point_lies_in_its_sites_catchment(run, plan):
    features = json.loads(export(run, plan, ".geojson"))["features"]

    def layer(name):
        return [
            (f["properties"]["site"], shapely.geometry.shape(f["geometry"]))
            for f in features
            if f["properties"]["layer"] == name
        ]

    areas = dict(layer("catchments"))
    assert [areas[site].contains(point) for site, point in layer("demand")] == [True] * 30


def test_the_workbook_agrees_and_holds_no_formula(run, plan):
    book = openpyxl.load_workbook(io.BytesIO(export(run, plan, ".xlsx")))
    assert [row[1:3] for row in book["Loads"].values][1:] == list(
        zip(NAMES, plan.loads, strict=True)
    )
    assert [row[1] for row in book["Plans"].values][1:] == pytest.approx(
        [p.f1 for p in (*run.front, plan)]
    )
    assert [row[0] for row in book["Who goes where"].values][1:3] == ["00", "01"]
    assert not [
        c for sheet in book for row in sheet for c in row if c.data_type == "f" or c.hyperlink
    ]


def test_the_report_needs_nothing_else_and_shows_names_as_text(run, plan):
    tags, words = [], []
    parser = HTMLParser()
    parser.handle_starttag, parser.handle_data = lambda *tag: tags.append(tag), words.append
    parser.feed(export(run, plan, ".html").decode())
    assert "script" not in dict(tags)
    assert {value for _, more in tags for name, value in more if name in ("src", "href")} == {
        "#streets"
    }
    for expected in (
        *NAMES,
        "Option A",
        "made by hand",
        f"{plan.f2:.0f}",
        "within 900 m",
    ):
        assert expected in "".join(words)


@pytest.mark.parametrize("objectives", ["mean", "f1,f3", "f1,f2,f3,mean"])
@pytest.mark.parametrize("k", [1, 3])
def test_every_format_works_on_a_plane_with_any_objectives(paper, objectives, k):
    front = solve(paper, k, objectives=objectives)
    run = KeptRun.of("", paper, Settings(k), front)
    assert all(len(export(run, front[0], suffix)) > 50 for suffix in FORMATS)


def test_on_the_printed_map_sites_stay_in_their_place_and_their_names_apart():
    twins = problem_from_coordinates([(0, 0), (9, 9)], [(5, 5)] * 3)
    problem = with_rules(twins, existing=[1, 2, 3])
    front = solve(problem, 2)
    page = export(KeptRun.of("", problem, Settings(2), front), front[0], ".html").decode()
    assert "<h1>Which site to close</h1>" in page
    first_map = page.split("<figure>")[1]
    assert len(set(re.findall(r"translate\(.*?\)", first_map))) == 1
    assert len(set(re.findall(r'<text (x="\S+" y="\S+") [^>]+>Site \d', first_map))) == 3


def test_the_report_marks_each_site_that_is_over_its_capacity(run):
    plan = evaluate(run.problem, [1, 2])
    excess = [f"{load - 150:g}" for load in plan.loads if load > 150]
    assert excess
    assert re.findall(r"(\d+) too many", export(run, plan, ".html").decode()) == excess


def test_the_workbook_names_the_sites_that_open_and_close(run, plan):
    sheet = openpyxl.load_workbook(io.BytesIO(export(run, plan, ".xlsx")))["Plans"]
    header, *rows = sheet.values
    for row in (dict(zip(header, cells, strict=True)) for cells in rows):
        for step in "opens", "closes":
            names = [NAMES[int(id_) - 1] for id_ in re.findall(r"\d", row[step] or "")]
            assert (row[f"{step}_names"] or "") == "; ".join(names)


def test_a_table_that_is_too_long_for_a_sheet_goes_on_in_the_next(run, plan, monkeypatch):
    monkeypatch.setattr("kbcl_core.write.workbook.MOST_SHEET_ROWS", 20)
    book = openpyxl.load_workbook(io.BytesIO(export(run, plan, ".xlsx")))
    parts = [list(book[name].values)[1:] for name in ("Who goes where", "Who goes where 2")]
    assert tuple(row[0] for part in parts for row in part) == run.problem.demand.ids


def test_a_forecasts_name_does_not_make_its_loads_a_percentage(paper):
    assert _number_format(paper, "load_in_high_share", [120.0]) == "#,##0"


@pytest.mark.parametrize(
    ("title", "stem"),
    [
        ("Which station to move?", "which-station-to-move"),
        ("../Łódź: A/B", "łódź-a-b"),
        ("?", "kbcl"),
    ],
)
def test_a_download_is_named_after_any_title(title, stem):
    assert file_stem(title) == stem
