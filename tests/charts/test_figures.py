from dataclasses import replace
from itertools import combinations

import numpy as np
import plotly.graph_objects as go
import pytest
import shapely

from kbcl_core import evaluate, load_sample, solve
from kbcl_core.charts.camera import on_screen
from kbcl_core.charts.few_plans import few_plans_chart
from kbcl_core.charts.front_chart import empty_chart, front_chart
from kbcl_core.charts.panels import Tile, figure_tiles, load_bars
from kbcl_core.charts.pointers import LETTER, LINE, pointers
from kbcl_core.model.purpose import Nouns


@pytest.fixture(scope="module")
def city():
    problem = load_sample("san-francisco")
    return problem, solve(problem, 4)


def traces_of(figure):
    go.Figure(figure)  # Plotly refuses any property that it does not know
    return {trace.get("name"): trace for trace in figure["data"]}


def test_names_and_nouns_stay_text(paper):
    word = "<b>x</b> %{y}"
    problem = replace(paper, sites=replace(paper.sites, names=(word,) * 5), nouns=Nouns(word, word))
    plan, before = evaluate(problem, [1, 2]), evaluate(problem, [1, 3])
    for shown in (
        load_bars(problem, plan, ["#000000"] * 2, before),
        figure_tiles(problem, Tile(word, word, word, tip=word), plan, before),
    ):
        assert "&lt;b&gt;x" in shown
        assert "<b>x" not in shown


@pytest.mark.parametrize(
    ("objectives", "kind"), [("f1", "scatter"), ("f1,f3", "scatter"), ("f1,f2,f3", "scatter3d")]
)
def test_the_chart_has_a_dot_for_each_plan(paper, objectives, kind):
    front = solve(paper, 3, objectives=objectives)
    traces = traces_of(front_chart(front, front[0], ""))
    assert traces["selected"]["type"] == kind
    assert traces["selected"]["x"].tolist() == [front[0].f1]
    gap, *others = traces["plans"]["x"].tolist()
    assert (np.isnan(gap), others) == (True, [plan.f1 for plan in front.plans[1:]])
    # A tooltip that is open during a click goes on naming the dot in the same place.
    after_a_click = traces_of(front_chart(front, front[-1], ""))
    assert after_a_click["plans"]["hovertext"] == traces["plans"]["hovertext"]
    empty = empty_chart(front.objectives, "min")
    assert traces_of(empty)["plans"]["type"] == kind
    assert "Worst time, min" in str(empty)


def test_the_selected_plan_and_the_extremes_are_named(city):
    _, front = city
    notes = front_chart(front, front[2], "")["layout"]["scene"]["annotations"]

    def place_of(words):
        (note,) = (note for note in notes if words in note["text"])
        return [note[axis] for axis in "xyz"]

    named = {"Plan 3": front[2], "Shortest worst": front.best("f1"), "even": front.best("f3")}
    for words, plan in named.items():
        assert place_of(words) == [plan.f1, plan.f2, plan.f3]


def test_no_name_covers_another_or_a_named_plan():
    for seed in range(20):
        dots = np.random.default_rng(seed).random((60, 3))
        dots[1:4] = dots[0] + 0.03 * dots[1:4]
        names = [["Plan 1"], ["Today"], ["Shortest worst trip", "Best cover"], ["Most even loads"]]
        spots = on_screen((dots[:4] - dots.min(axis=0)) / np.ptp(dots, axis=0))
        boxes = []
        for lines, note, spot in zip(names, pointers(names, dots[:4], dots), spots, strict=True):
            x, y = spot + np.array([note["ax"], note["ay"]])
            width, half = np.sign(note["ax"]) * LETTER * max(map(len, lines)), LINE * len(lines) / 2
            boxes.append(shapely.box(x, y - half, x + width, y + half))
        assert not any(one.intersects(other) for one, other in combinations(boxes, 2))
        assert not shapely.union_all(boxes).intersects(shapely.MultiPoint(spots))


def test_a_far_today_does_not_squeeze_the_front_and_says_so(city):
    _, front = city
    far = replace(front[0], rows=(0,), f2=100 * front[0].f2)
    scene = front_chart(front, front[0], "", today=far)["layout"]["scene"]
    loads, (low, high) = [plan.f2 for plan in front], scene["yaxis"]["range"]
    assert max(loads) - min(loads) > 0.6 * (high - low)
    assert "Today (off the chart)" in [note["text"] for note in scene["annotations"]]


def test_two_plans_stand_as_bars_beside_today(paper):
    front, before = solve(paper, 3), evaluate(paper, [1, 2])
    traces = traces_of(few_plans_chart(front, front[1], before, ""))
    assert list(traces) == ["Today", "Plan 1", "Plan 2"]
    assert traces["Plan 2"]["text"] == [f"<b>{value}</b>  Plan 2" for value in (5, 4, 1)]
