"""The Run button, the state of the search, and what it has found."""

from functools import partial

import streamlit as st

from kbcl_core.hosting import hosting
from kbcl_core.jobs.compilation import is_compiling
from kbcl_core.jobs.exploration import Exploration
from kbcl_core.jobs.spare import keep_a_spare
from kbcl_core.model.bands import BandError
from kbcl_core.model.errors import InputError
from kbcl_core.model.groups import StrandedError
from kbcl_core.model.problem import ZONES
from kbcl_core.model.sameness import share_a_place
from kbcl_core.words.runs import (
    COMPILING,
    describe_front,
    describe_place,
    describe_progress,
)
from kbcl_core.words.zones import has_room
from kbcl_ui.chores import show_refusal
from kbcl_ui.explore.choice import Choice
from kbcl_ui.explore.linked_view import show_before_a_run, show_linked_view
from kbcl_ui.fields import is_drawn, run_as_shown, take_from_screen
from kbcl_ui.text import line, notice
from kbcl_ui.visit import Visit

POLL_SECONDS, WAITING_POLL_SECONDS = 0.4, 2.0


def show_results(visit: Visit) -> None:
    pace = _pace(visit)
    if pace is None:
        keep_a_spare()

    @st.fragment(run_every=pace)
    def results() -> None:
        # A quick search may start and end while this is drawn, so look before as well as after.
        is_off_pace = _pace(visit) != pace
        exploration = _on_view(visit)
        choice = Choice.of(visit, exploration) if exploration and exploration.front else None
        _show_controls(visit, exploration, choice)
        if choice:
            show_linked_view(visit, choice)
        else:
            show_before_a_run(visit)
        # Only a whole run can change the polling, and the settings beside it. Any sooner, Streamlit
        # would forget the map's fragment for a moment, and drop what was sent to it.
        if is_off_pace or _pace(visit) != pace or not is_drawn(visit):
            st.rerun()

    results()


def _pace(visit: Visit) -> float | None:
    """Return the seconds between looks at the search, if there is anything to look for."""
    job = visit.exploration.job if visit.exploration else None
    if job and job.status.running:
        return WAITING_POLL_SECONDS if job.place else POLL_SECONDS
    return WAITING_POLL_SECONDS if is_compiling() else None


def _on_view(visit: Visit) -> Exploration | None:
    """A finished run on wholly other demand makes way for the data. Scenarios still has it."""
    now = visit.exploration
    if now is None or now.job.status.running:
        return now
    return now if share_a_place(now.problem.demand, visit.draft.parts["demand"].layer) else None


def _show_controls(visit: Visit, exploration: Exploration | None, choice: Choice | None) -> None:
    fault = _fault(visit)
    status = exploration.job.status if exploration else None
    running = bool(status and status.running)
    is_current = bool(exploration and not fault and exploration.answers(visit.question))
    with st.container(horizontal=True, vertical_alignment="center", key="controls"):
        st.button(
            "Run",
            type="primary",
            width=90,
            disabled=bool(fault),
            on_click=partial(run_as_shown, visit),
        )
        st.button("Stop", disabled=not running, on_click=_stop, args=(visit,))
        can_go_on = bool(exploration and is_current and not exploration.front.complete)
        st.button(
            "Go on" if exploration and exploration.was_interrupted else "Search longer",
            disabled=running or not can_go_on,
            on_click=partial(_go_on, visit),
        )
        with st.container(key="status"):
            if fault:
                show_refusal(fault)
            if exploration and status and (running or not fault):
                _show_status(visit, exploration, is_current)
            elif is_compiling():
                notice(COMPILING, "info")
            elif not fault:
                line("Press Run to find the trade-off between short trips and even loads.")
        if isinstance(fault, BandError):
            _offer_a_band(visit, fault.band)
        elif isinstance(fault, StrandedError):
            st.button("Count empty places too", on_click=partial(visit.ask, reach_empty=True))
        elif status and is_current:
            _offer_a_band(visit, status.band)
        if choice and is_current and not running:
            _offer_zones(visit, choice)
        if choice:
            choice.offer_download("Report", ".html", icon=":material/description:")


def _offer_zones(visit: Visit, choice: Choice) -> None:
    problem, plan = choice.exploration.problem, choice.plan
    if not problem.has_band and plan.overflow and has_room(problem, plan):
        st.button("Draw zones within capacity", on_click=partial(visit.ask, assign=ZONES))


def _offer_a_band(visit: Visit, band: tuple[float, float] | None) -> None:
    if band:
        label = f"Use {band[0]:g}% to {band[1]:g}%"
        st.button(label, on_click=partial(visit.ask, fill=band))


def _show_status(visit: Visit, exploration: Exploration, is_current: bool) -> None:
    front, status = exploration.front, exploration.job.status
    if place := exploration.job.place:
        st.progress(0.0, describe_place(place))
    elif status.running:
        st.progress(status.progress.fraction, describe_progress(status.progress))
    if status.band:
        notice(status.failure if is_current else "Press Run to try these settings.", "warning")
    elif status.failure:
        kept = "The plans found until then are kept." if front else "Press Run to try again."
        notice(f"{status.failure} {kept}", "error")
    if front and visit.question.has_band and exploration.problem.locks != visit.question.locks:
        notice("The locks have changed. Press Run to search around them.", "warning")
    elif front and not is_current:
        notice("Out of date: the data or the settings have changed. Press Run.", "warning")
    elif exploration.was_interrupted:
        found = describe_front(front) if front else "The search was interrupted before any plan."
        notice(f"{found} Press Go on to carry on from there.", "warning")
    elif not status.running and not status.failure:
        line(describe_front(front) if front else "Stopped before any plan was found.")


def _fault(visit: Visit) -> InputError | None:
    try:
        visit.question.settings.check_against(visit.question.problem)
        hosting().check(visit.question.problem, visit.question.settings)
    except InputError as error:
        return error
    return None


def _stop(visit: Visit) -> None:
    if visit.exploration:
        visit.exploration.job.stop()
        visit.exploration.job.wait(POLL_SECONDS)


def _go_on(visit: Visit) -> None:
    now = visit.exploration
    is_asked = take_from_screen(visit) and not _fault(visit)
    if is_asked and now and not now.job.status.running and now.answers(visit.question):
        now.search_longer(visit.question.seconds)
