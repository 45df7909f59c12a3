"""Today's zones, and forecasts of the demand."""

from contextlib import suppress
from functools import partial

import streamlit as st

from kbcl_core.edit.zones import forecast_choices, usual_crs, zone_choices, zones_name
from kbcl_core.jobs.reading import reading
from kbcl_core.model.errors import InputError
from kbcl_core.read.files import EXPORT_ALONE
from kbcl_core.read.source import Source
from kbcl_core.read.zones.polygons import read_zone_file
from kbcl_core.words.data import notes_by_topic
from kbcl_ui.fields import tied
from kbcl_ui.text import line, small_print
from kbcl_ui.uploads import ask_files
from kbcl_ui.visit import Visit


def show_zones_panel(visit: Visit) -> None:
    """Finding the columns on offer reads every cell, so it waits until the panel is open."""
    panel = st.expander("Today's zones, and forecasts", key="zones_panel", on_change="rerun")
    if not panel.open:
        return
    with panel:
        with st.container():
            if name := zones_name(visit.draft):
                with st.container(horizontal=True, vertical_alignment="center"):
                    line(f"Today's zones are from {name}.")
                    st.button("Remove them", on_click=_use, args=(visit, None))
                _show_notes(visit)
            else:
                small_print("Without zones, everyone is taken to go to the nearest site today.")
        ask_files(visit, "The zones as polygons, such as attendance areas", "zones", _take_file)
        with st.container():
            if columns := zone_choices(visit.draft):
                st.selectbox(
                    "Or a column of the demand that names each place's site",
                    columns,
                    columns.index(name) if name in columns else None,
                    **tied("zone column", name if name in columns else None, partial(_use, visit)),
                )
        _ask_forecasts(visit)


def _show_notes(visit: Visit) -> None:
    with suppress(InputError):  # the page's top has the fault
        notes = notes_by_topic(visit.question.problem.notes)
        small_print(" ".join(notes.get(topic, "") for topic in ("Today's zones", "Forecast")))


def _take_file(visit: Visit, source: Source) -> None:
    work = reading(source, partial(read_zone_file, crs=usual_crs(visit.draft), flag=EXPORT_ALONE))
    visit.chores.do("zones", work, lambda file: visit.change(visit.draft.with_zones(file)))


def _use(visit: Visit, column: str | None) -> None:
    try:
        visit.change(visit.draft.with_zones(column))
    except InputError as error:
        visit.messages["zones"] = str(error)


def _ask_forecasts(visit: Visit) -> None:
    columns = forecast_choices(visit.draft)
    chosen = [name for name in visit.question.forecasts if name in columns]
    st.multiselect(
        "Forecasts: columns with the demand of later years",
        columns,
        chosen,
        placeholder="None" if columns else "The demand has no other column of numbers",
        **tied("forecasts", chosen, lambda names: visit.ask(forecasts=tuple(names))),
    )
