"""The app's charts, as Plotly figures."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from kbcl_core.analysis.calibration import Calibration
from kbcl_core.analysis.change import today
from kbcl_core.charts.colours import PAPER
from kbcl_core.charts.fit_chart import fit_chart
from kbcl_core.charts.flat_charts import coverage_curve, parallel_lines, sweep_chart
from kbcl_core.charts.front_chart import front_chart
from kbcl_core.charts.types import Figure
from kbcl_core.model.errors import InputError
from kbcl_core.model.front import Front
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.publishing import check_plans, check_results
from kbcl_core.search.sweep import DEFAULT_TARGET
from kbcl_core.study.case import check_figures

if TYPE_CHECKING:
    import plotly.graph_objects as go

HEIGHT = 520


def chart(
    problem: Problem,
    result: Front | Plan | Mapping[int, Front] | Calibration,
    *,
    plan: Plan | None = None,
    axes: str | Iterable[str] = (),
) -> "go.Figure":
    """Return the app's chart of a result, as a Plotly figure.

    Args:
        result: A front gives the trade-off, and a plan the share of the demand within each
            distance. `dict(sweep(...))` gives the curve over k, and a `Calibration` its fit.
        plan: For a front, the plan to mark. The default is its compromise.
        axes: For a front, two or three figures such as "f1,mean", or "all" for parallel lines.
    """
    import plotly.graph_objects as go

    keys = axes.split(",") if isinstance(axes, str) else list(axes)
    if isinstance(result, Front):
        figure = _of_a_front(problem, result, plan, [key.strip() for key in keys])
    elif plan or keys:
        raise InputError("`plan` and `axes` only apply to a front. Leave them out.")
    else:
        figure = _of_the_rest(problem, result)
    # A notebook's theme may be dark, and nothing there would swap the colours as the app does.
    paper = {"template": "plotly_white", "paper_bgcolor": PAPER, "height": HEIGHT}
    return go.Figure(figure["data"], figure["layout"] | paper)


def _of_a_front(problem: Problem, front: Front, plan: Plan | None, keys: list[str]) -> Figure:
    plan = check_results(problem, front, plan)
    if keys == ["all"]:
        return parallel_lines(front, front, plan, problem.unit)
    if len(keys) not in (0, 2, 3):
        raise InputError(f"The axes are {', '.join(keys)}. Name two or three figures, or 'all'.")
    check_figures(keys, plan)
    return front_chart(front, plan, problem.unit, keys=keys, today=today(problem))


def _of_the_rest(problem: Problem, result: Plan | Mapping[int, Front] | Calibration) -> Figure:
    if isinstance(result, Calibration):
        return fit_chart(result)
    if isinstance(result, Plan):
        check_plans(problem, [result])
        before = today(problem)
        return coverage_curve(
            problem, {"This plan": result, **({"Today": before} if before else {})}
        )
    if isinstance(result, Mapping) and result:
        return sweep_chart(problem, result, DEFAULT_TARGET / 100)
    raise InputError(
        f"There is no chart of this {type(result).__name__}. Give a front, a plan, a calibration "
        "or dict(sweep(...))."
    )
