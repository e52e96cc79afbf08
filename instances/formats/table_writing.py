"""The shop as a table with one row per operation."""

import os
from collections.abc import Iterator
from pathlib import Path

from remanopt.common.errors import InputError, shown
from remanopt.common.tables.table import write_table
from remanopt.instances.formats.operation_rows import ENDS
from remanopt.instances.shop import MACHINE_CONSTANTS, Shop

_GUIDE = (
    ("column", "what to enter"),
    ("product", "The used product. Give each product one row for every machine that works on it."),
    ("line", "'disassembly', 'assembly', or the name of a rework line."),
    ("step", "The station's place on its line: 1, 2, 3 and so on."),
    ("machine", "The machine's name. Every machine needs its own."),
    ("time", "How long the operation takes. With 0, or with no row, the product skips the machine."),
    ("power", "What the machine draws during this operation."),
    (
        "idle_power",
        "What it draws while it waits. For this and the next four, one row per machine is enough.",
    ),
    ("on_time", "How long it takes to switch on."),
    ("on_power", "What it draws while it switches on."),
    ("off_time", "How long it takes to switch off."),
    ("off_power", "What it draws while it switches off."),
    ("shop_name", "Optional: the shop's name in reports. Without it, the file's name is used."),
    (),
    ("Units", "Put them in the header, as in 'time (min)' and 'power (kW)', to get energy in kWh."),
    ("Next", "Save the workbook and run: remanopt solve FILE --out results"),
)


def write_shop_table(shop: Shop, path: str | os.PathLike[str]) -> None:
    """Skipped operations get their rows too, so that no machine, product or power is lost."""
    for line in shop.lines:
        if line.name.casefold() in ENDS:
            raise InputError(
                f"{path}: a table cannot hold a rework line called {shown(line.name)}; rename it"
            )
    header: list[object] = ["product", "line", "step", "machine"]
    for key in ("time", "power", *MACHINE_CONSTANTS):
        unit = shop.units.time if key.endswith("time") else shop.units.power
        header.append(f"{key} ({unit})" if unit else key)
    rows = list(_rows(shop))
    if shop.name != Path(path).stem:
        header.append("shop_name")
        rows[0].append(shop.name)
    padded = [row + [None] * (len(header) - len(row)) for row in rows]
    write_table(path, {"operations": [header, *padded], "guide": _GUIDE})


def _rows(shop: Shop) -> Iterator[list[object]]:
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
