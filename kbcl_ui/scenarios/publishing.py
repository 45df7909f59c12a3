"""The user's own words for the report, its options, and what the public gets to see."""

from functools import partial

import streamlit as st

from kbcl_core.analysis.privacy import are_blocks
from kbcl_core.charts.front_chart import plan_key
from kbcl_core.model.phrases import joined
from kbcl_core.model.sameness import same_trips
from kbcl_core.study.case import LONGEST, MOST_OPTIONS, pinned_options
from kbcl_core.words.answer import in_order
from kbcl_core.words.case import plan_title
from kbcl_core.words.figures import own_label, shown_figures
from kbcl_core.words.plans import describe_sites
from kbcl_core.write.export import PUBLIC
from kbcl_core.write.public import publishable_keys, published_keys
from kbcl_ui.explore.choice import Choice, choice_or_hint
from kbcl_ui.fields import bound, tied
from kbcl_ui.text import line, literal, small_print
from kbcl_ui.visit import Visit

MOST_AIMS_LISTED = 3


def show_publishing(visit: Visit) -> None:
    if (choice := choice_or_hint(visit)) is None:
        return
    left, right = st.columns([3, 2], gap="large")
    with left:
        st.subheader("For the council", anchor=False)
        _ask_words(visit, choice)
        _ask_options(visit, choice)
        with st.container():
            if not are_blocks(choice.exploration.problem.demand):
                st.checkbox(
                    "Draw single addresses or calls on the maps",
                    visit.case.with_points,
                    help="Anyone who gets the file could then tell where they are.",
                    **bound(visit.case, "with_points"),
                )
        choice.offer_download("Download the report", ".html", type="primary")
    with right:
        st.subheader("For the public", anchor=False)
        _ask_public(visit, choice)
        choice.offer_download("Download the public page", PUBLIC)


def _ask_words(visit: Visit, choice: Choice) -> None:
    case, usual = visit.case, plan_title(choice.exploration.problem, choice.front, choice.plan)
    left, right = st.columns([3, 2])
    left.text_input(
        "Title", case.title, LONGEST["title"], placeholder=usual, **bound(case, "title")
    )
    right.text_input("Author", case.author, LONGEST["author"], **bound(case, "author"))
    st.text_area(
        "A paragraph of your own", case.text, max_chars=LONGEST["text"], **bound(case, "text")
    )


def _ask_options(visit: Visit, choice: Choice) -> None:
    problem, today = choice.exploration.problem, choice.exploration.today
    line(f"Option A is the plan that is selected. {choice.describe(6)}")
    pinned = pinned_options(choice.exploration.snapshot(), visit.pins)
    names = {plan: f"“{name}”, pinned" for plan, name in pinned.items()}
    lacking = [f"“{pin.name}”" for pin in visit.pins if not same_trips(pin.problem, problem)]
    aims = in_order(choice.front.objectives)[:MOST_AIMS_LISTED]
    names |= {plan: f"Plan {n}" for n, plan in enumerate(choice.front, 1) if plan not in names}
    offer = {
        plan_key(plan): f"{name}: {describe_sites(problem, plan, today, 2)} "
        + ", ".join(map(" ".join, shown_figures(problem, plan, aims).items()))
        for plan, name in names.items()
        if plan not in (choice.plan, today)
    }
    chosen = [key for key in visit.case.options if key in offer][: MOST_OPTIONS - 1]
    st.multiselect(
        "Options B and C, to stand beside it",
        offer,
        chosen,
        format_func=offer.__getitem__,
        max_selections=MOST_OPTIONS - 1,
        select_all=False,
        placeholder="Your latest pins, or else the best on your leading aims",
        **tied("options", chosen, partial(setattr, visit.case, "options")),
    )
    with st.container():
        if lacking:
            small_print(f"Not on offer, since their data or travel differ: {joined(lacking)}.")


def _ask_public(visit: Visit, choice: Choice) -> None:
    case, problem = visit.case, choice.exploration.problem
    line("One file, which needs no server. A resident clicks through the plans, and sees each map.")
    keys = published_keys(problem, case, choice.front, choice.plan)
    st.pills(
        "Figures to publish",
        publishable_keys(problem, case, choice.plan),
        selection_mode="multi",
        default=keys,
        wrap=True,
        format_func=lambda key: literal(own_label(problem, key)),
        **tied("figures", keys, partial(setattr, case, "figures")),
    )
    st.checkbox("Only today and the options", case.only_options, **bound(case, "only_options"))
    with st.container():
        if problem.groups or problem.areas:
            st.checkbox("Who gains, and who loses", case.with_groups, **bound(case, "with_groups"))
    small_print(
        "It also has your words, the streets, the names of your groups, and the names and places "
        f"of the {problem.nouns.sites} in those plans. It has none of your files or notes."
    )
