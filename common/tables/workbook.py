"""The rows of xlsx workbooks."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from functools import lru_cache

from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.styles.stylesheet import Stylesheet
from openpyxl.utils.cell import column_index_from_string, coordinate_to_tuple
from openpyxl.utils.datetime import from_ISO8601
from openpyxl.xml.constants import ARC_STYLE, SHARED_STRINGS
from openpyxl.xml.functions import fromstring

from remanopt.common import limits
from remanopt.common.errors import InputError, shown
from remanopt.common.tables.cells import MADE_A_DATE, NO_VALUE, Cell, NumberedRow, Unreadable, as_cell
from remanopt.common.tables.sheet_xml import RawCell, raw_rows, shared_texts, unescaped
from remanopt.common.tables.workbook_archive import check_archive
from remanopt.common.values import tidy

_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3}\d{1,7}):([A-Z]{1,3}\d{1,7})"')
_EAST_ASIAN_FORMATS = {
    **dict.fromkeys([*range(27, 32), 36, *range(50, 59)], "yyyy-mm-dd"),
    **dict.fromkeys(range(32, 36), "h:mm"),
}
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row(?=[^<>]* hidden="(?:1|true)")[^<>]* r="(\d{1,7})"')
_STALE = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")
_FIRST_REAL_DAY = 61  # spreadsheets take 1900 for a leap year


class Workbook:
    """An open workbook, whose sheets are read only as far as they are needed."""

    def __init__(self, data: bytes, where: object) -> None:
        self._where = where
        self._value = lru_cache(maxsize=100_000)(self._convert)
        with self._reading(), warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of extensions, which do not matter here
            reader = ExcelReader(io.BytesIO(data), read_only=True, keep_links=False)
            self._archive = reader.archive
            check_archive(self._archive, where)
            reader.read_manifest()
            reader.read_workbook()
            sheets = [pair for pair in reader.parser.find_sheets() if pair[1].Type.endswith("/worksheet")]
            self._paths: dict[str, str] = {sheet.name: link.target for sheet, link in sheets}
            self.sheets = list(self._paths)
            self.hidden = {sheet.name for sheet, _ in sheets if sheet.state not in (None, "visible")}
            texts = reader.package.find(SHARED_STRINGS)
            self._texts = list(shared_texts(self._archive.read(texts.PartName[1:]))) if texts else []
            self._formats = self._number_formats() if ARC_STYLE in self._archive.namelist() else {}
            # Some programs store 0 for every formula, and ask the spreadsheet to calculate.
            self._is_stale = bool(_STALE.search(self._archive.read(reader.parser.workbook_part_name)))
            self._epoch: datetime = reader.wb.epoch

    def rows(self, title: str) -> Iterator[NumberedRow]:
        """The rows of a sheet that hold anything, each with its number."""
        with self._reading():
            source = self._archive.read(self._paths[title])
            merges = _Merges(source)
            for number, raw_cells in raw_rows(source):
                cells = self._cells(raw_cells)
                if cells:
                    merges.fill(number, cells)
                    yield number, cells

    def hidden_rows(self, title: str) -> set[int]:
        with self._reading():
            source = self._archive.read(self._paths[title])
        return set(map(int, _HIDDEN_ROW.findall(source))) if b" hidden=" in source else set()

    def _cells(self, raw_cells: list[RawCell]) -> list[Cell]:
        """The values by column, up to the last that is not empty."""
        cells: list[Cell] = []
        column = 0
        for attributes, text, is_formula in raw_cells:
            address = attributes.get("r")
            column = column_index_from_string(address.rstrip("0123456789")) if address else column + 1
            value = self._value(attributes.get("t", "n"), attributes.get("s", "0"), text, is_formula)
            if value != "" and column <= limits.TABLE_COLUMNS:
                _put(cells, column - 1, value)
        return cells

    def _convert(self, kind: str, style: str, text: str | None, is_formula: bool) -> Cell:
        is_missing = text is None or (kind == "n" and not text)
        if is_formula and (is_missing or (self._is_stale and text in ("", "0", "0.0"))):
            return NO_VALUE
        if not text:
            return ""
        match kind:
            case "n":
                return _number(float(text), self._formats.get(style, ""), self._epoch)
            case "s":
                return tidy(unescaped(self._texts[int(text)]))
            case "b":
                return "FALSE" if text == "0" else "TRUE"
            case "e":
                return Unreadable(f"it holds the error {shown(text)}")
            case "d":
                return as_cell(from_ISO8601(text))
        return tidy(unescaped(text))

    def _number_formats(self) -> dict[str, str]:
        styles = Stylesheet.from_tree(fromstring(self._archive.read(ARC_STYLE)))
        codes = {**_EAST_ASIAN_FORMATS, **BUILTIN_FORMATS, **styles.custom_formats}
        return {str(index): codes.get(style.numFmtId, "") for index, style in enumerate(styles.cellXfs.xf)}

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except InputError:
            raise
        except Exception as error:  # a damaged file can make zip, XML and openpyxl raise anything
            raise InputError(f"{self._where}: not a readable xlsx workbook: {shown(str(error))}") from None


class _Merges:
    """Gives every row of a range that is merged downwards the value that the range shows."""

    def __init__(self, source: bytes) -> None:
        self._starts: dict[int, list[tuple[int, int]]] = {}
        self._open: dict[int, tuple[int, Cell]] = {}
        for match in _MERGED.finditer(source):
            (top, column), (bottom, _) = (coordinate_to_tuple(corner.decode()) for corner in match.groups())
            self._starts.setdefault(top, []).append((column - 1, bottom))

    def fill(self, number: int, cells: list[Cell]) -> None:
        for column, (bottom, value) in self._open.items():
            if number <= bottom:
                _put(cells, column, value)
        for column, bottom in self._starts.get(number, ()):
            if column < len(cells):
                self._open[column] = (bottom, cells[column])


def _put(cells: list[Cell], column: int, value: Cell) -> None:
    if column == len(cells):
        cells.append(value)
    else:
        cells += [""] * (column + 1 - len(cells))
        cells[column] = value


def _number(value: float, code: str, epoch: datetime) -> Cell:
    """What a stored number means under its format: a date, a duration in days, or 7 shown as 007."""
    if is_date_format(code.lower()):
        letters = re.sub(r'".*?"|\\.|\[(?![hms]+\]).*?\]', "", code.lower())
        has_clock = re.search(r"[hs]|\[m", letters)
        if has_clock and not re.search("[dy]", letters) and abs(value) < 1e6:
            return timedelta(milliseconds=round(value * 86_400_000))
        if not _FIRST_REAL_DAY <= value < 1e6:
            return MADE_A_DATE
        moment = epoch + timedelta(seconds=round(value * 86_400))
        return moment if has_clock or not value.is_integer() else moment.date()
    if len(code) > 1 and not code.strip("0") and value.is_integer():
        return f"{value:0{len(code)}.0f}"
    return int(value) if value.is_integer() else value
