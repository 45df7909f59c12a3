"""The areas and the groups of people whose gains and losses are told apart."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

import streamlit as st

from kbcl_core.edit.points import thinned
from kbcl_core.edit.zones import usual_crs, with_area_source
from kbcl_core.jobs.reading import reading
from kbcl_core.model.errors import InputError
from kbcl_core.read.files import EXPORT_ALONE
from kbcl_core.read.layers.forecasts import forecast_columns
from kbcl_core.read.source import Source
from kbcl_core.read.zones.areas import area_columns
from kbcl_core.read.zones.polygons import ZoneFile, read_zone_file
from kbcl_core.words.data import notes_by_topic
from kbcl_ui.fields import tied
from kbcl_ui.text import line, small_print
from kbcl_ui.uploads import ask_files
from kbcl_ui.visit import Visit


def show_groups_panel(visit: Visit) -> None:
    """Finding the columns on offer reads every cell, so it waits until the panel is open."""
    panel = st.expander(
        "Who gains: wards, and groups of people", key="groups_panel", on_change="rerun"
    )
    if panel.open:
        with panel:
            ask_groups(visit)


def ask_groups(visit: Visit) -> None:
    areas, demand = visit.draft.areas, thinned(visit.draft.parts["demand"].layer)
    with st.container():
        if isinstance(areas, ZoneFile):
            _show_file(visit, areas)
        elif columns := area_columns(demand):
            chosen = areas if isinstance(areas, str) else None
            st.selectbox(
                "The column that names each place's area",
                list(dict.fromkeys([*columns, *filter(None, [chosen])])),
                None,
                **tied("area column", chosen, partial(_use, visit)),
            )
        with suppress(InputError):  # the page's top has the fault
            small_print(notes_by_topic(visit.draft.problem.notes).get("Areas", ""))
    ask_files(visit, "Wards or neighbourhoods, as polygons", "areas", _take_file)
    named, given = visit.question.known_groups, visit.question.group_counts
    counts = list(dict.fromkeys([*forecast_columns(demand, is_group=True), *named, *given]))
    st.multiselect(
        "Groups: columns that count people, such as those on a low income",
        counts,
        named,
        placeholder="None" if counts else "The demand has no other count of people",
        **tied("groups", named, lambda names: visit.ask(groups=tuple(names))),
    )


def _show_file(visit: Visit, file: ZoneFile) -> None:
    def rename(column: str | None) -> None:
        if column != visit.draft.area_name:
            visit.change(replace(visit.draft, area_name=column))

    with st.container(horizontal=True, vertical_alignment="center"):
        line(f"The areas are from {file.name}.")
        st.button("Remove them", key="remove areas", on_click=_use, args=(visit, None))
    tie = tied("area name", visit.draft.area_name, rename)
    st.selectbox("Their names", list(file.table.columns), None, placeholder="Automatic", **tie)


def _take_file(visit: Visit, source: Source) -> None:
    read = partial(read_zone_file, crs=usual_crs(visit.draft), flag=EXPORT_ALONE)
    visit.chores.do(
        "areas",
        reading(source, read),
        lambda file: visit.change(with_area_source(visit.draft, file)),
    )


def _use(visit: Visit, column: str | None) -> None:
    try:
        if column != visit.draft.areas:
            visit.change(with_area_source(visit.draft, column))
    except InputError as error:
        visit.messages["areas"] = str(error)
