"""The front of a zoning search, or the reason why there is none."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace

from kbcl_core.model.allowed import Allowed
from kbcl_core.model.band_checks import band_error, band_fault
from kbcl_core.model.bands import band_around, fill_of, outside_the_band
from kbcl_core.model.errors import InputError
from kbcl_core.model.front import Front, beyond_limits
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.model.progress import Progress
from kbcl_core.model.settings import Settings
from kbcl_core.search.zoning.run import ZoningRun

LOW, HIGH = range(2)  # the ends of a band
ANY_LOAD = (0.0, 1e9)


def zoning_front(
    problem: Problem,
    settings: Settings,
    allowed: Allowed,
    start: Iterable[Plan] = (),
    report: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] = lambda: False,
) -> Front:
    run = ZoningRun(problem, settings, allowed, start)
    if not (front := run.finish(report, should_stop)):
        plan = _nearest_miss(run, allowed, should_stop)
        if not plan or outside_the_band(problem, plan.rows, plan.loads):
            raise _refusal(run, plan, should_stop())
        # The search for a wider band has met this one after all.
        run = ZoningRun(problem, replace(settings, time_limit=None, iterations=1), allowed, [plan])
        front = run.finish()
    if run.team.archive.excess:
        bounds = run.team.bounds.figures.items()
        is_proved = front.complete or any(settings.limits.get(key, b) < b for key, b in bounds)
        raise beyond_limits(front, settings.k, settings.limits, problem.unit, is_proved)
    return front


def _refusal(run: ZoningRun, nearest: Plan | None, is_stopped: bool) -> InputError:
    problem, k = run.team.ground.problem, run.team.ground.k
    if is_stopped:
        return InputError("The search was stopped before it found a plan that keeps the rules.")
    if not problem.has_band:
        verdict = "can reach" if run.is_exhausted else "was found that reaches"
        return InputError(
            f"No plan with k = {k} {verdict} all the demand. Raise k, loosen the rules, or add "
            "the missing distances."
        )
    cause = ""
    if shortfall := run.team.bounds.shortfall:
        cause = (
            f"even if places could be split, the {problem.nouns.sites} that they can go to would "
            f"be over or under it by {problem.nouns.amount(shortfall)}"
        )
    band = band_around(problem, nearest.rows, nearest.loads) if nearest else None
    return band_error(problem, cause, band)


def _nearest_miss(run: ZoningRun, allowed: Allowed, should_stop: Callable[[], bool]) -> Plan | None:
    """Return a plan whose loads come as near to the band as brief searches can bring them.

    It starts from a plan with any loads, and narrows each end of that plan's band by bisection.
    """
    problem, k = run.team.ground.problem, run.team.ground.k

    def plan_within(band: tuple[float, float], start: list[Plan]) -> Plan | None:
        wider = replace(problem, fill=band)
        if should_stop() or band_fault(wider, k, allowed):
            return None
        brief = ZoningRun(wider, Settings(k, ("mean",), iterations=1), allowed, start)
        return next(iter(brief.finish(None, should_stop)), None)

    if not problem.has_band or not (plan := plan_within(ANY_LOAD, [])):
        return None
    for end, outward in (HIGH, 1), (LOW, -1):  # the top first, since seats are the harder limit
        failed: float = outward * (math.ceil(outward * fill_of(problem)[end]) - 1)
        while ((band := band_around(problem, plan.rows, plan.loads))[end] - failed) * outward > 1:
            middle = failed + outward * max(1, abs(band[end] - failed) // 2)
            found = plan_within((0, middle) if end == HIGH else (middle, band[HIGH]), [plan])
            # A band is rounded to whole per cents, so a plan may leave it as it was.
            if not found or band_around(problem, found.rows, found.loads)[end] == band[end]:
                failed = middle
            plan = found or plan
    return plan
