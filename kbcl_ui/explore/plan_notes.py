"""What stands right under the map: what the selected plan means, and what can be done with it."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

import streamlit as st

from kbcl_core.charts.few_plans import FEW_PLANS
from kbcl_core.model.errors import InputError
from kbcl_core.model.figures import FIGURES
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.questions.answers import Pin
from kbcl_core.questions.comparing import compared
from kbcl_core.read.tables.table import distinct
from kbcl_core.words.answer import (
    describe_differences,
    describe_lack_of_today,
    describe_todays_basis,
)
from kbcl_core.words.fire import describe_aid, describe_busy, describe_busy_model, describe_empty
from kbcl_core.words.groups import describe_gains
from kbcl_core.words.plans import describe_change, describe_role, describe_trade
from kbcl_core.words.runs import describe_bounds
from kbcl_core.words.zones import describe_faults, describe_forecasts
from kbcl_ui.explore.choice import Choice
from kbcl_ui.explore.editing import show_editing
from kbcl_ui.fields import bound
from kbcl_ui.router import go_to
from kbcl_ui.scenarios.state import HOW_SURE, RUNS, TWO_PLANS
from kbcl_ui.scenarios.sureness import start_test
from kbcl_ui.series import try_to_start
from kbcl_ui.text import line, notice, small_print
from kbcl_ui.visit import Visit


def show_plan_notes(visit: Visit, choice: Choice) -> None:
    _show_switches(visit, choice)
    _show_meaning(visit, choice)
    _offer_keeping(visit, choice)


def _show_switches(visit: Visit, choice: Choice) -> None:
    problem, front = choice.exploration.problem, choice.front
    legend, switches = st.columns([3, 2], vertical_alignment="center")
    with legend:
        if len(front.objectives) > 3 and len(front) > FEW_PLANS:
            _ask_axes(visit, choice)
        small_print(_hint(visit, choice))
    with switches.container(horizontal=True, horizontal_alignment="right"):
        st.toggle("Edit by hand", value=visit.explore.editing, **bound(visit.explore, "editing"))
        st.toggle("All trips", value=visit.explore.all_lines, **bound(visit.explore, "all_lines"))
        if problem.is_geographic:
            st.toggle("Base map", value=visit.explore.base_map, **bound(visit.explore, "base_map"))


def _show_meaning(visit: Visit, choice: Choice) -> None:
    problem, front = choice.exploration.problem, choice.front
    with st.container():
        if visit.explore.editing and not problem.has_band:
            show_editing(visit, choice)
        if warnings := describe_forecasts(problem, choice.plan):
            notice("\n".join(warnings), "warning")
        if choice.plan not in front.plans:
            _place_against_the_front(visit, choice)
        _compare(visit, choice)
        if gains := describe_gains(problem, choice.plan, choice.exploration.today):
            line(gains)
        show_cover(visit, problem, choice.plan)
        if len(front) > 1 and choice.plan in front.plans:
            line(describe_role(problem, front, choice.plan, choice.remaining, choice.first))
        is_final = choice.plan in front.plans and not choice.exploration.job.status.running
        if is_final and (bounds := describe_bounds(front, problem.unit, problem.nouns)):
            small_print(bounds)
        if findings := [note for note in front.notes if note not in problem.notes]:
            notice("\n".join(findings), "info")


def _offer_keeping(visit: Visit, choice: Choice) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Pin this plan", on_click=_pin, args=(visit, choice), icon=":material/keep:")
        st.text_input(
            "Name",
            placeholder="A name for it",
            label_visibility="collapsed",
            width=220,
            value=visit.explore.run_name,
            **bound(visit.explore, "run_name"),
        )
        st.button("Keep this run", on_click=_keep, args=(visit, choice))
        if st.button("How sure is it?", disabled=choice.exploration.job.status.running):
            _test(visit)
        small_print(visit.messages.get("kept", "Scenarios compares what you pin and keep."))


def show_cover(visit: Visit, problem: Problem, plan: Plan) -> None:
    if words := f"{describe_busy(problem, plan)} {describe_aid(problem, plan)}".strip():
        line(words)
    if model := describe_busy_model(problem, plan):
        small_print(model)
    if empty := describe_empty(problem, plan):
        with st.container(horizontal=True, vertical_alignment="center"):
            small_print(f"* {empty}")
            if not visit.question.reach_empty:
                st.button("Count empty places too", on_click=partial(visit.ask, reach_empty=True))


def _test(visit: Visit) -> None:
    visit.scenarios.part = HOW_SURE
    try_to_start(visit, start_test)
    go_to("scenarios")


def _ask_axes(visit: Visit, choice: Choice) -> None:
    unit = choice.exploration.problem.unit
    labels = {key: FIGURES[key].label_in(unit) for key in choice.front.objectives}
    visit.explore.axes = [key for key in visit.explore.axes if key in labels]
    st.multiselect(
        "Axes",
        labels,
        format_func=labels.__getitem__,
        max_selections=3,
        select_all=False,
        placeholder=f"Choose the chart's axes: two or three of your {len(labels)} aims",
        label_visibility="collapsed",
        default=visit.explore.axes,
        **bound(visit.explore, "axes"),
    )


def _hint(visit: Visit, choice: Choice) -> str:
    if visit.explore.editing and choice.exploration.problem.has_band:
        return "Switch off Edit by hand to see the other plans again."
    if visit.explore.editing:
        return f"Click a {choice.exploration.problem.nouns.site} on the map to open or close it."
    if len(choice.front) <= FEW_PLANS:
        is_final = len(choice.front) == 1 and not choice.exploration.job.status.running
        return "One plan is best on all your aims." if is_final else "Click a plan to see its map."
    limited = " Pale dots are outside your limits." * (len(choice.remaining) < len(choice.front))
    return f"Each dot is a plan. Click one, or step through them with the arrow keys.{limited}"


def _place_against_the_front(visit: Visit, choice: Choice) -> None:
    exploration, plan = choice.exploration, choice.plan
    remarks = describe_differences(exploration.problem, choice.front, plan)
    faults = describe_faults(exploration.problem, plan)
    with st.container(horizontal=True, vertical_alignment="center"):
        if exploration.problem.has_band and exploration.problem.locks != visit.question.locks:
            verdict = "The plans that were found do not know of your new locks."
        elif better := choice.front.nearest_better(plan):
            number = choice.front.plans.index(better) + 1
            shared = exploration.problem.nouns.count(len({*better.rows} & {*plan.rows}))
            verdict = f"Plan {number} is better, at no cost on any aim. They share {shared}."
            st.button(f"Show plan {number}", on_click=choice.select, args=(better,))
        else:  # a plan that breaks a rule is no rival of theirs
            verdict = (
                "" if faults else "No plan that was found is better without a loss on some aim."
            )
        line(" ".join(filter(None, [verdict, *remarks, *faults])))


def _compare(visit: Visit, choice: Choice) -> None:
    problem, today, plan = choice.exploration.problem, choice.exploration.today, choice.plan
    if today and today != plan:
        trade = describe_trade(problem, plan, today, "today")
        line(f"{describe_change(problem, today, plan)} {trade}")
    elif lack := describe_lack_of_today(problem, today):
        small_print(lack)
    if basis := describe_todays_basis(problem, today):
        small_print(basis)
    if pins := [pin for pin in visit.pins if pin.plan != plan]:
        with suppress(InputError):  # Two plans says why it cannot be compared
            _, (pinned,), changed = compared(pins[-1:], choice.exploration.question)
            name = f"“{pins[-1].name}”" + " under these assumptions" * bool(changed)
            line(describe_trade(problem, plan, pinned, name))


def _take_name(visit: Visit, default: str, taken: list[str]) -> str:
    """Use up the name that was typed, and say where the thing is kept."""
    name = distinct([*taken, visit.explore.run_name.strip() or default])[-1]
    visit.explore.run_name, visit.messages["kept"] = "", f"“{name}” is on the Scenarios page."
    return name


def _pin(visit: Visit, choice: Choice) -> None:
    plan = choice.plan
    name = _take_name(
        visit, f"{choice.name}, k = {len(plan.rows)}", [pin.name for pin in visit.pins]
    )
    visit.pins.append(Pin(name, choice.exploration.question, plan))
    visit.scenarios.part = TWO_PLANS


def _keep(visit: Visit, choice: Choice) -> None:
    exploration = choice.exploration
    name = _take_name(visit, f"k = {exploration.settings.k}", [run.name for run in visit.runs])
    visit.runs.append(replace(exploration.snapshot(), name=name, front=choice.front))
    visit.scenarios.part = RUNS
