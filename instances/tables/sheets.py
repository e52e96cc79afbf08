"""The tables of one shop: finding each, leaving out what does not fit, and naming what is not read."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import TypeVar

from remanopt.common import limits
from remanopt.common.errors import InputError, listed, shown, suggestion, warn
from remanopt.common.files import read_bytes
from remanopt.common.tables.cells import Unreadable, column_letters, is_number
from remanopt.common.tables.header import folded, forms_of
from remanopt.common.tables.table import Table, table_in
from remanopt.common.tables.table_file import TableFile
from remanopt.common.tables.table_search import NoHeaderError, Wanted
from remanopt.instances.tables.request import FilePath, Request
from remanopt.instances.tables.settings_table import settings_table
from remanopt.instances.tables.vocabulary import GUIDE, SHEETS

T = TypeVar("T")


class MisfitError(InputError):
    """A column or a sheet has one of our names, but cannot be used as that. It is left out."""


class NoStartError(MisfitError):
    """Dates without a start are left out, even from a file that was asked for."""


class Sheets:
    """`book` is the instance's own file, if that is one of tables."""

    def __init__(self, request: Request, book: TableFile | None = None) -> None:
        self.request, self.book = request, book
        self.files: dict[str, FilePath] = dict(request.files)
        self.is_lenient: Callable[[], bool] = lambda: False
        self._tables: dict[str, Table | None] = {}
        self._opened: dict[str, TableFile] = {}
        self._accounted = {book: set[str | None]()} if book else {}
        self._seen: set[str] = set()

    def titles(self, kind: str | None, file: TableFile | None = None) -> list[str]:
        """The visible sheets that are titled as this kind, or with None as no kind."""
        file = file or self.book
        return [title for title in self.visible(file) if _kind_of(title) == kind] if file else []

    def visible(self, file: TableFile) -> list[str]:
        return [title for title in file.visible if folded(title) not in self.request.ignored]

    def table(self, kind: str) -> Table | None:
        """The table of this kind, from its own file or else from the workbook, if there is one with rows."""
        if kind not in self._tables:
            self._tables[kind] = None
            if kind in self.request.ignored:
                self._seen.add(kind)
                if self.book:
                    self._accounted[self.book].update(self.titles(kind))
            elif kind in self.files:
                self._tables[kind] = self._from_file(kind)
            elif self.book:
                self._tables[kind] = self._from_book(kind, self.book)
        return self._tables[kind]

    def use(self, kind: str, read: Callable[[Table], T]) -> T | None:
        """What `read` makes of that table, unless there is none or it is left out."""
        if table := self.table(kind):
            with self.leaving_out(table.where, None if kind in self.files else table.title):
                try:
                    value = read(table)
                except MisfitError as error:
                    is_fault = kind in self.files and not isinstance(error, NoStartError)
                    raise InputError(str(error)) if is_fault else error from None
                self.warn_of_unread(table)
                return value
        return None

    @contextmanager
    def leaving_out(self, what: str, name: str | None) -> Iterator[None]:
        """Go on without a column or a sheet that does not fit.

        A fault is no reason to refuse a table that is a whole line shop without it, and so once opened.
        """
        try:
            yield
        except InputError as error:
            if not isinstance(error, MisfitError) and not self.is_lenient():
                is_advised = name is None or "--ignore" in str(error)
                raise InputError(
                    f"{error}" + ("" if is_advised else f"\n  (--ignore {shown(name)} leaves it out)")
                ) from None
            place = what.partition(", column ")[0]
            warn(f"{what} is left out: {str(error).removeprefix(place).lstrip(',: ')}")

    def account_for(self, table: Table, file: TableFile | None = None) -> None:
        """Note that a sheet is read, and which names it has that a flag may refer to."""
        if file := file or self.book:
            self._accounted.setdefault(file, set()).add(table.title)
        self._seen.update(form for cell in table.header for form in forms_of(str(cell)))
        self._seen.update(map(folded, table.known))

    def warn_of_unread(self, table: Table) -> None:
        """Name the columns that were not used, and the numbers above the header."""
        used = {column.index for name, column in table.columns.items() if name in table.known}
        absent = [name for name in table.known if name not in table.columns]
        unread = []
        for index in range(max([len(table.header), *(len(row.cells) for row in table.rows)])):
            heading = "".join(
                map(str, (c for c in table.header[index:][:1] if not isinstance(c, Unreadable)))
            )
            if index in used or (heading and self.request.ignores(heading)):
                continue
            if heading:
                hint = "" if folded(heading) in absent else suggestion(heading, absent).removeprefix("; ")
                unread.append(shown(heading) + (f" ({hint})" if hint else ""))
            elif any(index < len(row.cells) and row.cells[index] != "" for row in table.rows):
                unread.append(f"{column_letters(index)} (no heading)")
        if unread:
            warn(f"{table.where}: not read: column {listed(unread, limits.TABLE_COLUMNS)}")
        if lines := [str(line) for line, cells in table.above if any(map(is_number, cells[1:]))]:
            warn(f"{table.where}: not read, being above the header: row {listed(lines)}")

    def finish(self) -> None:
        """Name every sheet that was not read, and refuse a flag that names nothing."""
        for file, accounted in self._accounted.items():
            self._seen.update(map(folded, file.titles))
            unread = [
                shown(title) + ("" if title in file.visible else " (hidden)")
                for title in file.titles
                if title not in accounted and folded(title) not in {GUIDE, *self.request.ignored}
                if _has_rows(file, title)
            ]
            if unread:
                warn(f"{file.where}: not read: sheet {listed(unread, len(unread))}")
        for name, heading in self.request.columns.items():
            if folded(heading) not in self._seen:
                raise InputError(f"--column {name}={heading}: no table has a column {shown(heading)}")
        for name in self.request.ignore:
            if folded(name) not in self._seen:
                warn(f"--ignore {shown(name)}: there is no such column or sheet")
        if self.request.price_column and not self._tables.get("prices"):
            raise InputError("--price-column: there are no prices; give them with --prices FILE")

    def _from_file(self, kind: str) -> Table:
        path = str(self.files[kind])
        if path not in self._opened:
            is_own = self.book is not None and self.book.where == path
            self._opened[path] = (
                self.book
                if self.book and is_own
                else TableFile(read_bytes(path), path, self.request.encoding)
            )
        file = self._opened[path]
        try:
            table = self._find(kind, file, self.titles(kind, file) or self.visible(file))
        except NoHeaderError as error:
            raise InputError(f"{error}{mapping_advice(error, SHEETS[kind].required)}") from None
        if not table.rows:
            raise InputError(f"{table.where}: there are no rows under the header")
        return table

    def _from_book(self, kind: str, book: TableFile) -> Table | None:
        for title in [title for title in self.titles(kind) if title not in self._accounted[book]]:
            self._accounted[book].add(title)
            if _has_rows(book, title):
                with self.leaving_out(f"{book.where}, sheet {shown(title)}", title):
                    try:
                        table = self._find(kind, book, [title])
                    except NoHeaderError as error:
                        raise MisfitError(str(error).removeprefix(f"{book.where}: ")) from None
                    return table if table.rows else None
        return None

    def _find(self, kind: str, file: TableFile, titles: list[str]) -> Table:
        sheet = SHEETS[kind]
        required = [sheet.required, *([("date",)] if kind == "prices" else [])]
        wanted = Wanted(required, sheet.optional, naming=self.request.naming(sheet))
        table = (settings_table if kind == "settings" else table_in)(file, wanted, titles)
        self.account_for(table, file)
        return table


def mapping_advice(error: NoHeaderError, required: tuple[str, ...]) -> str:
    """The end of a message that shows how to name the columns of an unknown layout."""
    texts = [cell for cell in error.closest if isinstance(cell, str) and cell and not is_number(cell)]
    missing = [name for name in required if name not in error.names]
    if len(texts) < 2 or not missing:
        return ""
    flags = " ".join(f"--column '{name}=HEADING'" for name in missing)
    return f"\n  The file has {listed([shown(text) for text in texts], 20)}. Say which is which: {flags}"


def _kind_of(title: str) -> str | None:
    return next((kind for kind, sheet in SHEETS.items() if folded(title) in sheet.titles), None)


def _has_rows(file: TableFile, title: str) -> bool:
    try:
        return any(islice(file.splits([title])[0].rows, 1))
    except InputError:
        return True
