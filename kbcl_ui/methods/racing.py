"""Races on the current problem: between methods, and between values of α and β."""

from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any

import streamlit as st

from kbcl_core.charts.flat_charts import overlaid_fronts
from kbcl_core.charts.front_chart import axis_keys
from kbcl_core.charts.race import grid_chart, progress_chart
from kbcl_core.compare.summary import Result, summary_rows
from kbcl_core.jobs.series_job import SeriesJob
from kbcl_core.model.errors import InputError
from kbcl_core.model.front import figures_of
from kbcl_core.model.settings import METHODS, Settings
from kbcl_core.questions.answers import KeptRun
from kbcl_ui.components import plot
from kbcl_ui.fields import bound
from kbcl_ui.methods.state import RACERS
from kbcl_ui.series import follow, offer_start
from kbcl_ui.text import grid, notice, small_print
from kbcl_ui.visit import Visit

ALPHAS = BETAS = (0.0, 0.3, 0.6, 1.0)
HEIGHT = "calc(100vh - 440px)"
MEANINGS = (
    "Each front is held against all of them merged, with every objective scaled from 0 to 1. "
    "Coverage is the share of its plans that are beaten, and spread is how uneven its gaps are. "
    "Hypervolume is the space that it beats, ε its worst shortfall, and GD its average one. "
    "p tests its hypervolume against the leader's, and needs six seeds to fall under 0.05."
)


def show_race(visit: Visit) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.multiselect(
            "Methods",
            RACERS,
            format_func=METHODS.__getitem__,
            default=visit.methods.racers,
            **bound(visit.methods, "racers"),
        )
        st.number_input(
            "Seconds for each",
            1,
            width=140,
            value=visit.methods.race_seconds,
            **bound(visit.methods, "race_seconds"),
        )
        st.number_input(
            "Seeds",
            1,
            width=140,
            value=visit.methods.race_seeds,
            **bound(visit.methods, "race_seeds"),
        )
        offer_start(visit, "Start the race", _start_race)
    follow(visit, visit.methods.race, partial(_show_standings, visit))


def show_grid(visit: Visit) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        offer_start(visit, "Try the grid", _start_grid)
        small_print(
            "SO+PR as published runs for a second with each pair, which takes about 20 seconds in "
            "all. A higher hypervolume is a better front. α = 0 is greedy after a random "
            "first site, and α = 1 builds at random. β = 0 has no swing, and β = 1 keeps "
            "little of a plan. Small differences are chance: try another seed on the Explore page."
        )

    def show() -> None:
        if visit.methods.grid and (fronts := visit.methods.grid.fronts):
            _qualify(visit, visit.methods.grid)
            plot("grid", grid_chart(fronts), view=str(len(fronts)), height="calc(100vh - 260px)")

    follow(visit, visit.methods.grid, show)


def _base(visit: Visit, seconds: float) -> Settings:
    return replace(visit.question.settings, time_limit=seconds, workers=1)


def _start_race(visit: Visit) -> None:
    base = _base(visit, visit.methods.race_seconds)
    if not visit.methods.racers or visit.methods.race_seeds > 30:
        raise InputError("Pick at least one method, and at most 30 seeds.")
    pairs = product(range(base.seed, base.seed + visit.methods.race_seeds), visit.methods.racers)
    runs = {(method, seed): replace(base, method=method, seed=seed) for seed, method in pairs}
    visit.methods.race = SeriesJob(visit.question, runs)


def _start_grid(visit: Visit) -> None:
    base = replace(_base(visit, 1), method="sopr")
    runs = {
        (alpha, beta): replace(base, alpha=alpha, beta=beta) for alpha in ALPHAS for beta in BETAS
    }
    visit.methods.grid = SeriesJob(visit.question, runs)


def _qualify(visit: Visit, job: SeriesJob[Any]) -> None:
    """Say so if the results answer another question, or tell nothing apart."""
    asked, now = next(iter(job.runs.values())), (visit.question.k, visit.question.aims)
    with st.container():
        if (asked.k, asked.objectives) != now or not visit.question.has_problem(job.problem):
            notice("Out of date: the data, k or the aims have changed. Start again.", "warning")
        elif len(job.fronts) > 1 and not job.running and _all_tie(job):
            notice("All found the same front. A larger problem would tell them apart.", "info")


def _all_tie(job: SeriesJob[Any]) -> bool:
    figures = {figures_of(front.plans, front.objectives).tobytes() for front in job.fronts.values()}
    return len(figures) == 1


def _show_standings(visit: Visit) -> None:
    if not (race := visit.methods.race) or not (fronts := race.fronts):
        small_print(
            "The methods take turns on one core, with the data, k and aims of the Explore page."
        )
        return
    _qualify(visit, race)
    settings = next(iter(race.runs.values()))
    shown = {METHODS[key[0]]: key for key in fronts if key[1] == settings.seed}
    left, right = st.columns(2, gap="medium")
    across, up, *_ = axis_keys(settings.objectives)
    if shown:
        runs = [KeptRun(name, race.question, settings, fronts[key]) for name, key in shown.items()]
        with left:
            plot("fronts", overlaid_fronts(runs, across, up), view=str(id(race)), height=HEIGHT)
        with right:
            histories = {name: race.histories[key] for name, key in shown.items()}
            plot("progress", progress_chart(histories), view=str(id(race)), height=HEIGHT)
    header, *rows = summary_rows(
        Result(0, *key, figures_of(front.plans, front.objectives)) for key, front in fronts.items()
    )
    grid(header, rows)
    small_print(f"k = {settings.k}, and the charts show the first seed. {MEANINGS}")
