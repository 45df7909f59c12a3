import time
from dataclasses import replace

import pytest

from kbcl_core import evaluate, with_rules
from kbcl_core.jobs.search_job import BREAKDOWNS, EndedJob
from kbcl_core.jobs.stress_job import StressJob
from kbcl_core.model.front import Front
from kbcl_core.model.settings import Settings
from kbcl_core.questions.answers import KeptRun


@pytest.mark.parametrize("breakdown", BREAKDOWNS)
def test_a_search_that_broke_down_is_not_taken_for_a_band_that_none_keeps(
    town, breakdown, monkeypatch
):
    failures = iter([breakdown])

    def failed_search(problem, settings, start):
        job = EndedJob(settings, Front((), settings.objectives))
        job.status = replace(job.status, failure=next(failures, "The band cannot be met."))
        return job

    monkeypatch.setattr("kbcl_core.jobs.series_job.SearchJob", failed_search)
    plan, problem = evaluate(town, range(1, 9)), with_rules(town, assign="capacity", fill=(0, 800))
    run = KeptRun.of("A run", problem, Settings(8, ("mean",)), Front((plan,), ("mean",)))
    job = StressJob(run, plan)
    while job.running:
        time.sleep(0.01)
    assert (job.failure, job.result) == (breakdown, None)
