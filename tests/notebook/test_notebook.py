"""What a notebook shows, and what it hands to the app."""

import base64
import re
import xml.etree.ElementTree as ET
from dataclasses import replace
from pathlib import Path

import geopandas as gpd
import numpy as np
import pytest
import shapely

import kbcl_core as kbcl
from kbcl_core.model.sameness import same_problem
from kbcl_core.questions.changing import changed
from kbcl_core.study.opening import read_study
from kbcl_core.words.runs import run_settings

NAMES = ["<b>Ash</b>", "B\x01 & $x$", "Cedar"]
STUDIES = sorted((Path(__file__).parents[1] / "study").glob("*.kbcl"))


@pytest.fixture
def street():
    """Homes of 5, 1 and 2 people, 0, 400 and 900 m along a street. Only the first site is open."""

    def layer(eastings, **columns):
        places = shapely.points([(231_000 + x, 902_000 + x % 7) for x in eastings])
        return gpd.GeoDataFrame(columns, geometry=places, crs=26986)

    homes = layer([0, 400, 900], population=[5, 1, 2], note=["a", "b", "c"])
    sites = layer([100, 500, 800], id=NAMES)
    return kbcl.with_rules(kbcl.problem_from_geodataframes(homes, sites), existing=NAMES[:1])


def test_a_problem_a_front_and_a_plan_show_themselves_as_tables(paper):
    front = kbcl.solve(paper, 3)
    assert ">10 at 10 points<" in paper._repr_html_()
    assert "<th>Worst trip (f1)</th>" in front._repr_html_()
    assert re.search("<td>2</td><td>5</td><td>4</td><td>1</td>.*2, 3, 5", front._repr_html_())
    assert "<td>3</td><td>4</td>" in front[1]._repr_html_()
    assert "<tbody></tbody>" in front.within(f1=0)._repr_html_()


def test_users_text_stays_text_and_the_map_is_a_sound_image(street):
    front = kbcl.solve(street, 2)
    plan = kbcl.evaluate(street, NAMES[:2])
    views = [kbcl.show(street, result) for result in (None, front, plan)]
    for shown in street, front, plan, *views:
        assert "<b>Ash" not in shown._repr_html_()
    image = base64.b64decode(re.search(r'base64,([^"]+)', views[2].html)[1])
    assert "Site <b>Ash</b>" in "".join(ET.fromstring(image).itertext())
    assert repr(views[2]).startswith("Open Site B")


def test_a_view_and_a_study_keep_the_users_words(street, tmp_path):
    clinics = kbcl.with_words(street, "clinic, patients")
    kbcl.save_study(tmp_path / "a.kbcl", clinics, kbcl.solve(clinics, 2))
    study = kbcl.open_study(tmp_path / "a.kbcl")
    assert "Patients moved" in kbcl.show(study.problem, study.plan).html


def test_a_problem_without_places_is_shown_without_a_map():
    problem = kbcl.problem_from_matrix([[1, 5], [9, 3]])
    html = kbcl.show(problem, kbcl.evaluate(problem, [1, 2])).html
    assert ("<table" in html, "<img" in html) == (True, False)


def test_the_charts_are_the_apps(paper):
    front = kbcl.solve(paper, 3)
    selected = kbcl.chart(paper, front, plan=front[1]).data[1]
    assert (selected.type, *selected.x, *selected.y, *selected.z) == ("scatter3d", 5, 4, 1)
    assert kbcl.chart(paper, front, axes="f1, mean").data[0].type == "scatter"
    assert "Largest load" in kbcl.chart(paper, front, axes="all").layout.xaxis.ticktext
    assert kbcl.chart(paper, front[1]).data[0].x[-1] == 5
    assert kbcl.chart(paper, dict(kbcl.sweep(paper, [2, 3]))).data[0].x == (2, 3)
    fit = kbcl.Calibration(0, 30, None, 0, np.array([60.0]), np.array([90.0]))
    assert kbcl.chart(paper, fit).data[0].y == (1.5,)


def test_geodataframes_are_in_the_users_system_with_their_columns(street):
    layers = kbcl.to_geodataframes(street, kbcl.evaluate(street, [NAMES[0], "Cedar"]))
    demand = layers["demand"]
    assert {layer.crs.to_epsg() for layer in layers.values()} == {26986}
    assert list(demand.geometry.x) == pytest.approx([231_000, 231_400, 231_900])
    assert (list(demand["note"]), demand["site"][2]) == (["a", "b", "c"], "Cedar")
    assert list(layers["catchments"]["load"]) == [6, 2]


def test_numbers_given_in_place_of_columns_reach_the_study_and_the_exports(street, tmp_path):
    problem = kbcl.with_groups(street, {"population": [0, 1, 2], "share of 65": [1, 0, 0]})
    problem = kbcl.with_standards(problem, [50, 350, 800.123456789012])
    front = kbcl.solve(problem, 1)
    kbcl.save_study(tmp_path / "a.kbcl", problem, front)
    assert same_problem(kbcl.open_study(tmp_path / "a.kbcl").problem, problem)
    kbcl.export(tmp_path / "a.csv", problem, front)
    assert ",350," in (tmp_path / "a-assignments.csv").read_text("utf-8")

    question = read_study(tmp_path / "a.kbcl").question
    assert list(changed(question, groups=("population",)).problem.groups) == ["population"]
    assert list(changed(question, standard=300.0).problem.standards) == [300] * 3


def test_a_study_keeps_the_chosen_plan_and_claims_only_the_settings_that_it_was_told(
    town, tmp_path
):
    file, settings = tmp_path / "a.kbcl", {"seed": 7, "iterations": 2, "limits": {"mean": 9}}
    front = kbcl.solve(town, 9, **settings)
    kbcl.save_study(file, town, front, front[-1])
    assert kbcl.open_study(file).plan == front[-1]
    assert "Settings" not in run_settings(read_study(file).current)
    kbcl.save_study(file, town, front, **settings)
    study = read_study(file)
    assert "seed 7" in run_settings(study.current)["Settings"]
    assert study.question.limits == {"mean": 9}


@pytest.mark.parametrize("file", STUDIES, ids=lambda file: file.name)
def test_a_study_of_every_version_opens_and_shows_all_that_it_kept(file):
    study, stored = kbcl.open_study(file), read_study(file)
    names = [each.name for each in (*stored.runs, *stored.pins)]
    assert [other.name for other in study.others][: len(names)] == names
    for each in study, *study.others:
        assert "<img" in kbcl.show(each.problem, each.plan).html


def test_results_that_do_not_belong_together_are_refused(paper, street, tmp_path):
    front, file = kbcl.solve(paper, 3), tmp_path / "a.kbcl"
    nearby = kbcl.problem_from_coordinates(paper.demand.xy + 1, paper.sites.xy)
    for message, call in {
        "not of this problem": lambda: kbcl.show(street, front),
        "its figures differ": lambda: kbcl.to_geodataframes(nearby, front[0]),
        "the problem that was solved": lambda: kbcl.show(paper, replace(front[0], uncovered=1)),
        "has no plan. Loosen": lambda: kbcl.save_study(file, paper, front.within(f1=0)),
        "End it in .kbcl": lambda: kbcl.save_study(tmp_path / "a.zip", paper, front),
        "'speed' is no setting": lambda: kbcl.save_study(file, paper, front, speed=3),
        "cannot be written": lambda: kbcl.export(tmp_path / "no" / "a.xlsx", paper, front),
        "cannot be read": lambda: kbcl.open_study(file),
        "Name two or three": lambda: kbcl.chart(paper, front, axes="f1"),
        "no figure 'cost'": lambda: kbcl.chart(paper, front, axes="f1,cost"),
        r"dict\(sweep": lambda: kbcl.chart(paper, kbcl.sweep(paper, [2])),
    }.items():
        with pytest.raises(kbcl.InputError, match=message):
            call()
