"""All that belongs to one siting question."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated, Any, Self

from kbcl_core.analysis.stress import Stress
from kbcl_core.charts.site_colours import POOL
from kbcl_core.model.plan import Plan
from kbcl_core.questions.answers import KeptRun, Pin, Sweep
from kbcl_core.questions.fields import Between, restored_fields
from kbcl_core.questions.question import Question
from kbcl_core.study.case import Brief, Case, brief_of


@dataclass
class SavedColours:
    colours: Mapping[str, Annotated[int, Between(0, len(POOL) - 1)]] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Study:
    question: Question  # as it stands, which may be ahead of the results
    pages: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)  # the app's other fields
    current: KeptRun | None = None
    picked: Plan | None = None
    runs: tuple[KeptRun, ...] = ()
    pins: tuple[Pin, ...] = ()
    sweep: Sweep | None = None
    stress: Stress | None = None  # of a plan of the current run

    @property
    def colours(self) -> Mapping[str, int]:
        """Return the colours that the app gave to sites."""
        return SavedColours(**restored_fields(SavedColours, self.pages.get("explore", {}))).colours

    @property
    def last_run(self) -> KeptRun | None:
        """The current run, or if that has no plan, the last that was kept."""
        return next((run for run in (self.current, *self.runs[::-1]) if run and run.front), None)

    def chosen_in(self, run: KeptRun) -> Plan:
        return (run is self.current and self.picked) or run.front.compromise

    def brief(self, run: KeptRun) -> Brief:
        """Return what was written and chosen for the report, as far as it fits this run."""
        case = Case(**restored_fields(Case, self.pages.get("case", {})))
        return brief_of(case, run, self.pins, self.stress if run is self.current else None)

    @classmethod
    def of_run(cls, run: KeptRun) -> Self:
        return cls(run.question, current=run)
