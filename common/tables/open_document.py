"""What calamine does not tell of an .ods workbook: hidden rows, cells without a value, and its true size."""

from dataclasses import dataclass, field
from xml.parsers import expat

from remanopt.common import limits
from remanopt.common.tables.cells import NO_VALUE, Unreadable

_CELLS = ("table:table-cell", "table:covered-table-cell")


@dataclass
class SheetMarks:
    """Rows count from 1, and columns from 0."""

    hidden_rows: set[int] = field(default_factory=set)
    errors: dict[tuple[int, int], Unreadable] = field(default_factory=dict)


def survey(content: bytes, where: object) -> dict[str, SheetMarks]:
    """The marks of each sheet. A few bytes can repeat a cell a billion times, so this checks the size."""
    surveyor = _Surveyor(where)
    parser = expat.ParserCreate()
    parser.StartElementHandler = surveyor.start
    parser.StartDoctypeDeclHandler = _refuse_entities
    parser.Parse(content, True)
    return surveyor.sheets


class _Surveyor:
    def __init__(self, where: object) -> None:
        self.sheets: dict[str, SheetMarks] = {}
        self._where, self._marks = where, SheetMarks()
        self._rows, self._column, self._width, self._is_hidden = range(1, 1), 0, 0, False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self._marks = self.sheets[attributes.get("table:name", "")] = SheetMarks()
            self._rows, self._width = range(1, 1), 0
        elif tag == "table:table-row":
            count = int(attributes.get("table:number-rows-repeated", 1))
            self._rows, self._column = range(self._rows.stop, self._rows.stop + count), 0
            self._is_hidden = attributes.get("table:visibility", "visible") != "visible"
        elif tag in _CELLS:
            first = self._column
            self._column += int(attributes.get("table:number-columns-repeated", 1))
            if "office:value-type" in attributes or "table:formula" in attributes:
                self._note(first, attributes)

    def _note(self, column: int, attributes: dict[str, str]) -> None:
        self._width = max(self._width, self._column)
        limits.check_count(self._rows.stop * self._width, limits.TABLE_CELLS, "cells", self._where)
        if self._is_hidden:
            self._marks.hidden_rows.update(self._rows)
        if attributes.get("calcext:value-type") == "error":
            self._marks.errors[self._rows.start, column] = Unreadable("it holds an error")
        elif "office:value-type" not in attributes:
            self._marks.errors[self._rows.start, column] = NO_VALUE


def _refuse_entities(*_: object) -> None:
    raise ValueError("its XML declares a document type")
