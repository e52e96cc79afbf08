"""Finding a table's header, and the names and units of its columns."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from remanopt.common import units
from remanopt.common.errors import InputError, listed, shown, suggestion
from remanopt.common.tables.cells import Cell, column_letters

_WITH_UNIT = re.compile(r"([^(\[\uff08]*)[(\[\uff08](.*)[)\]\uff09]", re.DOTALL)  # full-width brackets too
_LONGEST = 400


@dataclass(frozen=True)
class Column:
    """Where a column is, and the unit that its header gives."""

    index: int
    unit: str | None = None


def headings(cells: Sequence[Cell], known: Collection[str]) -> list[tuple[str, Column]]:
    """A row read as a header. `Idle Power [kW]` is the column `idle_power`, in kW."""
    spellings = {name.replace("_", ""): name for name in known}
    found = []
    for index, cell in enumerate(cells):
        if isinstance(cell, str) and 0 < len(cell) <= _LONGEST:
            match = _WITH_UNIT.fullmatch(cell)
            label, unit = (match[1], units.standard(match[2].strip())) if match else (cell, "")
            words = re.findall(r"[^\s_.:*#-]+", unicodedata.normalize("NFKC", label).casefold())
            name = "_".join(words)
            found.append((spellings.get(name.replace("_", ""), name), Column(index, unit or None)))
    return found


def columns_of(cells: Sequence[Cell], known: Collection[str], place: str) -> dict[str, Column]:
    """The columns of a header by name. A known column may stand only once."""
    columns: dict[str, Column] = {}
    for name, column in headings(cells, known):
        first = columns.setdefault(name, column)
        if first != column and name in known:
            letters = f"{column_letters(first.index)} and {column_letters(column.index)}"
            raise InputError(f"{place}: columns {letters} are both {shown(name)}; rename or remove one")
    return columns


def with_units_row(columns: dict[str, Column], cells: Sequence[Cell]) -> dict[str, Column] | None:
    """The columns with the units from a row of their own under the header, if this row is one."""
    texts = {
        name: str(cell).strip("()[]-")
        for name, column in columns.items()
        for cell in cells[column.index :][:1]
    }
    has_names = any(texts.get(name) for name in ("line", "machine", "order"))
    has_digits = any(char.isdigit() for text in texts.values() for char in text)
    if has_names or has_digits or not any(map(units.is_known, texts.values())):
        return None
    stated = {name: units.standard(text) for name, text in texts.items() if text}
    if any(columns[name].unit not in (None, unit) for name, unit in stated.items()):
        return None
    return {name: Column(column.index, stated.get(name, column.unit)) for name, column in columns.items()}


def describe_missing(
    names: Collection[str], required: Sequence[Collection[str]], known: Collection[str]
) -> str:
    """Why the row that is most like a header, with these column names, is none."""
    closest = max(required, key=lambda wanted: sum(name in names for name in wanted))
    missing = [name for name in closest if name not in names]
    if len(missing) == len(closest):
        return "no header found: expected the columns " + "; or ".join(map(", ".join, required))
    strangers = [name for name in names if name not in known]
    hints = [
        f"is {shown(name)} meant as {shown(want)}?"
        for want in missing
        for name in strangers
        if suggestion(name, [want])
    ]
    return "; ".join([f"the header has no column {listed([shown(name) for name in missing])}", *hints[:3]])
