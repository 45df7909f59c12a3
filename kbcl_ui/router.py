"""The list of pages, and what every page starts with."""

from pathlib import Path

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from kbcl_core.folders import project_folder
from kbcl_core.jobs.compilation import start_compiling
from kbcl_ui.chores import show_chores
from kbcl_ui.components import keep_the_link
from kbcl_ui.fields import begin_drawing, end_drawing
from kbcl_ui.studies import remember_study
from kbcl_ui.text import notice
from kbcl_ui.visit import Visit
from kbcl_ui.visitors import current_visit

PAGES = {
    "explore": ":material/scatter_plot:",
    "data": ":material/map:",
    "scenarios": ":material/compare_arrows:",
    "learn": ":material/school:",
    "methods": ":material/timer:",
}
FIRST_PAGE = "explore"
STYLE = Path(__file__).parent / "browser" / "style.css"


def go_to(name: str) -> None:
    """Without the visit in the address, the browser's history would gain a step for adding it."""
    st.switch_page(_page(name), query_params=st.query_params.to_dict())


def link_to(name: str, label: str, icon: str | None = None) -> None:
    st.page_link(_page(name), label=label, icon=icon, query_params=st.query_params.to_dict())


def route() -> None:
    st.set_page_config(page_title="kbcl", page_icon="📍", layout="wide")
    st.session_state["routed"] = True
    _navigation().run()
    show_chores(current_visit())
    end_drawing()


def open_page() -> Visit:
    if not st.session_state.get("routed"):
        # On a fresh server, a link straight to a page skips app.py until navigation is declared.
        _navigation()
        st.rerun()
    st.html(STYLE)
    if "is_logged_in" in st.user:  # the operator has set up logins
        keep_the_link(is_logged_in=bool(st.user["is_logged_in"]))
        if not st.user["is_logged_in"]:
            st.button("Log in", type="primary", on_click=st.login)
            st.stop()
    start_compiling()
    with st.spinner("Opening the study"):
        visit = current_visit()
    visit.chores.collect()
    remember_study(visit)
    with st.spinner("Working out the distances", show_time=True):
        typed, visit.question = visit.question, visit.question.in_its_unit()
    if (typed.standard, typed.backup) != (visit.question.standard, visit.question.backup):
        visit.messages["news"] = "Trips are in another unit now, so type your standards again."
    begin_drawing(visit)
    if message := visit.messages.pop("page", None):
        notice(message, "warning")
    if message := visit.messages.pop("news", None):
        st.toast(message, duration="long")  # a notice would move the map under the pointer
    return visit


def _page(name: str) -> StreamlitPage:
    path = project_folder() / "pages" / f"{name}.py"
    is_first = name == FIRST_PAGE
    address = "start" if is_first else name  # the first page's own address is always /
    return st.Page(
        path, title=name.capitalize(), icon=PAGES[name], url_path=address, default=is_first
    )


def _navigation() -> StreamlitPage:
    alias = st.Page(_go_to_first_page, url_path=FIRST_PAGE, visibility="hidden")
    return st.navigation([*(_page(name) for name in PAGES), alias], position="top")


def _go_to_first_page() -> None:
    go_to(FIRST_PAGE)
