"""The points of the layer in hand, as a table that can be edited."""

import pandas as pd
import streamlit as st

from kbcl_core.edit.cells import columns_of, with_cells
from kbcl_core.model.errors import InputError, Role
from kbcl_ui.data.drawing import STATUS_CHOICES
from kbcl_ui.text import notice, small_print
from kbcl_ui.visit import Visit


def show_point_table(visit: Visit) -> None:
    role = visit.sketch.role
    try:
        layer = visit.draft.placed[role]
    except InputError:  # the fault is shown beside the layers
        return
    key = f"{role} table {visit.revision}"
    across, up = ("Longitude", "Latitude") if layer.crs else ("x", "y")
    small_print(f"The {role} layer. Double-click a cell to change it, or add a row at the end.")
    with st.container():
        if message := visit.messages.get("table"):
            notice(message, "error")
    st.data_editor(
        pd.DataFrame(columns_of(layer)).astype({"id": "string", "name": "string"}),
        column_config={
            "id": st.column_config.TextColumn("Id", disabled=True),
            "name": st.column_config.TextColumn("Name"),
            "weight": st.column_config.NumberColumn("Weight") if role == "demand" else None,
            "status": st.column_config.SelectboxColumn("Status", options=STATUS_CHOICES)
            if role == "sites"
            else None,
            "capacity": st.column_config.NumberColumn("Capacity", min_value=0)
            if role == "sites"
            else None,
            "x": st.column_config.NumberColumn(across, required=True, format="%.6f"),
            "y": st.column_config.NumberColumn(up, required=True, format="%.6f"),
        },
        hide_index=True,
        num_rows="dynamic",
        height=320,
        key=key,
        on_change=_apply,
        args=(visit, role, key),
    )


def _apply(visit: Visit, role: Role, key: str) -> None:
    edits, draft = st.session_state[key], visit.draft
    changed = {int(row): cells for row, cells in edits["edited_rows"].items()}
    added = [row for row in edits["added_rows"] if None not in (row.get("x"), row.get("y"))]
    if not (changed or added or edits["deleted_rows"]):
        return
    try:
        layer = with_cells(draft.placed[role], changed, added, edits["deleted_rows"])
        visit.change(draft.edited(role, layer))
    except InputError as error:
        visit.messages["table"] = str(error)
