import pytest

from kbcl_core import InputError
from kbcl_core.jobs.queue import Queue
from kbcl_core.jobs.search_job import SearchJob
from kbcl_core.model.settings import Settings


def test_turns_come_in_order_within_the_cores_and_the_memory(monkeypatch):
    monkeypatch.setenv("KBCL_CORES", "2")
    monkeypatch.setenv("KBCL_MEMORY_GB", "3")
    queue = Queue()
    tickets = [queue.join(gigabytes * 1e9) for gigabytes in (1, 1, 5, 1, 1)]
    assert list(map(queue.place, tickets)) == [0, 0, 1, 2, 3]
    queue.leave(tickets[0])
    queue.leave(tickets[3])
    assert list(map(queue.place, tickets)) == [0, 0, 1, 0, 2]
    queue.leave(tickets[1])
    assert (queue.wait(tickets[2]), queue.wait(tickets[3]), queue.place(tickets[4])) == (
        True,
        False,
        1,
    )


def test_a_waiting_search_knows_its_place_and_can_leave(town, monkeypatch):
    monkeypatch.setenv("KBCL_CORES", "1")
    jobs = [SearchJob(town, Settings(8, time_limit=seconds)) for seconds in (600, 600, 0.1)]
    assert [job.place for job in jobs] == [0, 1, 2]
    for job in jobs[1], jobs[0]:
        job.stop()
    jobs[2].wait(120)
    assert jobs[2].status.progress.front
    assert (jobs[1].status.running, jobs[1].status.failure) == (False, "")


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("KBCL_MAX_SECONDS", "5", "would take 10 s, but this server allows 5"),
        ("KBCL_MAX_PAIRS", "1000", "18,000 pairs"),
        ("KBCL_CORES", "many", "KBCL_CORES is 'many'"),
    ],
)
def test_the_operators_caps(town, monkeypatch, name, value, message):
    monkeypatch.setenv(name, value)
    with pytest.raises(InputError, match=message):
        SearchJob(town, Settings(8))
