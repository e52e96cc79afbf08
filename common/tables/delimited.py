"""The rows of CSV and TSV files."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, time
from functools import lru_cache

from remanopt.common import limits
from remanopt.common.errors import InputError
from remanopt.common.tables.cells import Cell, NumberedRow
from remanopt.common.values import tidy

DELIMITERS = ("\t", ";", ",", "|", " ")

_FORMULA_STARTS = ("=", "+", "-", "@", "'", "\t", "\r")
_TEXT_FORMULA = re.compile(r'="([^"]*)"')  # how some exports keep the zeros of 007


def check_extent(text: str, where: object) -> None:
    """Refuse a text with too many rows or cells, before it is split."""
    limits.check_count(text.count("\n"), limits.TABLE_ROWS, "rows", where)
    limits.check_count(max(map(text.count, DELIMITERS[:-1])), limits.TABLE_CELLS, "cells", where)
    start = 0
    while len(text) - start > limits.ROW_LENGTH:
        start = text.rfind("\n", start, start + limits.ROW_LENGTH + 1) + 1
        if not start:
            raise InputError(f"{where}: a row is too long: the limit is {limits.ROW_LENGTH:,} characters")


def split_rows(text: str, delimiter: str, where: object) -> Iterator[NumberedRow]:
    """The rows that hold anything, each with its line number."""
    reader = csv.reader(_lines(text, delimiter), delimiter=delimiter, skipinitialspace=True, strict=True)
    cell = lru_cache(maxsize=100_000)(_unescaped)  # equal cells share one string
    number = 1
    try:
        for fields in reader:
            cells: list[Cell] = list(map(cell, fields[: limits.TABLE_COLUMNS]))
            if any(cells):
                yield number, cells
            number = reader.line_num + 1
    except csv.Error as error:
        cause = "a cell is too long, or " if "limit" in str(error) else ""
        raise InputError(
            f"{where}, row {number}: {cause}a quotation mark is not closed, or misplaced"
        ) from None


def join_rows(rows: Iterable[Sequence[object]], delimiter: str) -> bytes:
    """The rows as UTF-8. Text that a spreadsheet would take for a formula goes behind an apostrophe."""
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter, lineterminator="\n").writerows(map(_escaped, row) for row in rows)
    text = stream.getvalue()
    encoding = "utf-8" if text.isascii() else "utf-8-sig"  # Excel needs the mark to see UTF-8
    return text.encode(encoding, "backslashreplace")


def _lines(text: str, delimiter: str) -> Iterator[str]:
    if '" ' in text and delimiter != " ":  # the strict reader allows no space after a quoted cell
        text = re.sub(rf'(?:^|(?<=[{delimiter}\n])) *+("(?:[^"]++|"")*+") *', r"\1", text)
    return (line[0] for line in re.finditer(r"[^\n]*\n|[^\n]+", text))


def _unescaped(field: str) -> str:
    text = tidy(field)
    if formula := _TEXT_FORMULA.fullmatch(text):
        return formula[1]
    return text.removeprefix("'")


def _escaped(value: object) -> object:
    if isinstance(value, str):
        return "'" + value if value.startswith(_FORMULA_STARTS) else value
    if isinstance(value, float) and value.is_integer():
        return int(value)
    if isinstance(value, datetime | time) and not (value.second or value.microsecond):
        return value.isoformat(timespec="minutes").replace("T", " ")
    return value
