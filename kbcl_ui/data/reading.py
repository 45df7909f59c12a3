"""Reads an uploaded layer, and reads it again when the user changes how."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from kbcl_core.edit.taking import Outcome, Slot
from kbcl_core.edit.upload import Upload
from kbcl_core.jobs.reading import reading_upload
from kbcl_core.jobs.work import UnfinishedError
from kbcl_core.model.errors import Fix, InputError
from kbcl_core.read.options import ReadOptions
from kbcl_core.travel.ways import Travel
from kbcl_ui.text import literal
from kbcl_ui.visit import Visit


def upload_of(visit: Visit, slot: Slot) -> Upload | None:
    """Return the file that is being read again, or waits for another try, or else the layer's."""
    if slot in visit.chores.by_topic and (again := visit.data.rereading.get(slot)):
        return again
    if refused := visit.data.refused.get(slot):
        return refused[0]
    return None if slot == "today" else visit.draft.parts[slot].upload


def read_upload(visit: Visit, slot: Slot, upload: Upload) -> None:
    """If it fails, the layer on the map stays, and the file is kept for another try."""

    def take(read: Upload) -> None:
        visit.data.rereading.pop(slot, None)
        again = replace(read, layer=upload.layer)
        again.tried.update(read.tried)
        _take(visit, slot, again)

    def refuse(error: InputError) -> None:
        visit.data.rereading.pop(slot, None)
        if isinstance(error, UnfinishedError):
            raise error
        visit.data.refused[slot] = upload, error

    visit.data.rereading[slot] = upload if upload.table else None
    work = reading_upload(upload, "sites" if slot == "today" else slot)
    visit.chores.do(slot, work, take, refuse)


def _take(visit: Visit, slot: Slot, upload: Upload) -> None:
    """The file goes into the draft as it is by now, so edits that were made meanwhile stay."""
    outcome = Outcome(visit.draft, visit.data.refused)
    outcome.take(slot, upload)
    if slot in outcome.refused:
        return
    if (today := upload_of(visit, "today")) and today.table:  # the fault may have been here
        outcome.take("today", today)
    visit.change(outcome.draft, reframe=True)
    show_notes(visit, outcome.notes)


def show_notes(visit: Visit, notes: Mapping[Slot, list[str]]) -> None:
    visit.messages["demand note"] = " ".join(notes.get("demand", []))
    visit.messages["sites note"] = " ".join(notes.get("sites", []) + notes.get("today", []))


def change_reading(visit: Visit, slot: Slot, changes: Mapping[str, Any]) -> None:
    if not (upload := upload_of(visit, slot)):
        return
    if changes.get("layer", upload.options.layer) != upload.options.layer:
        upload = replace(upload, options=ReadOptions(), layer=None)
    read_upload(visit, slot, replace(upload, options=replace(upload.options, **changes)))


def rereading(
    visit: Visit, slot: Slot, upload: Upload, name: str, changes: Callable[[Any], Mapping[str, Any]]
) -> dict[str, Any]:
    """Return a widget's key and callback. `changes` turns its value into changes of the options.

    The key changes with the file and its options, so the widget never shows an older choice.
    """
    key = f"{name} {id(upload.source or upload.table)} {hash(upload.options)}"

    def apply() -> None:
        try:
            change_reading(visit, slot, changes(st.session_state[key]))
        except InputError as error:
            visit.messages[slot] = str(error)

    return {"key": key, "on_change": apply}


def offer_fixes(
    visit: Visit, fixes: Sequence[Fix], slot: Slot | None = None, place: str = ""
) -> None:
    with st.container(horizontal=True):
        for number, fix in enumerate(fixes):
            if action := _action(visit, fix.role or slot, dict(fix.changes)):
                st.button(
                    literal(fix.label),
                    key=f"fix {slot or place} {number}",
                    type="primary" if len(fixes) == 1 else "secondary",  # no choice is advised
                    on_click=action,
                )


def _action(visit: Visit, slot: Slot | None, changes: dict[str, Any]) -> Callable[[], None] | None:
    """A fix that is for neither layer is for the way of travel."""
    if slot and (upload := upload_of(visit, slot)):
        if "swap_axes" in changes:
            changes["swap_axes"] = not upload.options.swap_axes
        return partial(change_reading, visit, slot, changes)
    travel = visit.draft.travel
    if not slot and isinstance(travel, Travel) and changes.keys() <= vars(travel).keys():
        return partial(visit.change, replace(visit.draft, travel=replace(travel, **changes)))
    return None
