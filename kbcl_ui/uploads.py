"""A place to upload files, with any refusal beneath it."""

from collections.abc import Callable

import streamlit as st

from kbcl_core.model.errors import InputError
from kbcl_core.read.source import Source
from kbcl_core.read.tables.table import distinct
from kbcl_core.study.opening import is_study
from kbcl_ui.studies import open_in_place
from kbcl_ui.text import notice
from kbcl_ui.visit import Visit


def ask_files(
    visit: Visit,
    label: str,
    place: str,
    take: Callable[[Visit, Source], None],
    help_: str | None = None,
) -> None:
    """Offer an upload, with any refusal beneath. A study is opened, and not handed to `take`."""
    key = f"{place} file {st.session_state.setdefault('uploads', 0)}"

    def take_files() -> None:
        visit.messages.pop(place, None)
        if files := st.session_state[key]:
            st.session_state["uploads"] += 1  # which empties the widget for the next file
            try:
                names = distinct(file.name for file in files)  # two folders may share one
                source = Source.of({n: f.getvalue() for n, f in zip(names, files, strict=True)})
                is_a_study = len(files) == 1 and is_study(files[0].getvalue(), files[0].name)
                (open_in_place if is_a_study else take)(visit, source)
            except InputError as error:
                visit.messages[place] = str(error)

    with st.container(key=f"{place}_upload"):
        st.file_uploader(
            label, accept_multiple_files=True, help=help_, key=key, on_change=take_files
        )
        show_fault(visit, place)


def show_fault(visit: Visit, place: str) -> None:
    if message := visit.messages.get(place):
        notice(message, "error")
