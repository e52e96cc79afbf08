"""A file of tables, whatever it is called: a workbook's sheets, or a text under each delimiter."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, Protocol

from remanopt.common.decoding import decode
from remanopt.common.errors import shown
from remanopt.common.tables.cells import NumberedRow
from remanopt.common.tables.delimited import DELIMITERS, check_extent, split_rows

ZIP_MARK = b"PK\x03\x04"
OLD_EXCEL_MARK = b"\xd0\xcf\x11\xe0"

_OPEN_DOCUMENT = b"application/vnd.oasis.opendocument.spreadsheet"


class Book(Protocol):
    sheets: list[str]
    hidden: set[str]

    def rows(self, title: str) -> Iterator[NumberedRow]: ...

    def hidden_rows(self, title: str) -> set[int]: ...


class Split(NamedTuple):
    """One way to split a file into rows: by a sheet's `title`, or by a `delimiter`."""

    where: str
    title: str | None
    delimiter: str | None
    rows: Iterator[NumberedRow]


class TableFile:
    """`titles` are a workbook's sheets, and `visible` those that are not hidden. A text has none."""

    def __init__(self, data: bytes, where: str, encoding: str | None = None) -> None:
        self.where = where
        self.book = _open_book(data, where)
        self.titles = self.book.sheets if self.book else []
        self.visible = [title for title in self.titles if self.book and title not in self.book.hidden]
        self._text = "" if self.book else decode(data, where, encoding)
        check_extent(self._text, where)

    def splits(self, titles: Sequence[str] | None = None) -> list[Split]:
        """These sheets, or the visible ones; or the text under each delimiter. Rows are read on demand."""
        if self.book is None:
            return [
                Split(self.where, None, mark, split_rows(self._text, mark, self.where)) for mark in DELIMITERS
            ]
        return [
            Split(f"{self.where}, sheet {shown(title)}", title, None, self.book.rows(title))
            for title in (self.visible if titles is None else titles)
        ]

    def hidden_rows(self, title: str | None) -> set[int]:
        return self.book.hidden_rows(title) if self.book and title is not None else set()


def _open_book(data: bytes, where: str) -> Book | None:
    if data.startswith(OLD_EXCEL_MARK) or (data.startswith(ZIP_MARK) and _OPEN_DOCUMENT in data[:200]):
        from remanopt.common.tables.other_workbooks import OtherWorkbook

        return OtherWorkbook(data, where, is_zip=data.startswith(ZIP_MARK))
    if data.startswith(ZIP_MARK):
        from remanopt.common.tables.workbook import Workbook  # openpyxl is slow to import

        return Workbook(data, where)
    return None
