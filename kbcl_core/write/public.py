"""One offline page on which a resident can click through the plans.

It is built only from what is listed here, so it holds no file name and no note.
"""

import base64
import hashlib
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from kbcl_core.analysis.change import today
from kbcl_core.analysis.groups import groups
from kbcl_core.analysis.moves import is_zoned
from kbcl_core.analysis.privacy import FEW_PEOPLE
from kbcl_core.charts.group_chart import group_chart
from kbcl_core.charts.printed_front import printed_front
from kbcl_core.charts.printed_maps import PrintedMaps
from kbcl_core.model.arrays import Floats
from kbcl_core.model.front import Front
from kbcl_core.model.groups import members_of
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.questions.answers import KeptRun
from kbcl_core.study.case import Brief, Case
from kbcl_core.words.answer import describe_answer, describe_todays_basis, in_order
from kbcl_core.words.case import describe_basis, plan_title
from kbcl_core.words.data import credits_of
from kbcl_core.words.figures import WordTable, own_table, shown_keys
from kbcl_core.words.fire import describe_empty
from kbcl_core.words.groups import describe_groups
from kbcl_core.write.pages import TEMPLATES, lettered, rendered

MOST_PLANS = 60  # each has a map, and nobody clicks through more


class Shown(NamedTuple):
    name: str
    answer: str
    map: str
    legend: str
    figures: WordTable
    basis: str
    gains: str
    groups: str


def publishable_keys(problem: Problem, case: Case, plan: Plan) -> list[str]:
    """The worst-served group may be one that is withheld, and its average one person's trip."""
    return [key for key in shown_keys(plan) if key != "worst_group" or not _hides(problem, case)]


def published_keys(problem: Problem, case: Case, front: Front, plan: Plan) -> list[str]:
    withheld = {"worst_group"} if _hides(problem, case) else set()
    chosen = [key for key in case.figures if key in plan.all_figures.keys() - withheld]
    seats = ["overflow"] * (problem.has_band and "overflow" in plan.figures)
    moves = ["moved"] * (is_zoned(problem) and "moved" in plan.figures)
    usual = in_order(list(dict.fromkeys([*front.objectives, *seats, *moves])))
    aims = [key for key in usual if key not in {"cost", *withheld}]
    return chosen or aims or ["mean"]


def _hides(problem: Problem, case: Case) -> bool:
    """Is any group or area so small that it is withheld?"""
    totals = members_of(problem).totals
    return not case.with_points and bool(((totals > 0) & (totals < FEW_PEOPLE)).any())


def public_page(
    run: KeptRun,
    plan: Plan,
    streets: Floats | None,
    colours: Mapping[str, int] | None,
    brief: Brief,
) -> bytes:
    problem, front, case = run.problem, run.front, brief.case
    before, keys = today(problem), published_keys(problem, case, front, plan)
    aim = "aim" if set(front.objectives) <= set(keys) else "figure shown here"
    left_out = f" Groups and areas of under {FEW_PEOPLE} people are left out."
    letters = lettered(front, plan, brief.options, before)
    others = (
        []
        if case.only_options
        else _thinned([each for each in front if each not in letters and each != before])
    )
    maps = PrintedMaps(problem, before, streets, colours, with_points=case.with_points)
    names = {each: f"Option {letter}" for each, letter in letters.items()}
    names |= {each: f"Plan {front.plans.index(each) + 1}" for each in others}
    names |= {before: "Today"} if before else {}

    def shown(each: Plan, name: str) -> Shown:
        old = None if each == before else before
        found = groups(problem, each, old) if case.with_groups else []
        found = [group for group in found if group.demand >= FEW_PEOPLE or case.with_points]
        drawn, pair = maps.map(each, front.plans), {**({"Today": old} if old else {}), name: each}
        basis = [describe_todays_basis(problem, before), describe_basis(run)]
        basis.append(describe_empty(problem, each) * ("f1" in keys))
        return Shown(
            name,
            describe_answer(problem, each, before, keys, aim, only_these=True),
            drawn,
            maps.legend(drawn),
            own_table(problem, pair, keys, with_change=bool(old)),
            " ".join(filter(None, basis)),
            describe_groups(problem, found) + left_out * _hides(problem, case),
            group_chart(problem, found) if found else "",
        )

    script = (TEMPLATES / "public.js").read_text("utf-8")
    known = [key for key in keys if all(key in each.all_figures for each in names)]
    axes = sorted(known, key=lambda key: key not in front.objectives)[:2]
    return rendered(
        "public.html",
        case=case,
        title=case.title.strip() or plan_title(problem, front, plan),
        shared=maps.shared,
        plans=[shown(each, name) for each, name in names.items()],
        chart=len(axes) == 2
        and len(names) > 1
        and printed_front(problem, list(names), before, axes, letters),
        credits=_credits(run, has_streets=streets is not None),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def _thinned(plans: Sequence[Plan]) -> Sequence[Plan]:
    return plans[:: 1 + len(plans) // (MOST_PLANS + 1)]


def _credits(run: KeptRun, *, has_streets: bool) -> list[str]:
    found = set(credits_of(run.question.draft))
    if has_streets and any("OpenStreetMap (©" in note for note in run.problem.notes):
        found.add("Streets © OpenStreetMap contributors, ODbL.")
    return sorted(found)
