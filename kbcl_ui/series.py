"""The buttons and the progress of several searches in a row."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from kbcl_core.jobs.series_job import SeriesJob
from kbcl_core.model.errors import InputError
from kbcl_core.words.runs import describe_place
from kbcl_ui.text import notice
from kbcl_ui.visit import Visit


def offer_start(
    visit: Visit, label: str, job: SeriesJob[Any] | None, start: Callable[[Visit], None]
) -> None:
    def try_to_start() -> None:
        visit.messages.pop("series", None)
        try:
            start(visit)
        except InputError as error:
            visit.messages["series"] = str(error)

    is_busy = any(each.running for each in visit.series())
    st.button(
        label,
        type="primary",
        disabled=is_busy,
        on_click=try_to_start,
        help="One series runs at a time." if is_busy else None,
    )
    st.button("Stop", disabled=not (job and job.running), on_click=job.stop if job else None)


def follow(visit: Visit, job: SeriesJob[Any] | None, show: Callable[[], None]) -> None:
    """Call `show` now, and again while the job runs."""
    was_running = bool(job and job.running)

    @st.fragment(run_every=1 if was_running else None)
    def progress() -> None:
        if job and job.running != was_running:
            st.rerun()
        with st.container():
            if fault := visit.messages.get("series") or (job and job.failure):
                notice(fault, "error")
            if job and job.running:
                done = f"{len(job.fronts)} of {len(job.runs)} searches done"
                st.progress(
                    len(job.fronts) / len(job.runs),
                    describe_place(job.place) if job.place else done,
                )
        show()

    progress()
