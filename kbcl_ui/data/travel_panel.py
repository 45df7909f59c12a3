"""How people travel: in a straight line, along streets, or as a table says."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
import streamlit as st

from kbcl_core.model.errors import InputError
from kbcl_core.read.costs import read_cost_table
from kbcl_core.read.download import download_streets
from kbcl_core.read.source import Source
from kbcl_core.read.streets import read_street_table
from kbcl_core.travel.ways import Travel
from kbcl_core.words.data import notes_by_topic
from kbcl_ui.router import page
from kbcl_ui.text import line, small_print
from kbcl_ui.uploads import ask_files, show_fault
from kbcl_ui.visit import Visit

DIRECTIONS = {"from-site": "From the site, as a fire engine", "to-site": "To the site, as a pupil"}
UNITS = ["m", "km", "ft", "mi", "min", "s", "h"]


def show_travel_panel(visit: Visit) -> None:
    travel = visit.draft.travel
    with st.expander("Travel: straight lines, streets or a table", key="travel_panel"):
        if travel:
            line(f"{'Along the streets of' if travel.by_road else 'By the table'} {travel.name}")
            if isinstance(travel, Travel):
                _ask_options(visit, travel)
            with st.container(horizontal=True, vertical_alignment="center"):
                st.button("Use straight lines", on_click=_use, args=(visit, None))
                st.page_link(
                    page("explore"), label="Go on to Explore", icon=":material/arrow_forward:"
                )
            return
        ask_files(
            visit, "Streets: a layer of lines, or an OpenStreetMap extract", "roads", _take_roads
        )
        if visit.draft.parts["demand"].layer.crs and st.button("Download this area's streets"):
            with st.spinner("Asking OpenStreetMap for the streets"):
                _download(visit)
        show_fault(visit, "download")
        ask_files(visit, "Or a table of distances or times, long or wide", "matrix", _take_matrix)


def _use(visit: Visit, travel: Travel | None) -> None:
    visit.change(replace(visit.draft, travel=travel))


def _take_roads(visit: Visit, source: Source) -> None:
    _use(visit, Travel(source.name, read_street_table(source), by_road=True))


def _take_matrix(visit: Visit, source: Source) -> None:
    _use(visit, Travel(source.name, read_cost_table(source), by_road=False))


def _download(visit: Visit) -> None:
    try:
        problem = visit.draft.problem
        table = download_streets(
            np.vstack([problem.demand.places[problem.weighted_points], problem.sites.places])
        )
    except InputError as error:
        visit.messages["download"] = str(error)
    else:
        _use(visit, Travel("OpenStreetMap", table, by_road=True))
        st.rerun()


def _ask_options(visit: Visit, travel: Travel) -> None:
    def choose(label: str, name: str, values: list[str], empty: str, *, free: bool = False) -> None:
        key, chosen = f"travel {name} {id(travel)}", getattr(travel, name)
        values = list(dict.fromkeys([*values, *([chosen] if chosen else [])]))
        st.selectbox(
            label,
            values,
            values.index(chosen) if chosen else None,
            format_func=lambda value: DIRECTIONS.get(value, value),
            placeholder=empty,
            accept_new_options=free,
            key=key,
            on_change=lambda: _use(visit, replace(travel, **{name: st.session_state[key]})),
        )

    columns, own = list(travel.table.columns), "OpenStreetMap's own" * travel.table.is_osm
    left, right = st.columns(2)
    with left:
        if travel.by_road:
            choose("One-way column", "oneway", columns, own or "All are two-way")
            choose("Trips go", "direction", list(DIRECTIONS), "")
        else:
            choose("Cost column", "cost", columns, "Automatic")
    with right:
        if travel.by_road:
            speeds = ["5 km/h", "30 km/h", "50 km/h", *(["none"] if own else columns)]
            choose("Speed, to get minutes", "speed", speeds, own or "Type km/h, or pick", free=True)
            if not travel.table.crs:
                choose("Coordinate system", "crs", [], "Such as EPSG:26986", free=True)
        else:
            choose("Unit", "unit", UNITS, "Automatic")
    with suppress(InputError):  # the fault is shown above
        small_print(notes_by_topic(visit.draft.problem.notes).get("Travel", ""))
