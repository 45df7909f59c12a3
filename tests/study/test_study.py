import io
import json
import os
import pickle
import zipfile
from dataclasses import asdict, replace
from pathlib import Path

import numpy as np
import pytest

from kbcl_core import InputError, assignments, evaluate, load_sample, solve, with_rules
from kbcl_core.edit.draft import Draft
from kbcl_core.edit.points import kept, moved
from kbcl_core.model.assignment import assignment_of
from kbcl_core.model.evaluation import evaluate_assignment
from kbcl_core.model.settings import Settings
from kbcl_core.questions.answers import KeptRun, Pin, Sweep
from kbcl_core.questions.question import Question
from kbcl_core.read.source import Source
from kbcl_core.read.streets.pieces import read_street_table
from kbcl_core.study.opening import study_from
from kbcl_core.study.saving import VERSION, study_bytes
from kbcl_core.study.shelf import Shelf
from kbcl_core.study.study import Study
from kbcl_core.travel.ways import Travel
from kbcl_ui.visit import Visit
from tests.travel.town import Town, problem_at


def full_study(sample):
    draft = Draft.of_sample(sample)
    ids = draft.problem.sites.ids
    sites = with_rules(draft.problem, existing=ids[:2], require=ids[2:3]).sites
    question = Question(
        draft.edited("sites", sites), 3, max_closures=1, standard=3.0, capacity=4.0, seed=7
    )
    front, plan = solve(question.problem, 3, seed=7), evaluate(question.problem, ids[:2])
    run = KeptRun("<b>Três</b>", question, Settings(3, seed=7), front)
    pins, sweep = (Pin("Mine", question, plan),), Sweep("", question, {3: front})
    return Study(Question(draft, 3), {"scenarios": {"target": 80}}, run, plan, (run,), pins, sweep)


def members(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def with_member(data, name, content):
    changed = io.BytesIO()
    with zipfile.ZipFile(changed, "w") as archive:
        for each, old in members(data).items():
            archive.writestr(each, content if each == name else old)
    return changed.getvalue()


@pytest.mark.parametrize("sample", ["paper", "san-francisco", "san-francisco-roads"])
def test_a_study_reopens_exactly(sample):
    study = full_study(sample)
    again = study_from(study_bytes(study), "a.kbcl")
    assert members(study_bytes(again)) == members(study_bytes(study))
    assert again.current.front == study.current.front
    assert again.current.settings == study.current.settings
    assert again.current.problem is again.pins[0].problem
    assert solve(again.current.problem, 3).plans == study.current.front.plans
    assert evaluate(replace(again.question.draft).problem, again.picked.sites).f1 == study.picked.f1


@pytest.mark.parametrize("version", range(1, VERSION + 1))
def test_a_file_of_each_version_opens_whole(version):
    study = study_from((Path(__file__).parent / f"version-{version}.kbcl").read_bytes(), "old")
    assert (study.current.name, study.current.settings.seed, study.pins[0].name) == (
        "<b>Três</b>",
        7,
        "Mine",
    )
    assert (study.current.problem.standard, study.current.problem.sites.required) == (
        3,
        {"Store_3"},
    )
    assert len(study.question.draft.travel.table) == 205 * 16
    assert (
        solve(study.current.problem, 3).plans
        == study.current.front.plans
        == study.sweep.fronts[3].plans
    )


def test_the_file_of_version_2_has_its_zones_and_locks():
    study = study_from((Path(__file__).parent / "version-2.kbcl").read_bytes(), "old")
    problem, plan = study.pins[1].problem, study.pins[1].plan
    assert (problem.assign, problem.fill, list(problem.forecasts)) == (
        "zones",
        (50, 150),
        ["later"],
    )
    assert set(problem.today_zones.values()) == {"Store_1", "Store_2"}
    sites = assignments(problem, plan).set_index("id").site
    assert [sites[point] for point in problem.locks] == ["Store_2"]
    assert plan.detours
    assert evaluate_assignment(problem, plan.rows, assignment_of(problem, plan).sites) == plan


def test_the_second_file_of_version_2_has_its_fire_cover_groups_and_case():
    study = study_from((Path(__file__).parent / "version-2-cover.kbcl").read_bytes(), "old")
    problem, (case, _, stress) = study.current.problem, study.brief(study.current)
    assert (problem.sites.neighbouring, problem.sites.units["A"]) == ({"N"}, 2)
    assert (list(problem.standards), problem.backup) == ([4, 4, 3, 6, 6], 6)
    assert (problem.calls_per_year, problem.busy_minutes) == (9000, 40)
    assert (problem.groups["over_65"].sum(), problem.areas["c"]) == (50, "Middle")
    assert (case.title, case.figures) == ("A second station", ["mean"])
    assert (len(stress.trials), stress.outages) == (6, {"A": 120, "C": 70})
    assert evaluate(problem, ["A", "C"]) == stress.plan


def test_kept_distances_serve_fewer_points_but_never_moved_ones():
    problem = load_sample("san-francisco-roads")
    draft = Draft.of_problem(problem, "a")
    fewer = draft.edited("sites", kept(problem.sites, np.arange(16) > 0)).problem
    assert evaluate(fewer, ["Store_2"]).f1 == evaluate(problem, ["Store_2"]).f1
    with pytest.raises(InputError, match="new or moved points Store_1"):
        _ = draft.edited("sites", moved(problem.sites, 0, (-122.4, 37.7))).problem


def test_damage_anywhere_is_refused_or_harmless():
    data, rng = study_bytes(full_study("paper")), np.random.default_rng(0)
    for place in rng.integers(len(data), size=150):
        for damaged in data[:place], data[:place] + bytes([data[place] ^ 0x55]) + data[place + 1 :]:
            try:
                outcome = members(study_bytes(study_from(damaged, "a.kbcl")))
            except InputError as error:
                outcome = str(error).partition(",")[0]
            assert outcome in (members(data), "a.kbcl is damaged")


def test_a_newer_file_and_a_pickle_are_refused():
    data = study_bytes(full_study("paper"))
    newer = json.dumps({"format": "kbcl study", "version": VERSION + 1})
    with pytest.raises(InputError, match="from a newer kbcl"):
        study_from(with_member(data, "study.json", newer), "a.kbcl")
    with pytest.raises(InputError, match="damaged"):
        study_from(with_member(data, "arrays/0.npy", pickle.dumps([1.0])), "a.kbcl")


def test_the_shelf_hides_its_keys_survives_a_failed_write_and_expires(tmp_path, monkeypatch):
    shelf, study = Shelf(tmp_path, days=2), full_study("paper")
    shelf.save("secret", study)
    monkeypatch.setattr(os, "fsync", lambda _: os.close(-1))
    with pytest.raises(InputError, match="cannot be written"):
        shelf.save("secret", Study(study.question))
    (path,) = tmp_path.iterdir()
    shelf.expire()
    assert "secret" not in path.name
    assert shelf.open("secret").current.front == study.current.front
    assert shelf.open("../other") is None
    os.utime(path, (0, 0))
    shelf.expire()
    assert shelf.open("secret") is None


def test_openstreetmap_streets_of_version_1_still_give_their_times():
    path = Path(__file__).parent / "version-1-openstreetmap.kbcl"
    draft = study_from(path.read_bytes(), "old").question.draft
    saved, afresh = (each.problem.distances.matrix for each in (draft, replace(draft)))
    assert saved.diagonal() == pytest.approx([0.4, 2], rel=1e-3)
    assert afresh == pytest.approx(saved)


def test_the_form_and_the_results_of_version_1_become_questions():
    visit, path = Visit(), Path(__file__).parent / "version-1-openstreetmap.kbcl"
    visit.open(study_from(path.read_bytes(), "old"))
    now, (run,), (pin,) = visit.question, visit.runs, visit.pins
    assert (now.k, now.aims, now.limits) == (2, ("f1", "f2", "overflow"), {"f1": 3})
    assert (now.standard, now.capacity, now.alpha) == (1.5, 1.5, 0.6)
    assert (visit.explore.panel, visit.scenarios.target) == ("Safe bets", 75)
    assert solve(run.problem, **asdict(run.question.settings)).plans == run.front.plans
    assert evaluate(pin.problem, pin.plan.sites) == pin.plan


def test_a_study_keeps_the_tags_and_the_way_of_travel(tmp_path):
    town = Town(
        {1: (0, 0), 2: (200, 0), 3: (400, 0), 4: (0, 300)},
        [([1, 2, 3], {}), ([1, 4, 3], {})],
        {2: {"barrier": "bollard"}},
    )
    table = read_street_table(Source.open(town.saved(tmp_path)))
    draft = Draft.of_problem(problem_at([(400, 0)], [(0, 0)]), "town")
    draft = replace(draft, travel=Travel("town", table, True, mode="walk", speed="none"))
    again = study_from(study_bytes(Study(Question(draft))), "town").question.draft
    by_car = replace(again, travel=replace(again.travel, mode="drive"))
    metres = [each.problem.distances.matrix[0, 0] for each in (again, by_car)]
    assert metres == pytest.approx([400, 800], abs=0.1)


def test_older_layers_tell_by_their_notes_that_they_are_merged_or_split():
    data = (Path(__file__).parent / "version-1.kbcl").read_bytes()
    contents = json.loads(members(data)["study.json"])
    assert not study_from(data, "").question.draft.parts["demand"].layer.is_merged
    for layer in contents["layers"]:
        layer["notes"] = [
            "9 points are merged into 3 on a grid of 1 km.",
            "The multipoints of row 2 are split into their points, which share any demand equally.",
        ]
    study = study_from(with_member(data, "study.json", json.dumps(contents)), "")
    demand = study.question.draft.parts["demand"].layer
    assert (demand.is_merged, demand.has_split_rows) == (True, True)
