"""The settings of fire cover: backup, standards by place, neighbours and busy units."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from kbcl_core.charts.axes import Scale
from kbcl_core.edit.points import thinned
from kbcl_core.model.fire_cover import MOST_BACKUP_SITES, MOST_UNITS
from kbcl_core.model.units import format_number
from kbcl_core.read.layers.standards import standard_columns
from kbcl_ui.fields import ask_amount, asked, tied
from kbcl_ui.text import literal, small_print
from kbcl_ui.visit import Visit


def show_cover_panel(visit: Visit, ask_aim: Callable[[Visit, str], None]) -> None:
    with st.expander("Backup and busy units", key="cover_panel"):
        with st.container():
            ask_aim(visit, "no_backup")
        with st.container():
            _ask_workload(visit)
        with st.container():
            _ask_standards(visit)
            _ask_neighbours(visit)
        nouns = visit.question.nouns
        st.checkbox(
            "Empty places count too",
            visit.question.reach_empty,
            help=literal(f"A place without {nouns.people} can then set the worst {nouns.trip}."),
            **asked(visit, "reach_empty"),
        )


def ask_backup(visit: Visit) -> None:
    question = visit.question
    label = Scale(question.unit or "").titled("Backup should be within")
    ask_amount(visit, "backup", label, "No standard")
    if question.backup is not None:
        st.number_input(
            f"From this many {literal(question.nouns.sites)} in all",
            2,
            MOST_BACKUP_SITES,
            question.backup_sites,
            help="2 is for the second engine. A full alarm needs more.",
            **asked(visit, "backup_sites"),
        )


def _ask_workload(visit: Visit) -> None:
    question, log = visit.question, visit.draft.parts["demand"].layer
    left, right = st.columns(2, gap="xsmall")
    with left:
        ask_amount(visit, "calls_per_year", "Calls a year", "None")
    with right:
        ask_amount(visit, "busy_minutes", "Minutes a call", "None")
    found = {"calls_per_year": log.calls_per_year, "busy_minutes": log.busy_minutes}
    proposal = {name: value for name, value in found.items() if value}
    if log.calls_per_year and any(getattr(question, name) != proposal[name] for name in proposal):
        length = f", of {log.busy_minutes:g} min" if log.busy_minutes else ""
        label = f"Use the log's {format_number(log.calls_per_year)} calls{length}"
        st.button(label, on_click=partial(visit.ask, **proposal))
    if question.calls_per_year is None or question.busy_minutes is None:
        small_print("With both, each plan shows how busy its units are.")
        return
    sites = question.sites
    rest = " without a number" * bool(sites.units)
    st.number_input(
        f"Units at each {literal(question.nouns.site)}{rest}",
        1,
        MOST_UNITS,
        question.units,
        help="The table of sites, on the Data page, takes a number for each.",
        **asked(visit, "units"),
    )


def _ask_standards(visit: Visit) -> None:
    question = visit.question
    chosen = question.standard_column if question.has_standard_column else None
    found = standard_columns(thinned(visit.draft.parts["demand"].layer), question.unit or "")
    if columns := list(dict.fromkeys([*found, *filter(None, [chosen])])):
        st.selectbox(
            "A standard for each place",
            columns,
            None,
            placeholder="Choose its column",
            help="Such as 4 min in town and 8 min outside. Blank cells take the standard above.",
            **tied("standard column", chosen, lambda name: visit.ask(standard_column=name or "")),
        )


def _ask_neighbours(visit: Visit) -> None:
    sites = visit.draft.parts["sites"].layer
    if not (
        open_ := [id_ for id_ in sites.ids if id_ in sites.existing or id_ in sites.neighbouring]
    ):
        return
    labels = dict(zip(sites.ids, sites.labels(), strict=True))
    chosen = [id_ for id_ in sites.ids if id_ in sites.neighbouring]
    st.multiselect(
        f"Neighbours' {literal(visit.question.nouns.sites)}",
        open_,
        chosen,
        format_func=labels.__getitem__,
        placeholder="None",
        help="They answer calls too, but count neither in k nor in the loads.",
        **tied("neighbours", chosen, partial(_take_neighbours, visit)),
    )


def _take_neighbours(visit: Visit, ids: list[str]) -> None:
    part = visit.draft.parts["sites"]
    if (chosen := frozenset(ids) & set(part.layer.ids)) != part.layer.neighbouring:
        existing = part.layer.existing | part.layer.neighbouring  # less the chosen ones
        layer = replace(part.layer, neighbouring=chosen, existing=existing)
        visit.change(visit.draft.with_part("sites", replace(part, layer=layer)))
