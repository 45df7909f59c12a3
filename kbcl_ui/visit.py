"""All that one visitor has done. It is kept on the server, so that it outlives a reload."""

import secrets
from collections import deque
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from kbcl_core.analysis.first_plan import first_plan, within_limits
from kbcl_core.charts.ground import Ground
from kbcl_core.edit.draft import Draft
from kbcl_core.jobs.chores import Chores
from kbcl_core.jobs.distances import work_out_distances
from kbcl_core.jobs.exploration import Exploration
from kbcl_core.jobs.series_job import SeriesJob
from kbcl_core.model.errors import InputError, Role
from kbcl_core.model.plan import Plan
from kbcl_core.questions.answers import KeptRun, Pin
from kbcl_core.questions.changing import changed, in_step
from kbcl_core.questions.fields import restored_fields, saved_fields
from kbcl_core.questions.question import Question
from kbcl_core.questions.ready import sample_question
from kbcl_core.study.case import Case
from kbcl_core.study.study import Study
from kbcl_ui.data.state import DataState
from kbcl_ui.explore.state import CLICK, ExploreState
from kbcl_ui.learn.state import LearnState
from kbcl_ui.methods.state import MethodsState
from kbcl_ui.scenarios.state import ScenariosState

FIRST_SAMPLE = "alderford-fire"
OWN_WORDS_KEPT = (
    "The report keeps your title and your paragraph. Check that they fit the new plans, under "
    "Write the report on Scenarios."
)
UNDO_STEPS = 50
EFFORT = ("method", "alpha", "beta", "seconds", "seed")
# The fields of a visit that belong to pages, and are saved with the study.
STATES = ("explore", "data", "scenarios", "learn", "methods", "case")


class Before(NamedTuple):
    """What Undo goes back to."""

    question: Question
    is_replaced: bool  # by other data, and not merely edited


class Listed(NamedTuple):
    """A study as the browser lists it."""

    token: str
    title: str


def first_question() -> Question:
    return sample_question(FIRST_SAMPLE)


def new_token() -> str:
    return secrets.token_urlsafe(24)


@dataclass
class Visit:
    token: str = field(default_factory=new_token)
    question: Question = field(default_factory=first_question)
    exploration: Exploration | None = None
    runs: list[KeptRun] = field(default_factory=list)
    pins: list[Pin] = field(default_factory=list)
    history: deque[Before] = field(default_factory=lambda: deque(maxlen=UNDO_STEPS))
    untouched: Draft | None = field(default_factory=lambda: first_question().draft)
    put_away: list[Listed] = field(default_factory=list)  # the studies that this one replaced
    messages: dict[str, str] = field(default_factory=dict)  # by where they are shown
    chores: Chores = field(default_factory=Chores)
    revision: int = 0  # counts changes of the draft
    framing: int = 0  # counts those after which the map should find the data again
    explore: ExploreState = field(default_factory=ExploreState)
    data: DataState = field(default_factory=DataState)
    scenarios: ScenariosState = field(default_factory=ScenariosState)
    learn: LearnState = field(default_factory=LearnState)
    methods: MethodsState = field(default_factory=MethodsState)
    case: Case = field(default_factory=Case)

    @property
    def draft(self) -> Draft:
        return self.question.draft

    def ground(self) -> Ground:
        """Return the ground of the data as it stands. Raises `InputError` if there is none."""
        draft, town = self.draft, self.data.town
        now = draft, draft.streets is None, self.question.nouns, town
        if not self.data.drawn or self.data.drawn[0] != now:
            layers = draft.placed["demand"], draft.placed["sites"]
            self.data.drawn = now, Ground(*layers, draft.streets, self.question.nouns, town)
        return self.data.drawn[1]

    def ask(self, **changes: Any) -> None:
        if all(getattr(self.question, name) == value for name, value in changes.items()):
            return
        before, self.question = self.question, changed(self.question, **changes)
        if self.draft is not before.draft:
            self.revision += 1
            work_out_distances(self.chores, self.draft, before.draft)
        with suppress(InputError):
            now = self.exploration
            is_reworded = before.nouns != self.question.nouns or "forecasts" in changes
            if now and is_reworded and now.answers(self.question):
                now.reword(self.question)

    def change(self, draft: Draft, *, reframe: bool = False) -> None:
        if draft is not self.draft:
            self.history.append(Before(self.question, is_replaced=reframe))
            before = self.question
            self._show(changed(before, draft=draft), reframe)
            if before.standard and not self.question.standard:
                self.messages["news"] = "The sample's standard was cleared. Type yours on Explore."

    def start(self, question: Question) -> None:
        """Take up another question with its data. The settings of the search stay."""
        effort = {name: getattr(self.question, name) for name in EFFORT}
        self.chores.stop()
        self.history.append(Before(self.question, is_replaced=True))
        self._show(replace(question, **effort), reframe=True)
        self.data.refused, self.data.proposal, self.data.boundary = {}, [], None
        self.data.log, self.case = None, Case()
        self.untouched = question.draft

    def undo(self) -> None:
        """Other data or another unit resets parts of the question, so then it all comes back."""
        if self.history:
            question, is_replaced = self.history.pop()
            if not is_replaced and question.unit == self.question.unit:
                question = in_step(replace(self.question, draft=question.draft))
            self.data.refused.clear()
            self.data.sketch.corners = []
            self._show(question, reframe=_grounds(question.draft) != _grounds(self.draft))

    def _show(self, question: Question, reframe: bool) -> None:
        work_out_distances(self.chores, question.draft, self.draft)
        self.question = question
        self.revision += 1
        self.framing += reframe
        self.messages.clear()
        self.data.sketch.picked = None
        if reframe:
            self.data.sketch.corners, self.data.town = [], None
        if reframe or question.draft.travel:
            self.data.stop_download()

    def run(self) -> None:
        with suppress(InputError):  # the page shows the fault
            earlier = self.exploration
            if earlier and earlier.problem.demand.ids != self.question.problem.demand.ids:
                self.ask(limits=self.question.planned_limits)
            self.exploration = Exploration(self.question, earlier)
            self.explore.editing, self.explore.corners, self.explore.tool = False, [], CLICK
            if earlier:
                earlier.stop()
            if earlier and (self.case.title or self.case.text):
                self.messages["news"] = OWN_WORDS_KEPT

    def go_back_to(self, run: KeptRun) -> None:
        """Take up a kept run with its whole question. Undo takes the data back."""
        if run.question.draft is self.draft:
            self.question = run.question
        else:
            self.history.append(Before(self.question, is_replaced=True))
            self.data.refused.clear()
            self._show(run.question, reframe=True)
        if self.exploration:
            self.exploration.stop()
        self.exploration = Exploration(run.question, found=run)

    def all_runs(self) -> list[KeptRun]:
        """Return the kept runs, and the one on the Explore page unless it is among them."""
        now = self.exploration
        if not now or not now.front or any(run.front.plans == now.front.plans for run in self.runs):
            return self.runs
        return [*self.runs, now.snapshot()]

    def study(self) -> Study:
        now, sweep = self.exploration, self.scenarios.sweep
        current = now.snapshot() if now and (now.front or now.job.status.running) else None
        return Study(
            self.question,
            {name: saved_fields(getattr(self, name)) for name in STATES},
            current,
            _shown_plan(now, self.question.limits) if now and current else None,
            tuple(self.runs),
            tuple(self.pins),
            sweep if sweep and sweep.fronts else None,
            now.stress if now and current else None,
        )

    def open(self, study: Study) -> None:
        self.stop_work()
        for name in STATES:
            kind = type(getattr(self, name))
            setattr(self, name, kind(**restored_fields(kind, study.pages.get(name, {}))))
        self.history.clear()
        self._show(study.question, reframe=True)
        self.runs, self.pins = list(study.runs), list(study.pins)
        self.scenarios.reopened, self.exploration, self.untouched = study.sweep, None, None
        if run := study.current:
            self.exploration = Exploration(run.question, found=run)
            self.exploration.picked, self.exploration.saved_stress = study.picked, study.stress

    def has_work(self) -> bool:
        """A mere run of the first sample is not worth coming back to."""
        return self.draft is not first_question().draft or bool(self.runs or self.pins)

    def series(self) -> list[SeriesJob[Any]]:
        testing = self.exploration.testing if self.exploration else None
        return list(
            filter(None, (testing, self.scenarios.job, self.methods.race, self.methods.grid))
        )

    def is_working(self) -> bool:
        is_searching = bool(self.exploration and self.exploration.job.status.running)
        return is_searching or self.chores.is_working() or any(job.running for job in self.series())

    def stop_work(self) -> None:
        self.chores.stop()
        self.data.stop_download()
        if self.exploration:
            self.exploration.job.stop()
        for job in self.series():
            job.stop()


def _shown_plan(now: Exploration, limits: Mapping[str, float]) -> Plan | None:
    """An export from the command line takes the compromise, unless the study names another."""
    front = now.front
    if now.picked or not front or front.unfinished:
        return now.picked
    first = first_plan(within_limits(front, limits) or front, now.today)
    return None if first == front.compromise else first


def _grounds(draft: Draft) -> dict[Role, tuple[str, str | None]]:
    return {role: (part.origin, part.layer.crs) for role, part in draft.parts.items()}
