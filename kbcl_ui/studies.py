"""Replacing one study with another, and the list of those that this browser has had."""

from functools import partial

import streamlit as st

from kbcl_core.edit.sketch import Sketch
from kbcl_core.jobs.reading import opening_study
from kbcl_core.model.errors import InputError
from kbcl_core.model.phrases import counted
from kbcl_core.questions.question import Question
from kbcl_core.read.source import Source
from kbcl_core.study.study import Study
from kbcl_core.words.data import study_title
from kbcl_ui.components import studies
from kbcl_ui.visit import Listed, Visit
from kbcl_ui.visitors import delete_study, shelve_a_copy

KEPT = "Your earlier study is kept. Earlier studies, on the Data page, leads back to it."


def remember_study(visit: Visit) -> None:
    """Have the browser remember this study, and offer its last one if this has nothing yet."""
    studies("resume", _known(visit), None)


def list_studies(visit: Visit) -> None:
    def delete(token: str) -> None:
        visit.put_away = [each for each in visit.put_away if each.token != token]
        delete_study(token)

    studies("studies", _known(visit) | {"isList": True}, lambda event: delete(str(event["token"])))


def _known(visit: Visit) -> dict[str, object]:
    return {
        "token": visit.token,
        "title": _title(visit),
        "hasWork": visit.has_work(),
        "putAway": visit.put_away,
        "gone": st.session_state.get("gone", ""),
    }


def _title(visit: Visit) -> str:
    """Studies of one question differ by what was found and kept."""
    now = visit.exploration
    found = len(now.front) if now and now.settings.k == visit.question.k else 0
    counts = {"plan": found, "pin": len(visit.pins), "kept run": len(visit.runs)}
    work = ", ".join(counted(count, noun) for noun, count in counts.items() if count)
    return f"{visit.case.title.strip() or study_title(visit.question)} ({work or 'not run'})"


def put_away(visit: Visit) -> str:
    """Keep a copy of the study that is about to be replaced. Return a message on that."""
    has_points = any(len(part.layer) for part in visit.draft.parts.values())
    if not (visit.runs or visit.pins or (has_points and visit.draft is not visit.untouched)):
        return ""
    try:
        visit.put_away.append(Listed(shelve_a_copy(visit), _title(visit)))
    except (InputError, OSError):
        raise InputError(
            "Your study could not be kept on this computer, so it is not replaced. "
            "Download it on the Scenarios page, and then press Delete this study."
        ) from None
    return KEPT


def start_afresh(visit: Visit, question: Question, sketch: Sketch | None = None) -> None:
    try:
        kept = put_away(visit)
    except InputError as error:
        visit.messages["page"] = str(error)
        return
    visit.start(question)
    visit.data.sketch, visit.messages["news"] = sketch or Sketch(), kept


def open_in_place(visit: Visit, source: Source) -> None:
    visit.chores.do("study", opening_study(source), partial(_open, visit))


def _open(visit: Visit, study: Study) -> None:
    kept, part = put_away(visit), visit.scenarios.part
    visit.open(study)
    visit.scenarios.part = part  # the page must not change under the user's hands
    visit.messages["news"] = f"The study is open. {kept}"
