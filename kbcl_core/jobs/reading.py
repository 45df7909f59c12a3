"""The reading of files, as pieces of `Work`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial

from kbcl_core.edit.draft import Draft
from kbcl_core.edit.sorting.data_sets import DataSet, data_sets
from kbcl_core.edit.sorting.details import Details
from kbcl_core.edit.sorting.proposal import Row, propose_more
from kbcl_core.edit.sorting.using import by_use, check_choices, use_files
from kbcl_core.edit.taking import Refused
from kbcl_core.edit.upload import Upload
from kbcl_core.jobs.work import Work
from kbcl_core.model.errors import Role
from kbcl_core.model.phrases import counted
from kbcl_core.read.sizes import source_bytes, table_bytes
from kbcl_core.read.source import Source
from kbcl_core.read.tables.table import Table
from kbcl_core.study.opening import study_from

ROWS, PLACES = "Going through the rows", "Checking the places"


def reading(source: Source, read: Callable[[Source], object]) -> Work:
    return Work(f"Reading {source.name}", source, {ROWS: read}, source_bytes(source))


def reading_upload(upload: Upload, role: Role) -> Work:
    """Its result is the upload, read and tried as a layer. The earlier layer is left out."""
    source, table = upload.source, None if upload.source else upload.table
    tables = filter(None, [table, upload.join.table if upload.join else None])
    return Work(
        f"Reading {upload.name}",
        replace(upload, table=table, layer=None),  # what is read afresh need not be sent
        {ROWS: partial(Upload.with_table, role=role), PLACES: partial(Upload.tried_as, role=role)},
        sum(map(table_bytes, tables)) + (source_bytes(source) if source else 0),
    )


def sorting_files(source: Source, earlier: Sequence[DataSet], own: Mapping[Role, Table]) -> Work:
    """Its result is the rows of a proposal."""
    name = source.name if len(source.files) == 1 else counted(len(source.files), "file")
    sort = partial(propose_more, earlier=earlier, own=own)
    tables = [*(data.table for data in earlier), *own.values()]
    size = source_bytes(source) + sum(map(table_bytes, tables))
    return Work(f"Reading {name}", source.files, {ROWS: data_sets, "Sorting them": sort}, size)


def using_files(draft: Draft, refused: Refused, rows: Sequence[Row], details: Details) -> Work:
    """Its result is an `Outcome`. Raises `InputError` at once if the choices are not complete."""
    check_choices(draft, refused, rows, details)
    files = by_use(rows)
    size = sum(table_bytes(data.table) for data in files.values())
    if "demand" not in files and (own := draft.parts["demand"].upload) and own.table:
        size += table_bytes(own.table)  # a table or zones are matched to it
    use = partial(use_files, refused=refused, rows=rows, details=details)
    return Work("Using the files", draft, {PLACES: use}, size)


def opening_study(source: Source) -> Work:
    steps = {"Unpacking it": partial(study_from, name=source.name)}
    data, remedy = next(iter(source.files.values())), "Open it on a larger computer"
    return Work(f"Opening {source.name}", data, steps, source_bytes(source), remedy=remedy)
