"""Averages over instances and seeds, with a test of whether the differences are chance."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from typing import NamedTuple

import numpy as np
from scipy.stats import wilcoxon

from kbcl_core.compare.measures import MEASURES, Yardstick
from kbcl_core.model.arrays import Floats
from kbcl_core.model.settings import METHODS


class Result(NamedTuple):
    case: Hashable
    method: str
    seed: int
    figures: Floats  # a row for each plan, and a column for each objective


def measured(results: Iterable[Result]) -> dict[str, dict[Hashable, dict[str, float]]]:
    """Return each method's measures: for each case, or for each seed if there is one case."""
    cases: dict[Hashable, list[Result]] = defaultdict(list)
    for result in results:
        cases[result.case].append(result)
    found: dict[str, dict[Hashable, list[dict[str, float]]]] = defaultdict(
        lambda: defaultdict(list)
    )
    for case, runs in cases.items():
        yardstick = Yardstick([run.figures for run in runs])
        for run in runs:
            found[run.method][case if len(cases) > 1 else run.seed].append(
                yardstick.measures(run.figures)
            )
    return {
        method: {key: _mean(runs) for key, runs in each.items()} for method, each in found.items()
    }


def summary_rows(results: Iterable[Result]) -> list[list[str]]:
    """Return a header and a row for each method. p holds its hypervolume against the best one's."""
    by_method = measured(results)
    means = {method: _mean(list(samples.values())) for method, samples in by_method.items()}
    ranked = sorted(means, key=lambda method: -means[method]["hypervolume"])
    rows = [["Method", *MEASURES.values(), "p"]]
    for method in ranked:
        best, ours = by_method[ranked[0]], by_method[method]
        gaps = [best[key]["hypervolume"] - ours[key]["hypervolume"] for key in ours if key in best]
        figures = [f"{means[method][key]:.{1 if key == 'plans' else 3}f}" for key in MEASURES]
        rows.append([METHODS[method], *figures, "" if method == ranked[0] else _p_value(gaps)])
    return rows


def _mean(samples: list[dict[str, float]]) -> dict[str, float]:
    return {key: float(np.mean([sample[key] for sample in samples])) for key in MEASURES}


def _p_value(gaps: list[float]) -> str:
    """Use Wilcoxon's two-sided signed-rank test."""
    differences = [gap for gap in gaps if abs(gap) > 1e-12]
    if len(gaps) < 2 or not differences:
        return "–"
    p = float(wilcoxon(differences).pvalue)
    return "<0.001" if p < 0.001 else f"{p:.3f}"
