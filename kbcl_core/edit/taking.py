"""Puts an upload, whose table has been read, into a draft."""

from dataclasses import dataclass, field, replace
from typing import Literal

from kbcl_core.edit.draft import Draft
from kbcl_core.edit.points import only, with_same_statuses
from kbcl_core.edit.upload import Upload
from kbcl_core.model.errors import InputError, Role, blaming
from kbcl_core.model.layer import Layer
from kbcl_core.model.sameness import same_points
from kbcl_core.read.coordinates.systems import in_one_system
from kbcl_core.read.layers.existing import options_for_today
from kbcl_core.read.layers.strays import check_side_by_side

Slot = Role | Literal["today"]  # today's sites, from a second file, join the candidates
Refused = dict[Slot, tuple[Upload, InputError]]
EDITS_GONE = "The file was read afresh, without your changes to its points. Undo brings them back."


@dataclass
class Outcome:
    """A draft as files are put into it, and those that wait for another try."""

    draft: Draft
    refused: Refused
    is_new: bool = False  # the earlier data has made way
    notes: dict[Slot, list[str]] = field(default_factory=dict)

    def take(self, slot: Slot, upload: Upload) -> None:
        try:
            # Today's sites are checked against the demand as they join, so it must come first.
            if (
                slot == "today"
                and "demand" in self.refused
                and not self.draft.parts["demand"].layer
            ):
                raise InputError(f"{upload.name} waits for the demand. Settle that first, above.")
            self.draft, self.notes[slot] = _with_upload(self.draft, slot, upload)
            self.refused.pop(slot, None)
        except InputError as error:
            self.refused[slot] = upload, error


def _with_upload(draft: Draft, slot: Slot, upload: Upload) -> tuple[Draft, list[str]]:
    """Also return notes for the user. Raises `InputError` if the file is refused."""
    if slot == "today":
        return _with_today(draft, upload)
    before, edited = upload.layer, draft.parts[slot].layer
    layer = upload.read_as(slot)
    read = replace(upload, layer=layer)
    is_edited = before is not edited  # comparing them takes seconds at a million points
    if before and is_edited:
        layer = with_same_statuses(layer, before, edited)
    elif not before and upload.is_all_open:
        layer = replace(layer, existing=frozenset(layer.ids))
    draft, notes = draft.with_file(slot, layer, read)
    if before and is_edited and not _is_as_read(before, only(edited, set(before.ids))):
        notes.append(EDITS_GONE)
    return draft, notes


def _is_as_read(read: Layer, now: Layer) -> bool:
    return same_points(read, now) and read.numbers == now.numbers


def _with_today(draft: Draft, upload: Upload) -> tuple[Draft, list[str]]:
    assert upload.table is not None
    if sites := draft.parts["sites"].upload:
        options = options_for_today(upload.table, sites.options, upload.options)
        if options != upload.options:  # a copy would forget the layer that was read ahead
            upload = replace(upload, options=options)
    today = upload.read_as("sites")
    try:
        with blaming(upload.name):
            if not upload.options.keep_far and len(demand := draft.parts["demand"].layer):
                check_side_by_side(*in_one_system(demand, today)[:2])
            draft = draft.with_today(today)
    except InputError as error:
        # A fix without a role goes to this file. Only a swap of the demand is meant for another.
        fixes = (
            fix if fix.role == "demand" and "swap_axes" in fix.changes else fix._replace(role=None)
            for fix in error.fixes
        )
        raise InputError(str(error), *fixes) from None
    return draft, [f"{upload.name} has the sites that are open today: {len(today):,}."]
