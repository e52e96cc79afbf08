"""Dates and times of day, as people, spreadsheets and markets write them."""

import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, time, timedelta, timezone
from functools import lru_cache

from remanopt.common.errors import InputError, shown

_MONTHS = (
    "jan january januar jän jänner",
    "feb february februar",
    "mar march mär märz mrz",
    "apr april",
    "may mai",
    "jun june juni",
    "jul july juli",
    "aug august",
    "sep sept september",
    "oct october okt oktober",
    "nov november",
    "dec december dez dezember",
)
_WEEKDAYS = (
    "mon monday mo montag 周一 星期一",
    "tue tues tuesday tu di dienstag 周二 星期二",
    "wed wednesday we mi mittwoch 周三 星期三",
    "thu thur thurs thursday th do donnerstag 周四 星期四",
    "fri friday fr freitag 周五 星期五",
    "sat saturday sa samstag sonnabend 周六 星期六",
    "sun sunday su so sonntag 周日 周天 星期日 星期天",
)
MONTHS = {name: number for number, names in enumerate(_MONTHS, 1) for name in names.split()}
WEEKDAYS = {name: number for number, names in enumerate(_WEEKDAYS) for name in names.split()}

_CLOCK = re.compile(r"(\d\d?)(?:[:h](\d\d)(?::(\d\d(?:[.,]\d+)?))?)? ?(?:([ap])\.?m\.?|(uhr|h))?")
_TIME = (
    r"(?:(?:t|,? (?:at )?|(?<=日))(?P<clock>\d.*?) ?(?P<zone>z|utc|gmt|(?:utc|gmt)?[-+]\d\d?(?::?\d\d)?)?)?"
)
_YEAR = r"(?P<year>\d{4}|\d\d)"
_FORMS = [
    re.compile(rf"(?:(?:{'|'.join(WEEKDAYS)})\.?,? )?{form}{_TIME}")
    for form in (
        r"(?P<year>\d{4})[-/.年] ?(?P<month>\d\d?)[-/.月] ?(?P<day>\d\d?)日?",
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)(?=t)",
        rf"(?P<day>\d\d?)\. ?(?P<month>\d\d?)\. ?{_YEAR}",
        rf"(?P<first>\d\d?)[-/](?P<second>\d\d?)[-/]{_YEAR}",
        rf"(?P<day>\d\d?)(?:\.|st|nd|rd|th)?[-/ ]?(?P<month>[^\W\d]+)\.?[-/ ]?{_YEAR}",
        rf"(?P<month>[^\W\d]+)\.? (?P<day>\d\d?)(?:st|nd|rd|th)?,? {_YEAR}",
    )
]
_LONGEST = 60


def parse_clock(text: str) -> timedelta | None:
    """The time since midnight, up to 24:00, if the text is a time of day such as 6:00, 2 pm or 14 Uhr."""
    match = _CLOCK.fullmatch(_plain(text))
    if not match or not any(match.groups()[1:]):
        return None
    hours, minutes, seconds = (float((part or "0").replace(",", ".")) for part in match.groups()[:3])
    if match[4]:
        if not 1 <= hours <= 12:
            return None
        hours = hours % 12 + (12 if match[4] == "p" else 0)
    elapsed = timedelta(hours=hours, minutes=minutes, seconds=seconds)
    return elapsed if minutes < 60 and seconds < 60 and elapsed <= timedelta(days=1) else None


def is_date(text: str) -> bool:
    """Whether the text has the form of a date. It may still be ambiguous, or name no real day."""
    return _match(text) is not None


def is_day_first(texts: Iterable[str]) -> bool | None:
    """Whether dates such as 03/04/2027 begin with the day, if others among them show it and agree."""
    matches = (match for text in texts if (match := _match(text)) and "first" in match.re.groupindex)
    signs = {int(m["first"]) > 12 for m in matches if max(int(m["first"]), int(m["second"])) > 12}
    return signs.pop() if len(signs) == 1 else None


def parse_date(text: str, day_first: bool | None = None) -> date:
    """A `datetime` if the text has a time, and else a `date`. `day_first` decides 03/04/2027."""
    match = _match(text)
    if match is None:
        raise InputError(f"{shown(text)} is not a date such as 2027-01-04 or 2027-01-04 06:00")
    parts = match.groupdict()
    year = int(parts["year"]) + (2000 if len(parts["year"]) == 2 else 0)
    if "first" in parts:
        day, month = _day_and_month(text, year, int(parts["first"]), int(parts["second"]), day_first)
    else:
        day, month = int(parts["day"]), MONTHS.get(parts["month"]) or int(parts["month"])
    with suppress(ValueError, OverflowError):
        if not parts["clock"]:
            return date(year, month, day)
        if (clock := parse_clock(parts["clock"])) is not None:
            return datetime(year, month, day, tzinfo=_zone(parts["zone"])) + clock
    raise InputError(f"{shown(text)} is no real day or time; write it as in 2027-01-04 06:00")


def midnight(day: date) -> datetime:
    return datetime.combine(day, time())


def _day_and_month(text: str, year: int, first: int, second: int, day_first: bool | None) -> tuple[int, int]:
    if day_first is None and first != second and max(first, second) <= 12:
        raise InputError(
            f"{shown(text)} is ambiguous: write {year}-{second:02}-{first:02} if the day comes first, "
            f"or {year}-{first:02}-{second:02} if the month does"
        )
    return (first, second) if (first > 12 if day_first is None else day_first) else (second, first)


def _zone(text: str | None) -> timezone | None:
    if not text:
        return None
    offset = re.search(r"([-+])(\d\d?):?(\d\d)?$", text)
    if not offset:
        return timezone(timedelta())
    size = timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0))
    return timezone(-size if offset[1] == "-" else size)


@lru_cache(maxsize=64)  # a date is tested, then parsed, and the end of one period begins the next
def _match(text: str) -> re.Match[str] | None:
    plain = _plain(text)
    for form in _FORMS:
        match = form.fullmatch(plain)
        if match and ((month := match.groupdict().get("month", "1")).isdigit() or month in MONTHS):
            return match
    return None


def _plain(text: str) -> str:
    plain = unicodedata.normalize("NFKC", text[: _LONGEST + 1]).casefold()
    return " ".join(plain.split()) if len(text) <= _LONGEST else ""
