"""CSV, TSV and other text tables."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from kbcl_core.model.errors import InputError
from kbcl_core.model.phrases import row_list
from kbcl_core.model.size_limits import MOST_BYTES
from kbcl_core.read.formats.encoding import decode, unfenced
from kbcl_core.read.formats.rows import HEADER_ROWS, filled_rows, named_header, table_of_rows
from kbcl_core.read.options import ReadOptions
from kbcl_core.read.tables.table import Table, check_cells, check_rows

SEPARATORS = "\t;,| "
SAMPLE_CHARACTERS = 200_000


def read_delimited(data: bytes, options: ReadOptions) -> Table:
    text, notes = decode(data, options.encoding)
    text = text.replace("\x00", "").rstrip("\x1a")  # as old programs pad a cell and end a file
    text = unfenced(text)
    if len(re.findall(r"[\x01-\x08\x0e-\x1a]", text[:2000])) > 5:
        raise InputError(
            "This is no table of text, and no other format that kbcl reads. "
            "Export the layer as CSV, GeoPackage or GeoJSON."
        )
    csv.field_size_limit(max(csv.field_size_limit(), MOST_BYTES))  # for long WKT
    declared = re.match(r'"?sep=(.)"?[\r\n]', text)  # as Excel understands it
    sample = text[:SAMPLE_CHARACTERS]
    separator = (
        declared[1] if declared else max(SEPARATORS, key=lambda each: _fit(sample, each, options))
    )
    lines = max(text.count("\n"), text.count("\r"))
    if '"' not in text and not re.search(r"\n\W*\n", text):  # then each line is a row
        check_rows(lines - 2 * HEADER_ROWS, options)
    check_cells(lines or 1, text.count(separator) // (lines or 1) if separator != " " else 1)
    filled = ((number, row) for number, row in enumerate(_rows(text, separator), 1) if any(row))
    rows = dict(islice(filled, options.most_rows + 2 * HEADER_ROWS))
    table = table_of_rows(rows, options, separator)
    check_rows(len(table), options)
    _check_quotes(table)
    return table.noting(*notes)


def _rows(text: str, separator: str) -> Iterator[list[str]]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    return (list(map(str.strip, row)) for row in reader)


def _fit(sample: str, separator: str, options: ReadOptions) -> tuple[bool, bool, int]:
    """Rate a separator: best if it shows a header, and then if many rows are as wide as that."""
    rows = filled_rows(list(islice(_rows(sample, separator), 2 * HEADER_ROWS)))
    widths = Counter(map(len, rows.values()))
    header = named_header(rows, options)
    # Split at its spaces, "7,Location 1 - Location 2,4" only seems to name a column of places.
    if header is None or (separator == " " and re.search(r"[\t;,|]", "".join(rows[header]))):
        width, count = widths.most_common(1)[0] if widths else (0, 0)
        return False, width > 1 and separator != " ", count if width > 1 else 0
    width = len(rows[header])
    return (
        True,
        width > 1 and separator != " ",
        widths[width] if width > 1 or separator == "\t" else 0,
    )


def _check_quotes(table: Table) -> None:
    """A stray quote swallows the rows after it into one cell."""
    gaps = max(1, len(table.columns) - 1)
    swallowing = [
        number
        for cells in table.columns.values()
        for number, cell in zip(table.row_numbers, cells, strict=True)
        if ("\n" in cell or "\r" in cell)
        and cell.count(table.separator) >= gaps
        and re.search(r"\d" + re.escape(table.separator) + r" ?-?\d", cell[:2000])
        and not re.match(r"[A-Z]+ ?\(", cell)
    ]
    if swallowing:
        raise InputError(
            f"A quote opens in {row_list(swallowing)} and does not close, so later rows would be "
            "lost. Close it or delete it."
        )
