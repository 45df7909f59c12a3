"""Samples and blank sheets, and whether the data is ready to run."""

import streamlit as st

from kbcl_core.edit.draft import Draft
from kbcl_core.edit.sketch import Sketch
from kbcl_core.edit.zones import with_area_source
from kbcl_core.jobs.distances import DISTANCES
from kbcl_core.jobs.rezoning import REZONING
from kbcl_core.model.errors import InputError, Role
from kbcl_core.questions.question import Question
from kbcl_core.questions.ready import sample_question
from kbcl_core.samples import SAMPLES
from kbcl_core.words.data import notes_by_topic
from kbcl_ui.chores import show_refusal
from kbcl_ui.data.reading import offer_fixes
from kbcl_ui.router import link_to
from kbcl_ui.studies import list_studies, start_afresh
from kbcl_ui.text import notice
from kbcl_ui.visit import Visit

DRAWING_K = 3
NOT_READ = "A file is not read yet. Its panel below says what it needs."
NEXT_STEPS: dict[Role, str] = {
    "demand": "First the demand: upload it, or draw it with Add or Scatter.",
    "sites": "Now the sites: upload them, make them below, or pick Sites and draw.",
}


def offer_starting_points(visit: Visit) -> None:
    with st.container(horizontal=True):
        st.menu_button(
            "Load a sample",
            SAMPLES,
            format_func=lambda name: SAMPLES[name].title,
            key="sample",
            on_click=_load_sample,
            args=(visit,),
        )
        st.button("Draw on a map", on_click=lambda: _draw(visit, geographic=True))
        st.button("Draw on a plane", on_click=lambda: _draw(visit, geographic=False))
        with st.popover("Earlier studies", type="tertiary"):
            list_studies(visit)


def show_readiness(visit: Visit) -> None:
    with st.container():
        if visit.chores.by_topic.keys() - {DISTANCES, REZONING}:
            notice("A file is being read. Until then, the data stays as it is.", "info")
            return
        if empty := [role for role in NEXT_STEPS if not len(visit.draft.parts[role].layer)]:
            is_refused = empty[0] in visit.data.refused
            notice(NOT_READ if is_refused else NEXT_STEPS[empty[0]], "info")
            return
        try:
            problem = visit.draft.problem
        except InputError as error:
            show_refusal(error)
            offer_fixes(visit, error.fixes)
            if visit.draft.made:  # so the layers are not at fault
                _offer_to_leave_out(visit)
            return
        if notes := notes_by_topic(problem.notes).get(""):
            notice(notes, "info")
        if visit.data.refused:
            notice(NOT_READ, "warning")
            return
        if (upload := visit.draft.parts["demand"].upload) and upload.unsettled_incident:
            notice("Say below whether to count each incident once, or every row.", "warning")
            return
        label = "**The data is ready. Go on to Explore**"
        link_to("explore", label, ":material/arrow_forward:")


def _offer_to_leave_out(visit: Visit) -> None:
    """Offer to go on without today's zones or the areas, whichever does not fit the layers."""
    draft = visit.draft
    try:
        _ = draft.zoning
    except InputError:
        st.button("Leave out today's zones", on_click=visit.change, args=(draft.with_zones(None),))
    else:
        if draft.areas:
            without = with_area_source(draft, None)
            st.button("Leave out the areas", on_click=visit.change, args=(without,))


def _load_sample(visit: Visit) -> None:
    start_afresh(visit, sample_question(st.session_state["sample"]))


def _draw(visit: Visit, *, geographic: bool) -> None:
    blank = Question(Draft.blank(geographic=geographic), DRAWING_K)
    start_afresh(visit, blank, Sketch(tool="add"))
