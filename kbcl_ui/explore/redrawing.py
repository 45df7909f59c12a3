"""Redrawing zones by hand. Its tools stand beside the map, in the place of the front."""

from dataclasses import replace
from functools import partial

import numpy as np
import streamlit as st

from kbcl_core.edit.points import row_near
from kbcl_core.edit.redrawing import given, point_at, points_within, relocked, toggled
from kbcl_core.edit.sketch import Click
from kbcl_core.jobs.exploration import Exploration
from kbcl_core.jobs.rezoning import REZONING, rezoning
from kbcl_core.model.arrays import Ints
from kbcl_core.model.phrases import counted
from kbcl_core.model.plan import Plan
from kbcl_core.words.zones import describe_faults
from kbcl_ui.components import Event
from kbcl_ui.explore.choice import Choice
from kbcl_ui.explore.editing import attempt
from kbcl_ui.explore.state import CLICK, RING, SITES, TOOLS
from kbcl_ui.explore.who_moves import show_moves
from kbcl_ui.fields import ask_part, bound, run_as_shown, tied
from kbcl_ui.text import literal, notice, small_print
from kbcl_ui.uploads import show_fault
from kbcl_ui.visit import Visit

MOST_MOVES = 4
HINTS = {
    CLICK: "Click a place to give it to this {site}, or click another {site} to choose that one.",
    RING: "Click the corners of an area on the map, and then press Give them.",
    SITES: "Click a {site} on the map to open or close it. Then redraw the zones.",
}


def show_redrawing(visit: Visit, choice: Choice) -> None:
    problem, state = choice.exploration.problem, visit.explore
    ask_part("Tool", TOOLS, state, "tool")
    with st.container():
        if state.tool != SITES:
            _ask_receiver(visit, choice)
    small_print(problem.nouns.put_in(HINTS[state.tool]))
    with st.container(horizontal=True, gap="xsmall"):
        if state.tool == RING:
            give = partial(attempt, visit, partial(_give_the_area, visit, choice.exploration))
            st.button("Give them", type="primary", disabled=len(state.corners) < 3, on_click=give)
        is_untouched = not (choice.exploration.edits or state.corners)
        st.button("Undo", disabled=is_untouched, on_click=_undo, args=(visit, choice.exploration))
        if state.tool == SITES:
            _offer_rezoning(visit, choice)
        if locks := len(visit.question.locks):
            st.button(
                f"Search around {counted(locks, 'lock')}", on_click=run_as_shown, args=(visit,)
            )
    with st.container():
        show_fault(visit, "editing")
        if faults := describe_faults(problem, choice.plan):
            notice("\n".join(faults), "warning")
        show_moves(problem, choice.exploration.today, choice.plan, MOST_MOVES)


def redraw_on_the_map(visit: Visit, exploration: Exploration, event: Event) -> None:
    click = Click(tuple(event["place"]), tuple(event["reach"]))
    attempt(visit, partial(_take_click, visit, exploration, click))


def _ask_receiver(visit: Visit, choice: Choice) -> None:
    problem, state, rows = choice.exploration.problem, visit.explore, choice.plan.rows
    receiver, labels = _receiver(visit, choice.plan), problem.sites.labels()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.selectbox(
            f"Give them to this {literal(problem.nouns.site)}",
            rows,
            rows.index(receiver),
            format_func=labels.__getitem__,
            **tied("receiver", receiver, partial(setattr, state, "receiver")),
        )
        help_ = "A search leaves locked places where they are. Click one again to unlock it."
        st.checkbox("Lock them", state.locking, help=help_, **bound(state, "locking"))


def _receiver(visit: Visit, plan: Plan) -> int:
    return visit.explore.receiver if visit.explore.receiver in plan.rows else plan.rows[0]


def _take_click(visit: Visit, exploration: Exploration, click: Click) -> None:
    problem, state, plan = exploration.problem, visit.explore, Choice.of(visit, exploration).plan
    site = row_near(problem.sites, *click)
    if state.tool == RING:
        state.corners.append(click.place)
    elif state.tool == SITES:
        if site is not None:
            locks = visit.question.locks
            exploration.edit(toggled(problem, plan, site), locks)
            visit.ask(locks={id_: to for id_, to in locks.items() if to != problem.sites.ids[site]})
    elif site is not None and site in plan.rows and site != _receiver(visit, plan):
        state.receiver = site
    elif (point := point_at(problem.demand, click)) is not None:
        lock = visit.question.locks.get(problem.demand.ids[point])
        is_locked_there = lock == problem.sites.ids[_receiver(visit, plan)]
        _give(visit, exploration, np.array([point]), state.locking and not is_locked_there)


def _give_the_area(visit: Visit, exploration: Exploration) -> None:
    points = points_within(exploration.problem.demand, visit.explore.corners)
    _give(visit, exploration, points, visit.explore.locking)
    visit.explore.corners = []


def _give(visit: Visit, exploration: Exploration, points: Ints, is_locking: bool) -> None:
    problem, plan = exploration.problem, Choice.of(visit, exploration).plan
    site, locks = _receiver(visit, plan), visit.question.locks
    exploration.edit(given(problem, plan, points, site), locks)
    visit.ask(locks=relocked(problem, locks, points, site if is_locking else None))


def _offer_rezoning(visit: Visit, choice: Choice) -> None:
    exploration = choice.exploration

    def take(plan: Plan) -> None:
        if exploration.picked == choice.plan:  # or the user has moved on meanwhile
            exploration.edit(plan, visit.question.locks)

    help_ = "Keeps this choice, and finds zones within the band that balance your aims."
    is_found = choice.plan in choice.front.plans
    if st.button("Redraw the zones", type="primary", disabled=is_found, help=help_):
        problem = replace(exploration.problem, locks=visit.question.locks)
        visit.chores.do(REZONING, rezoning(problem, choice.plan, choice.front.objectives), take)
        st.rerun()  # the progress is shown outside this fragment


def _undo(visit: Visit, exploration: Exploration) -> None:
    visit.messages.pop("editing", None)
    if visit.explore.corners:
        visit.explore.corners.pop()
    elif exploration.edits:
        exploration.picked, locks = exploration.edits.pop()
        visit.ask(locks=locks)
