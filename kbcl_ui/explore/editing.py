"""Opening and closing sites by hand: on the map, or by name."""

from collections.abc import Callable

import streamlit as st

from kbcl_core.edit.points import row_near
from kbcl_core.edit.redrawing import toggled
from kbcl_core.jobs.exploration import Exploration
from kbcl_core.model.errors import InputError
from kbcl_ui.components import Event
from kbcl_ui.explore.choice import Choice
from kbcl_ui.uploads import show_fault
from kbcl_ui.visit import Visit


def show_editing(visit: Visit, choice: Choice) -> None:
    """A list also reaches the sites that lie under others."""
    sites, open_ = choice.exploration.problem.sites, set(choice.plan.rows)
    names = sites.labels()
    rows = {
        f"{'Close' if row in open_ else 'Open'} {name}": row
        for row, name in enumerate(names)
        if sites.ids[row] not in sites.neighbouring
    }

    def apply() -> None:
        _toggle(visit, choice.exploration, rows.get(st.session_state["toggled"]))
        st.session_state["toggled"] = None

    st.selectbox(
        "Open or close a site",
        sorted(rows),
        None,
        placeholder="Or open or close one by name",
        label_visibility="collapsed",
        width=420,
        key="toggled",
        on_change=apply,
    )
    show_fault(visit, "editing")


def toggle_on_the_map(visit: Visit, exploration: Exploration, event: Event) -> None:
    row = row_near(exploration.problem.sites, tuple(event["place"]), tuple(event["reach"]))
    _toggle(visit, exploration, row)


def attempt(visit: Visit, edit: Callable[[], None]) -> None:
    """Make an edit by hand, and keep its refusal for `show_fault`."""
    visit.messages.pop("editing", None)
    try:
        edit()
    except InputError as error:
        visit.messages["editing"] = str(error)


def _toggle(visit: Visit, exploration: Exploration, row: int | None) -> None:
    def edit() -> None:
        if row is not None:
            plan = toggled(exploration.problem, Choice.of(visit, exploration).plan, row)
            exploration.edit(plan, visit.question.locks)

    attempt(visit, edit)
