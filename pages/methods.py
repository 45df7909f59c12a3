"""Race SO+PR against its rivals."""

import streamlit as st

from kbcl_ui.racing import show_grid, show_race
from kbcl_ui.router import open_page

CONTESTS = {"Race": show_race, "α against β": show_grid}

visit = open_page()
st.segmented_control(
    "Show", CONTESTS, required=True, label_visibility="collapsed", **visit.bound("contest")
)
CONTESTS[visit.form["contest"]](visit)
