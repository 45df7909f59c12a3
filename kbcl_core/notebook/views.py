"""A problem, a front or a plan as the app tells it: with names, units, today and the map."""

import base64
from collections.abc import Sequence
from dataclasses import dataclass

from kbcl_core.analysis.change import today
from kbcl_core.analysis.groups import groups
from kbcl_core.analysis.moves import is_zoned
from kbcl_core.charts import svg
from kbcl_core.charts.group_chart import group_chart
from kbcl_core.model.display import html_facts
from kbcl_core.model.errors import InputError
from kbcl_core.model.front import Front
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.publishing import check_plans, check_results
from kbcl_core.words.answer import describe_answer, describe_standing, describe_suggestion
from kbcl_core.words.data import describe_period, note_paragraphs
from kbcl_core.words.figures import WordTable, own_table
from kbcl_core.words.fire import describe_cover
from kbcl_core.words.fronts import front_table
from kbcl_core.words.groups import describe_gains
from kbcl_core.words.runs import describe_bounds, describe_front
from kbcl_core.words.zones import describe_warnings, fill_table, move_table

MOST_SITES_LISTED, MOST_MOVES = 8, 10


@dataclass(frozen=True)
class View:
    """A notebook displays its HTML, and a terminal prints its first sentence."""

    lead: str
    html: str

    def __repr__(self) -> str:
        return self.lead

    def _repr_html_(self) -> str:
        return self.html


def show(problem: Problem, result: Front | Plan | None = None) -> View:
    """Return a view for a notebook to display, in the problem's own names and units.

    A plan comes with its answer in a sentence, its map, and its figures and loads beside today's.
    A front comes as the table of its plans. Without either, it is the map of the data.
    """
    if isinstance(result, Plan):
        return _plan_view(problem, result)
    if isinstance(result, Front):
        return _front_view(problem, result)
    if result is not None:
        raise InputError(f"A {type(result).__name__} cannot be shown. Give a front or a plan.")
    facts = html_facts("", problem.facts())
    notes = note_paragraphs(problem.notes)
    return _view(repr(problem).strip("<>"), [], [], notes, part=facts, **_map(problem, None, None))


def _plan_view(problem: Problem, plan: Plan) -> View:
    check_plans(problem, [plan])
    before = today(problem)
    old = None if before == plan else before
    pair = {**({"Today": old} if old else {}), "This plan": plan}
    tables = [own_table(problem, pair, with_change=bool(old)), fill_table(problem, plan, old)]
    if old and is_zoned(problem, plan):
        tables.append(move_table(problem, old, plan, MOST_MOVES))
    remarks = [
        *describe_warnings(problem, plan),
        *describe_cover(problem, plan, "with_fire_cover(problem, reach_empty=True)"),
    ]
    keys = [key for key in plan.figures if key != "moved" or is_zoned(problem, plan)]
    found = groups(problem, plan, old)
    whole = "its capacity" if problem.sites.capacities else "an equal share"
    brackets = f"In brackets is each {problem.nouns.site}'s load as a part of {whole}."
    return _view(
        describe_answer(problem, plan, before, keys, "figure"),
        [*remarks, describe_gains(problem, plan, before)],
        tables,
        [f"{brackets} {describe_period(problem)}".strip()],
        part=group_chart(problem, found) if found else "",
        **_map(problem, plan, before),
    )


def _front_view(problem: Problem, front: Front) -> View:
    check_results(problem, front)
    before = today(problem)
    _, header, rows = front_table(problem, front, before, MOST_SITES_LISTED)
    remarks = [
        describe_bounds(front, problem.unit, problem.nouns),
        describe_standing(front, before),
        describe_suggestion(front, before),
    ]
    return _view(describe_front(front), remarks, [WordTable(header, [row.cells for row in rows])])


def _map(problem: Problem, plan: Plan | None, before: Plan | None) -> dict[str, str]:
    """The map is an image of its own, so that it shares no ids with those of other cells."""
    if problem.demand.xy is None:
        return {}
    from kbcl_core.charts.printed_maps import PrintedMaps  # SciPy takes a while to import

    maps = PrintedMaps(problem, before, None, None, with_points=True)
    drawn = maps.map(plan, ()) if plan else maps.data_map()
    image = base64.b64encode(svg.as_a_file(drawn, maps.shared)).decode()
    return {"image": image, "legend": maps.legend(drawn)}


def _view(
    lead: str, remarks: list[str], tables: list[WordTable], notes: Sequence[str] = (), **parts: str
) -> View:
    """`parts` are the map's `image` and `legend`, and one more `part` in HTML."""
    from kbcl_core.write.pages import rendered  # likewise Jinja

    parts = {"image": "", "legend": "", "part": ""} | parts
    page = rendered(
        "notebook.html", lead=lead, remarks=remarks, tables=tables, notes=notes, **parts
    )
    return View(lead, page.decode())
