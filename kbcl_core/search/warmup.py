"""Compiles the kernels, or loads them, so that no search pays for it."""

from functools import cache

import numpy as np
from filelock import FileLock

from kbcl_core.model.layer import Layer
from kbcl_core.model.problem import Problem
from kbcl_core.model.settings import Settings
from kbcl_core.search.cache import cache_folder, mark_compiled
from kbcl_core.search.run import METHODS, Run
from kbcl_core.travel.straight import PlaneDistances


@cache
def warm_up() -> None:
    """Run every method on a toy. A second process waits for the first, and loads its work."""
    with FileLock(cache_folder() / "lock"):
        for method in METHODS:
            _run_on_a_toy(method)
        mark_compiled()


@cache
def warm_up_rival(method: str) -> None:
    """Most users never run these, so they are compiled on first use."""
    with FileLock(cache_folder() / "lock"):
        _run_on_a_toy(method, iterations=2)


def _run_on_a_toy(method: str, iterations: int = 30) -> None:
    places = np.random.default_rng(0).random((30, 2))
    toy = Problem(Layer.at(places), Layer.at(places), PlaneDistances(places, places))
    settings = Settings(3, ("f1", "f2", "mean"), method, iterations=iterations)
    Run(toy, settings, []).finish(None, lambda: False)


if __name__ == "__main__":
    warm_up()
