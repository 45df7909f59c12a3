"""One place for all the files, and the proposal of which is which."""

import re
from collections.abc import Mapping, Sequence
from html import escape

import streamlit as st

from kbcl_core.edit.sketch import Sketch
from kbcl_core.edit.sorting.claims import Use
from kbcl_core.edit.sorting.data_sets import DataSet
from kbcl_core.edit.sorting.details import Details, oneway_choices, own_speeds
from kbcl_core.edit.sorting.proposal import Row, with_use
from kbcl_core.edit.sorting.using import by_use, counts_among, ties
from kbcl_core.edit.taking import Outcome
from kbcl_core.jobs.reading import sorting_files, using_files
from kbcl_core.model.errors import InputError
from kbcl_core.model.phrases import counted, without_flags
from kbcl_core.model.units import plain_number
from kbcl_core.read.source import Source
from kbcl_core.read.tables.table import Table
from kbcl_core.study.case import Case
from kbcl_ui.data.reading import show_notes, upload_of
from kbcl_ui.router import go_to
from kbcl_ui.studies import put_away
from kbcl_ui.text import literal, notice
from kbcl_ui.uploads import ask_files
from kbcl_ui.visit import Visit

LABELS: dict[Use, str] = {
    "demand": "Demand",
    "sites": "Candidate sites",
    "today": "Today's sites",
    "zones": "Today's zones",
    "areas": "Wards, for who gains",
    "streets": "Streets",
    "costs": "Travel costs",
    "join": "Join to demand",
    "unused": "Not used",
}
HELP = (
    "Where people are, your sites, and any streets or tables, in any format or in one zip. "
    "kbcl proposes which is which, and changes nothing until you agree."
)
SPEED_HELP = "With a speed, trips are in minutes. Leave it empty for distances."
USING = "proposal"  # the topic of its chore
MOST_UNUSED_SHOWN = 2
MOST_COUNTS_IN_A_ROW = 4


def show_all_files(visit: Visit) -> None:
    ask_files(visit, "**Drop all your files here**", "all", take_files, HELP)
    if not (rows := visit.data.proposal):
        return
    with st.container(border=True, key="proposal"):
        with st.container():
            for question in ties(rows):
                notice(question, "warning")
            _show_rows(visit, rows)
        # A form sends what was typed with the click, even without Enter.
        with st.form("details", border=False, enter_to_submit=False):
            details = _ask_details(visit, by_use(rows))
            faults = st.empty()
            with st.container(horizontal=True):
                is_agreed = st.form_submit_button(
                    "Use these files", type="primary", disabled=USING in visit.chores.by_topic
                )
                st.form_submit_button("Cancel", type="tertiary", on_click=_cancel, args=(visit,))
        try:
            if is_agreed:
                with st.spinner("Reading the files", show_time=True):
                    is_ready = use_proposal(visit, details)
                if is_ready:
                    go_to("explore")
                st.rerun()
        except InputError as error:
            with faults:
                notice(str(error), "error")


def take_files(visit: Visit, source: Source) -> None:
    """Files may come from several folders, so a second drop adds to the first."""
    earlier = visit.data.proposal
    own = {
        role: upload.table
        for role in visit.draft.parts
        if (upload := upload_of(visit, role)) and upload.table
    }

    def show(rows: list[Row]) -> None:
        if visit.data.proposal == earlier:
            visit.chores.drop(USING)  # it lacks these files
            visit.data.proposal = rows
        else:  # another drop was quicker, or the earlier files have gone
            take_files(visit, source)

    work = sorting_files(source, [row.data for row in earlier], own)
    visit.chores.do(f"drop {source.name}", work, show)


def use_proposal(visit: Visit, details: Details) -> bool:
    """Change the data in one step, and return whether it is ready already."""
    draft, refused, rows = visit.draft, dict(visit.data.refused), visit.data.proposal

    def use(outcome: Outcome) -> None:
        if (visit.draft, visit.data.refused) == (draft, refused):
            _use(visit, outcome)
        else:  # so that what was edited meanwhile stays
            use_proposal(visit, details)

    visit.chores.do(USING, using_files(draft, refused, rows, details), use)
    return not visit.data.proposal and _is_ready(visit)


def _use(visit: Visit, outcome: Outcome) -> None:
    kept = put_away(visit) if outcome.is_new else ""
    visit.change(outcome.draft, reframe=True)
    if outcome.is_new:
        visit.data.sketch, visit.data.boundary, visit.case = Sketch(), None, Case()
        visit.ask(calls_per_year=None, busy_minutes=None)
    visit.data.refused, visit.data.proposal = outcome.refused, []
    show_notes(visit, outcome.notes)
    visit.messages["news"] = f"{kept} {visit.messages.get('news', '')}".strip()


def _is_ready(visit: Visit) -> bool:
    if visit.data.refused or not all(len(part.layer) for part in visit.draft.parts.values()):
        return False
    if (upload := visit.draft.parts["demand"].upload) and upload.unsettled_incident:
        return False
    try:
        return visit.draft.problem is not None
    except InputError:  # the page shows it, with its fixes
        return False


def _cancel(visit: Visit) -> None:
    visit.chores.drop(USING)
    visit.data.proposal = []


def _show_rows(visit: Visit, rows: Sequence[Row]) -> None:
    """Rows stay where they first stood. A file that could not be read is never folded away."""
    spare = [row for row in rows if row.is_spare]
    folded = spare if MOST_UNUSED_SHOWN < len(spare) < len(rows) else []
    for row in rows:
        if row not in folded:
            _show_row(visit, row)
    if folded:
        with st.expander(f"{counted(len(folded), 'more file')}, likely not needed"):
            for row in folded:
                _show_row(visit, row)


def _show_row(visit: Visit, row: Row) -> None:
    def choose() -> None:
        visit.chores.drop(USING)  # it went by the earlier choice
        visit.data.proposal = with_use(visit.data.proposal, row.data, st.session_state[key])

    key = f"use {id(row.data)} {row.use}"  # another row's choice may have changed it
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        name, reason = escape(row.data.name), escape(without_flags(row.reason))
        st.html(f'<div class="kbcl-line">{name}</div><div class="kbcl-small">{reason}</div>')
        st.selectbox(
            "Use of " + re.sub(r"[\W_]+", " ", row.data.name),  # for screen readers
            row.choices,
            None if row.use is None else row.choices.index(row.use),
            format_func=LABELS.__getitem__,
            placeholder="Choose",
            label_visibility="collapsed",
            disabled=len(row.choices) == 1,
            width=160,
            key=key,
            on_change=choose,
        )


def _ask_details(visit: Visit, files: Mapping[Use, DataSet]) -> Details:
    weight = None
    if len(counts := counts_among(files, upload_of(visit, "demand"))) > MOST_COUNTS_IN_A_ROW:
        weight = st.selectbox("Whom to count", counts, None, placeholder="Choose a column")
    elif len(counts) > 1:
        weight = st.radio("Whom to count", counts, None, format_func=literal, horizontal=True)
    if "streets" not in files or files["streets"].table.is_osm:
        return Details(weight)
    with st.container(horizontal=True):
        streets = files["streets"].table
        return Details(weight, _ask_speed(streets), _ask_oneway(streets))


def _ask_speed(streets: Table) -> str | None:
    if speeds := own_speeds(streets):
        return _ask_column("Speeds", speeds, speeds[0], "None: use distances")
    speed = st.number_input(
        "Speed, km/h", value=None, step=5.0, format="%g", placeholder="Optional", help=SPEED_HELP
    )
    return None if speed is None else str(plain_number(speed))


def _ask_oneway(streets: Table) -> str | None:
    if not (likely := oneway_choices(streets)):
        return None
    proposed = next(filter(likely.__getitem__, likely), None)
    return _ask_column("One-way column", [*likely, *streets.columns], proposed, "All are two-way")


def _ask_column(label: str, names: list[str], proposed: str | None, without: str) -> str | None:
    choices = list(dict.fromkeys([proposed, None, *names]))
    return st.selectbox(
        label, choices, format_func=lambda name: name or without, placeholder=without
    )
