"""Finding a table's header, and the names and units of its columns."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from remanopt.common import units
from remanopt.common.errors import InputError, listed, shown, suggestion
from remanopt.common.tables.cells import Cell, column_letters

_WITH_UNIT = re.compile(r"([^(\[\uff08]*)[(\[\uff08](.*)[)\]\uff09]", re.DOTALL)  # full-width brackets too
_UNIT_LAST = re.compile(r"(.*?\S)(?: in | ?/ ?|, |[ _])([^\W\d_]+\.?)")
_OTHER_UNIT = re.compile(r"pcs?|pieces|stk|stück|件|.{0,12}[km]wh", re.IGNORECASE)
_LONGEST = 400


@dataclass(frozen=True)
class Column:
    """Where a column is, and the unit that its header gives."""

    index: int
    unit: str | None = None


@dataclass(frozen=True)
class Naming:
    """How headings become columns, beyond their own names.

    Args:
        aliases: For a column, the `folded` headings that stand for it where it is absent, the best first.
        mapped: For a column, the heading that the user has chosen.
        ignored: The `folded` headings and columns that the user leaves out.
        expendable: Columns that are left out if they stand twice, which is otherwise a fault.
    """

    aliases: Mapping[str, Sequence[str]] = field(default_factory=dict)
    mapped: Mapping[str, str] = field(default_factory=dict)
    ignored: Collection[str] = ()
    expendable: Collection[str] = ()


PLAIN = Naming()


def label_and_unit(heading: str) -> tuple[str, str | None]:
    """`Idle Power [kW]` is ("Idle Power", "kW"), and so are `Idle Power in kW` and `Idle Power/kW`."""
    if match := _WITH_UNIT.fullmatch(heading):
        return match[1].strip(), units.standard(match[2].strip()) or None
    match = _UNIT_LAST.fullmatch(heading)
    if match and (units.is_known(match[2]) or units.is_energy(match[2])):
        return match[1], units.standard(match[2])
    return heading, None


def folded(text: str) -> str:
    """A heading or a title without its case, spaces and punctuation."""
    return "".join(_words(text))


def forms_of(heading: str) -> set[str]:
    """What a user may call this heading: all of it, or its label."""
    return {folded(heading), folded(label_and_unit(heading[:_LONGEST])[0])}


def headings(
    cells: Sequence[Cell], known: Collection[str], naming: Naming = PLAIN
) -> list[tuple[str, Column]]:
    """A row read as a header. `Idle Power [kW]` is the column `idle_power`, in kW."""
    spellings = {name.replace("_", ""): name for name in known}
    names: dict[Column, str] = {}
    for index, cell in enumerate(cells):
        if isinstance(cell, str) and 0 < len(cell) <= _LONGEST and forms_of(cell).isdisjoint(naming.ignored):
            label, unit = label_and_unit(cell)
            if unit and not _WITH_UNIT.fullmatch(cell):  # `time in s` gives way to a plain `time`
                is_spare = folded(label) not in spellings and not naming.aliases
                if is_spare or folded(cell) in spellings or _has_label(cells, label, index):
                    label, unit = cell, None
            names[Column(index, unit)] = spellings.get(folded(label), "_".join(_words(label)))
    _apply_mapping(names, cells, known, naming)
    _apply_aliases(names, known, naming)
    counts = Counter(names.values())
    return [
        (name, column)
        for column, name in names.items()
        if folded(name) not in naming.ignored and (counts[name] == 1 or name not in naming.expendable)
    ]


def _words(text: str) -> list[str]:
    return re.findall(r"[^\s_.:*#-]+", unicodedata.normalize("NFKC", text).casefold())


def _has_label(cells: Sequence[Cell], label: str, apart_from: int) -> bool:
    others = (cell for index, cell in enumerate(cells) if index != apart_from and isinstance(cell, str))
    return any(folded(label) in forms_of(cell) for cell in others)


def _apply_mapping(
    names: dict[Column, str], cells: Sequence[Cell], known: Collection[str], naming: Naming
) -> None:
    chosen: dict[Column, str] = {}
    for name in (name for name in naming.mapped if name in known):
        wanted, texts = folded(naming.mapped[name]), {column: str(cells[column.index]) for column in names}
        exact = [column for column, text in texts.items() if folded(text) == wanted]
        chosen |= dict.fromkeys(exact or [c for c, text in texts.items() if wanted in forms_of(text)], name)
    for column in [column for column, name in names.items() if name in chosen.values()]:
        del names[column]
    names |= chosen


def _apply_aliases(names: dict[Column, str], known: Collection[str], naming: Naming) -> None:
    free = {folded(name): column for column, name in reversed(names.items()) if name not in known}
    for name, aliases in naming.aliases.items():
        if name in known and name not in names.values():
            alias = next((alias for alias in aliases if alias in free), None)
            if alias is not None:
                names[free.pop(alias)] = name


def columns_of(
    cells: Sequence[Cell], known: Collection[str], place: str, naming: Naming = PLAIN
) -> dict[str, Column]:
    """The columns of a header by name. A known column may stand only once."""
    columns: dict[str, Column] = {}
    for name, column in headings(cells, known, naming):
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
    has_names = any(texts.get(name) for name in ("line", "machine", "order", "routing"))
    has_digits = any(char.isdigit() for text in texts.values() for char in text)
    has_units = any(units.is_known(text) or _OTHER_UNIT.fullmatch(text) for text in texts.values())
    is_blank = all(isinstance(cell, str) and not cell.strip("()[]-") for cell in cells)
    if has_names or has_digits or not (has_units or is_blank):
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
