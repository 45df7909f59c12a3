"""The test of one plan against other assumptions, in the background."""

from kbcl_core.analysis.stress import SECONDS, Stress, judged, searched_variants, trial_settings
from kbcl_core.jobs.search_job import BREAKDOWNS
from kbcl_core.jobs.series_job import SeriesJob
from kbcl_core.model.plan import Plan
from kbcl_core.questions.answers import KeptRun


class StressJob(SeriesJob[str]):
    def __init__(self, run: KeptRun, plan: Plan) -> None:
        self.plan, self._front = plan, run.front
        self.result: Stress | None = None
        settings = trial_settings(run.problem, plan, run.front, SECONDS, run.settings.limits)
        variants = searched_variants(run.problem, settings)
        runs = dict.fromkeys(variants, settings)
        super().__init__(run.question, runs, problems=variants, start=(plan, *run.front))

    def _finish(self) -> None:
        # That no plan keeps the band is an answer, but a search that broke down gives none.
        if self.problem.has_band and self.failure not in BREAKDOWNS:
            self.failure = ""
        if not self.failure:
            self.result = judged(self.problem, self.plan, self._front, self.fronts)
