"""The rows of xlsx workbooks."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, time, timedelta
from typing import Any

import openpyxl
from openpyxl.utils.cell import coordinate_to_tuple
from openpyxl.utils.datetime import to_excel

from remanopt.instances import limits
from remanopt.instances.cells import Cell, NumberedRow, Unreadable
from remanopt.instances.errors import InputError, shown
from remanopt.instances.values import tidy

_LAST_ROW = 2**20
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3}\d{1,7}):([A-Z]{1,3}\d{1,7})"')
_FORMULA = re.compile(rb"<(?:\w{1,9}:)?f[ >/]")
_NO_VALUE = Unreadable(
    "its formula has no stored value; open the workbook in a spreadsheet and save it again"
)


class Workbook:
    """An open workbook, whose sheets are read only as far as they are needed."""

    def __init__(self, data: bytes, where: object) -> None:
        self._data, self._where = data, where
        with self._reading():
            self._archive = zipfile.ZipFile(io.BytesIO(data))
            self._check_archive()
            self._book = self._load(data_only=True)
            self.sheets: list[str] = [sheet.title for sheet in self._book.worksheets]
            self.hidden = {sheet.title for sheet in self._book.worksheets if sheet.sheet_state != "visible"}

    def rows(self, title: str) -> Iterator[NumberedRow]:
        """The rows of a sheet that hold anything, each with its number."""
        rows = self._rows(title)
        while True:
            with self._reading():
                batch = [row for _, row in zip(range(100), rows, strict=False)]
            if not batch:
                return
            yield from batch

    def _rows(self, title: str) -> Iterator[NumberedRow]:
        # Streaming, openpyxl tells neither of merged cells nor of formulas without a value.
        source = self._archive.read(self._book[title]._worksheet_path)
        limits.check_count(source.count(b"row>"), _LAST_ROW, "rows", self._where)
        merges = _Merges(source)
        formulas = _cells(self._load(data_only=False)[title]) if _FORMULA.search(source) else None
        del source
        for number, row in enumerate(_cells(self._book[title]), 1):
            limits.check_count(number, _LAST_ROW, "rows", self._where)
            cells = [_value(cell) for cell in row]
            for column, formula in enumerate(next(formulas) if formulas else ()):
                if formula.data_type == "f" and row[column].value is None and row[column].data_type == "n":
                    cells[column] = _NO_VALUE
            merges.fill(number, cells)
            if cells.count("") < len(cells):
                yield number, cells

    def _load(self, *, data_only: bool) -> Any:
        stream = io.BytesIO(self._data)
        return openpyxl.load_workbook(stream, read_only=True, data_only=data_only, keep_links=False)

    def _check_archive(self) -> None:
        members = self._archive.infolist()
        if sum(member.file_size for member in members) > limits.UNPACKED_BYTES:
            raise InputError(
                f"{self._where}: the workbook is too large when unpacked: "
                f"the limit is {limits.UNPACKED_BYTES // limits.MEGABYTE} MB"
            )
        if "[Content_Types].xml" not in self._archive.namelist():
            raise InputError(f"{self._where}: this archive is not an xlsx workbook; save it as .xlsx or CSV")

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # of styles and extensions, which do not matter here
                yield
        except InputError:
            raise
        except Exception as error:  # a damaged file can make zip, XML and openpyxl raise anything
            raise InputError(f"{self._where}: not a readable xlsx workbook: {shown(str(error))}") from None


class _Merges:
    """Gives every cell of a range merged over several rows the value that the range shows."""

    def __init__(self, source: bytes) -> None:
        self._starts: dict[int, list[tuple[int, int]]] = {}
        self._open: dict[int, tuple[int, Cell]] = {}
        for first, last in _MERGED.findall(source):
            (top, column), (bottom, _) = (coordinate_to_tuple(corner.decode()) for corner in (first, last))
            self._starts.setdefault(top, []).append((column - 1, bottom))

    def fill(self, number: int, cells: list[Cell]) -> None:
        if cells.count("") < len(cells):
            for column, (bottom, value) in self._open.items():
                if number <= bottom:
                    cells += [""] * (column + 1 - len(cells))
                    cells[column] = value
        for column, bottom in self._starts.get(number, ()):
            if column < len(cells):
                self._open[column] = (bottom, cells[column])


def _cells(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # some programs store a wrong extent
    return (row[: limits.TABLE_COLUMNS] for row in sheet.iter_rows())


def _value(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "e":
        return Unreadable(f"it holds the error {shown(value)}")
    if isinstance(value, str):
        return tidy(value)
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return _number(value, cell.number_format) if cell.has_style else value
    return _duration(value, cell.number_format)


def _number(value: float, number_format: str) -> Cell:
    """The number 7 that is shown as 007 is meant as 007."""
    is_padded = len(number_format) > 1 and not number_format.strip("0")
    return str(value).zfill(len(number_format)) if is_padded and isinstance(value, int) else value


def _duration(value: object, number_format: str) -> Cell:
    if isinstance(value, timedelta):
        return value
    shows_no_date = not re.search("[dy]", re.sub(r'\[.*?\]|".*?"', "", number_format.lower()))
    if isinstance(value, time) or (isinstance(value, datetime) and value.year == 1900 and shows_no_date):
        return timedelta(days=to_excel(value))
    return Unreadable(
        f"the spreadsheet has made a date of it ({value}); change the cell's format and type it again"
    )
