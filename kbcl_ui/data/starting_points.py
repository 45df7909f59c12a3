"""Samples and blank sheets, and whether the data is ready to run."""

import streamlit as st

from kbcl_core.edit.draft import Draft
from kbcl_core.edit.sketch import Sketch
from kbcl_core.model.errors import InputError
from kbcl_core.samples import SAMPLES
from kbcl_ui.data.reading import offer_fixes
from kbcl_ui.router import page
from kbcl_ui.text import notice
from kbcl_ui.visit import Visit


def offer_starting_points(visit: Visit) -> None:
    with st.container(horizontal=True):
        if name := st.menu_button(
            "Load a sample", SAMPLES, format_func=lambda name: SAMPLES[name].title
        ):
            _start(visit, Draft.of_sample(name), Sketch())
            visit.form["k"] = SAMPLES[name].k
        if st.button("Empty map"):
            _start(visit, Draft.blank(geographic=True), Sketch(tool="add"))
        if st.button("Blank plane"):
            _start(visit, Draft.blank(geographic=False), Sketch(tool="add"))


def show_readiness(visit: Visit) -> None:
    with st.container():
        try:
            problem = visit.draft.problem
        except InputError as error:
            is_unfinished = not all(len(part.layer) for part in visit.draft.parts.values())
            notice(str(error), "info" if is_unfinished else "error")
            offer_fixes(visit, error.fixes)
            return
        if notes := [
            n for n in problem.notes if not n.startswith(("Demand: ", "Sites: ", "Travel: "))
        ]:
            notice("\n".join(notes), "info")
        label = "**The data is ready. Go on to Explore**"
        st.page_link(page("explore"), label=label, icon=":material/arrow_forward:")


def _start(visit: Visit, draft: Draft, sketch: Sketch) -> None:
    visit.change(draft, reframe=True)
    visit.uploads, visit.sketch, visit.boundary = {}, sketch, None
    visit.form.update(
        max_closures=None, standard=None, capacity=None, uncovered=False, overflow=False
    )
