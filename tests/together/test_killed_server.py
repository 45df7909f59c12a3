"""A server that is killed in any kind of run leaves no process, and a study that opens."""

import subprocess
import sys

import psutil
import pytest
from streamlit.testing.v1 import AppTest

from kbcl_core.folders import project_folder
from kbcl_core.processes.starting import python_environment
from kbcl_core.study.opening import read_study
from kbcl_ui import router
from kbcl_ui.visit import Visit
from tests.jobs.test_lifeline import eventually, is_alive

# The server's own thread saves a visit like this, about once a second.
SERVER = """
import sys, time
from pathlib import Path
from kbcl_core.jobs.series_job import SeriesJob
from kbcl_core.jobs.stress_job import StressJob
from kbcl_core.questions.ready import sample_question
from kbcl_core.search.sweep import sweep_runs
from kbcl_core.study.saving import study_bytes
from kbcl_ui.visit import Visit

def wait_for(look):
    while not look():
        time.sleep(0.05)

def run(seconds):
    visit.ask(seconds=seconds)
    visit.run()
    wait_for(lambda: visit.exploration.front)
    return visit.exploration

visit = Visit(question=sample_question({sample!r}))
{work}
Path(sys.argv[1]).write_bytes(study_bytes(visit.study()))
print(visit.is_working(), flush=True)
input()
"""
SWEEP = """
runs = sweep_runs(visit.question.problem, [3], 1, 1)[0]
visit.ask(seconds=600, method="sopr")  # which goes on until it is stopped
visit.scenarios.job = job = SeriesJob(visit.question, runs | {10: visit.question.settings})
visit.scenarios.part = "How many sites?"
wait_for(lambda: job.fronts)
"""
STRESS = """
now = run(1)
now.job.wait(60)
now.testing = StressJob(now.snapshot(), now.front[0])
visit.scenarios.part = "How sure?"
"""
RACE = """
visit.ask(seconds=600)
visit.methods.race = SeriesJob(visit.question, {("sopr-plus", 1): visit.question.settings})
"""
# The sample, the work, the page, and what that must say afterwards.
KINDS = {
    "zones": ("alderford-schools", "run(600)", "explore", "Go on"),
    "sweep": ("poland", SWEEP, "scenarios", "This sweep was interrupted"),
    "stress": ("poland", STRESS, "scenarios", "The test searches again"),
    "race": ("poland", RACE, "methods", "Start the race"),
}


@pytest.mark.parametrize(("sample", "work", "page", "words"), KINDS.values(), ids=KINDS)
def test_a_killed_server(sample, work, page, words, tmp_path, monkeypatch):
    file = tmp_path / "saved.kbcl"
    command = [sys.executable, "-c", SERVER.format(sample=sample, work=work), file]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, **pipes, env=python_environment()) as server:
        try:
            assert server.stdout.readline().strip() == b"True"
            eventually(psutil.Process(server.pid).children)
            children = psutil.Process(server.pid).children(recursive=True)
        finally:
            server.kill()
    eventually(lambda: not any(map(is_alive, children)))

    visit = Visit()
    visit.open(read_study(file))
    monkeypatch.setattr(router, "current_visit", lambda: visit)
    shown = AppTest.from_file(project_folder() / "pages" / f"{page}.py", default_timeout=60)
    shown.session_state["routed"] = True
    shown.run()
    assert not shown.exception
    assert not visit.is_working()
    assert any(words in str(each.proto) for each in shown.main if hasattr(each, "proto"))
