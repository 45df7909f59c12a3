"""A front being explored: the search that feeds it, and the plan that is selected."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from kbcl_core.analysis.change import today
from kbcl_core.analysis.stress import Stress
from kbcl_core.jobs.search_job import EndedJob, SearchJob
from kbcl_core.jobs.stress_job import StressJob
from kbcl_core.model.errors import InputError
from kbcl_core.model.front import Front
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.model.sameness import same_problem
from kbcl_core.model.settings import Settings, search_limits
from kbcl_core.questions.answers import KeptRun
from kbcl_core.questions.question import Question
from kbcl_core.search.choice import SEARCH_METHOD, chosen_method

WORDS = ("purpose", "site_noun", "people_noun", "forecasts")  # fields that change no plan


class Exploration:
    def __init__(
        self,
        question: Question,
        earlier: "Exploration | None" = None,
        *,
        found: KeptRun | None = None,
    ) -> None:
        """Start a search, unless its front was `found` before."""
        self.question, self.problem = question, question.problem
        self.settings = found.settings if found else question.settings
        self._knows_settings = found.knows_settings if found else True
        self.today = today(self.problem)
        start = [*earlier.head_start(self.problem, self.settings)] if earlier else []
        # Start from today's plan too, if it has k sites, so that the front holds one as good.
        is_searched = chosen_method(self.problem, self.settings) == SEARCH_METHOD
        if self.today and is_searched and len(self.today.rows) == self.settings.k:
            start.append(self.today)
        self.job = (
            EndedJob(self.settings, found.front)
            if found
            else SearchJob(self.problem, self.settings, start)
        )
        self.picked: Plan | None = None
        self.edits: list[tuple[Plan | None, Mapping[str, str]]] = []
        self.testing: StressJob | None = None
        self.saved_stress: Stress | None = None
        self._earlier_seconds = 0.0

    @property
    def stress(self) -> Stress | None:
        """The last test of a plan that came to its end."""
        return (self.testing and self.testing.result) or self.saved_stress

    @property
    def front(self) -> Front:
        front = self.job.status.progress.front
        return replace(front, seconds=self._earlier_seconds + front.seconds)

    @property
    def was_interrupted(self) -> bool:
        """Was it saved while it ran, and never finished?"""
        return isinstance(self.job, EndedJob) and self.front.unfinished

    def stop(self) -> None:
        self.job.stop()
        if self.testing:
            self.testing.stop()

    def snapshot(self) -> KeptRun:
        name = "The current run"
        return KeptRun(name, self.question, self.settings, self.front, self._knows_settings)

    def reword(self, question: Question) -> None:
        """Take over the words and the forecasts of a question that is otherwise the same."""
        words = {name: getattr(question, name) for name in WORDS}
        self.question = replace(self.question, **words)
        self.problem = self.question.problem

    def edit(self, plan: Plan, locks: Mapping[str, str]) -> None:
        """Pick a plan that was made by hand. `locks` are those from before, for Undo."""
        self.edits.append((self.picked, locks))
        self.picked = plan

    def answers(self, question: Question) -> bool:
        """Is this still what is being asked? The time limit is no part of the question."""
        effort = {
            name: getattr(self.settings, name) for name in ("time_limit", "iterations", "workers")
        }
        try:
            same_time = replace(question.settings, **effort)
        except InputError:
            return False
        ran = replace(self.settings, limits=search_limits(self.settings.limits, question.aims))
        return same_time == ran and question.has_problem(self.problem)

    def head_start(self, problem: Problem, settings: Settings) -> Sequence[Plan]:
        """Return the plans that a run after a change of data or of k can start from.

        With the same data and k, the user is trying out settings, which need a fair start.
        """
        is_same = settings.k == self.settings.k and same_problem(problem, self.problem)
        if is_same or chosen_method(problem, settings) != SEARCH_METHOD:
            return ()
        before, after = (
            set(zip(each.sites.ids, map(tuple, each.sites.places.tolist()), strict=True))
            for each in (self.problem, problem)
        )
        own = (self.picked,) if self.picked and problem.has_band else ()
        return (*own, *self.front) if len(before & after) > len(before) / 2 else ()

    def search_longer(self, seconds: float) -> None:
        front, last = self.front, self.job.settings
        # Enumeration would only try the same plans again, and so would the same seed.
        method = SEARCH_METHOD if last.method == "exact" else last.method
        settings = replace(
            last, method=method, time_limit=seconds, iterations=None, seed=last.seed + 1
        )
        self.job = SearchJob(self.problem, settings, front.plans, shown=front.plans)
        self._earlier_seconds = front.seconds  # only now, since the search may be refused
