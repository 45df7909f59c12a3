"""The results as an Excel workbook."""

import io
import math
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import Any

from kbcl_core.analysis.change import today
from kbcl_core.analysis.moves import is_zoned
from kbcl_core.model.phrases import without_flags
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.questions.answers import KeptRun
from kbcl_core.study.case import Brief
from kbcl_core.words.fire import describe_busy_model, describe_cover, describe_standards
from kbcl_core.words.runs import run_settings
from kbcl_core.words.stress import trial_table
from kbcl_core.words.zones import describe_warnings
from kbcl_core.write.summary import PERCENT, Line, amount_format, distance_format, summary_lines
from kbcl_core.write.tables import Rows, assignment_rows, front_rows, group_rows, load_rows
from kbcl_core.write.zone_tables import fill_rows, move_rows

Style = Callable[..., Any]
SUMMARY_WIDTHS, LINE_HEIGHT = (52, 16, 16, 16), 15  # in letters, and in points
MOST_SHEET_ROWS = 2**20 - 1  # under the header
SHARES = ("share", "busiest_unit", "late_calls")


def workbook(run: KeptRun, plan: Plan, brief: Brief) -> bytes:
    import xlsxwriter

    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        style = cache(lambda **traits: book.add_format(traits))
        _write_summary(book.add_worksheet("Summary"), summary_lines(run, plan, brief), style)
        for name, table in _sheets(run, plan, brief).items():
            for title, part in _in_parts(name, table):
                _write_table(book.add_worksheet(title), part, run.problem, style)
    return data.getvalue()


def _in_parts(name: str, table: Rows) -> Iterator[tuple[str, Rows]]:
    """Go on in further sheets, since rows beyond Excel's last are dropped without a word."""
    header, rows = table
    for number, start in enumerate(range(0, len(rows) or 1, MOST_SHEET_ROWS), 1):
        yield f"{name} {number}" if start else name, (header, rows[start : start + MOST_SHEET_ROWS])


def _sheets(run: KeptRun, plan: Plan, brief: Brief) -> dict[str, Rows]:
    problem = run.problem
    about: list[list[object]] = [[*pair] for pair in run_settings(run).items()]
    about += [["Warning", warning] for warning in describe_warnings(problem, plan)]
    about += [["Rule", rule] for rule in describe_standards(problem)]
    notes = (
        *describe_cover(problem, plan, "“Count empty places too” in the app"),
        describe_busy_model(problem, plan),
        *problem.notes,
    )
    sheets: dict[str, Rows] = {
        "Plans": front_rows(problem, run.front, plan),
        "Loads": load_rows(problem, plan),
        "Who goes where": assignment_rows(problem, plan),
    }
    if is_zoned(problem, plan) or problem.forecasts:
        sheets["Fill"] = fill_rows(problem, plan)
    if before := today(problem):
        sheets["Moves"] = move_rows(problem, before, plan)
    if problem.groups or problem.areas:
        sheets["Groups"] = group_rows(problem, plan)
    if brief.stress:
        header, rows = trial_table(problem, brief.stress)
        sheets["How sure"] = header, [[*row] for row in rows]
    return sheets | {
        "About": (
            ["setting", "value"],
            about + [["Note", without_flags(note)] for note in notes if note],
        )
    }


def _write_summary(sheet: Any, lines: Iterable[Line], style: Style) -> None:
    sheet.hide_gridlines(2)
    sheet.fit_to_pages(1, 0)
    for column, width in enumerate(SUMMARY_WIDTHS):
        sheet.set_column(column, column, width)
    row = 0
    for cells, kind in lines:
        row += kind == "heading"
        if kind in ("words", "title"):
            _write_across(sheet, row, str(cells[0]), style, is_title=kind == "title")
        elif kind == "heading":
            for column, cell in enumerate(cells):
                sheet.write_string(
                    row, column, cell, style(bold=True, align="right" if column else "left")
                )
        else:
            _write_row(sheet, row, cells, [style(num_format=kind)] * len(cells))
        row += 1


def _write_across(sheet: Any, row: int, text: str, style: Style, *, is_title: bool) -> None:
    height: float  # in lines; Excel does not fit that of merged cells
    if is_title:
        look, height = style(bold=True, font_size=16, shrink=True), 1.6
    else:
        look = style(text_wrap=True, valign="top")
        height = sum(math.ceil(len(part) / sum(SUMMARY_WIDTHS)) or 1 for part in text.split("\n"))
    sheet.merge_range(row, 0, row, len(SUMMARY_WIDTHS) - 1, "", look)
    sheet.write_string(row, 0, text, look)
    sheet.set_row(row, LINE_HEIGHT * height)


def _write_table(sheet: Any, table: Rows, problem: Problem, style: Style) -> None:
    header, rows = table
    looks = []
    for column, heading in enumerate(header):
        cells = [row[column] for row in rows]
        longest = max([len(heading), *(len(cell) for cell in cells if isinstance(cell, str))])
        sheet.set_column(column, column, min(max(longest, 9) + 3, 60))
        sheet.write_string(0, column, heading, style(bold=True))
        looks.append(style(num_format=_number_format(problem, heading, cells)))
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(rows), len(header) - 1)
    for number, row in enumerate(rows, 1):
        _write_row(sheet, number, row, looks)


def _write_row(sheet: Any, row: int, cells: list[object], looks: list[Any]) -> None:
    for column, cell in enumerate(cells):
        # Plain `write` would make a formula of "=1+1", and a link of an address.
        if isinstance(cell, str):
            sheet.write_string(row, column, cell)
        else:
            sheet.write_number(row, column, cell, looks[column])


def _number_format(problem: Problem, heading: str, cells: list[object]) -> str:
    heading = heading.partition("_in_")[0]  # the rest is a forecast's name, which may be anything
    if heading in ("lon", "lat", "x", "y"):
        return "0.000000" if problem.is_geographic else "General"
    if any(word in heading for word in SHARES):
        return PERCENT
    if problem.unit and heading.endswith(f"_{problem.unit}"):
        return distance_format(problem)
    return amount_format([cell for cell in cells if isinstance(cell, float)])
