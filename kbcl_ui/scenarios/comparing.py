"""Kept runs over each other, and two plans side by side."""

from contextlib import suppress

import streamlit as st

from kbcl_core.analysis.change import today
from kbcl_core.analysis.first_plan import first_plan
from kbcl_core.charts.flat_charts import overlaid_fronts
from kbcl_core.charts.plan_map import BY_CHANGE, PlanMaps
from kbcl_core.model.errors import InputError
from kbcl_core.model.figures import FIGURES
from kbcl_core.model.phrases import counted, joined
from kbcl_core.model.sameness import same_trips
from kbcl_core.questions.answers import Pin
from kbcl_core.questions.comparing import Comparison, compared
from kbcl_core.words.figures import shown_change, shown_figures, shown_keys
from kbcl_core.words.fire import describe_empty
from kbcl_core.words.groups import describe_gains
from kbcl_core.words.names import capitalised
from kbcl_core.words.plans import describe_change, describe_trade
from kbcl_core.words.runs import describe_effort
from kbcl_ui.components import plot, show_map
from kbcl_ui.explore.choice import Choice
from kbcl_ui.router import go_to
from kbcl_ui.text import grid, line, notice, small_print
from kbcl_ui.visit import Visit


def show_runs(visit: Visit) -> None:
    if not (runs := visit.all_runs()):
        notice("Run a search on the Explore page, and press Keep this run.", "info")
        return
    listing, chart = st.columns([1, 2], gap="medium")
    with listing:
        keys = [key for key in FIGURES if all(key in run.front[0].figures for run in runs)]
        titles = {key: FIGURES[key].label_in(runs[0].problem.unit) for key in keys}
        across, up = (
            st.selectbox(label, keys, index, format_func=titles.__getitem__)
            for index, label in enumerate(["Across", "Up"])
        )
        if not visit.runs:
            small_print(
                "Press Keep this run on the Explore page, then change k, the rules or "
                "the data, and run again. Both fronts will stand here."
            )
        for number, run in enumerate(visit.runs):
            with st.container(horizontal=True, vertical_alignment="center"):
                line(f"{run.name}: {counted(len(run.front), 'plan')}. {describe_effort(run)}")
                if st.button("Open", key=f"open {number}"):
                    visit.go_back_to(run)
                    go_to("explore")
                st.button(
                    "Delete", key=f"drop run {number}", on_click=visit.runs.remove, args=(run,)
                )
    with chart:
        alike = [run for run in runs if run.problem.unit == runs[0].problem.unit]
        plot(
            "overlay",
            overlaid_fronts(alike, across, up),
            view=f"{across} {up}",
            height="calc(100vh - 220px)",
        )
        if len(alike) < len(runs):
            small_print("Runs whose trips are in another unit are not drawn.")
        if not all(same_trips(run.problem, alike[0].problem) for run in alike[1:]):
            small_print("These runs differ in their data or their travel. Each is drawn as it ran.")


def show_two_plans(visit: Visit) -> None:
    if len(pins := _plans_on_offer(visit)) < 2:
        notice("On the Explore page, pin a plan and select another, to compare them here.", "info")
        return
    figures, map_ = st.columns([2, 3], gap="medium")
    with figures:
        pair = [
            pins[st.selectbox(label, range(len(pins)), index, format_func=lambda n: pins[n].name)]
            for label, index in (("From", 0), ("To", len(pins) - 1))
        ]
        try:
            comparison, whose = _compared(visit, pair)
        except InputError as error:
            notice(str(error), "warning")
        else:
            _show_figures([pin.name for pin in pair], comparison, whose)
            with map_:
                _show_map(visit, comparison)
        if pair[1] in visit.pins:
            st.button("Unpin the second", on_click=visit.pins.remove, args=(pair[1],))


def _compared(visit: Visit, pair: list[Pin]) -> tuple[Comparison, str]:
    """Use the data and the travel as they stand, or else those of one of the two plans."""
    with suppress(InputError):
        return compared(pair, visit.question), "as they stand now"
    with suppress(InputError):
        return compared(pair, pair[0].question), f"of “{pair[0].name}”"
    return compared(pair, pair[1].question), f"of “{pair[1].name}”"


def _show_figures(names: list[str], comparison: Comparison, whose: str) -> None:
    problem, (before, after), changed = comparison
    if changed:
        stale = joined([f"“{name}”" for name in dict.fromkeys(changed)])
        words = f"Both plans are worked out with the demand, the travel and the rules {whose}."
        notice(f"{words} Those differed for {stale}, so its figures have changed.", "warning")
    keys = shown_keys(before, after)
    one, other = (shown_figures(problem, plan, keys) for plan in (before, after))
    rows = [
        [label, one[label], other[label], shown_change(problem, key, before, after)]
        for key, label in zip(keys, one, strict=True)
    ]
    sites = [capitalised(problem.nouns.sites), len(before.rows), len(after.rows), ""]
    grid(["", *names, "Change"], [sites, *rows])
    line(describe_trade(problem, after, before, f"“{names[0]}”"))
    line(describe_change(problem, before, after))
    if gains := describe_gains(problem, after, before):
        line(gains)
    if empty := describe_empty(problem, after):
        small_print(f"In “{names[1]}”: {empty}")


def _show_map(visit: Visit, comparison: Comparison) -> None:
    problem, (before, after), _ = comparison
    maps = PlanMaps(problem, before, visit.draft.streets_under(problem), visit.explore.colours)
    show_map(
        "difference",
        maps.ground,
        maps.scene(after, shade=BY_CHANGE),
        view=str(maps.ground.bounds),
        height="calc(100vh - 190px)",
        base_map=visit.explore.base_map,
    )


def _plans_on_offer(visit: Visit) -> list[Pin]:
    """The first is the likeliest to start from, and the last to compare with it."""
    runs = visit.all_runs()
    pins = [
        Pin(f"{run.name}: the compromise", run.question, first_plan(run.front, today(run.problem)))
        for run in runs
    ]
    pins += visit.pins
    if (now := visit.exploration) and now.front:
        choice = Choice.of(visit, now)
        pins = [pin for pin in pins if pin.plan != choice.plan or pin in visit.pins]
        if choice.plan not in [pin.plan for pin in pins]:
            pins.append(Pin(f"{choice.name}, selected", now.question, choice.plan))
    with suppress(InputError):
        if plan := today(visit.question.problem):
            pins.insert(0, Pin("Today", visit.question, plan))
    return pins
