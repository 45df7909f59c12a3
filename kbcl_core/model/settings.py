"""What to search for, and how."""

import math
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from numbers import Real

from kbcl_core.model.band_checks import check_band
from kbcl_core.model.errors import InputError, refuse
from kbcl_core.model.figures import DEFAULT_OBJECTIVES, FIGURES, OBJECTIVES, parse_objectives
from kbcl_core.model.groups import check_ways, members_of
from kbcl_core.model.locks import allowed_with_locks
from kbcl_core.model.problem import TODAY, Problem
from kbcl_core.model.rules import check_rules, whole_number_faults
from kbcl_core.model.size import check_full_table

METHODS = {
    "auto": "Automatic",
    "sopr-plus": "SO+PR, strengthened",
    "sopr": "SO+PR, as published",
    "exact": "Try every plan",
    "nsga2": "NSGA-II",
    "moead": "MOEA/D",
    "spea2": "SPEA2",
    "moakbcl": "MOAkBCL (a reconstruction)",
}
DEFAULT_ALPHA = 0.3
DEFAULT_BETA = 0.3
DEFAULT_SECONDS = 10.0
DEFAULT_SEED = 1
MOST_WORKERS = 256


@dataclass(frozen=True)
class Settings:
    """The arguments of `solve`, which describes them."""

    k: int
    objectives: tuple[str, ...] = DEFAULT_OBJECTIVES
    method: str = "auto"
    alpha: float = DEFAULT_ALPHA
    beta: float = DEFAULT_BETA
    time_limit: float | None = None
    iterations: int | None = None
    seed: int = DEFAULT_SEED
    workers: int | None = None
    limits: Mapping[str, float] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        faults = [
            *whole_number_faults("k", self.k, 1),
            *_share_faults("α (alpha)", self.alpha),
            *_share_faults("β (beta)", self.beta),
            *whole_number_faults("The seed", self.seed, 0),
            *self._effort_faults(),
            *self._limit_faults(),
        ]
        if self.method not in METHODS:
            faults.append(f"{self.method!r} is not a method. Choose from {', '.join(METHODS)}.")
        try:
            object.__setattr__(self, "objectives", parse_objectives(self.objectives))
        except InputError as error:
            faults.append(str(error))
        refuse(faults)

    def check_against(self, problem: Problem) -> None:
        check_rules(problem, self.k)
        check_ways(problem)
        self._check_method(problem)
        if problem.has_band:
            check_full_table(problem, "loads within a band")
        elif task := self.unpriced_task(problem):
            check_full_table(problem, f"a search that must {task}")
        if self.method == "moakbcl" and problem.sites.xy is None:
            raise InputError(
                "The reconstruction of MOAkBCL needs coordinates, and this data has only "
                "distances. Choose another method."
            )
        refuse([lack for key in self.figures if (lack := FIGURES[key].lack(problem))])
        if problem.has_band:
            check_band(problem, self.k, allowed_with_locks(problem, self.k))

    def _check_method(self, problem: Problem) -> None:
        name = METHODS[self.method]
        if problem.assign == TODAY:
            raise InputError(
                "Today's zones can be evaluated, but leave nothing to search for. "
                "Assign to the nearest, within capacity or in zones instead (--assign)."
            )
        if problem.has_band and self.method not in ("auto", "sopr-plus"):
            raise InputError(
                f"The method {name!r} sends everyone to the nearest {problem.nouns.site}, so it "
                "cannot keep loads within a band. Choose the automatic method (--method auto), or "
                "send everyone to the nearest (--assign nearest)."
            )
        if problem.has_band and "no_backup" in self.figures:
            raise InputError(
                "The search within a band cannot aim for backup, though it reports it. Drop that "
                "aim, or send everyone to the nearest (--assign nearest)."
            )
        if (task := self.unpriced_task(problem)) and self.method not in (
            "auto",
            "sopr-plus",
            "exact",
        ):
            raise InputError(
                f"The method {name!r} cannot {task}. Choose the automatic method (--method auto)."
            )

    def unpriced_task(self, problem: Problem) -> str:
        """Return words for what is asked that the engine cannot price, or "" if there is nothing.

        The search must then work out each plan in full, in plain NumPy.
        """
        if "moved" in self.figures:
            return "count who is moved"
        is_beyond = "worst_group" in self.figures and len(members_of(problem).uncounted)
        return "count a group's people at places without demand" if is_beyond else ""

    @property
    def figures(self) -> tuple[str, ...]:
        """The keys of those that the search must heed."""
        return tuple(dict.fromkeys([*self.objectives, *self.limits]))

    @property
    def seconds(self) -> float:
        """The time allowed. Counted iterations, and a call to try every plan, run to their end."""
        if self.time_limit is not None:
            return self.time_limit
        return math.inf if self.iterations or self.method == "exact" else DEFAULT_SECONDS

    @property
    def worker_count(self) -> int:
        """Every core by default, but one for counted iterations, so that the run repeats."""
        if self.workers is not None:
            return self.workers
        if self.iterations:
            return 1
        return usable_cores()

    def _limit_faults(self) -> list[str]:
        return [
            f"{key!r} cannot limit a search. Choose from {', '.join(OBJECTIVES)}."
            if key not in OBJECTIVES
            else f"The limit on {key} is {limit!r}. Give a number of 0 or more."
            for key, limit in self.limits.items()
            if not (key in OBJECTIVES and isinstance(limit, Real) and float(limit) >= 0)
        ]

    def _effort_faults(self) -> list[str]:
        faults = []
        limit = self.time_limit
        if limit is not None and not (isinstance(limit, Real) and 0 < float(limit) < math.inf):
            faults.append(f"The time limit is {limit!r}. Give a number of seconds above 0.")
        if self.iterations is not None:
            faults += whole_number_faults("The number of iterations", self.iterations, 1)
            if limit is not None:
                faults.append(
                    f"Both a time limit ({limit!r}) and a number of iterations "
                    f"({self.iterations!r}) are given. Give one of them."
                )
        if self.workers is not None:
            faults += whole_number_faults("The number of workers", self.workers, 1, MOST_WORKERS)
        return faults


def search_limits(limits: Mapping[str, float], objectives: Iterable[str]) -> dict[str, float]:
    """Return the limits that a search must know. One on an objective only cuts its front."""
    return {key: limits[key] for key in OBJECTIVES if key in limits and key not in objectives}


def usable_cores() -> int:
    usable = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else ()
    return len(usable) or os.cpu_count() or 1


def _share_faults(name: str, value: object) -> list[str]:
    if isinstance(value, Real) and 0 <= float(value) <= 1:
        return []
    return [f"{name} is {value!r}. Give a number from 0 to 1."]
