"""One process serves search after search."""

import math
from dataclasses import replace

import psutil
import pytest

from kbcl_core import problem_from_matrix, solve
from kbcl_core.jobs import spare
from kbcl_core.jobs.search_job import ENDED_EARLY, SearchJob
from kbcl_core.jobs.series_job import SeriesJob
from kbcl_core.model.settings import Settings
from kbcl_core.processes.starting import start_module
from kbcl_core.questions.question import Question
from tests.jobs.test_lifeline import eventually
from tests.jobs.test_search_job import ENDLESS, ended, first_plans

BRIEF = Settings(12, iterations=2)


@pytest.fixture
def started(monkeypatch):
    """The processes that are started, from a server without a spare."""
    processes = []

    def start(module):
        processes.append(start_module(module))
        return processes[-1]

    monkeypatch.setattr(spare, "start_module", start)
    monkeypatch.setattr(spare, "_spares", [])
    monkeypatch.setattr(spare, "MOST_BYTES", math.inf)  # the first may have to compile
    yield processes
    for process in processes:
        with process:
            process.kill()


def series_of(problem, *runs):
    return SeriesJob(Question.of(problem, BRIEF), dict(enumerate(runs)))


def test_a_series_takes_one_process_and_finds_what_solve_finds(town, started):
    series = series_of(town, *(replace(BRIEF, seed=seed) for seed in range(3)))
    eventually(lambda: not series.running)
    assert (len(started), series.failure) == (1, "")
    for seed in range(3):
        assert series.fronts[seed].plans == solve(town, 12, iterations=2, seed=seed).plans


def test_another_visitor_has_a_turn_between_the_searches_of_a_series(town, started, monkeypatch):
    monkeypatch.setenv("KBCL_CORES", "1")
    first = SearchJob(town, ENDLESS)
    series = series_of(town, BRIEF, ENDLESS)
    eventually(lambda: series.place == 1)
    other = SearchJob(town, BRIEF)
    first.stop()
    try:
        assert ended(other)[0]
        assert (list(series.fronts), series.running) == ([0], True)
    finally:
        series.stop()
    eventually(lambda: not series.running and all(each.poll() is not None for each in started))


def test_a_series_reports_a_breakdown_and_goes_on_in_a_new_process(town, started):
    series = series_of(town, BRIEF, ENDLESS, BRIEF)
    eventually(lambda: series.fronts and not spare._spares)
    started[0].kill()
    eventually(lambda: not series.running)
    assert (series.failure, 2 in series.fronts, len(started)) == (ENDED_EARLY, True, 2)


def test_a_late_stop_does_not_reach_the_next_search(town, started):
    ended(earlier := SearchJob(town, BRIEF))
    job = SearchJob(town, ENDLESS)
    try:
        first_plans(job)
        earlier.stop()
        assert not started[0].stdin.closed
    finally:
        job.stop()
    front, failure = ended(job)
    assert (front.unfinished, failure, len(started)) == (False, "", 1)


def test_a_process_outlasts_a_refusal_but_not_a_stop(town, started):
    assert ended(SearchJob(problem_from_matrix([[1, math.inf], [math.inf, 1]]), Settings(1)))[1]
    first_plans(job := SearchJob(town, ENDLESS))
    job.stop()
    ended(job)
    assert [process.poll() is None for process in started] == [False]
    assert not ended(SearchJob(town, BRIEF))[1]


def test_a_used_process_ends_when_its_input_closes(town, started):
    ended(SearchJob(town, BRIEF))
    started[0].stdin.close()
    assert started[0].wait(60) == 0


def test_a_process_that_holds_much_memory_is_not_kept(town, started, monkeypatch):
    monkeypatch.setattr(spare, "MOST_BYTES", 1e6)
    ended(SearchJob(town, BRIEF))
    assert not psutil.pid_exists(started[0].pid)


def test_only_one_process_is_kept(town, started, monkeypatch):
    monkeypatch.setenv("KBCL_CORES", "2")
    for job in [SearchJob(town, BRIEF) for _ in range(2)]:
        ended(job)
    assert sum(process.poll() is None for process in started) == 1
