"""Text that may hold users' words. Streamlit's own messages would read it as Markdown."""

from html import escape
from typing import Literal

import streamlit as st


def notice(text: str, kind: Literal["error", "warning", "info", "success"]) -> None:
    role = "alert" if kind == "error" else "status"
    st.html(f'<div class="kbcl-notice kbcl-{kind}" role="{role}">{escape(text)}</div>')


def line(text: str) -> None:
    st.html(f'<div class="kbcl-line">{escape(text)}</div>')


def small_print(text: str) -> None:
    st.html(f'<div class="kbcl-small">{escape(text)}</div>')
