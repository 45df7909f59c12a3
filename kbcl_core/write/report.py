"""A report for a councillor, as one HTML file without scripts."""

import datetime
from collections.abc import Mapping
from typing import NamedTuple

from kbcl_core.analysis.change import today
from kbcl_core.analysis.groups import groups
from kbcl_core.analysis.moves import is_zoned
from kbcl_core.analysis.privacy import is_personal
from kbcl_core.charts.front_chart import axis_keys
from kbcl_core.charts.group_chart import group_chart
from kbcl_core.charts.printed_front import printed_front
from kbcl_core.charts.printed_maps import PrintedMaps
from kbcl_core.model.arrays import Floats
from kbcl_core.model.figures import FIGURES
from kbcl_core.model.front import Front
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.questions.answers import KeptRun
from kbcl_core.study.case import Brief
from kbcl_core.words import case as telling
from kbcl_core.words import fire
from kbcl_core.words import stress as testing
from kbcl_core.words.answer import describe_answer, in_order
from kbcl_core.words.figures import own_label, own_table
from kbcl_core.words.groups import describe_gains
from kbcl_core.words.plans import describe_change, describe_sites, strengths
from kbcl_core.words.runs import run_settings
from kbcl_core.words.zones import describe_todays_fill, fill_table, move_table
from kbcl_core.write.pages import lettered, rendered

MOST_MOVES, MOST_OUTAGES, MOST_LEADING_FIGURES = 25, 5, 5
SMALL_MAP_ZOOM, MOST_SITES_NAMED = 1.6, 4


class Option(NamedTuple):
    name: str
    sites: str
    map: str
    words: str


def report(
    run: KeptRun,
    plan: Plan,
    streets: Floats | None,
    colours: Mapping[str, int] | None,
    brief: Brief,
) -> bytes:
    problem, front, (case, picked, stress) = run.problem, run.front, brief
    before = today(problem)
    with_points = case.with_points or not is_personal(problem.demand)
    maps = PrintedMaps(problem, before, streets, colours, with_points=with_points)
    letters, main_map = lettered(front, plan, picked, before), maps.map(plan, front.plans)
    names = {
        **({before: "Today"} if before else {}),
        **{each: f"Option {letter}" for each, letter in letters.items()},
    }
    options = [
        Option(
            names[each],
            describe_sites(problem, each, before, MOST_SITES_NAMED) * (each != before),
            maps.map(each, front.plans, SMALL_MAP_ZOOM),
            _about(problem, front, each, before),
        )
        for each in sorted(names if len(names) > 1 else (), key=lambda each: each == before)
    ]
    pair = {**({"Today": before} if before and before != plan else {}), "This plan": plan}
    varied = [key for key in front.objectives if len({each.figure(key) for each in front}) > 1]
    first, *others = axis_keys(varied or front.objectives)
    has_zones = is_zoned(problem, plan)
    found = groups(problem, plan, None if plan == before else before)
    return rendered(
        "report.html",
        problem=problem,
        nouns=problem.nouns,
        labels=problem.sites.labels(),
        plan=plan,
        front=front,
        case=case,
        title=case.title.strip() or telling.plan_title(problem, front, plan),
        date=f"{datetime.date.today():%d %B %Y}",
        answer=describe_answer(problem, plan, before, front.objectives),
        gains=describe_gains(problem, plan, before),
        warnings=telling.describe_cautions(problem, front, plan, before),
        leading=own_table(problem, pair, _leading_keys(front, plan), with_change=len(pair) > 1),
        basis=f"{telling.describe_basis(run)} {fire.describe_empty(problem, plan)}".strip(),
        shared=maps.shared,
        map=main_map,
        legend=maps.legend(main_map),
        task=telling.describe_task(run),
        aims={
            own_label(problem, key, as_share=False): FIGURES[key].meaning
            for key in front.objectives
        },
        options=options,
        all_figures=own_table(problem, {name: each for each, name in names.items()}),
        options_legend=maps.legend(*(option.map for option in options)),
        charts=[
            printed_front(problem, front.plans, before, [first, key], letters) for key in others
        ],
        has_outsiders=any(each not in front.plans for each in letters if each != before),
        origin=telling.describe_origin(front, plan, before),
        todays_fill=before and describe_todays_fill(problem, before),
        groups=found and group_chart(problem, found),
        change=before and describe_change(problem, before, plan),
        cover=[fire.describe_aid(problem, plan), fire.describe_busy(problem, plan)],
        colours=maps.colours(plan, front.plans),
        loads_today=dict(zip(before.rows, before.loads, strict=True)) if before else {},
        fills=(has_zones or problem.forecasts) and fill_table(problem, plan, before),
        moves=has_zones and before and move_table(problem, before, plan, MOST_MOVES),
        sureness=stress and testing.describe_sureness(problem, stress),
        trials=stress and testing.trial_table(problem, stress),
        outage=stress and testing.describe_outages(problem, stress),
        outages=stress and testing.outage_table(problem, stress, MOST_OUTAGES),
        testing=stress and testing.describe_method(stress),
        assumptions=telling.describe_assumptions(problem, plan, before),
        notes=telling.data_notes(run, with_points=with_points),
        hides_points=not with_points,
        settings=run_settings(run),
    )


def _leading_keys(front: Front, plan: Plan) -> list[str]:
    aims = in_order(front.objectives)
    extras = [key for key in ("late", "overflow", "mean", "f1") if key in plan.all_figures]
    return list(dict.fromkeys([*aims, *extras]))[: max(len(aims), MOST_LEADING_FIGURES)]


def _about(problem: Problem, front: Front, plan: Plan, before: Plan | None) -> str:
    """Every option is told against today, since that is what a council would change."""
    if plan == before:
        return f"{problem.nouns.count(len(plan.rows))}, as they stand."
    sites = describe_sites(problem, plan, before, 12)
    leads = len(front) > 1 and plan in front.plans and strengths(problem, front, plan)
    role = f"No plan that was found is better on {leads}." if leads else ""
    gains = describe_gains(problem, plan, before)
    if not before:  # then all its sites are named, and some may stand already
        sites = f"{'Has' if problem.sites.existing else 'Opens'} {sites}."
    warning = telling.describe_option(problem, front, plan, before)
    return " ".join(filter(None, [sites, role, warning, gains]))
