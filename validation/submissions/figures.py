"""The numbers in a table from elsewhere: in the shop's units, and with the precision they were written in."""

import math
import re
from collections.abc import Sequence
from datetime import date

from remanopt.common.date_text import is_date
from remanopt.common.errors import located
from remanopt.common.tables.table import Row
from remanopt.instances.dates import Calendar, moment
from remanopt.instances.general import AnyShop
from remanopt.validation.submissions.submission import Stated

_KWH = {"wh": 1e-3, "kwh": 1, "mwh": 1e3, "j": 1 / 3.6e6, "kj": 1 / 3600, "mj": 1 / 3.6}
_WRITTEN = re.compile(r"[-+]?(\d*)(?:[.,](\d*))?([eE][-+]?\d{1,3})?", re.ASCII)
_FEWEST_DIGITS = 3  # a rougher number would excuse nearly anything


def value_of(row: Row, column: str, meaning: str, shop: AnyShop) -> float:
    """A cell that holds a measure, a duration, or a start or an end, which may be a date."""
    if meaning == "energy":
        stated = _KWH.get(re.sub(r"\W", "", row.table.columns[column].unit or "").lower())
        return row.number(column) * (stated / shop.units.kwh if stated and shop.units.kwh else 1)
    cell = row.cell(column)
    is_clock = isinstance(cell, str) and ":" in cell and Calendar.of(shop)
    if meaning in ("start", "end") and (isinstance(cell, date) or is_clock or is_date(str(cell))):
        with located(row.place(column)):
            return moment(shop, cell)
    return row.number(column, None if meaning == "cost" else shop.units.time)


def with_rounding(rows: Sequence[Row], column: str, values: Sequence[float]) -> list[Stated]:
    """Each value with half a unit of the last digit that its column shows.

    A column has a fixed count of decimals or of digits, though zeros at the end may be cut. So the most of
    each, over its cells, is taken. A column of plain whole numbers is taken at its word.
    """
    found = [_WRITTEN.fullmatch(str(row.cell(column))) for row in rows]
    written = [match for match in found if match and (match[1] or match[2])]
    if len(written) < len(rows) or not any(match[2] or match[3] for match in written):
        return [Stated(value) for value in values]
    digits = max(len((match[1] + (match[2] or "")).lstrip("0")) for match in written)
    last = min(int((match[3] or "e0")[1:]) - len(match[2] or "") for match in written)
    stated = []
    for match, value in zip(written, values, strict=True):
        size = abs(float(match[0].replace(",", ".")))
        if digits < _FEWEST_DIGITS or not 1e-100 < size < 1e100:
            stated.append(Stated(value))
            continue
        unit = 10.0 ** max(last, math.floor(math.log10(size)) + 1 - digits)
        stated.append(Stated(value, unit / 2 * abs(value) / size))
    return stated
