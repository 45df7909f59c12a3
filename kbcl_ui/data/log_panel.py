"""The demand as a log of calls: one point for each incident, and which calls to keep."""

import datetime
from collections import Counter
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

import streamlit as st

from kbcl_core.edit.upload import Upload
from kbcl_core.model.errors import InputError
from kbcl_core.read.logs.calls import is_a_log
from kbcl_core.read.logs.filters import condition, parse_condition, period_of
from kbcl_core.read.logs.times import date_columns
from kbcl_core.read.options import NONE, or_none
from kbcl_core.read.tables.table import Table
from kbcl_ui.data.reading import change_reading, rereading
from kbcl_ui.text import literal, notice, small_print
from kbcl_ui.visit import Visit

MOST_VALUES = 300
DAYS = datetime.date(1970, 1, 1), datetime.date(2099, 12, 31)


def show_log_panel(visit: Visit, upload: Upload, is_refused: bool) -> None:
    if not (table := upload.table):
        return
    with st.container():
        if (column := upload.unsettled_incident) and not is_refused:  # one question at a time
            _suggest_incidents(visit, column)
    title = "Which calls to count" if is_a_log(table) else "Keep only some rows"
    panel = st.expander(title, key="log_panel", on_change="rerun")
    if panel.open:  # listing a column's values reads all its cells
        with panel:
            _ask_filters(visit, upload, table)
            if columns := date_columns(table):
                _ask_times(visit, upload, columns)
            _ask_incident(visit, upload)


def _suggest_incidents(visit: Visit, column: str) -> None:
    notice(f"“{column}” repeats, as in a log with a row for each unit that was sent.", "warning")
    with st.container(horizontal=True):
        for label, chosen in ("Count each incident once", column), ("Count every row", NONE):
            st.button(
                label,
                type="primary" if chosen == column else "secondary",
                on_click=change_reading,
                args=(visit, "demand", {"incident": chosen}),
            )


def _changing(
    visit: Visit, upload: Upload, name: str, changes: Callable[[Any], Mapping[str, Any]]
) -> dict[str, Any]:
    return rereading(visit, "demand", upload, f"log {name}", changes)


def _ask_filters(visit: Visit, upload: Upload, table: Table) -> None:
    kept: dict[str, list[str]] = {}
    for text in upload.options.where:
        with suppress(InputError):  # the fault stands above
            kept.update([parse_condition(table, text)])

    def ask_values(column: str) -> None:
        def changes(values: list[str]) -> dict[str, Any]:
            wanted = {**kept, column: values}
            return {"where": tuple(condition(name, each) for name, each in wanted.items() if each)}

        counts, chosen = Counter(table.columns[column]), kept.get(column, [])
        common = [cell for cell, _ in counts.most_common(MOST_VALUES)]
        st.multiselect(
            f"Keep the rows whose {literal(column)} is",
            list(dict.fromkeys([*common, *chosen])),
            chosen,
            format_func=lambda cell: f"{cell or 'blank'} ({counts[cell]:,})",
            placeholder="Anything",
            **_changing(visit, upload, f"where {column}", changes),
        )

    with st.container():
        for column in kept:
            ask_values(column)
    others = [name for name in table.columns if name not in kept]
    label = "Filter by another column" if kept else "Filter by a column"
    chosen = st.selectbox(
        label, others, None, placeholder="Such as the type", key=f"filter {list(kept)}"
    )
    with st.container():
        if chosen:
            ask_values(chosen)


def _ask_times(visit: Visit, upload: Upload, columns: list[str]) -> None:
    options, ends = upload.options, (float("inf"),) * 2

    def setting(name: str) -> dict[str, Any]:
        return _changing(visit, upload, name, lambda value: {name: str(value or "") or None})

    with suppress(InputError):
        ends = period_of(options)
    places = st.columns(3, gap="xsmall")
    for place, label, name, end in zip(
        places, ("From", "To"), ("since", "until"), ends, strict=False
    ):
        day = datetime.date.fromordinal(int(end)) if abs(end) < float("inf") else None
        is_shown = day and DAYS[0] <= day <= DAYS[1]
        place.date_input(
            label, day if is_shown else None, *DAYS, format="YYYY-MM-DD", **setting(name)
        )
    places[2].text_input("Hours", options.hours, placeholder="8-20, or 22-6", **setting("hours"))
    if len(columns) > 1:
        index = columns.index(options.when) if options.when in columns else None
        st.selectbox(
            "The time of the call", columns, index, placeholder="Automatic", **setting("when")
        )


def _ask_incident(visit: Visit, upload: Upload) -> None:
    columns, chosen = upload.columns, or_none(upload.options.incident)
    st.selectbox(
        "Rows are one incident if they share their",
        columns,
        columns.index(chosen) if chosen in columns else None,
        placeholder="Every row counts",
        **_changing(visit, upload, "incident", lambda name: {"incident": name or NONE}),
    )
    small_print("An incident counts as 1, unless you choose a column under Whom to count.")
