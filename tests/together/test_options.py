"""Any combination of the options works from the command to the app, or is refused with the reason.

`KBCL_TEST_COMBINATIONS=500` tries more of them than the usual few.
"""

import csv
import json
import os
import re
from dataclasses import asdict, replace

import numpy as np
import pytest

import kbcl_core as kbcl
from kbcl_core.edit.points import kept
from kbcl_core.model.sameness import same_problem
from kbcl_core.questions.answers import KeptRun
from kbcl_core.study.opening import read_study, study_from
from kbcl_core.study.saving import study_bytes
from kbcl_core.write.export import FORMATS
from kbcl_ui.visit import Visit
from tests.command import run_kbcl
from tests.together.town import OPTIONS, PLAIN, TODAY, aims_of, drawn_options, flags_of, write_town

SEEDS = range(int(os.environ.get("KBCL_TEST_COMBINATIONS", "24")))
NAMED = {
    "zones along streets with a forecast and groups": PLAIN
    | {"assign": "zones", "travel": "streets", "forecast": "one", "groups": "column"}
    | {"today": "file", "capacity": "column", "aims": "moved"},
    "a log with a table": PLAIN | {"demand": "log", "travel": "table", "busy": "calls"},
    "capacities": PLAIN | {"assign": "capacity", "capacity": "column", "standard": "one"},
}
CASES = NAMED | {f"seed {seed}": drawn_options(seed) for seed in SEEDS}
EFFORT = {"iterations": 3}


@pytest.fixture(scope="module")
def town_folder(tmp_path_factory):
    write_town(folder := tmp_path_factory.mktemp("town"))
    return folder


def reasons_to_refuse(options):
    """These are all the limits on combining options. The docs state each of them."""
    has_band, aims = options["assign"] != "nearest", aims_of(options)
    reasons = {
        "cannot be part of a band": has_band and options["neighbour"] != "none",
        "cannot keep loads within a band": has_band and options["method"] == "sopr",
        "cannot aim for backup": has_band and "no_backup" in aims,
        "cannot count who is moved": "moved" in aims and options["method"] == "sopr",
    }
    return [reason for reason, holds in reasons.items() if holds]


def test_every_choice_is_in_some_case_that_works():
    working = [options for options in CASES.values() if not reasons_to_refuse(options)]
    tried = {pair for options in working for pair in options.items()}
    assert tried == {(name, choice) for name in OPTIONS for choice in OPTIONS[name]}
    assert len(working) < len(CASES)


@pytest.mark.filterwarnings("ignore:.*non conformant file extension")
@pytest.mark.parametrize("options", CASES.values(), ids=CASES)
def test_a_combination_works_everywhere_or_is_refused_with_the_reason(
    options, town_folder, tmp_path
):
    file = tmp_path / "town.kbcl"
    done = run_kbcl(
        f"solve {flags_of(options)} -k 3 --iterations 3 --json --out '{file}'", town_folder
    )
    if reasons := reasons_to_refuse(options):
        assert done.returncode == 1
        assert any(reason in " ".join(done.stderr.split()) for reason in reasons), done.stderr
        return
    assert done.returncode == 0, done.stderr
    study = kbcl.open_study(file)
    problem, front, plan = study.problem, study.front, study.plan
    told = json.loads(done.stdout)["plans"]
    assert [list(each.sites) for each in front.within(**limits_of(options))] == [
        each["sites"] for each in told
    ]
    check_rules(options, problem, plan)
    check_exports(problem, front, plan, tmp_path)
    check_in_a_notebook(options, problem, front, plan, tmp_path / "again.kbcl")
    check_in_the_app(read_study(file))


def limits_of(options):
    return {} if options["cost"] == "none" else {"cost": 13}


def check_rules(options, problem, plan):
    assert len(plan.sites) == 3
    assert options["neighbour"] == "none" or "Fir" not in plan.sites
    if options["rules"] == "closures":
        assert len({*TODAY} - {*plan.sites}) <= 1
    if options["rules"] == "sites":
        assert ("Dale" in plan.sites, "Elm" in plan.sites) == (True, False)
    if problem.has_band:
        assert all(0.2 <= fill.share <= 1.6 for fill in kbcl.fills(problem, plan))


def check_exports(problem, front, plan, folder):
    """The figures must follow from the table of who goes where, as anyone could check them."""
    for ending in FORMATS:
        kbcl.export(folder / f"plan{ending}", problem, front, plan)
    kbcl.export(folder / "public.html", problem, front, plan, public=True)
    for page in "plan.html", "public.html":
        assert not re.search(r"Ward <|\b(nan|inf|None)\b", (folder / page).read_text("utf-8"))
    with (folder / "plan-assignments.csv").open(encoding="utf-8-sig") as file:
        rows = [row for row in csv.DictReader(file) if float(row["weight"])]
    weights = np.array([float(row["weight"]) for row in rows])
    trips = np.array([float(row[f"distance_{problem.unit}"]) for row in rows])
    sites = np.array([row["site"] for row in rows])
    assert (trips.max(), weights @ trips / weights.sum()) == pytest.approx((plan.f1, plan.mean))
    assert tuple(weights[sites == site].sum() for site in plan.sites) == plan.loads
    assert weights[sites != [row["today_site"] for row in rows]].sum() == plan.moved


def check_in_a_notebook(options, problem, front, plan, file):
    for result in None, front, plan:
        assert "<table" in kbcl.show(problem, result).html
    assert tuple(kbcl.to_geodataframes(problem, plan)["catchments"]["load"]) == plan.loads
    sweep = dict(kbcl.sweep(problem, [3, 4], **EFFORT))
    assert [len(each[0].sites) for each in sweep.values()] == [3, 4]
    assert all(kbcl.chart(problem, result).data for result in (front, plan, sweep))

    stress = kbcl.stress_test(problem, plan, front, time_limit=0.02, limits=limits_of(options))
    kbcl.save_study(file, problem, front, plan, stress=stress)
    again = kbcl.open_study(file)
    assert same_problem(again.problem, problem)
    assert (again.front, again.plan, again.stress) == (front, plan, stress)
    kbcl.export(file.with_suffix(".html"), again.problem, again.front, plan, stress=again.stress)


def check_in_the_app(study):
    """Open the study, remove a point, run again, and open that. The first run must come back."""
    visit = Visit()
    visit.open(study)
    assert visit.exploration.answers(visit.question)
    visit.runs.append(visit.exploration.snapshot())

    demand = visit.draft.placed["demand"]
    visit.change(visit.draft.edited("demand", kept(demand, np.arange(len(demand)) > 0)))
    assert not visit.exploration.answers(visit.question)
    question = visit.question
    settings = replace(question.settings, time_limit=None, **EFFORT)
    front = kbcl.solve(question.problem, **asdict(settings))
    assert front[0].whole("f2") == demand.weights[1:].sum()
    visit.go_back_to(KeptRun("Changed", question, settings, front))

    other = Visit()
    other.open(study_from(study_bytes(visit.study()), "changed.kbcl"))
    assert other.exploration.answers(other.question)
    assert other.exploration.front == front
    other.go_back_to(other.runs[0])
    assert same_problem(other.question.problem, study.current.problem)
