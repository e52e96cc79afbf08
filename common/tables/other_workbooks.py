"""The rows of .xls and .ods workbooks."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from remanopt.common import limits
from remanopt.common.errors import InputError, shown
from remanopt.common.tables.cells import Cell, NumberedRow, as_cell
from remanopt.common.tables.open_document import SheetMarks, survey
from remanopt.common.tables.workbook_archive import check_sizes


class OtherWorkbook:
    """An open workbook, with the interface of an xlsx `Workbook`."""

    def __init__(self, data: bytes, where: object, *, is_zip: bool) -> None:
        self._where = where
        self._marks: dict[str, SheetMarks] = {}
        with self._reading():
            if is_zip:
                archive = zipfile.ZipFile(io.BytesIO(data))
                check_sizes(archive, where)
                self._marks = survey(archive.read("content.xml"), where)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
            sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.sheets = [sheet.name for sheet in sheets]
        self.hidden = {sheet.name for sheet in sheets if sheet.visible != SheetVisibleEnum.Visible}

    def rows(self, title: str) -> Iterator[NumberedRow]:
        """The rows of a sheet that hold anything, each with its number."""
        with self._reading():
            sheet = self._book.get_sheet_by_name(title)
            height, width = (last + 1 for last in sheet.end or (0, 0))
            limits.check_count(height * width, limits.TABLE_CELLS, "cells", self._where)
            values = sheet.to_python(skip_empty_area=False)
        errors = self._marks.get(title, SheetMarks()).errors
        for number, row in enumerate(values, 1):
            cells: list[Cell] = [
                errors.get((number, column)) or as_cell(value)
                for column, value in enumerate(row[: limits.TABLE_COLUMNS])
            ]
            while cells and cells[-1] == "":
                cells.pop()
            if cells:
                yield number, cells

    def hidden_rows(self, title: str) -> set[int]:
        return self._marks.get(title, SheetMarks()).hidden_rows

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (InputError, KeyboardInterrupt, SystemExit):
            raise
        except BaseException as error:  # a panic of the library's is no Exception
            raise InputError(
                f"{self._where}: not a readable .xls or .ods workbook, or one with a password: "
                f"{shown(str(error))}; save it as plain .xlsx or CSV"
            ) from None
