"""The one way in to the search, for the app, the command line and notebooks."""

from collections.abc import Callable, Iterable, Mapping

from kbcl_core.model.errors import InputError
from kbcl_core.model.evaluation import unreached
from kbcl_core.model.figures import DEFAULT_OBJECTIVES, parse_objectives
from kbcl_core.model.front import BeyondLimitsError, Front
from kbcl_core.model.locks import allowed_with_locks
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.model.progress import Progress
from kbcl_core.model.settings import DEFAULT_ALPHA, DEFAULT_BETA, DEFAULT_SEED, Settings
from kbcl_core.search.choice import needs_of, needs_zoning
from kbcl_core.search.dispatching import dispatched
from kbcl_core.search.engine.cache import ZONING, is_compiled


def solve(
    problem: Problem,
    k: int,
    *,
    objectives: str | Iterable[str] = DEFAULT_OBJECTIVES,
    method: str = "auto",
    alpha: float = DEFAULT_ALPHA,
    beta: float = DEFAULT_BETA,
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = DEFAULT_SEED,
    workers: int | None = None,
    limits: Mapping[str, float] | None = None,
    start: Iterable[Plan] = (),
    progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Front:
    """Return the front of plans that open `k` sites. It holds at least one plan.

    Args:
        objectives: Any of "f1" (worst distance), "f2" (largest load), "f3" (load spread), "mean",
            "uncovered" (demand beyond the standard), "overflow" (load over capacity), "cost",
            "no_backup" (demand beyond the backup standard), "worst_group" (the longest average
            trip of a group or an area) and "moved" (demand whose site is not today's).
        method: "sopr-plus" is the strongest search, "sopr" is the paper's, and "exact" tries every
            plan. "auto" does that if it fits well within the time limit, or else "sopr-plus".
            The rivals are "nsga2", "moead", "spea2" and "moakbcl" (a reconstruction).
            Within a band, "auto" and "sopr-plus" both stand for the search that draws zones.
        alpha: How freely new plans are built, from 0 (greedy) to 1 (random).
        beta: How far the search swings above and below k sites, as a share of k.
            Within a band, the most sites that are swapped at a time.
        time_limit: Seconds of search, not counting preparation. The default is 10, but "exact"
            runs to its end.
        iterations: In place of a time limit. With one worker, a seed then always gives one front.
        workers: Threads. The default is every core, or one when iterations are counted.
        limits: The most that any of those figures may be, such as {"cost": 500} for a budget.
            If no plan is found within them, the refusal says how near one came.
        start: Plans to go on from, such as an earlier front. They may have another k, or be from
            other data: sites are matched by their ids. Within a band, who goes where is kept too.
        progress: Called a few times a second, in the caller's thread.
        should_stop: Asked as often. When it returns True, the front so far is returned.
    """
    chosen = parse_objectives(objectives)
    effort = time_limit, iterations, seed, workers
    settings = Settings(k, chosen, method, alpha, beta, *effort, dict(limits or {}))
    settings.check_against(problem)
    if stranded := unreached(problem, problem.allowed.rows.tolist()):
        raise InputError(f"No site that may open can reach {stranded}. Add one that can.")
    should_stop = should_stop or (lambda: False)
    try:
        front = _search(problem, settings, start, progress, should_stop)
    except BeyondLimitsError as error:
        error.front = dispatched(problem, error.front, progress, should_stop)
        raise
    return dispatched(problem, front, progress, should_stop)


def _search(
    problem: Problem,
    settings: Settings,
    start: Iterable[Plan],
    progress: Callable[[Progress], None] | None,
    should_stop: Callable[[], bool],
) -> Front:
    def announce(stage: str) -> None:
        if progress:
            progress(Progress(stage, 0.0, Front((), settings.objectives)))

    if needs_zoning(problem, settings):
        announce("compiling" if problem.has_band and not is_compiled(ZONING) else "preparing")
        from kbcl_core.search.zoning.answers import zoning_front
        from kbcl_core.search.zoning.warmup import warm_up_zoning

        if problem.has_band:
            warm_up_zoning()
        announce("preparing")
        allowed = allowed_with_locks(problem, settings.k)
        return zoning_front(problem, settings, allowed, start, progress, should_stop)
    starts = _starting_sites(problem, settings.k, start)
    needs = needs_of(problem, settings)
    announce("preparing" if is_compiled(part=needs.name) else "compiling")
    from kbcl_core.search.running.run import Run  # Numba takes a while to import
    from kbcl_core.search.running.warmup import prepare

    prepare(needs)
    announce("preparing")
    return Run(problem, settings, starts).finish(progress, should_stop)


def _starting_sites(problem: Problem, k: int, plans: Iterable[Plan]) -> list[list[int]]:
    """Keep each plan's k busiest sites that still exist. The search adds any that are missing."""
    rows, neighbours = problem.allowed.rows, len(problem.neighbour_rows)  # they come first
    number_of = {problem.sites.ids[row]: number for number, row in enumerate(rows, neighbours)}
    busiest_first = (
        sorted(zip(plan.loads, plan.sites, strict=True), reverse=True) for plan in plans
    )
    starts = (
        [number_of[id_] for _, id_ in sites if id_ in number_of][:k] for sites in busiest_first
    )
    return [sites for sites in starts if sites]
