"""SO+PR step by step, from a recording of the real code."""

from functools import lru_cache, partial

import streamlit as st

from kbcl_core.charts.colours import ACCENT, HIGHLIGHT, MUTED
from kbcl_core.charts.lesson import dots, labelled_map, plane_of_objectives
from kbcl_core.learn.examples import village
from kbcl_core.learn.exercises import OBJECTIVES, K
from kbcl_core.learn.lesson import ROUNDS, Lesson, own_lesson
from kbcl_core.model.errors import InputError
from kbcl_core.model.figures import FIGURES
from kbcl_core.search.trace import Step
from kbcl_ui.components import plot, show_map
from kbcl_ui.fields import bound
from kbcl_ui.learn.village import HEIGHT, village_front
from kbcl_ui.text import notice, small_print
from kbcl_ui.visit import Visit

TRAIL = 8  # steps
NO_SWING = "β is 0, so no site is added or dropped. Raise β to see the swing."
INTRODUCTION = (
    "SO+PR is strategic oscillation with path relinking. Each round builds a plan, swaps sites "
    "while that helps (a descent), swings above and below k sites, and walks between the swings' "
    "ends. The archive keeps every plan that nothing has beaten so far, here on two aims only: the "
    "worst distance and the largest load."
)
# Each kind of step has its phase and its story.
STORIES = {
    "candidates": (
        "Construction",
        "The first site was random. The next is drawn from the ringed ones: the candidate list for "
        "{aim}. At α = 0 it holds those that tie for the best, and a larger α widens it.",
    ),
    "built": ("Construction", "All {k} sites are placed, and the plan is offered to the archive."),
    "swap": (
        "Descent",
        "The ringed site came in by the first swap that helped. Every swap that was tried "
        "was also offered to the archive.",
    ),
    "above": (
        "Oscillation",
        "The ringed sites are added, which makes {count} where k is {k}. β sets how many.",
    ),
    "feasible": (
        "Oscillation",
        "Random sites are dropped until {k} are left, and that plan is offered to the archive.",
    ),
    "below": (
        "Oscillation",
        "More are dropped, which leaves {count}. Both ends of the swing are kept for relinking.",
    ),
    "path": (
        "Relinking",
        "This plan is on the path from one swing's large set to another's small one (ringed).",
    ),
    "member": (
        "Archive",
        "Each new member of the archive gets a descent of its own, for each objective.",
    ),
}


def _lesson(visit: Visit) -> Lesson:
    if visit.learn.has_own_points:
        try:
            layers = visit.draft.placed
            with st.spinner("Finding the front of your points"):
                return _own_lesson(layers["demand"], layers["sites"], visit.question.k)
        except InputError as error:
            notice(f"{error} Until then, the lesson uses a made-up village.", "warning")
    return Lesson(village(), K, village_front())


# Layers and problems are hashed by identity, so an edit makes a new entry.
_own_lesson = lru_cache(maxsize=20)(own_lesson)
_recording = lru_cache(maxsize=50)(Lesson.steps)


def show_steps(visit: Visit) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        small_print(INTRODUCTION)
        own = visit.learn.has_own_points
        st.toggle("Use my points", own, width=170, **bound(visit.learn, "has_own_points"))
    with st.container():
        lesson = _lesson(visit)
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        alpha = st.slider(
            "Variety (α)",
            0.0,
            1.0,
            step=0.05,
            width=160,
            value=visit.learn.lesson_alpha,
            **bound(visit.learn, "lesson_alpha"),
        )
        beta = st.slider(
            "Swing (β)",
            0.0,
            1.0,
            step=0.05,
            width=160,
            value=visit.learn.lesson_beta,
            **bound(visit.learn, "lesson_beta"),
        )
        steps = _recording(lesson, alpha, beta)
        visit.learn.lesson_step = number = min(visit.learn.lesson_step, len(steps))
        st.slider(
            "Step",
            1,
            len(steps),
            value=visit.learn.lesson_step,
            **bound(visit.learn, "lesson_step"),
        )
        for label, target in (
            ("Back", number - 1),
            ("Next", number + 1),
            ("Next phase", _next_phase(steps, number)),
        ):
            is_there = 1 <= target <= len(steps)
            go = partial(setattr, visit.learn, "lesson_step", target)
            st.button(label, disabled=not is_there, on_click=go)
        phases = _phases(steps)
        st.menu_button(
            "Skip to", dict.fromkeys(phases), key="phase", on_click=_skip, args=(visit, phases)
        )
    step = steps[number - 1]
    notice(_ending(lesson, step) if number == len(steps) else _story(lesson, step), "info")
    _show_step(lesson, steps[max(0, number - TRAIL) : number])


def _story(lesson: Lesson, step: Step) -> str:
    phase, story = STORIES[step.kind]
    if phase == "Oscillation" and step.kind != "feasible" and len(step.rows) == lesson.k:
        story = NO_SWING
    aim = FIGURES[OBJECTIVES[step.iteration % len(OBJECTIVES)]].label.lower()
    story = story.format(aim=aim, k=lesson.k, count=len(step.rows))
    return f"Round {step.iteration + 1}, {phase.lower()}. {story}"


def _show_step(lesson: Lesson, last_steps: list[Step]) -> None:
    step, trail = last_steps[-1], [lesson.plan(each.rows) for each in last_steps]
    view = str(id(lesson.problem))
    left, right = st.columns(2, gap="medium")
    with left:
        ground, scene = labelled_map(lesson.problem, trail[-1], step.marked)
        show_map("lesson", ground, scene, view=view, height=HEIGHT)
    with right:
        name = _front_name(lesson).capitalize()
        traces = [
            dots(name, lesson.front.plans, MUTED, 16, symbol="circle-open"),
            {
                **dots("The last steps", trail, MUTED, 5),
                "mode": "lines+markers",
                "line": {"width": 1},
            },
            dots("The archive", list(map(lesson.plan, step.archive)), ACCENT, 10),
            dots(f"Now: {len(step.rows)} open", trail[-1:], HIGHLIGHT, 18, symbol="diamond"),
        ]
        plot("aims", plane_of_objectives(traces), view=view, height=HEIGHT)


def _front_name(lesson: Lesson) -> str:
    return "the true front" if lesson.front.complete else "the best known front"


def _next_phase(steps: list[Step], number: int) -> int:
    phases = _phases(steps)
    return next((n + 1 for n in range(number, len(steps)) if phases[n] != phases[number - 1]), 0)


def _phases(steps: list[Step]) -> list[str]:
    return [STORIES[step.kind][0] for step in steps]


def _skip(visit: Visit, phases: list[str]) -> None:
    if (phase := st.session_state["phase"]) in phases:
        visit.learn.lesson_step = phases.index(phase) + 1


def _ending(lesson: Lesson, last: Step) -> str:
    best = {(plan.f1, plan.f2) for plan in lesson.front}
    found = best & {(plan.f1, plan.f2) for plan in map(lesson.plan, last.archive)}
    return (
        f"The recording ends. After {ROUNDS} rounds, the archive has {len(found)} of the "
        f"{len(best)} plans of {_front_name(lesson)}. A real run goes on until its time is up."
    )
