"""Reads an uploaded layer, and reads it again when the user changes how."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from kbcl_core.edit.points import only, with_same_statuses
from kbcl_core.model.errors import Fix, InputError, Role, blaming
from kbcl_core.model.sameness import same_points
from kbcl_core.read.files import read_table
from kbcl_core.read.layer import layer_of
from kbcl_core.read.options import ReadOptions
from kbcl_ui.text import literal
from kbcl_ui.visit import Upload, Visit

EDITS_GONE = "The file was read afresh, without your changes to its points. Undo brings them back."


def read_upload(visit: Visit, role: Role, upload: Upload) -> None:
    """If it fails, the layer on the map stays, and the file is kept for another try."""
    source, options = upload.source, upload.options
    try:
        table = read_table(source, options, f"--{role}-layer")
        upload = replace(upload, columns=tuple(table.columns), layers=table.choices, error=None)
        with blaming(source.name):
            layer = layer_of(table, role, options)
        part = visit.draft.parts[role]
        marked = with_same_statuses(layer, upload.layer, part.layer) if upload.layer else layer
        draft, notes = visit.draft.with_file(role, marked, source.name, not options.keep_far)
        if upload.layer and not same_points(upload.layer, only(part.layer, set(upload.layer.ids))):
            notes.append(EDITS_GONE)
        upload = replace(upload, layer=layer)
    except InputError as error:
        upload = replace(upload, error=error)
    else:
        visit.change(draft, reframe=True)
        visit.messages[f"{role} note"] = " ".join(notes)
        visit.form["k"] = min(visit.form["k"], len(draft.parts["sites"].layer) or visit.form["k"])
    visit.uploads[role] = upload


def change_reading(visit: Visit, role: Role, changes: Mapping[str, Any]) -> None:
    upload = visit.uploads[role]
    is_other_table = changes.get("layer", upload.options.layer) != upload.options.layer
    options = replace(ReadOptions() if is_other_table else upload.options, **changes)
    read_upload(
        visit,
        role,
        replace(upload, options=options, layer=None if is_other_table else upload.layer),
    )


def offer_fixes(visit: Visit, fixes: Sequence[Fix], role: Role | None = None) -> None:
    with st.container(horizontal=True):
        for number, fix in enumerate(fixes):
            if (target := fix.role or role) and target in visit.uploads:
                changes = dict(fix.changes)
                if "swap_axes" in changes:
                    changes["swap_axes"] = not visit.uploads[target].options.swap_axes
                st.button(
                    literal(fix.label),
                    key=f"fix {role} {number}",
                    type="primary" if len(fixes) == 1 else "secondary",  # no choice is advised
                    on_click=change_reading,
                    args=(visit, target, changes),
                )
