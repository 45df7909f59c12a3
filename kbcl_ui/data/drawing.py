"""The map on the Data page, and the tools that draw on it."""

from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from kbcl_core.edit.sketch import Click, Sketch, Tool
from kbcl_core.model.errors import InputError, Role
from kbcl_core.model.phrases import quoted
from kbcl_core.towns import find_towns
from kbcl_ui.components import Event, data_parcel, show_map
from kbcl_ui.data.state import MOST_SCATTERED
from kbcl_ui.fields import bound, tied
from kbcl_ui.text import literal, notice, small_print
from kbcl_ui.visit import Visit

LAYERS: dict[Role, str] = {"demand": "Demand", "sites": "Sites"}
TOOLS: dict[Tool, str] = {
    "look": "Point at anything on the map to see what it is.",
    "add": "Click to add a point.",
    "move": "Click a point, then its new place.",
    "remove": "Click a point to remove it.",
    "scatter": "Click the corners of an area, then press Scatter here.",
    "status": "Click a site to give it this status.",
}
STATUS_CHOICES = [
    "existing",
    "required",
    "existing, required",
    "excluded",
    "existing, excluded",
    "neighbouring",
    "candidate",
]


def show_drawing_board(visit: Visit) -> None:
    _show_tools(visit)
    try:
        ground = visit.ground()
    except InputError:  # the fault is shown beside the layers
        return
    _show_tool_options(visit)
    sketch = visit.data.sketch
    picked = sketch.picked
    marked = sketch.corners if picked is None else [visit.draft.placed[sketch.role].places[picked]]
    show_map(
        "board",
        ground,
        data_parcel(ground, visit.question.nouns.people, np.reshape(marked, (-1, 2))),
        view=str(visit.framing),
        height="calc(100vh - 250px)",
        base_map=visit.explore.base_map,
        on_ground=None if sketch.tool == "look" else partial(_click, visit),
        stops=(sketch.role,),
        choices=("layer", "tool"),
    )
    if ground.demand.crs:
        st.toggle("Base map", value=visit.explore.base_map, **bound(visit.explore, "base_map"))


def _show_tools(visit: Visit) -> None:
    def take(role: Role, tool: Tool) -> None:
        visit.data.sketch = Sketch(role, tool)
        visit.messages.pop("board", None)

    # Only sites have a status, so there the newer choice wins.
    def take_layer(role: Role) -> None:
        tool = visit.data.sketch.tool
        take(role, "look" if (role, tool) == ("demand", "status") else tool)

    def take_tool(tool: Tool) -> None:
        take("sites" if tool == "status" else visit.data.sketch.role, tool)

    sketch = visit.data.sketch
    with st.container(horizontal=True):
        for key, options, chosen, store in (
            ("layer", LAYERS, sketch.role, take_layer),
            ("tool", TOOLS, sketch.tool, take_tool),
        ):
            st.segmented_control(
                key.capitalize(),
                options,
                default=chosen,
                format_func=str.capitalize,
                required=True,
                label_visibility="collapsed",
                **tied(key, chosen, store),
            )
        st.button("Undo", icon=":material/undo:", disabled=not visit.history, on_click=visit.undo)


def _show_tool_options(visit: Visit) -> None:
    sketch = visit.data.sketch
    # A fixed height keeps the map still under the pointer when the tool changes.
    with st.container(horizontal=True, vertical_alignment="center", height=42, border=False):
        if message := visit.messages.get("board"):
            notice(message, "error")
        else:
            small_print(TOOLS[sketch.tool])
        if sketch.role == "demand" and sketch.tool in ("add", "scatter"):
            _ask_number(visit, "Weight", "new_weight", min_value=0.0, step=1.0, format="%g")
        if sketch.tool == "status":
            index = STATUS_CHOICES.index(sketch.status)
            sketch.status = st.selectbox(
                "Status", STATUS_CHOICES, index, label_visibility="collapsed", width=190
            )
        if visit.draft.placed["demand"].crs and sketch.tool in ("look", "add"):
            _ask_town(visit)
        if sketch.tool == "scatter":
            _ask_number(visit, "Points", "scatter_count", min_value=1, max_value=MOST_SCATTERED)
            ready = len(sketch.corners) >= 3
            st.button("Scatter here", disabled=not ready, on_click=_scatter, args=(visit,))


def _ask_town(visit: Visit) -> None:
    def jump() -> None:
        if not (text := st.session_state["town"].strip()):
            return
        if not (towns := find_towns(text, 3)):
            visit.messages["board"] = f"No town is called {quoted(text)}. Try a larger one nearby."
            return
        visit.messages.pop("board", None)
        visit.data.town, st.session_state["town"] = (towns[0].lon, towns[0].lat), ""
        visit.framing += 1
        others = "".join(f" Or type “{town.label}”." for town in towns[1:2])
        visit.messages["news"] = literal(f"This is {towns[0].label}.{others}")

    st.text_input(
        "Go to a town",
        placeholder="Go to a town",
        label_visibility="collapsed",
        width=170,
        key="town",
        on_change=jump,
    )


def _ask_number(visit: Visit, label: str, name: str, **limits: Any) -> None:
    st.markdown(label, width="content")
    tie = bound(visit.data, name) | {"value": getattr(visit.data, name)}
    st.number_input(label, label_visibility="collapsed", width=80, **limits, **tie)


def _click(visit: Visit, event: Event) -> None:
    click = Click(tuple(event["place"]), tuple(event["reach"]))
    sketch, (layer, tool) = visit.data.sketch, event["choices"]
    shown = Sketch(list(LAYERS)[layer], list(TOOLS)[tool], sketch.status)
    if min(layer, tool) >= 0 and (shown.role, shown.tool) != (sketch.role, sketch.tool):
        sketch = shown
    try:
        visit.change(sketch.click(visit.draft, click, visit.data.new_weight))
    except InputError as error:
        visit.messages["board"] = str(error)


def _scatter(visit: Visit) -> None:
    try:
        visit.change(
            visit.data.sketch.scatter(visit.draft, visit.data.scatter_count, visit.data.new_weight)
        )
    except InputError as error:
        visit.messages["board"] = str(error)
