"""Finding the table in a file: its sheet or its delimiter, its header among the titles, and its rows."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, islice

from remanopt.common.errors import Faults, InputError, shown, warn
from remanopt.common.picking import choose
from remanopt.common.tables.cells import Cell, NumberedRow, is_number
from remanopt.common.tables.header import (
    PLAIN,
    Column,
    Naming,
    columns_of,
    describe_missing,
    headings,
    with_units_row,
)
from remanopt.common.tables.table_file import Split, TableFile

_TITLE_ROWS = 100


@dataclass(frozen=True)
class Wanted:
    """The columns that a reader looks for; see `read_table`."""

    required: Sequence[Collection[str]]
    optional: Collection[str]
    bare: Sequence[str] = ()
    naming: Naming = PLAIN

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
    title: str | None = None
    header: Sequence[Cell] = ()
    above: Sequence[NumberedRow] = ()


class NoHeaderError(InputError):
    """No row has the wanted columns. `closest` is the row that comes nearest, and `names` are its columns."""

    def __init__(self, message: str, closest: Sequence[Cell] = (), names: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.closest, self.names = closest, names


class _Candidate:
    """One way to split a file into rows: a sheet, or a delimiter."""

    def __init__(self, split: Split, wanted: Wanted) -> None:
        self.where, self.title, self.delimiter, rows = split
        self.wanted = wanted
        self.head: list[NumberedRow] = []
        self.error: InputError | None = None
        self.rest = rows
        try:
            for row in islice(rows, _TITLE_ROWS):
                self.head.append(row)
        except InputError as error:
            self.error = error  # it counts only if no other candidate has the table
        self.names = [
            [name for name, _ in headings(cells, wanted.known, wanted.naming)] for _, cells in self.head
        ]

    def header_index(self, columns: Collection[str]) -> int | None:
        """The first row with these columns. A lone cell is rather a title."""
        indices = [index for index, names in enumerate(self.names) if set(columns) <= set(names)]
        return min(indices, key=lambda index: len(self.names[index]) == 1, default=None)

    def likeness(self, index: int) -> tuple[bool, int, int]:
        """How much that row looks like the wanted header. Spaces split any text, so they count for less."""
        names = self.names[index]
        is_split, known = len(names) > 1, len(self.wanted.known.intersection(names))
        return is_split and self.delimiter != " ", known, len(names)

    def under_header(self, index: int) -> Found:
        number, header = self.head[index]
        if self.delimiter == " " and header[0] == "#":  # as numpy.savetxt writes it
            header = header[1:]
        columns = columns_of(header, self.wanted.known, f"{self.where}, row {number}", self.wanted.naming)
        above = [row for row in self.head[:index] if not _is_comment(row[1], self.delimiter)]
        if index + 1 < len(self.head):
            # A heading that is merged over both rows stands in both.
            below = [
                "" if cell in header[at:][:1] else cell for at, cell in enumerate(self.head[index + 1][1])
            ]
            if united := with_units_row(columns, below):
                columns, index = united, index + 1
        return replace(self._found(columns, header, index + 1), title=self.title, header=header, above=above)

    def is_plain(self, index: int, columns: Collection[str]) -> bool:
        """Whether that row has the columns under their own names."""
        return set(columns) <= {name for name, _ in headings(self.head[index][1], self.wanted.known)}

    def as_bare(self) -> Found | None:
        """The table without a header, from the first row with a number, if the count of columns is right."""
        names = self.wanted.bare
        for index, (number, cells) in enumerate(self.head):
            if _is_comment(cells, self.delimiter):
                continue
            if self.wanted.known.intersection(self.names[index]):
                return None  # a header with a column missing
            if any(map(is_number, cells)):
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


def picked(file: TableFile, pick: str | int | None) -> list[str] | None:
    """The sheet that `pick` chooses, if it is given for a workbook."""
    if file.book is None or pick is None:
        return None
    return [file.titles[choose(file.titles, pick, file.where, "sheet")]]


def find_in(file: TableFile, wanted: Wanted, titles: Sequence[str] | None = None) -> Found:
    """The table on one of these sheets, or of the visible ones. `NoHeaderError` says that there is none."""
    candidates = [_Candidate(split, wanted) for split in file.splits(titles)]
    for columns in wanted.required:
        matches = [(each, index) for each in candidates if (index := each.header_index(columns)) is not None]
        matches = [match for match in matches if match[0].is_plain(match[1], columns)] or matches
        if matches:
            names = [each.title or "" for each, _ in matches]
            if file.book:
                candidate, index = matches[choose(names, None, file.where, "sheet")]
            else:
                candidate, index = max(matches, key=lambda match: match[0].likeness(match[1]))
            return candidate.under_header(index)
    if wanted.bare:
        for candidate in candidates:
            if found := candidate.as_bare():
                return found
        if not any(candidate.head or candidate.error for candidate in candidates):
            return Found(file.where, None, wanted.bare_columns, iter(()))
    raise _no_table(candidates, file.where, wanted)


def _no_table(candidates: list[_Candidate], where: str, wanted: Wanted) -> InputError:
    def likeness(row: tuple[_Candidate, int]) -> tuple[int, bool, int]:
        is_split, known, width = row[0].likeness(row[1])
        return known - (row[0].delimiter == " " and known == 1), is_split, width

    rows = [(candidate, index) for candidate in candidates for index in range(len(candidate.head))]
    place, names, cells = where, list[str](), list[Cell]()
    if rows:
        closest, index = max(rows, key=likeness)
        number, cells = closest.head[index]
        place, names = f"{closest.where}, row {number}", closest.names[index]
    if not wanted.known.intersection(names):
        errors = [candidate.error for candidate in candidates if candidate.error]
        # Quotation marks look misplaced under every delimiter but the right one.
        if errors and all(each.error or each.delimiter in (None, " ") for each in candidates):
            return errors[0]
        if not rows:
            return NoHeaderError(f"{where}: the file is empty")
        place = where
    bare = f"; or just {len(wanted.bare)} columns of numbers" if wanted.bare and place == where else ""
    return NoHeaderError(
        f"{place}: {describe_missing(names, wanted.required, wanted.known)}{bare}", cells, names
    )


def _is_bare_row(cells: list[Cell], width: int, delimiter: str | None) -> bool:
    if delimiter == "," and any(" " in str(cell) for cell in cells):  # 488 163,5 is split at the space
        return False
    return len(cells) >= width and all(map(is_number, cells[:width])) and not _overflows(cells, width)


def _is_comment(cells: list[Cell], delimiter: str | None) -> bool:
    """A remark or a code fence, but not the row of a product called #1."""
    first = cells[0]
    if not isinstance(first, str) or not first.startswith(("#", "```")):
        return False
    if delimiter == " " or not _overflows(cells, 1):
        return True
    return first.startswith("# ") and not any(str(cell).lstrip("+-.")[:1].isdigit() for cell in cells[1:])


def _overflows(cells: list[Cell], width: int) -> bool:
    return len(cells) > width and any(cell != "" for cell in cells[width:])
