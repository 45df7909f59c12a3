"""Delimited text."""

import csv
import io
from collections import Counter

from kbcl_core.model.errors import InputError, listing
from kbcl_core.read.table import Table


def decode(data: bytes) -> str:
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"Line {line} is not UTF-8 text. Save the file as CSV UTF-8.") from None


def read_delimited(data: bytes) -> Table:
    text = decode(data)
    separator = max(",;\t", key=text.lstrip().partition("\n")[0].count)
    try:
        lines = list(csv.reader(io.StringIO(text, newline=""), delimiter=separator))
    except csv.Error as error:
        raise InputError(f"This is not a table ({error}). Save the file as CSV.") from None
    rows = {number: line for number, line in enumerate(lines, 1) if "".join(line).strip()}
    if not rows:
        raise InputError("The file is empty. Give a header, then a row for each point.")
    header = [name.strip() for name in rows.pop(min(rows))]
    if repeated := [repr(name) for name, count in Counter(header).items() if name and count > 1]:
        raise InputError(f"Two columns are named {listing(repeated)}. Rename one.")
    if uneven := [number for number, row in rows.items() if len(row) != len(header)]:
        raise InputError(
            f"Row {listing(uneven)} does not have the header's {len(header)} cells. "
            f"Put quotes around values that contain {separator!r}."
        )
    columns = {name: [row[i].strip() for row in rows.values()] for i, name in enumerate(header)}
    return Table(columns, list(rows))
