"""One layer on the Data page: its upload, what was read, and the choices that correct it."""

from dataclasses import replace

import streamlit as st

from kbcl_core.model.errors import InputError
from kbcl_core.model.layer import Role
from kbcl_core.model.units import counted
from kbcl_core.read.files import READERS, Source, blaming, read_table
from kbcl_core.read.layer import NO_WEIGHT, Choices, layer_of
from kbcl_ui.text import line, notice, small_print
from kbcl_ui.visit import Upload, Visit

TITLES = {"demand": "Demand: where people are", "sites": "Candidate sites: where you could open"}


def show_layer_panel(visit: Visit, role: Role) -> None:
    part = visit.draft.parts[role]
    with st.container(border=True, key=f"{role}_panel"):
        key = f"{role} file {visit.revision}"
        st.file_uploader(
            f"**{TITLES[role]}**",
            [suffix.lstrip(".") for suffix in READERS],
            key=key,
            on_change=_take_file,
            args=(visit, role, key),
        )
        if message := visit.messages.get(role):
            notice(message, "error")
        if message := visit.messages.get(f"{role} note"):
            notice(message, "info")
        sources = [part.origin, f"{len(part.drawn):,} drawn" if part.drawn else ""]
        noun = "point" if role == "demand" else "site"
        line(" · ".join(filter(None, [counted(len(part.layer), noun), *sources])))
        small_print(part.credit or " ".join(part.layer.notes))
        if upload := visit.uploads.get(role):
            _ask_choices(visit, role, upload)


def _take_file(visit: Visit, role: Role, key: str) -> None:
    visit.messages.pop(role, None)
    if file := st.session_state[key]:
        try:
            table = read_table(Source(file.name, file.getvalue()))
        except InputError as error:
            visit.messages[role] = str(error)
        else:
            _read(visit, role, Upload(file.name, table, Choices()))


def _read(visit: Visit, role: Role, upload: Upload) -> None:
    try:
        with blaming(upload.name):
            layer = layer_of(upload.table, role, upload.choices)
            draft, notes = visit.draft.with_file(role, layer, upload.name)
    except InputError as error:
        visit.messages[role] = str(error)
    else:
        visit.change(draft, reframe=True)
        visit.messages[f"{role} note"] = " ".join(notes)
        visit.form["k"] = min(visit.form["k"], len(draft.parts["sites"].layer) or visit.form["k"])
    visit.uploads[role] = upload


def _ask_choices(visit: Visit, role: Role, upload: Upload) -> None:
    keys = {name: f"{role} {name} {id(upload)}" for name in ("weight", "crs")}

    def read_again() -> None:
        weight, crs = (st.session_state.get(key) or None for key in keys.values())
        _read(visit, role, replace(upload, choices=Choices(weight, crs)))

    with st.container(horizontal=True):
        if role == "demand":
            options = [None, NO_WEIGHT, *upload.table.columns]
            st.selectbox(
                "Population column",
                options,
                options.index(upload.choices.weight),
                format_func=lambda name: name or "Automatic",
                key=keys["weight"],
                on_change=read_again,
            )
        if not upload.table.crs:
            st.text_input(
                "Coordinate system",
                upload.choices.crs or "",
                placeholder="such as EPSG:26986",
                key=keys["crs"],
                on_change=read_again,
            )
