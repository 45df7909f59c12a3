"""Excel and OpenDocument workbooks."""

import io
import re
import zipfile
from collections.abc import Mapping

from kbcl_core.model.errors import InputError
from kbcl_core.read.formats.rows import filled_rows, table_of_rows
from kbcl_core.read.layers.places import has_places
from kbcl_core.read.options import ReadOptions
from kbcl_core.read.tables.table import Offer, as_cell, check_cells, offer_of

SHEETS, ERROR_CELL = "xl/worksheets/", b' t="e"'


def is_workbook(members: Mapping[str, bytes]) -> bool:
    return "content.xml" in members or any(name.startswith("xl/workbook.") for name in members)


def workbook_offers(data: bytes, members: Mapping[str, bytes], options: ReadOptions) -> list[Offer]:
    """`members` are the files within it, if it is zipped."""
    from python_calamine import CalamineError, CalamineWorkbook

    for name, content in members.items():
        _check_extent(name, content)
    offers = []
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(_with_errors_as_text(data, members)))
        for name in workbook.sheet_names:
            cells = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
            if rows := filled_rows([list(map(as_cell, row)) for row in cells]):
                table = table_of_rows(rows, options)
                offers.append(offer_of(name, table, has_places(table)))
    except CalamineError as error:
        raise InputError(
            f"The workbook cannot be opened ({error}). Save it again, without a password."
        ) from None
    return offers


def _with_errors_as_text(data: bytes, members: Mapping[str, bytes]) -> bytes:
    """Calamine gives a blank for #REF!, which would pass for "no route" or "no limit".

    Only #N/A stays a blank, since it is how a look-up says that there is no value.
    """
    mended = {
        name: xml.replace(ERROR_CELL, b' t="str"').replace(b">#N/A<", b"><")
        for name, xml in members.items()
        if name.startswith(SHEETS) and ERROR_CELL in xml
    }
    if not mended:
        return data
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(name, mended.get(name, content))
    return packed.getvalue()


def _check_extent(name: str, xml: bytes) -> None:
    """A sheet is held as a full rectangle, so one far cell in a tiny file could fill the memory."""
    if name.startswith(SHEETS):
        letters, digits = b"A", 0
        for cell in re.finditer(rb'<(?:\w+:)?c [^>]*?r="([A-Z]+)(\d+)"[^>]*(?<!/)>', xml):
            letters = max(letters, cell[1], key=lambda column: (len(column), column))
            digits = max(digits, int(cell[2]))
        check_cells(digits, sum((c - 64) * 26**place for place, c in enumerate(letters[::-1])))
    elif name == "content.xml":
        for sheet in xml.split(b"<table:table "):
            rows = sheet[: sheet.rfind(b"office:value-type") + 1].split(b"<table:table-row")
            widths = (
                _count(row[: row.rfind(b"office:value-type") + 1], b"columns")
                + row.count(b"<table:table-cell")
                for row in rows
            )
            check_cells(len(rows) + sum(_count(row, b"rows") for row in rows), max(widths))


def _count(xml: bytes, what: bytes) -> int:
    return sum(map(int, re.findall(rb"number-" + what + rb'-repeated="(\d+)"', xml)))
