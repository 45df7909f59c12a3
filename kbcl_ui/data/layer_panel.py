"""One layer on the Data page: its upload, what was read, and the choices that correct it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from kbcl_core.edit.taking import Slot
from kbcl_core.edit.upload import Upload
from kbcl_core.model.errors import Role
from kbcl_core.model.phrases import counted
from kbcl_core.read.options import NONE, parse_rows
from kbcl_ui.data.join_panel import show_join_panel
from kbcl_ui.data.log_panel import show_log_panel
from kbcl_ui.data.reading import offer_fixes, read_upload, rereading, upload_of
from kbcl_ui.text import line, notice, small_print
from kbcl_ui.uploads import ask_files, show_fault
from kbcl_ui.visit import Visit

TITLES = {
    "demand": "Demand: where people are",
    "sites": "Sites: open today, or where you could open",
}
FORMATS = (
    "CSV, Excel, ODS, GeoJSON, TopoJSON, Esri JSON, GeoPackage, FlatGeobuf, KML, KMZ or "
    "GeoParquet. A Shapefile or a File Geodatabase may be zipped, or come as all its parts."
)


def show_layer_panel(visit: Visit, role: Role) -> None:
    part, upload = visit.draft.parts[role], upload_of(visit, role)
    _, error = visit.data.refused.get(role, (None, None))
    with st.container(border=True, key=f"{role}_panel"):
        ask_files(
            visit,
            f"**{TITLES[role]}**",
            role,
            lambda _, source: read_upload(visit, role, Upload.of(source)),
            FORMATS,
        )
        with st.container():
            if error:
                notice(str(error), "error")
                offer_fixes(visit, error.fixes, role)
            elif message := visit.messages.get(f"{role} note"):
                notice(message, "info")
        counts = {"drawn": len(part.drawn), "open today": len(part.layer.existing)}
        sources = [part.origin, *(f"{n:,} {what}" for what, n in counts.items() if n)]
        noun = "point" if role == "demand" else "site"
        line(" · ".join(filter(None, [counted(len(part.layer), noun), *sources])))
        small_print(part.credit or " ".join(part.layer.notes))
        # The fold beneath stays open by keeping its place. With a key, an error could not open it.
        with st.container():
            if role == "sites" and part.layer and not (part.layer.existing or part.credit):
                st.button(
                    "All of these are open today",
                    help="Then plans are compared with today. The Status tool marks single sites.",
                    on_click=_all_open,
                    args=(visit,),
                )
        with st.container():
            if upload and role == "demand":
                show_log_panel(visit, upload, bool(error))
        if upload:
            with st.expander("Change how it is read", bool(error and not error.fixes)):
                _ask_options(visit, role, upload)
            if role == "demand":
                show_join_panel(visit, upload)


def show_refused_today(visit: Visit) -> None:
    """Today's sites have a panel only until they have joined the candidates."""
    if not (refused := visit.data.refused.get("today")):
        return
    upload, error = refused
    with st.container(border=True, key="today_panel"):
        st.markdown("**Today's sites**")
        notice(str(error), "error")
        offer_fixes(visit, error.fixes, "today")
        with st.expander("Change how it is read", not error.fixes):
            _ask_options(visit, "today", upload)
        show_fault(visit, "today")
        st.button("Go on without this file", on_click=_forget_today, args=(visit,))


def _forget_today(visit: Visit) -> None:
    visit.data.refused.pop("today", None)


def _all_open(visit: Visit) -> None:
    sites = visit.draft.parts["sites"].layer
    visit.change(visit.draft.edited("sites", replace(sites, existing=frozenset(sites.ids))))


def _ask_options(visit: Visit, slot: Slot, upload: Upload) -> None:
    options = upload.options

    def option(
        name: str, parse: Callable[[Any], Any] = lambda value: value or None
    ) -> dict[str, Any]:
        return rereading(visit, slot, upload, f"{slot} {name}", lambda value: {name: parse(value)})

    def choose(label: str, name: str, values: Sequence[str], empty: str = "Automatic") -> None:
        chosen = getattr(options, name)
        index = values.index(chosen) if chosen in values else None
        st.selectbox(label, values, index, placeholder=empty, **option(name))

    if upload.source and upload.table and len(upload.table.choices) > 1:
        choose("Layer or sheet", "layer", upload.table.choices)
    left, right = st.columns(2)
    with left:
        choose("Longitude, x or WKT", "x", upload.columns)
        choose("Id", "id", [*upload.columns, NONE])
        st.text_input("Coordinate system", options.crs, placeholder="EPSG:26986", **option("crs"))
        choose("Decimal mark", "decimal", [".", ","])
        if slot == "demand":
            joined = upload.join.table.columns if upload.join else {}
            choose("Whom to count", "weight", list(dict.fromkeys([*upload.columns, *joined, NONE])))
        else:
            choose("Status", "status", [*upload.columns, NONE])
        st.toggle("Swap the axes", options.swap_axes, **option("swap_axes", bool))
        st.toggle("Leave out faulty rows", options.skip_faulty, **option("skip_faulty", bool))
    with right:
        choose("Latitude or y", "y", upload.columns)
        choose("Name", "name", [*upload.columns, NONE])
        skipped = ", ".join(map(str, options.skip_rows))
        st.text_input(
            "Rows to leave out", skipped, placeholder="2-5, 9", **option("skip_rows", parse_rows)
        )
        if upload.source:  # a reopened study has the table, but not the file
            st.text_input(
                "Encoding", options.encoding, placeholder="Automatic", **option("encoding")
            )
        if slot == "demand":
            st.number_input("Merge onto a grid, m", value=options.grid, **option("grid"))
        else:
            choose("Capacity", "capacity", [*upload.columns, NONE])
            choose("Cost, for a budget", "site_cost", upload.columns, "None")
            if visit.question.shows_fire_cover or options.units:
                choose("Units, such as engines", "units", upload.columns, "None")
        st.toggle("Keep far points", options.keep_far, **option("keep_far", bool))
