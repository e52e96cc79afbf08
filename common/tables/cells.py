"""What a table's cell can hold, and how people write numbers and durations in one."""

import re
import unicodedata
from dataclasses import dataclass
from datetime import date, time, timedelta

from remanopt.common import units
from remanopt.common.errors import InputError, shown
from remanopt.common.values import tidy


@dataclass(frozen=True)
class Unreadable:
    """A workbook cell without a usable value. It is a fault only if its column is needed."""

    cause: str


Cell = str | int | float | timedelta | date | Unreadable
NumberedRow = tuple[int, list[Cell]]

NO_VALUE = Unreadable("its formula has no stored value; open the workbook in a spreadsheet and save it again")
MADE_A_DATE = Unreadable("the spreadsheet has made a date of it; change the cell's format and type it again")

_EXPONENT = r"(?:[eE][-+]?\d+)?"
_WITH_MARK = {
    ".": re.compile(
        rf"[-+]?(?:\d+\.?\d*|\.\d+|[1-9]\d{{0,2}}(?:[, '’]\d{{3}})+(?:\.\d*)?){_EXPONENT}", re.ASCII
    ),
    ",": re.compile(
        rf"[-+]?(?:\d+,?\d*|,\d+|[1-9]\d{{0,2}}(?:[. '’]\d{{3}})+(?:,\d*)?){_EXPONENT}", re.ASCII
    ),
}
_CLOCK = re.compile(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?", re.ASCII)
_WITH_UNIT = re.compile(r"(.*\d) ?([^\W\d]+)\.?")
_LONGEST_NUMBER = 100


def readings(text: str) -> dict[str, float]:
    """What the text means under each decimal mark that makes a number of it."""
    if len(text) > _LONGEST_NUMBER:
        return {}
    text = _plain(text)
    return {
        mark: float(re.sub(rf"[^-+\deE{mark}]", "", text).replace(mark, "."))
        for mark, pattern in _WITH_MARK.items()
        if pattern.fullmatch(text)
    }


def parse_number(text: str, mark: str | None) -> float:
    """A number. `mark` is the table's decimal mark, if that is known; it decides cases like 1,234."""
    values = readings(text)
    if not values:
        finite = "finite " if text.lower().lstrip("+-") in ("nan", "inf", "infinity") else ""
        raise InputError(f"{shown(text)} is not a {finite}number")
    small, large = min(values.values(), key=abs), max(values.values(), key=abs)
    if small != large and values.get(mark or "") != small:
        raise InputError(
            f"{shown(text)} is ambiguous: write {large:.0f} for the whole number, or {text}0 for the decimal"
        )
    return small


def parse_quantity(cell: Cell, mark: str | None) -> tuple[float, str | None]:
    """A cell's number, and its unit if the cell has its own: `90 s`, `1:30`, or a spreadsheet's time."""
    if isinstance(cell, Unreadable | date):
        raise InputError(cell.cause if isinstance(cell, Unreadable) else MADE_A_DATE.cause)
    if isinstance(cell, timedelta):
        return cell.total_seconds(), "s"
    if not isinstance(cell, str):
        return cell, None
    if not cell:
        raise InputError("the cell is empty")
    text = _plain(cell[: _LONGEST_NUMBER + 1])
    if clock := _CLOCK.fullmatch(text):
        hours, minutes, seconds = (float(part.replace(",", ".")) for part in clock.groups("0"))
        return 3600 * hours + 60 * minutes + seconds, "s"
    if ":" in text:
        raise InputError(f"{shown(cell)} is not a duration like 1:30 (h:mm) or 0:01:30 (h:mm:ss)")
    suffixed = _WITH_UNIT.fullmatch(text)
    if suffixed and units.is_known(suffixed[2]):
        return parse_number(suffixed[1], mark), suffixed[2]
    return parse_number(cell, mark), None


def as_text(cell: Cell) -> str:
    """A cell as a name: the number 7 is "7"."""
    if isinstance(cell, Unreadable | date):
        raise InputError(cell.cause if isinstance(cell, Unreadable) else MADE_A_DATE.cause)
    if isinstance(cell, timedelta):
        raise InputError("the spreadsheet has made a time of it; format the cell as text and type it again")
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def as_cell(value: object) -> Cell:
    """A value as a workbook library gives it."""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, time):
        return timedelta(0, value.second, value.microsecond, minutes=value.minute, hours=value.hour)
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return value if isinstance(value, int | float | timedelta | date) else tidy(str(value))


def is_number(cell: Cell) -> bool:
    return isinstance(cell, int | float) or (isinstance(cell, str) and bool(readings(cell)))


def column_letters(index: int) -> str:
    """A spreadsheet's name for a column: A for 0, AA for 26."""
    more, last = divmod(index, 26)
    return (column_letters(more - 1) if more else "") + chr(ord("A") + last)


def _plain(text: str) -> str:
    """Full-width digits, narrow spaces and the typographic minus as their ASCII forms."""
    if text.isascii():
        return text
    kept = (
        char if unicodedata.category(char) == "No" else unicodedata.normalize("NFKC", char) for char in text
    )
    return "".join(kept).replace("−", "-")  # but 2² is not 22
