"""Put runs and plans side by side, sweep k, save and export."""

import streamlit as st

from kbcl_ui.router import open_page
from kbcl_ui.scenarios.comparing import show_runs, show_two_plans
from kbcl_ui.scenarios.keeping import show_keeping
from kbcl_ui.scenarios.sweep_panel import show_sweep

PARTS = {
    "Runs": show_runs,
    "Two plans": show_two_plans,
    "How many sites?": show_sweep,
    "Save and export": show_keeping,
}

visit = open_page()
st.segmented_control(
    "Show", PARTS, required=True, label_visibility="collapsed", **visit.bound("part")
)
PARTS[visit.form["part"]](visit)
