"""Set k and the objectives, run, and click through the front beside the map."""

import streamlit as st

from kbcl_ui.explore.results import show_results
from kbcl_ui.explore.settings_panel import ask_settings
from kbcl_ui.router import open_page

visit = open_page()
with st.sidebar:
    ask_settings(visit)
show_results(visit)
