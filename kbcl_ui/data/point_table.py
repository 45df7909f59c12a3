"""The points of the layer in hand, as a table that can be edited."""

import secrets
from dataclasses import dataclass, field

import pandas as pd
import streamlit as st

from kbcl_core.edit.cells import columns_of, with_cells
from kbcl_core.edit.draft import Draft
from kbcl_core.model.errors import InputError, Role
from kbcl_core.model.fire_cover import MOST_UNITS
from kbcl_core.model.layer import SITE_NUMBERS
from kbcl_core.words.names import capitalised
from kbcl_ui.data.drawing import STATUS_CHOICES
from kbcl_ui.fields import OTHER_TAB
from kbcl_ui.text import notice, small_print
from kbcl_ui.visit import Visit

MOST_ROWS_SHOWN = 10_000  # they all go to the browser, at every click on the page


@dataclass
class Sitting:
    """A spell of typing in the table.

    New data or a new key would make Streamlit build the table afresh, without its focus and its
    place. So it keeps the draft that it began with, and all its edits are applied to that.
    """

    role: Role
    start: Draft
    result: Draft
    first: int  # of the rows that are shown
    key: str = field(default_factory=lambda: f"table {secrets.token_hex(4)}")


def show_point_table(visit: Visit) -> None:
    role, sitting = visit.data.sketch.role, st.session_state.get("sitting")
    with st.container():
        first = _ask_first_row(role, len(visit.draft.parts[role].layer))
    is_on = sitting and sitting.key in st.session_state  # another page makes Streamlit forget it
    now = role, visit.draft, first
    if not (is_on and sitting and (sitting.role, sitting.result, sitting.first) == now):
        st.session_state["sitting"] = sitting = Sitting(role, visit.draft, visit.draft, first)
    try:
        layer = sitting.start.placed[role]
    except InputError:  # the fault is shown beside the layers
        return
    small_print(f"The {role} layer. Type or paste into its cells, or add a row at the end.")
    with st.container():
        if message := visit.messages.get("table"):
            notice(message, "error")
    config = st.column_config
    across, up = ("Longitude", "Latitude") if layer.crs else ("x", "y")
    of_demand = {"weight": config.NumberColumn(capitalised(visit.question.nouns.people))}
    of_sites = {
        "status": config.SelectboxColumn("Status", options=STATUS_CHOICES),
        **{name: config.NumberColumn(name.title(), min_value=0) for name in SITE_NUMBERS.values()},
    }
    if visit.question.shows_fire_cover or layer.units:
        of_sites["units"] = config.NumberColumn("Units", min_value=1, max_value=MOST_UNITS, step=1)
    else:
        del of_sites["units"]
    shown = {
        "id": config.TextColumn("Id", disabled=True),
        "name": config.TextColumn("Name"),
        **(of_demand if role == "demand" else of_sites),
        "x": config.NumberColumn(across, required=True, format="%.6f"),
        "y": config.NumberColumn(up, required=True, format="%.6f"),
    }
    columns = columns_of(layer, slice(first, first + MOST_ROWS_SHOWN))
    st.data_editor(
        pd.DataFrame(columns)[list(shown)].astype({"id": "string", "name": "string"}),
        column_config=shown,
        hide_index=True,
        num_rows="dynamic",
        height=320,
        key=sitting.key,
        on_change=_apply,
        args=(visit, sitting),
    )


def _ask_first_row(role: Role, count: int) -> int:
    if count <= MOST_ROWS_SHOWN:
        return 0
    return st.selectbox(
        "Rows in the table",
        range(0, count, MOST_ROWS_SHOWN),
        format_func=lambda first: f"{first + 1:,} to {min(count, first + MOST_ROWS_SHOWN):,}",
        width=260,
        key=f"rows of {role}",
    )


def _apply(visit: Visit, sitting: Sitting) -> None:
    if sitting.result is not visit.draft:
        visit.messages["page"] = OTHER_TAB
        return
    edits, role = st.session_state[sitting.key], sitting.role
    changed = {sitting.first + int(row): cells for row, cells in edits["edited_rows"].items()}
    added = [row for row in edits["added_rows"] if None not in (row.get("x"), row.get("y"))]
    deleted = [sitting.first + row for row in edits["deleted_rows"]]
    try:
        layer = with_cells(sitting.start.placed[role], changed, added, deleted)
    except InputError as error:
        visit.messages["table"] = str(error)
        return
    is_edited = changed or added or deleted
    sitting.result = sitting.start.edited(role, layer) if is_edited else sitting.start
    visit.change(sitting.result)
