"""The top of the sidebar: what is being planned, and what is to be done."""

from functools import partial

import streamlit as st

from kbcl_core.edit.fit import OUTDATED_FIT
from kbcl_core.model.purpose import OTHER, PURPOSES
from kbcl_core.questions.question import AFRESH, KEEP, STEPS
from kbcl_core.questions.ready import READY, ready_question
from kbcl_core.words.data import describe_travel
from kbcl_ui.fields import ask_optional, asked, tied
from kbcl_ui.router import link_to
from kbcl_ui.studies import start_afresh
from kbcl_ui.text import literal, notice, small_print
from kbcl_ui.visit import Visit

LONGEST_NOUN = 30


def ask_question(visit: Visit) -> None:
    if visit.draft.parts["demand"].credit:
        _offer_starts(visit)
    _ask_purpose(visit)
    question = visit.question
    sites, today = literal(question.nouns.sites), len(question.sites.existing)
    if not today:
        _ask_k(visit, f"**How many {sites}?** (k)")
        small_print(f"Out of {len(question.sites):,} possible places.")
        return
    st.segmented_control(
        f"**Today's {literal(question.nouns.count(today))}**",
        [step for step in STEPS if step != KEEP or question.has_band or question.step == KEEP],
        default=question.step,
        format_func=str.capitalize,
        required=True,
        width="stretch",
        **asked(visit, "step"),
    )
    is_any_doomed = bool(question.sites.existing & question.sites.excluded)
    left, right = st.columns(2, gap="xsmall")
    with left:
        if question.step == AFRESH:
            _ask_how_many_stay(visit, today)
        elif question.step == KEEP:
            small_print(f"All {'others ' * is_any_doomed}stay open. Only the zones change.")
        else:
            label = f"How many to {question.step}"
            st.number_input(label, 1, step=1, value=question.count, **asked(visit, "count"))
    with right:
        _ask_k(visit, "Open in all (k)")
    with st.container():
        if question.step == "close" or is_any_doomed:
            _ask_which_close(visit)


def ask_people(visit: Visit) -> None:
    usual = visit.question.usual_nouns.people
    _ask_noun(visit, "Who is served", "people_noun", "patients" if usual == "demand" else usual)


def _offer_starts(visit: Visit) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="starts"):
        st.menu_button(
            "Try a question",
            READY,
            key="ready",
            type="tertiary",
            on_click=lambda: start_afresh(visit, ready_question(st.session_state["ready"])),
        )
        link_to("data", "**My own files**")


def _ask_purpose(visit: Visit) -> None:
    purpose = visit.question.purpose
    st.selectbox(
        "**What are you planning?**",
        PURPOSES,
        list(PURPOSES).index(purpose),
        format_func=lambda key: PURPOSES[key].title,
        **tied("purpose", purpose, partial(_take_purpose, visit)),
    )
    if purpose == OTHER:
        left, right = st.columns(2, gap="xsmall")
        with left:
            _ask_noun(visit, "One is called a", "site_noun", "clinic")
        with right:
            ask_people(visit)
    wants_times = purpose == "fire" and visit.question.unit == "m"
    minutes = " For minutes, open Times on the Data page." * wants_times
    small_print(f"Travel: {describe_travel(visit.draft).lower()}.{minutes}")
    if visit.draft.has_an_outdated_fit:
        notice(f"{OUTDATED_FIT} Use the new ones, under Times on the Data page.", "warning")


def _take_purpose(visit: Visit, purpose: str) -> None:
    """The sample city has other files for each purpose."""
    if purpose == visit.question.purpose:
        return
    titles = {ready["purpose"]: title for title, ready in reversed(READY.items())}
    on_show = titles.get(visit.question.purpose)
    if on_show and purpose in titles and visit.draft is ready_question(on_show).draft:
        start_afresh(visit, ready_question(titles[purpose]))
    visit.ask(purpose=purpose, is_purpose_chosen=True)


def _ask_noun(visit: Visit, label: str, name: str, example: str) -> None:
    value = getattr(visit.question, name)
    st.text_input(label, value, LONGEST_NOUN, placeholder=example, **asked(visit, name))


def _ask_k(visit: Visit, label: str) -> None:
    st.number_input(label, step=1, value=visit.question.k, **asked(visit, "k"))


def _ask_which_close(visit: Visit) -> None:
    def store(ids: list[str]) -> None:
        if (draft := visit.draft.closing(set(ids))) is not visit.draft:
            visit.change(draft)
            if visit.question.step == "close":
                visit.ask(count=max(visit.question.count, len(ids)))

    sites = visit.question.sites
    labels = dict(zip(sites.ids, sites.labels(), strict=True))
    doomed = [id_ for id_ in sites.existing_ids() if id_ in sites.excluded]
    st.multiselect(
        "Which must close",
        sites.existing_ids(),
        doomed,
        format_func=labels.__getitem__,
        placeholder="Whichever is best",
        select_all=False,
        **tied("doomed", doomed, store),
    )


def _ask_how_many_stay(visit: Visit, today: int) -> None:
    def store(kept: int | None) -> None:
        visit.ask(max_closures=None if kept is None else max(0, today - kept))

    closures = visit.question.max_closures
    kept = None if closures is None or closures >= today else today - closures
    ask_optional("Keep at least", "None", tied("kept", kept, store), kept, min_value=0)
