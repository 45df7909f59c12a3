"""The answer, the front, the map and the load bars, all showing one selected plan."""

from contextlib import suppress
from functools import partial
from html import escape

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from kbcl_core.analysis.change import today
from kbcl_core.charts.few_plans import FEW_PLANS, few_plans_chart
from kbcl_core.charts.front_chart import empty_chart, front_chart
from kbcl_core.charts.panels import Tile, data_tiles, figure_tiles, load_bars
from kbcl_core.charts.plan_map import PlanMaps
from kbcl_core.model.errors import InputError
from kbcl_core.model.figures import DEFAULT_OBJECTIVES
from kbcl_core.model.plan import Plan
from kbcl_core.words.answer import describe_answer, describe_standing, describe_state
from kbcl_core.words.data import credits_of, note_paragraphs, question_title
from kbcl_core.words.zones import describe_crowding, describe_todays_fill
from kbcl_ui.components import data_parcel, plot
from kbcl_ui.explore.choice import Choice
from kbcl_ui.explore.editing import toggle_on_the_map
from kbcl_ui.explore.map_panel import ask_shading, maps_of, show_any_map, show_plan_map
from kbcl_ui.explore.panels import show_panels
from kbcl_ui.explore.plan_notes import show_cover, show_plan_notes
from kbcl_ui.explore.redrawing import redraw_on_the_map, show_redrawing
from kbcl_ui.text import small_print
from kbcl_ui.visit import Visit

HEIGHT = "calc(100vh - 276px)"


def show_linked_view(visit: Visit, choice: Choice) -> None:
    exploration, front, plan = choice.exploration, choice.front, choice.plan
    problem, before = exploration.problem, exploration.today
    maps = maps_of(visit, problem, before)
    is_limited = len(choice.remaining) < len(front)
    standing = describe_standing(choice.remaining, before, is_limited=is_limited)
    standing = (before and describe_todays_fill(problem, before)) or standing
    left, middle, right = _lay_out(
        describe_answer(problem, plan, before, front.objectives),
        describe_crowding(problem, plan) or standing * (plan == choice.first),
        figure_tiles(problem, _title(choice), plan, before, front.objectives),
    )
    is_redrawing = visit.explore.editing and problem.has_band
    with middle:
        tool = redraw_on_the_map if is_redrawing else toggle_on_the_map
        edit = partial(tool, visit, exploration) if visit.explore.editing else None
        show_plan_map(visit, maps, plan, front.plans, edit)
    with left:
        (show_redrawing if is_redrawing else _show_front)(visit, choice)
    with right:
        _show_loads(visit, maps, plan, front.plans)
    show_plan_notes(visit, choice)
    show_panels(visit, choice)
    small_print("\n".join([*note_paragraphs(problem.notes), *credits_of(visit.draft)]))


def show_before_a_run(visit: Visit) -> None:
    """Show today, or else the data, in the same charts. So the browser has set them up by then."""
    question, maps = visit.question, None
    with suppress(InputError):  # the fault is shown beside Run
        if before := today(question.problem):
            maps = maps_of(visit, question.problem, before)
    try:
        left, middle, right = _lay_out(*_as_things_stand(visit, maps))
    except InputError:
        return
    with left:
        chart = empty_chart(question.aims or DEFAULT_OBJECTIVES, question.unit or "")
        plot("front", chart, view="", height=HEIGHT)
    with middle:
        if maps and maps.before:
            show_plan_map(visit, maps, maps.before, ())
            with right:
                _show_loads(visit, maps, maps.before, ())
        else:
            ground = visit.ground()
            show_any_map(visit, ground, data_parcel(ground, question.nouns.people))
    if maps and maps.before:
        show_cover(visit, maps.problem, maps.before)
    small_print("\n".join(credits_of(visit.draft)))


def _as_things_stand(visit: Visit, maps: PlanMaps | None) -> tuple[str, str, str]:
    question = visit.question
    title, origin = f"{question_title(question)}?", question.draft.parts["demand"].origin
    if maps is None or maps.before is None:
        demand, sites = question.draft.placed["demand"], question.draft.placed["sites"]
        return title, "", data_tiles(origin or "Your drawing", demand, sites, question.nouns)
    problem, before = maps.problem, maps.before
    first = Tile(
        origin or "Your drawing", "Today", problem.nouns.count(len(before.rows)), tip=origin
    )
    state = f"Today, {describe_state(problem, before, question.aims)}."
    state = describe_todays_fill(problem, before) or state
    return title, state, figure_tiles(problem, first, before, None, question.aims)


def _lay_out(answer: str, remark: str, tiles: str) -> list[DeltaGenerator]:
    words = (
        f'<p class="kbcl-answer" role="status">{escape(answer)} <span>{escape(remark)}</span></p>'
    )
    st.html(words + tiles)
    return list(st.container(key="linked").columns([38, 45, 17], gap="xsmall"))


def _title(choice: Choice) -> Tile:
    front, plan, today = choice.front, choice.plan, choice.exploration.today
    sites = choice.exploration.problem.nouns.count(len(plan.rows))
    if plan not in front.plans:
        return Tile("As things stand" if plan == today else "Edited by hand", choice.name, sites)
    role = "Suggested" if plan == choice.first and len(choice.remaining) > 1 else "Selected"
    role = role if plan in choice.remaining.plans else "Outside your limits"
    number = f"Plan {front.plans.index(plan) + 1} of {len(front)}"
    return Tile(role, number, f"today's {sites}" if plan == today else sites)


def _show_front(visit: Visit, choice: Choice) -> None:
    exploration, front = choice.exploration, choice.front
    unit, before = exploration.problem.unit, exploration.today
    if len(front) <= FEW_PLANS and not exploration.job.status.running:
        chart = few_plans_chart(front, choice.plan, before, unit)
        view = f"few {len(front)} {choice.name}"
    else:
        keys = [key for key in visit.explore.axes if key in front.objectives]
        keys = keys if len(front.objectives) > 3 and len(keys) > 1 else []
        chart = front_chart(
            front, choice.plan, unit, keys=keys, today=before, remaining=choice.remaining
        )
        view = f"{id(exploration.problem)} {exploration.settings.k} {keys or front.objectives}"
    plot("front", chart, view=view, height=HEIGHT, on_point=choice.pick)


def _show_loads(visit: Visit, maps: PlanMaps, plan: Plan, others: tuple[Plan, ...]) -> None:
    ask_shading(visit, maps)
    st.html(load_bars(maps.problem, plan, maps.colours.of(plan, others), maps.before))
