"""Why a weighted sum is not enough, and the exercises on the same village."""

import streamlit as st

from kbcl_core.figures.colours import ACCENT, ALARM, HIGHLIGHT, MUTED
from kbcl_core.figures.lesson import dots, labelled_map, level_line, plane_of_objectives
from kbcl_core.learn.examples import never_chosen, village, weighted_choice
from kbcl_core.learn.exercises import OBJECTIVES, K, exercises
from kbcl_core.model.evaluation import evaluate
from kbcl_core.model.front import Front
from kbcl_core.search.solve import solve
from kbcl_ui.components import plot
from kbcl_ui.lesson.ten_points import pick_sites
from kbcl_ui.text import notice
from kbcl_ui.visit import Visit

HEIGHT = "calc(100vh - 330px)"


@st.cache_resource(show_spinner="Trying every plan of the village")
def village_front() -> Front:
    return solve(village(), K, objectives=OBJECTIVES, method="exact")


def show_weights(visit: Visit) -> None:
    front = village_front()
    st.markdown(
        "Why not add the two aims up, and take the lowest sum? Because the answer depends on the "
        "weights. Worse, **no weights at all** choose the red plans, though nothing beats them."
    )
    weight = st.slider(
        "From even loads (0) to short trips (1)", 0.0, 1.0, step=0.01, **visit.bound("sum_weight")
    )
    plan, hidden = weighted_choice(front, weight), never_chosen(front)
    left, right = st.columns(2, gap="medium")
    with left:
        traces = [
            level_line(front, plan, weight),
            dots("The front", [each for each in front if each not in hidden], ACCENT),
            dots("Never chosen", hidden, ALARM, symbol="x"),
            dots("Lowest sum", [plan], HIGHLIGHT, 18, symbol="diamond"),
        ]
        across = {"range": [0.95 * front[0].f1, 1.05 * front[-1].f1]}
        up = {"range": [0.95 * front[-1].f2, 1.05 * front[0].f2]}
        plot(
            "sums", plane_of_objectives(traces, xaxis=across, yaxis=up), view="sums", height=HEIGHT
        )
    with right:
        plot("lesson", labelled_map(village(), plan), view="village", height=HEIGHT)
    notice(
        f"These weights choose sites {', '.join(plan.sites)}. The dotted line slides in from the "
        f"lower left, so it never reaches into a dent, such as sites {', '.join(hidden[0].sites)}.",
        "info",
    )


def show_exercises(visit: Visit) -> None:
    problem, front = village(), village_front()
    given = evaluate(problem, problem.sites.ids[:K])
    tasks = exercises(front, given)
    task = tasks[st.radio("Exercise", tasks, horizontal=True, label_visibility="collapsed")]
    st.markdown(f"**{task.question}**")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        plan = evaluate(problem, pick_sites(visit, problem, "four_sites", K) or given.sites)
        is_checked = st.button("Check", type="primary")
    with st.container():
        if is_checked and len(visit.form["four_sites"]) == K and task.is_right(plan):
            notice(
                f"Right: a worst distance of {plan.f1:.1f}, and a largest load of {plan.f2:g}.",
                "success",
            )
        elif is_checked:
            notice(f"Not yet. Pick {K} sites. {task.hint}", "warning")
    left, right = st.columns(2, gap="medium")
    with left:
        plot("lesson", labelled_map(problem, plan), view="village", height=HEIGHT)
    with right:
        traces = [
            {**dots("The front", front.plans, ACCENT), "hoverinfo": "skip"},
            dots("The plan to beat", [given], MUTED, symbol="square"),
            dots("Yours", [plan], HIGHLIGHT, 18, symbol="diamond"),
        ]
        plot("aims", plane_of_objectives(traces), view="exercise", height=HEIGHT)
