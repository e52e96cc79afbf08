"""A shop as a workbook, or as CSV files."""

import os
from collections.abc import Iterator, Mapping
from pathlib import Path

from remanopt.common.errors import InputError, shown
from remanopt.common.files import read_bytes
from remanopt.common.tables.table import write_table
from remanopt.instances.general import AnyShop, GeneralShop
from remanopt.instances.shop import MACHINE_CONSTANTS, Shop
from remanopt.instances.tables.draft import End
from remanopt.instances.tables.general_writing import general_sheets, heading
from remanopt.instances.tables.guide import GENERAL_GUIDE, LINE_GUIDE
from remanopt.instances.tables.timetable_writing import Rows
from remanopt.instances.tables.vocabulary import GUIDE


def write_shop_tables(
    shop: AnyShop, path: str | os.PathLike[str], quantities: Mapping[str, float]
) -> list[Path]:
    """Return the files written: a CSV file holds one table, so a general shop's others go beside it."""
    path = Path(path)
    lines = (
        [line.name for line in shop.lines]
        if isinstance(shop, Shop)
        else [name for p in shop.products for name in p.lines]
    )
    for line in lines:
        if line.casefold() in [end.value for end in End]:
            raise InputError(f"{path}: a table cannot hold a rework line called {shown(line)}; rename it")
    if not isinstance(shop, GeneralShop):
        write_table(path, {"operations": _line_table(shop, path), GUIDE: LINE_GUIDE})
        return [path]
    sheets = {title: _padded(rows) for title, rows in general_sheets(shop, quantities).items()}
    if path.suffix.lower() != ".xlsx":
        return _write_side_by_side(sheets, path)
    write_table(path, {**sheets, GUIDE: GENERAL_GUIDE})
    return [path]


def _write_side_by_side(sheets: dict[str, Rows], path: Path) -> list[Path]:
    """The operations name the other files, and are written last."""
    header, first, *rest = sheets.pop("Operations")
    others = {path.with_suffix(f".{title.lower()}{path.suffix}"): title for title in sheets}
    earlier = read_bytes(path) if path.is_file() else b""
    for other in others:
        if other.exists() and other.name.encode(errors="replace") not in earlier:
            raise InputError(
                f"{other}: it would be overwritten, and is no part of {path.name}; choose another name"
            )
    for other, title in others.items():
        write_table(other, {title: sheets[title]})
    names = " / ".join(other.name for other in others)
    write_table(path, {"Operations": _padded([[*header, "other_sheets"], [*first, names], *rest])})
    return [path, *others]


def _padded(rows: Rows) -> Rows:
    return [row + [None] * (len(rows[0]) - len(row)) for row in rows]


def _line_table(shop: Shop, path: Path) -> Rows:
    """Skipped operations get their rows too, so that no machine, product or power is lost."""
    header: list[object] = ["product", "line", "step", "machine"]
    header += [heading(key, shop.units) for key in ("time", "power", *MACHINE_CONSTANTS)]
    rows = list(_line_rows(shop))
    if shop.name != path.stem:
        header.append("shop_name")
        rows[0].append(shop.name)
    return _padded([header, *rows])


def _line_rows(shop: Shop) -> Iterator[list[object]]:
    routes = [
        ("disassembly", (shop.disassembly,)),
        *((line.name, line.stations) for line in shop.lines),
        ("assembly", (shop.assembly,)),
    ]
    for index, product in enumerate(shop.products):
        for line, machines in routes:
            for step, machine in enumerate(machines, 1):
                constants = [] if index else [getattr(machine, key) for key in MACHINE_CONSTANTS]
                yield [
                    product,
                    line,
                    step,
                    machine.name,
                    machine.time[index],
                    machine.power[index],
                    *constants,
                ]
