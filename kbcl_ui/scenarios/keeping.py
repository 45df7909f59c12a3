"""Save, open, export and delete."""

import streamlit as st

from kbcl_core.study.saving import study_bytes
from kbcl_core.words.data import question_title
from kbcl_core.words.names import file_stem
from kbcl_ui.explore.choice import choice_or_hint
from kbcl_ui.studies import list_studies, open_in_place
from kbcl_ui.text import line, small_print
from kbcl_ui.uploads import ask_files
from kbcl_ui.visit import Visit
from kbcl_ui.visitors import delete_visit, shelf

DOWNLOADS = {
    ".html": "Report, to read and print",
    ".xlsx": "Excel workbook",
    ".gpkg": "GeoPackage, for QGIS or ArcGIS",
    ".geojson": "GeoJSON",
    ".csv": "All plans (CSV)",
    "-loads.csv": "Loads (CSV)",
    "-assignments.csv": "Who goes where (CSV)",
}


def show_keeping(visit: Visit) -> None:
    left, right = st.columns(2, gap="large")
    with left:
        st.subheader("Share the selected plan", anchor=False)
        _show_exports(visit)
    with right:
        st.subheader("Keep the study", anchor=False)
        line("One file holds the data, the rules, the runs and the pinned plans.")
        st.download_button(
            "Download the study",
            lambda: study_bytes(visit.study()),
            f"{file_stem(visit.case.title.strip() or question_title(visit.question))}.kbcl",
            type="primary",
            on_click="ignore",
        )
        ask_files(visit, "Open a study, in place of this one", "study", open_in_place)
        line(
            "Your work is also saved as you go. Bookmark this page to come back to it, and share "
            "its address only with those who may change it."
        )
        small_print(
            f"It is kept in {shelf().folder}, on the computer that runs kbcl, for "
            f"{shelf().days:g} days after its last use."
        )
        with st.popover("Delete this study"):
            line(
                "This cannot be undone. Earlier studies, and files that you have downloaded, stay."
            )
            st.button("Delete it now", on_click=delete_visit, args=(visit,))
        st.subheader("Earlier studies", anchor=False)
        list_studies(visit)


def _show_exports(visit: Visit) -> None:
    if (choice := choice_or_hint(visit)) is None:
        return
    line(choice.describe(12))
    for ending, label in DOWNLOADS.items():
        choice.offer_download(label, ending, width=280)
