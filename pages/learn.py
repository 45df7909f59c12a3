"""Follow the trade-off and the method, step by step."""

import streamlit as st

from kbcl_ui.lesson.exercises import show_exercises
from kbcl_ui.lesson.steps import show_steps
from kbcl_ui.lesson.ten_points import show_ten_points
from kbcl_ui.lesson.weights import show_weights
from kbcl_ui.router import open_page

CHAPTERS = {
    "1. Ten points": show_ten_points,
    "2. No single best": show_weights,
    "3. SO+PR, step by step": show_steps,
    "4. Exercises": show_exercises,
}

visit = open_page()
st.segmented_control(
    "Chapter", CHAPTERS, required=True, label_visibility="collapsed", **visit.bound("chapter")
)
CHAPTERS[visit.form["chapter"]](visit)
