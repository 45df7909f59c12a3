"""How sure a plan is."""

import json
from dataclasses import replace

import numpy as np
import pytest

from kbcl_core import (
    evaluate,
    problem_from_coordinates,
    problem_from_matrix,
    save_study,
    solve,
    stress_test,
    with_rules,
)
from kbcl_core.analysis.outages import outages
from kbcl_core.jobs.stress_job import StressJob
from kbcl_core.model.settings import Settings
from kbcl_core.questions.answers import KeptRun
from kbcl_core.study.opening import read_study, study_from
from kbcl_core.travel.matrix import MatrixDistances
from kbcl_core.words.stress import describe_outages, describe_sureness, trial_table
from tests.command import run_kbcl


@pytest.fixture
def street():
    """Site 1 is needed anyway. Site 2 covers more today, but site 3 does after the forecast."""
    homes, sites = [(0, 0), (10, 0), (20, 0)], [(0, 0), (10, 0), (20, 0)]
    problem = with_rules(problem_from_coordinates(homes, sites, weights=[90, 50, 20]), standard=2)
    return replace(problem, forecasts={"2040": np.array([90.0, 20, 60])})


def test_a_forecast_that_favours_another_site_puts_only_that_choice_in_doubt(street):
    front = solve(street, 2, objectives="uncovered")
    stress = stress_test(street, front[0], front)
    (trial,) = (each for each in stress.trials if not each.is_near_best)
    assert (trial.plan.uncovered, trial.better.sites, trial.better.uncovered) == (
        60,
        ("1", "3"),
        20,
    )
    assert describe_sureness(street, stress) == (
        "The plan stays near the best under 5 of 6 other assumptions. No assumption argues "
        "against opening Site 1, though other plans may do as well. What is in doubt: opening "
        "Site 2."
    )
    assert stress.outages == {"1": 110, "2": 70}
    assert (
        "lose is Site 1: while it is out of service, the demand beyond the standard goes from 20 "
        "to 110" in describe_outages(street, stress)
    )


def test_slower_travel_can_undo_a_plan_that_just_meets_the_standard():
    problem = with_rules(problem_from_matrix([[9, 1], [9, 1], [9, 20]]), standard=10)
    front = solve(problem, 1, objectives="uncovered")
    slower = stress_test(problem, front[0], front).trials[0]
    assert (front[0].sites, slower.plan.uncovered, slower.better.sites) == (("1",), 3, ("2",))


@pytest.mark.parametrize("standard", [None, 0.2])
def test_an_outage_is_the_plan_without_that_site(town, standard):
    problem, key = with_rules(town, standard=standard), "uncovered" if standard else "mean"
    expected = {
        str(site): evaluate(problem, {1, 2, 3, 4} - {site}).figure(key) for site in (1, 2, 3, 4)
    }
    assert outages(problem, range(4)) == pytest.approx(expected)


def test_zones_are_kept_as_they_are_and_may_leave_the_band(problem):
    problem = with_rules(problem, assign="zones", fill="75-88")
    front = solve(problem, 3, objectives="mean", iterations=5)
    stress = stress_test(problem, front[0], front, time_limit=0.1)
    more = next(trial for trial in stress.trials if "everywhere" in trial.name)
    assert more.plan.loads == pytest.approx(1.1 * np.array(front[0].loads))
    assert "no plan was found that keeps it" in str(trial_table(problem, stress).rows)
    assert not more.is_near_best


def test_an_outage_of_a_zoned_plan_is_held_against_the_nearest_sites_too():
    problem = problem_from_matrix([[1, 9], [2, 8], [3, 7], [8, 2]])
    problem = with_rules(problem, capacity=2, assign="capacity")
    front = solve(problem, 2, objectives="mean", iterations=3)
    words = describe_outages(problem, stress_test(problem, front[0], front, time_limit=0.05))
    assert (front[0].mean, "from 2 to 6.5. Both figures send" in words) == (3, True)


def test_the_apps_job_gives_what_python_gives(street):
    front = solve(street, 2, objectives="uncovered")
    street = replace(street, forecasts={})  # which a question reads from columns
    job = StressJob(KeptRun.of("", street, Settings(2, front.objectives), front), front[0])
    job._thread.join(120)
    assert job.result == stress_test(street, front[0], front)


def test_the_command_keeps_its_result_in_the_study_for_the_report(tmp_path):
    run_kbcl("solve --sample san-francisco --standard 3km --out s.kbcl", tmp_path)
    told = json.loads(run_kbcl("stress s.kbcl --plan 2 --json --out s.kbcl", tmp_path).stdout)
    study = study_from((tmp_path / "s.kbcl").read_bytes(), "")
    assert study.stress.plan == study.current.front[1]
    assert [each["name"] for each in told["trials"]] == [each.name for each in study.stress.trials]
    assert told["outages"] == study.stress.outages
    for flag, is_tested in ("", True), ("--plan 1", False):
        run_kbcl(f"export s.kbcl --out r.html {flag}", tmp_path)
        assert ("How sure it is" in (tmp_path / "r.html").read_text("utf-8")) == is_tested


def test_an_outage_that_strands_demand_has_no_average_trip(tmp_path):
    problem = problem_from_coordinates([(0, 0), (5, 0), (9, 0)], [(0, 0), (9, 0)])
    problem = replace(problem, distances=MatrixDistances([[1, np.inf], [4, 4], [7, 1]]))
    front = solve(problem, 2)
    stress = stress_test(problem, front[0], front)
    assert stress.outages == {"1": np.inf, "2": 4}
    assert describe_outages(problem, stress).endswith("That holds for Site 1.")
    assert outages(with_rules(problem, standard=1000), [0, 1]) == {"1": 1, "2": 0}
    save_study(tmp_path / "a.kbcl", problem, front, stress=stress)
    assert read_study(tmp_path / "a.kbcl").stress == stress
