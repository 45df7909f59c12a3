"""Times that match the record: a delay and a speed, typed or fitted to a log."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from kbcl_core.analysis.calibration import Calibration, calibrate
from kbcl_core.charts.fit_chart import fit_chart
from kbcl_core.edit.timing import (
    every_row,
    log_problem,
    station_column,
    travel_time_column,
    with_fit,
    with_times,
)
from kbcl_core.edit.upload import Upload
from kbcl_core.jobs.reading import reading
from kbcl_core.model.errors import InputError
from kbcl_core.model.pace import Pace
from kbcl_core.read.files import read_table
from kbcl_core.read.logs.calls import is_a_log
from kbcl_core.read.logs.times import SECONDS, clock_columns, stated_unit
from kbcl_core.read.options import ReadOptions
from kbcl_core.read.source import Source
from kbcl_core.words.fire import describe_fit
from kbcl_ui.components import plot
from kbcl_ui.data.state import Fitted
from kbcl_ui.fields import ask_optional, tied
from kbcl_ui.text import line, notice, small_print
from kbcl_ui.uploads import ask_files
from kbcl_ui.visit import Visit


def show_times_panel(visit: Visit) -> None:
    draft, log = visit.draft, _log(visit)
    is_straight = draft.travel is None  # which gets its speed here
    if not (log or is_straight or draft.pace != Pace() or visit.question.shows_fire_cover):
        return
    title = "Times: a speed, a delay, or a fit to your calls"
    if not (panel := st.expander(title, key="times_panel", on_change="rerun")).open:
        return
    with panel:
        with st.container():
            _ask_pace(visit)
        with st.container():
            if log:
                _show_fitting(visit, log)
        label = "Or fit them to another log" if log else "Or fit them to a log of calls"
        help_ = "It needs each call's place, the station that was sent, and the travel time."
        ask_files(visit, label, "log", _take_log, help_)


def _log(visit: Visit) -> Upload | None:
    own = visit.draft.parts["demand"].upload
    return visit.data.log or (own if own and own.table and is_a_log(own.table) else None)


def _take_log(visit: Visit, source: Source) -> None:
    log = Upload(source.name, source, every_row(ReadOptions()))
    work = reading(source, partial(read_table, options=log.options))
    visit.chores.do(
        "log", work, lambda table: setattr(visit.data, "log", replace(log, table=table))
    )


def _ask_pace(visit: Visit) -> None:
    draft = visit.draft
    unit = draft.made[0].unit if draft.made else ""
    if not unit or (unit == "m" and draft.travel and draft.travel.by_road):
        small_print(
            "To add a delay, first give the streets a speed under Travel, or fit one."
            if unit
            else "Times need trips in metres or in minutes."
        )
        return
    left, right = st.columns(2)
    with left:
        if unit == "m":
            _ask(visit, "speed", "Speed, km/h", "To get minutes", min_value=0.1)
        else:
            _ask(visit, "speed_factor", "Factor on the speeds", "1", min_value=0.01, step=0.05)
    if unit == "min" or draft.pace.speed:
        with right:
            _ask(visit, "delay", "Delay on every trip, s", "Such as turnout", 60, min_value=0.0)


def _ask(visit: Visit, name: str, label: str, empty: str, scale: int = 1, **style: Any) -> None:
    def store(typed: float | None) -> None:
        pace = replace(visit.draft.pace, **{name: typed / scale if typed else None})
        if pace != visit.draft.pace:
            visit.change(replace(visit.draft, pace=pace))

    value = getattr(visit.draft.pace, name)
    shown = None if value is None else max(round(value * scale, 6), style["min_value"])
    ask_optional(
        label, empty, tied(name, shown, store), shown, format="%g", **{"step": 1.0, **style}
    )


def _show_fitting(visit: Visit, log: Upload) -> None:
    assert log.table is not None
    columns, clocks = log.columns, clock_columns(log.table)

    def choose(label: str, choices: list[str], found: str | None, empty: str) -> str | None:
        index = choices.index(found) if found in choices else None
        return st.selectbox(
            label, choices, index, placeholder=empty, key=f"{label} {id(log.table)}"
        )

    line(f"Fit them to {log.name}")
    left, right = st.columns(2)
    with left:
        found = station_column(log.table, visit.draft.sites)
        sent_from = choose("The station that was sent", columns, found, "Choose a column")
    with right:
        found = travel_time_column(log.table)
        observed = choose("Travel time, or time of arrival", columns, found, "Choose a column")
        unit = None
        if observed in clocks:
            start = choose("Counted from", [c for c in clocks if c != observed], None, "Nothing")
            observed = f"{start},{observed}" if start else observed
        elif observed and not stated_unit(observed):
            unit = choose("Its unit", list(SECONDS), None, "Automatic")
    if not (sent_from and observed):
        return
    fit = _fitted(visit, log, sent_from, observed, unit)
    if isinstance(fit, InputError):
        notice(str(fit), "error")
        if log is visit.data.log:
            st.text_input(
                "The log's coordinate system",
                log.options.crs,
                placeholder="Such as EPSG:26986",
                **tied("log crs", log.options.crs or "", partial(_set_crs, visit, log)),
            )
        return
    line(describe_fit(fit))
    plot("fit", fit_chart(fit), view=str(id(fit)), height="260px")
    small_print(" ".join(fit.notes))
    pace = Pace(fit.speed_kmh, fit.speed_factor, fit.delay_seconds / 60 or None)
    if (draft := with_fit(with_times(visit.draft, pace), fit.basis)) is visit.draft:
        notice("These times are in use.", "success")
    else:
        st.button("Use these times", type="primary", on_click=partial(visit.change, draft))


def _set_crs(visit: Visit, log: Upload, crs: str) -> None:
    visit.data.log = replace(log, options=replace(log.options, crs=crs.strip() or None))


def _fitted(
    visit: Visit, log: Upload, sent_from: str, observed: str, unit: str | None
) -> Calibration | InputError:
    """Fit again only when the inputs change. They leave out the pace, which using a fit sets."""
    draft = visit.draft
    inputs = log, draft.parts["sites"].layer, draft.travel, sent_from, observed, unit
    if not visit.data.fitted or visit.data.fitted.inputs != inputs:
        result: Calibration | InputError
        try:
            with st.spinner("Fitting the times", show_time=True):
                result = calibrate(log_problem(draft, log), sent_from, observed, unit=unit)
        except InputError as error:
            result = error
        visit.data.fitted = Fitted(inputs, result)
    return visit.data.fitted.result
