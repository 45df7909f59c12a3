"""How many sites are needed? One search for each k."""

from collections.abc import Iterable, Iterator
from typing import Any

from kbcl_core.model.bands import BandError
from kbcl_core.model.front import Front
from kbcl_core.model.problem import Problem
from kbcl_core.model.settings import Settings
from kbcl_core.search.solve import solve

DEFAULT_TARGET = 90  # per cent of the demand within the standard


def sweep(problem: Problem, ks: Iterable[int], **settings: Any) -> Iterator[tuple[int, Front]]:
    """Yield each k with its front, each starting from the last. `settings` are those of `solve`.

    The objective is the demand beyond the standard, or without one the worst distance.
    """
    settings.setdefault("objectives", _objectives(problem))
    front = Front((), ())
    for k in ks:
        front = solve(problem, k, start=front, **settings)
        yield k, front


def sweep_runs(
    problem: Problem, ks: Iterable[int], seconds: float, seed: int
) -> tuple[dict[int, Settings], dict[int, str]]:
    """Return the same searches, checked, for those who run them in other processes.

    Also return why, for each k that cannot keep the band. That is an answer too.
    """
    runs = {k: Settings(k, _objectives(problem), time_limit=seconds, seed=seed) for k in ks}
    unmet = {}
    for k in runs if problem.has_band else (min(runs), max(runs)):
        try:
            runs[k].check_against(problem)
        except BandError as error:
            unmet[k] = str(error)
    return {k: run for k, run in runs.items() if k not in unmet}, unmet


def _objectives(problem: Problem) -> tuple[str, ...]:
    return ("f1",) if problem.standard is None else ("uncovered",)
