"""The page router: `streamlit run app.py`."""

from kbcl_ui.router import route

route()
