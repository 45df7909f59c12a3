"""What α and β do in a search. docs/benchmarks.md has the measurements behind these words."""

from kbcl_core.model.problem import Problem
from kbcl_core.model.settings import Settings
from kbcl_core.search.choice import SEARCH_METHOD, chosen_method, needs_zoning


def sway(problem: Problem, settings: Settings) -> str:
    """Warn where α or β does less than its slider suggests, or else return nothing."""
    method = chosen_method(problem, settings)
    if method == "sopr" or needs_zoning(problem, settings):
        return ""
    if method != SEARCH_METHOD:
        return "This method does not use α and β."
    if "mean" in settings.objectives:
        return "β helps to shorten the average trip, but α changes little."
    return "α and β change little here. They steer the method “SO+PR, as published”."
