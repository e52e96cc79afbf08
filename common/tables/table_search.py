"""Finding the table in a file: its sheet or its delimiter, its header among the titles, and its rows."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice

from remanopt.common.decoding import decode
from remanopt.common.errors import Faults, InputError, shown, warn
from remanopt.common.picking import choose
from remanopt.common.tables.cells import Cell, NumberedRow, readings
from remanopt.common.tables.delimited import DELIMITERS, check_extent, split_rows
from remanopt.common.tables.header import Column, columns_of, describe_missing, headings, with_units_row

ZIP_MARK = b"PK\x03\x04"
OLD_EXCEL_MARK = b"\xd0\xcf\x11\xe0"

_TITLE_ROWS = 100


@dataclass(frozen=True)
class Wanted:
    """The columns that a reader looks for; see `read_table`."""

    required: Sequence[Collection[str]]
    optional: Collection[str]
    bare: Sequence[str]

    @cached_property
    def known(self) -> frozenset[str]:
        return frozenset(chain(*self.required, self.optional, self.bare))

    @property
    def bare_columns(self) -> dict[str, Column]:
        return {name: Column(index) for index, name in enumerate(self.bare)}


@dataclass(frozen=True)
class Found:
    """A table's columns, and its rows still to be read."""

    where: str
    delimiter: str | None
    columns: dict[str, Column]
    rows: Iterator[NumberedRow]


class _Candidate:
    """One way to split a file into rows: a sheet, or a delimiter."""

    def __init__(
        self, where: str, delimiter: str | None, rows: Iterator[NumberedRow], wanted: Wanted
    ) -> None:
        self.where, self.delimiter, self.wanted = where, delimiter, wanted
        self.head: list[NumberedRow] = []
        self.error: InputError | None = None
        self.rest = rows
        try:
            for row in islice(rows, _TITLE_ROWS):
                self.head.append(row)
        except InputError as error:
            self.error = error  # it counts only if no other candidate has the table
        self.names = [[name for name, _ in headings(cells, wanted.known)] for _, cells in self.head]

    def header_index(self, columns: Collection[str]) -> int | None:
        return next((index for index, names in enumerate(self.names) if set(columns) <= set(names)), None)

    def under_header(self, index: int) -> Found:
        number, header = self.head[index]
        if self.delimiter == " " and header[0] == "#":  # as numpy.savetxt writes it
            header = header[1:]
        columns = columns_of(header, self.wanted.known, f"{self.where}, row {number}")
        if index + 1 < len(self.head) and (united := with_units_row(columns, self.head[index + 1][1])):
            columns, index = united, index + 1
        return self._found(columns, header, index + 1)

    def as_bare(self) -> Found | None:
        """The table without a header, from the first row with a number, if the count of columns is right."""
        names = self.wanted.bare
        for index, (number, cells) in enumerate(self.head):
            if _is_comment(cells, self.delimiter):
                continue
            if self.wanted.known.intersection(self.names[index]):
                return None  # a header with a column missing
            if any(map(_is_number, cells)):
                if not any(_is_bare_row(row, len(names), self.delimiter) for _, row in self.head[index:]):
                    return None
                if index and not _is_comment(self.head[index - 1][1], self.delimiter):
                    warn(f"{self.where}: from row {number}, the columns are read as {', '.join(names)}")
                return self._found(self.wanted.bare_columns, names, index)
        return None

    def _found(self, columns: dict[str, Column], header: Sequence[Cell], start: int) -> Found:
        return Found(self.where, self.delimiter, columns, self._body(start, header, columns))

    def _body(self, start: int, header: Sequence[Cell], columns: dict[str, Column]) -> Iterator[NumberedRow]:
        """The rows that say anything in a known column, each as wide as the header."""
        if self.error:
            raise self.error
        used = [column.index for name, column in columns.items() if name in self.wanted.known]
        faults = Faults(self.where)
        for number, cells in chain(self.head[start:], self.rest):
            if cells == header or (len(header) > 1 and _is_comment(cells, self.delimiter)):
                continue
            if self.delimiter and _overflows(cells, len(header)):
                faults.add(
                    f"{self.where}, row {number}: it has more cells than the table has columns; "
                    f"put quotation marks around a name or a number that holds {shown(self.delimiter)}"
                )
            cells += [""] * (len(header) - len(cells))
            if any(cells[index] != "" for index in used):
                yield number, cells
        faults.raise_any()


def find_table(
    data: bytes, where: str, wanted: Wanted, encoding: str | None, pick: str | int | None
) -> Found:
    """The table in a file's content, whatever the file is called."""
    if data.startswith(OLD_EXCEL_MARK):
        raise InputError(
            f"{where}: an old .xls or a password-protected workbook; save it as plain .xlsx or CSV"
        )
    is_workbook = data.startswith(ZIP_MARK)
    candidates = _sheets(data, where, wanted, pick) if is_workbook else _splits(data, where, wanted, encoding)
    for columns in wanted.required:
        indices = {title: candidate.header_index(columns) for title, candidate in candidates.items()}
        matches = [(title, index) for title, index in indices.items() if index is not None]
        if matches:
            titles = [title for title, _ in matches]
            title, index = matches[choose(titles, None, where, "sheet") if is_workbook else 0]
            return candidates[title].under_header(index)
    if wanted.bare:
        for candidate in candidates.values():
            if found := candidate.as_bare():
                return found
        if not any(candidate.head or candidate.error for candidate in candidates.values()):
            return Found(where, None, wanted.bare_columns, iter(()))
    raise _no_table(list(candidates.values()), where, wanted)


def _sheets(data: bytes, where: str, wanted: Wanted, pick: str | int | None) -> dict[str, _Candidate]:
    from remanopt.common.tables.workbook import Workbook  # openpyxl is slow to import

    book = Workbook(data, where)
    titles = [title for title in book.sheets if title not in book.hidden]
    if pick is not None:
        titles = [book.sheets[choose(book.sheets, pick, where, "sheet")]]
    return {
        title: _Candidate(f"{where}, sheet {shown(title)}", None, book.rows(title), wanted)
        for title in titles
    }


def _splits(data: bytes, where: str, wanted: Wanted, encoding: str | None) -> dict[str, _Candidate]:
    text = decode(data, where, encoding)
    check_extent(text, where)
    return {mark: _Candidate(where, mark, split_rows(text, mark, where), wanted) for mark in DELIMITERS}


def _no_table(candidates: list[_Candidate], where: str, wanted: Wanted) -> InputError:
    rows = [
        (f"{candidate.where}, row {number}", names)
        for candidate in candidates
        for (number, _), names in zip(candidate.head, candidate.names, strict=True)
    ]
    place, names = max(rows, key=lambda row: len(wanted.known.intersection(row[1])), default=(where, []))
    if not wanted.known.intersection(names):
        errors = [candidate.error for candidate in candidates if candidate.error]
        # Quotation marks look misplaced under every delimiter but the right one.
        if errors and all(each.error or each.delimiter in (None, " ") for each in candidates):
            return errors[0]
        if not rows:
            return InputError(f"{where}: the file is empty")
        place = where
    bare = f"; or just {len(wanted.bare)} columns of numbers" if wanted.bare and place == where else ""
    return InputError(f"{place}: {describe_missing(names, wanted.required, wanted.known)}{bare}")


def _is_number(cell: Cell) -> bool:
    return isinstance(cell, int | float) or (isinstance(cell, str) and bool(readings(cell)))


def _is_bare_row(cells: list[Cell], width: int, delimiter: str | None) -> bool:
    if delimiter == "," and any(" " in str(cell) for cell in cells):  # 488 163,5 is split at the space
        return False
    return len(cells) >= width and all(map(_is_number, cells[:width])) and not _overflows(cells, width)


def _is_comment(cells: list[Cell], delimiter: str | None) -> bool:
    """A remark or a code fence, but not the row of a product called #1."""
    first = cells[0]
    if not isinstance(first, str) or not first.startswith(("#", "```")):
        return False
    if delimiter == " " or not _overflows(cells, 1):
        return True
    return first.startswith("# ") and not any(map(_is_number, cells))


def _overflows(cells: list[Cell], width: int) -> bool:
    return len(cells) > width and any(cell != "" for cell in cells[width:])
