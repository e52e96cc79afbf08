"""The cells and the shared texts in a workbook's XML, as a stream.

openpyxl's own stream is several times slower, and cannot tell an empty cell from a formula without a value.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.parsers import expat

from remanopt.common import limits

_PIECE = 2**16
_TO_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)|[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")


class RawCell(NamedTuple):
    """A `c` element: its attributes, the text of its value if it has one, and whether it is a formula."""

    attributes: dict[str, str]
    text: str | None
    is_formula: bool


def raw_rows(source: bytes) -> Iterator[tuple[int, list[RawCell]]]:
    """Each row of a sheet, with its number."""
    walker = _Walker()
    for _ in walker.walk(source):
        yield from walker.rows
        walker.rows.clear()


def shared_texts(source: bytes) -> Iterator[str]:
    """The texts that cells refer to by number."""
    walker = _Walker()
    for _ in walker.walk(source):
        yield from walker.texts
        walker.texts.clear()


def escaped(text: str) -> str:
    """Text for a cell, with escapes for what XML cannot hold and for what looks like an escape."""
    return _TO_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


def unescaped(text: str) -> str:
    """The inverse of `escaped`. Spreadsheets write a carriage return as _x000D_."""
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)


class _Walker:
    def __init__(self) -> None:
        self.rows: list[tuple[int, list[RawCell]]] = []
        self.texts: list[str] = []
        self._number = self._depth = 0
        self._cells: list[RawCell] = []
        self._attributes: dict[str, str] = {}
        self._pieces: list[str] = []
        self._is_formula = self._is_phonetic = self._has_value = False
        self._parser = expat.ParserCreate()
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.StartDoctypeDeclHandler = self._refuse_entities

    def walk(self, source: bytes) -> Iterator[None]:
        """Parse the XML, pausing after each piece."""
        for start in range(0, len(source), _PIECE):
            self._parser.Parse(source[start : start + _PIECE], start + _PIECE >= len(source))
            yield

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        if self._depth > limits.NESTING:
            raise ValueError("its XML is nested too deeply")
        tag = tag.rpartition(":")[2]
        if tag == "c" or tag == "si":
            self._attributes, self._pieces, self._is_formula = attributes, [], False
            self._has_value = False
        elif tag == "v" or (tag == "t" and not self._is_phonetic):
            self._parser.CharacterDataHandler = self._pieces.append
            self._has_value = True
        elif tag == "row":
            self._number, self._cells = int(attributes.get("r", self._number + 1)), []
        elif tag == "f":
            self._is_formula = True
        elif tag == "rPh":
            self._is_phonetic = True

    def _end(self, tag: str) -> None:
        self._depth -= 1
        tag = tag.rpartition(":")[2]
        if tag == "c":
            if len(self._cells) < limits.TABLE_COLUMNS:
                text = "".join(self._pieces) if self._has_value else None
                self._cells.append(RawCell(self._attributes, text, self._is_formula))
        elif tag == "v" or tag == "t":
            self._parser.CharacterDataHandler = None
        elif tag == "row":
            self.rows.append((self._number, self._cells))
        elif tag == "si":
            self.texts.append("".join(self._pieces))
        elif tag == "rPh":
            self._is_phonetic = False

    def _refuse_entities(self, *_: object) -> None:
        raise ValueError("its XML declares a document type")
