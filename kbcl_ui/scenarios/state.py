"""What the Scenarios page remembers."""

from dataclasses import dataclass, field
from typing import Annotated

from kbcl_core.jobs.series_job import SeriesJob
from kbcl_core.questions.answers import Sweep
from kbcl_core.questions.fields import UNSAVED, Among, Between
from kbcl_core.search.sweep import DEFAULT_TARGET

RUNS, TWO_PLANS, HOW_SURE = "Runs", "Two plans", "How sure?"
PARTS = (RUNS, TWO_PLANS, "How many sites?", HOW_SURE, "Write the report", "Save and export")


@dataclass
class ScenariosState:
    part: Annotated[str, Among(PARTS)] = PARTS[0]
    target: Annotated[int, Between(1, 100)] = DEFAULT_TARGET
    sweep_from: int = 1
    sweep_to: int = 12
    sweep_seconds: Annotated[int, Between(1)] = 2
    job: SeriesJob[int] | None = field(default=None, metadata=UNSAVED)
    reopened: Sweep | None = field(default=None, metadata=UNSAVED)

    @property
    def sweep(self) -> Sweep | None:
        if not (job := self.job):
            return self.reopened
        return Sweep("", job.question, job.fronts, unfinished=job.running)
