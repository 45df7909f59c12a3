"""NSGA-II, MOEA/D and SPEA2 from pymoo, with our operators, scoring and archive."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from pymoo.algorithms.moo.moead import ParallelMOEAD
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.spea2 import SPEA2, SPEA2Survival
from pymoo.core.crossover import Crossover
from pymoo.core.mutation import Mutation
from pymoo.core.problem import Problem
from pymoo.core.termination import NoTermination
from pymoo.decomposition.tchebicheff import Tchebicheff
from pymoo.util.ref_dirs import get_reference_directions

from kbcl_core.model.arrays import Ints
from kbcl_core.search.figures.columns import TOTAL
from kbcl_core.search.methods.rivals.breeding import Breeder
from kbcl_core.search.methods.rivals.scoring import Scorer
from kbcl_core.search.running.worker import Worker

POPULATION = 40
PARTITIONS = {2: 39, 3: 8, 4: 5, 5: 4, 6: 3}  # of MOEA/D's weights, by the number of objectives
FEWEST_PARTITIONS = 2


class SiteCrossover(Crossover):  # type: ignore[misc]
    def __init__(self, breed: Breeder) -> None:
        super().__init__(n_parents=2, n_offsprings=1, prob=1.0)
        self._breed = breed

    def _do(self, _: object, parents: Ints, *__: object, **___: object) -> Ints:
        return self._breed(parents[0], parents[1])[None]


def evolve(worker: Worker) -> Iterator[None]:
    """Yield after each generation."""
    k, m, rng = worker.settings.k, worker.site_count, worker.rng
    # One objective is all plateaus, so the total distance joins it as a guide.
    columns = worker.objectives if len(worker.objectives) > 1 else [*worker.objectives, TOTAL]
    score = Scorer(worker)
    first = np.array([np.sort(rng.choice(m, k, replace=False)) for _ in range(3 * POPULATION)])
    scale = 1 + score(first)[:, columns].std(axis=0)
    algorithm = _algorithm(worker, len(columns), first)
    problem = Problem(n_var=k, n_obj=len(columns), xl=0, xu=m - 1, vtype=int)
    algorithm.setup(problem, termination=NoTermination(), seed=int(rng.integers(2**31)))
    while True:
        worker.checkpoint()
        if (children := algorithm.ask()) is not None and len(children):
            plans = np.array(children.get("X"), np.int64)
            values = score(plans)[:, columns] / scale
            children.set("X", plans, "F", values)
            # pymoo divides by 0 when an objective is the same for all.
            with np.errstate(invalid="ignore", divide="ignore"):
                algorithm.tell(infills=children)
        yield


def _algorithm(worker: Worker, objectives: int, first: Ints) -> Any:
    operators = {
        "crossover": SiteCrossover(Breeder(worker.tables, worker.rng)),
        "mutation": Mutation(),
    }
    if worker.settings.method == "moead":
        weights = get_reference_directions(
            "das-dennis", objectives, n_partitions=PARTITIONS.get(objectives, FEWEST_PARTITIONS)
        )
        return ParallelMOEAD(
            weights,
            n_neighbors=10,
            decomposition=Tchebicheff(),
            sampling=first[: len(weights)],
            **operators,
        )
    common = {
        "pop_size": POPULATION,
        "sampling": first[:POPULATION],
        "eliminate_duplicates": False,
        **operators,
    }
    if worker.settings.method == "nsga2":
        return NSGA2(**common)
    return SPEA2(survival=SPEA2Survival(normalize=True), **common)
