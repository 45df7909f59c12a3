"""Sentences about the data and the question."""

from collections.abc import Iterable

from kbcl_core.edit.draft import Draft
from kbcl_core.model.layer import Layer
from kbcl_core.model.pace import describe_pace
from kbcl_core.model.problem import Problem
from kbcl_core.model.purpose import Nouns
from kbcl_core.questions.question import Question
from kbcl_core.travel.ways import Travel
from kbcl_core.words.names import some_of

TOPICS = ("Demand", "Sites", "Travel", "Today's zones", "Forecast", "Group", "Areas")
MODE_WORDS = {"drive": "By car", "emergency": "By fire engine", "walk": "On foot"}


def notes_by_topic(notes: Iterable[str]) -> dict[str, str]:
    """Join the notes of each topic. Those without one are under ""."""
    groups: dict[str, list[str]] = {}
    for note in dict.fromkeys(notes):
        topic, _, rest = note.partition(": ")
        topic, rest = (topic, rest) if topic in TOPICS else ("", note)
        groups.setdefault(topic, []).append(rest)
    return {topic: " ".join(group) for topic, group in groups.items()}


def note_paragraphs(notes: Iterable[str]) -> list[str]:
    return [f"{topic}: {text}" if topic else text for topic, text in notes_by_topic(notes).items()]


def describe_period(problem: Problem) -> str:
    """A count of calls means nothing without it."""
    period = problem.demand.period
    return period and f"The figures count the {problem.nouns.people} {period}."


def describe_question(
    sites: Layer, k: int, max_closures: int | None, nouns: Nouns, has_band: bool = False
) -> str:
    added, doomed = k - len(sites.existing), len(sites.existing & sites.excluded)
    is_settled = bool(sites.existing) and -added == max_closures == doomed
    if has_band and is_settled and added:
        names = [sites.label(row) for row in sites.rows_of(sorted(sites.existing & sites.excluded))]
        return f"How to draw the zones without {some_of(names, 2)}"
    if (has_band and k == len(sites)) or (is_settled and not added):
        return f"How to draw the zones of {nouns.count(k)}"
    if sites.existing and max_closures is not None:
        if added > 0 and max_closures == doomed:
            return f"Where to add {nouns.count(added + max_closures)}"
        if added == 0 < max_closures < k:
            return f"Which {nouns.count(max_closures).removeprefix('1 ')} to move"
    if added < 0 and (max_closures == -added or len(sites) == len(sites.existing)):
        return f"Which {nouns.count(-added).removeprefix('1 ')} to close"
    return f"Where to put {nouns.count(k)}"


def question_title(question: Question) -> str:
    return describe_question(
        question.sites, question.k, question.max_closures, question.nouns, question.has_band
    )


def study_title(question: Question) -> str:
    parts = question.draft.parts
    origins = dict.fromkeys(parts[role].origin or "a drawing" for role in ("demand", "sites"))
    return f"{question_title(question)}: {', '.join(origins)}"


def credits_of(draft: Draft) -> list[str]:
    """Return the credits that sample data comes with."""
    return sorted({part.credit for part in draft.parts.values() if part.credit})


def describe_travel(draft: Draft) -> str:
    pace = describe_pace(draft.pace_in(draft.made[0].unit)) if draft.made else ""
    return ", ".join(filter(None, [_describe_way(draft), pace]))


def _describe_way(draft: Draft) -> str:
    travel = draft.travel
    if travel is None:
        return "In straight lines"
    if not isinstance(travel, Travel):
        return "By the saved distances"
    if not travel.by_road:
        return "By a table"
    speed = travel.speed or ""
    pace = f", at {speed}{' km/h' * speed[-1].isdigit()}" if speed[:1].isdigit() else ""
    return f"{MODE_WORDS[travel.mode]}{pace}"
