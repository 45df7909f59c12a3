import os
import time
from functools import partial

import psutil
import pytest

from kbcl_core import InputError
from kbcl_core.jobs.chores import Chores
from kbcl_core.jobs.queue import QUEUE
from kbcl_core.jobs.work import Work
from kbcl_core.model.errors import refuse
from kbcl_core.model.layer import Layer

LARGE = 1e9


def work(start, *steps, size=LARGE, memory=0):
    return Work("Reading a.csv", start, dict(zip("AB", steps, strict=False)), size, memory)


def done(chores):
    for _, chore in chores.all():
        chore.job.wait(120)
    chores.collect()
    return chores


def outcome(work):
    chores, results = Chores(), []
    chores.do("a", work, results.append)
    return done(chores).faults.get("a") or results[0]


def test_small_work_is_done_at_once():
    chores, results = Chores(), []
    chores.do("a", work("3", int, size=1), results.append)
    assert (results, chores.all()) == ([3], [])
    with pytest.raises(InputError, match="No"):
        chores.do("a", work(["No"], refuse, size=1), results.append)


def test_what_was_lent_comes_back_as_itself():
    layer = Layer.at([(0, 0)])
    assert outcome(work([layer], tuple))[0] is layer
    assert outcome(work(layer, vars))["ids"] is layer.ids


def test_work_that_a_result_starts_is_not_taken_for_the_work_that_it_replaces():
    chores, results = Chores(), []
    chores.do("a", work("1", int), lambda _: chores.do("b", work("3", int), results.append))
    chores.do("b", work("2", int), results.append)
    assert not done(done(chores)).faults
    assert results == [3]


def test_a_refusal_comes_back():
    assert outcome(work(["Row 2 is blank."], refuse)) == "Row 2 is blank."


def test_a_process_that_dies_is_reported():
    assert "Reading a.csv ended unexpectedly" in outcome(work(1, os._exit))


def test_work_that_cannot_fit_is_refused(monkeypatch):
    monkeypatch.setenv("KBCL_MEMORY_GB", "1")
    message = outcome(work(0, str, memory=4.85e9))
    assert "would take about 5 GB of memory, but this server allows 1 GB. Export only" in message


def test_work_that_outgrows_the_memory_is_ended(monkeypatch):
    monkeypatch.setenv("KBCL_MEMORY_GB", "0.001")
    monkeypatch.setattr("kbcl_core.jobs.work_job.CHILD_BYTES", 0)
    assert "was ended at" in outcome(work(600, time.sleep))


def test_work_waits_its_turn_and_stop_ends_its_process(monkeypatch):
    monkeypatch.setenv("KBCL_CORES", "1")
    chores, before = Chores(), set(psutil.Process().children())
    for topic in "ab":
        chores.do(topic, work(600, time.sleep), partial(pytest.fail, "It went on."))
    first, second = (chore.job for _, chore in chores.all())
    while first.stage != "A":
        assert first.running
        time.sleep(0.02)
    assert second.place
    chores.stop()
    assert (done(chores).all(), chores.faults) == ([], {})
    assert set(psutil.Process().children()) <= before
    ticket = QUEUE.join(0)
    assert not QUEUE.place(ticket)
    QUEUE.leave(ticket)


def test_a_fault_of_the_disk_is_not_taken_for_a_lack_of_memory(tmp_path):
    assert "failed: No such file or directory" in outcome(work(tmp_path / "gone", os.listdir))
