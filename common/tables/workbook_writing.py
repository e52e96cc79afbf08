"""Writing xlsx workbooks that are pleasant to open."""

import io
from collections.abc import Collection, Mapping, Sequence
from datetime import date, datetime, time
from functools import partial
from typing import Any

import openpyxl
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font, PatternFill
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties

from remanopt.common.tables.cells import column_letters
from remanopt.common.tables.sheet_xml import escaped

_WIDEST = 100
_MOST_PAGE_BREAKS = 1026  # Excel's limit


def workbook_bytes(sheets: Mapping[str, Sequence[Sequence[object]]], paged: Collection[str] = ()) -> bytes:
    """A workbook with the given sheets. The first row of each is its header."""
    book = openpyxl.Workbook(write_only=True)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        extent = f"A1:{column_letters(max([1, *map(len, rows)]) - 1)}{max(1, len(rows))}"
        sheet.calculate_dimension = partial(str, extent)  # without it, readers go through the sheet twice
        for column, width in _widths(rows[:1000]).items():
            sheet.column_dimensions[column_letters(column)].width = width
        if title in paged:
            _set_pages(sheet, rows)
        for number, row in enumerate(rows):
            sheet.append([_cell(sheet, value) if number else _heading(sheet, value) for value in row])
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def _set_pages(sheet: Any, rows: Sequence[Sequence[object]]) -> None:
    """One page wide, with the header on each, and a new one wherever the first column changes."""
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.fitToHeight = 0
    sheet.print_title_rows = "1:1"
    sheet.print_options.gridLines = True
    changes = [number for number in range(2, len(rows)) if rows[number][0] != rows[number - 1][0]]
    for number in changes[:_MOST_PAGE_BREAKS]:
        sheet.row_breaks.append(Break(id=number))


def _widths(rows: Sequence[Sequence[object]]) -> dict[int, int]:
    widths: dict[int, int] = {}
    for row in rows:
        for column, value in enumerate(row):
            widths[column] = max(widths.get(column, 9), min(len(str(value)) + 3, _WIDEST))
    return widths


def _cell(sheet: Any, value: object) -> Any:
    if isinstance(value, date | time):
        return _dated(sheet, value)
    if not isinstance(value, str):
        return value
    if value[:1].isalpha():
        return escaped(value)
    cell = WriteOnlyCell(sheet, escaped(value))
    cell.data_type = "s"  # else =1+1 would be a formula, and #N/A an error
    cell.number_format = "@"  # and 007 stays text when it is edited
    return cell


def _dated(sheet: Any, value: date | time) -> Any:
    """A spreadsheet knows no time zones, so it gets the local time."""
    if isinstance(value, datetime):
        cell = WriteOnlyCell(sheet, value.replace(tzinfo=None))
        cell.number_format = "yyyy-mm-dd hh:mm:ss" if value.second else "yyyy-mm-dd hh:mm"
    else:
        cell = WriteOnlyCell(sheet, value)
        cell.number_format = "hh:mm" if isinstance(value, time) else "yyyy-mm-dd"
    return cell


def _heading(sheet: Any, value: object) -> Any:
    cell = WriteOnlyCell(sheet, escaped(str(value)))
    cell.data_type = "s"
    cell.font = Font(name="Calibri", size=11, bold=True, color="FFFFFFFF")
    cell.fill = PatternFill("solid", fgColor="FF1F4E79")
    return cell
