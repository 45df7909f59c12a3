"""The settings of a run, each with a line of help."""

from contextlib import suppress

import streamlit as st

from kbcl_core.model.errors import InputError
from kbcl_core.model.figures import (
    BALANCE_ONLY_HINT,
    DEFAULT_OBJECTIVES,
    FIGURES,
    OBJECTIVES,
    ignores_trips,
)
from kbcl_core.model.problem import NEAREST
from kbcl_core.model.purpose import OTHER, PURPOSES
from kbcl_core.model.settings import METHODS
from kbcl_core.model.units import format_count
from kbcl_core.search.choice import SEARCH_METHOD, chosen_method, needs_zoning, plan_count
from kbcl_core.words.sway import sway
from kbcl_ui.explore.assigning_panel import ask_assigning
from kbcl_ui.explore.cover_panel import ask_backup, show_cover_panel
from kbcl_ui.explore.question_panel import ask_people, ask_question
from kbcl_ui.fields import (
    ask_amount,
    ask_limit,
    ask_standard,
    asked,
    take_from_screen,
    tied,
)
from kbcl_ui.learn.state import STEP_BY_STEP
from kbcl_ui.router import go_to
from kbcl_ui.text import literal, notice, small_print
from kbcl_ui.visit import Visit

ZONING_AIMS = ("f1", "mean", "moved")
SLIDER_HELP = (
    "SO+PR builds new plans greedily at 0, and at random at 1.",
    "The share of k that SO+PR adds and drops, to get out of a rut.",
)


def ask_settings(visit: Visit) -> None:
    ask_question(visit)
    question = visit.question
    rules = PURPOSES[question.purpose].rules
    is_about_seats = "capacity" in rules or question.assign != NEAREST or bool(visit.draft.zones)
    with st.container():
        if is_about_seats:
            ask_assigning(visit)
        if question.has_band:
            _ask_capacity(visit)
    in_view = [*DEFAULT_OBJECTIVES, *(key for key in OBJECTIVES if FIGURES[key].rule in rules)]
    in_view = list(ZONING_AIMS) if question.has_band else in_view
    in_view += ["worst_group"] * question.has_groups
    st.markdown("**Keep these low**")
    for key in in_view:
        _ask_aim(visit, key)
    if (aims := question.aims) and ignores_trips([*aims, *question.limits]):
        notice(BALANCE_ONLY_HINT, "warning")
    for place, label, name, help_ in zip(
        st.columns(2), ("Variety (α)", "Swing (β)"), ("alpha", "beta"), SLIDER_HELP, strict=True
    ):
        value = getattr(question, name)
        place.slider(label, 0.0, 1.0, value, step=0.05, help=help_, **asked(visit, name))
    _explain_method(visit)
    with st.container():
        if question.shows_fire_cover:
            show_cover_panel(visit, _ask_aim)
    with st.expander("More aims and settings", key="more_panel"):  # keyed, it stays open
        _ask_the_rest(
            visit,
            [*in_view, "no_backup", *["worst_group"] * ("worst_group" not in question.aims)],
            is_about_seats,
        )


def _ask_the_rest(visit: Visit, asked_aims: list[str], is_about_seats: bool) -> None:
    question = visit.question
    for key in OBJECTIVES:
        if key not in asked_aims:
            _ask_aim(visit, key)
    if not is_about_seats:
        ask_assigning(visit)
    if question.purpose != OTHER:
        ask_people(visit)
    _ask_effort(visit)
    if question.purpose != "fire":
        st.checkbox(
            "Offer backup and busy units",
            question.wants_fire_cover,
            help="For services that answer calls, such as ambulances.",
            **asked(visit, "wants_fire_cover"),
        )


def _ask_effort(visit: Visit) -> None:
    st.selectbox(
        "Method",
        METHODS,
        format_func=METHODS.__getitem__,
        index=list(METHODS).index(visit.question.method),
        **asked(visit, "method"),
    )
    left, right = st.columns(2)
    left.number_input("Seconds", step=5, value=visit.question.seconds, **asked(visit, "seconds"))
    right.number_input("Seed", step=1, value=visit.question.seed, **asked(visit, "seed"))
    small_print("More time finds better plans. Another seed takes another path.")


def _offer_aim(visit: Visit, key: str) -> None:
    def store(is_ticked: bool) -> None:
        ticked = {key} | {*visit.question.aims} if is_ticked else {*visit.question.aims} - {key}
        visit.ask(aims=tuple(each for each in OBJECTIVES if each in ticked))

    figure, is_ticked = FIGURES[key], key in visit.question.aims
    label = figure.label_in(visit.question.unit) + f" ({key})" * (key in DEFAULT_OBJECTIVES)
    st.checkbox(
        label,
        is_ticked,
        help=f"{literal(visit.question.nouns.put_in(figure.meaning))}.",
        **tied(key, is_ticked, store),
    )


def _ask_aim(visit: Visit, key: str) -> None:
    """Ask for any rule that the figure needs, and once there is one, whether to aim for it."""
    question, figure = visit.question, FIGURES[key]
    is_ticked = key in question.aims
    if figure.is_offered and not figure.is_offered(question.sites) and not is_ticked:
        return
    if figure.rule and not (figure.rule == "capacity" and question.has_band):  # asked above
        RULE_FIELDS[figure.rule](visit)
    if figure.limit_name:
        ask_limit(visit, key, figure.limit_name)
    if not figure.rule or question.has_rule(figure.rule) or is_ticked:
        _offer_aim(visit, key)


def _ask_capacity(visit: Visit) -> None:
    sites, nouns = visit.question.sites, visit.question.nouns
    rest = sum(id_ not in sites.capacities for id_ in sites.ids)
    if not sites.capacities:
        ask_amount(visit, "capacity", f"Capacity of a {literal(nouns.site)}", "No limit")
    elif rest:
        label = f"Capacity of the {literal(nouns.count(rest))} without one"
        ask_amount(visit, "capacity", label, "No limit")


RULE_FIELDS = {"standard": ask_standard, "capacity": _ask_capacity, "backup": ask_backup}


def _explain_method(visit: Visit) -> None:
    with suppress(InputError):  # the fault is shown beside Run
        problem, settings = visit.question.problem, visit.question.settings
        settings.check_against(problem)
        if problem.has_band:  # the ways to draw zones are too many to mean anything
            return
        count = format_count(plan_count(problem, settings.k))
        if chosen_method(problem, settings) != "exact":
            small_print(f"There are {count} possible plans. {sway(problem, settings)}")
            _offer_the_lesson(visit)
            return
        small_print(f"Every plan will be tried ({count} in all), so α and β have no effect.")
        st.button("Run SO+PR anyway", on_click=_search_anyway, args=(visit,), type="tertiary")
        _offer_the_lesson(visit)


def _offer_the_lesson(visit: Visit) -> None:
    """Planners of stations and schools have no use for it."""
    is_offered = visit.question.purpose == OTHER
    if is_offered and st.button("Watch α and β at work", type="tertiary", icon=":material/school:"):
        visit.learn.chapter = STEP_BY_STEP
        visit.learn.lesson_alpha, visit.learn.lesson_beta = (
            visit.question.alpha,
            visit.question.beta,
        )
        visit.learn.has_own_points = not visit.draft.parts["demand"].credit
        go_to("learn")


def _search_anyway(visit: Visit) -> None:
    if take_from_screen(visit):
        is_plain = not needs_zoning(visit.question.problem, visit.question.settings)
        visit.ask(method="sopr" if is_plain else SEARCH_METHOD)  # α and β steer that one most
        visit.run()
