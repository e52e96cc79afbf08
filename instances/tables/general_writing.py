"""A general shop as a planner's sheets: equal machines with a count, and equal products with one routing."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from remanopt.instances.general import GeneralMachine, GeneralShop, Option, Product
from remanopt.instances.shop import MACHINE_CONSTANTS, Units
from remanopt.instances.tables.draft import End
from remanopt.instances.tables.operation_rows import ONE_CHAIN
from remanopt.instances.tables.timetable_writing import Rows, TimetableWriter

_Routing = list[tuple[str, int, str, float, float, float | None, str | None]]


def heading(key: str, units: Units) -> str:
    unit = units.power if key.endswith("power") else units.time
    return f"{key} ({unit})" if unit else key


def general_sheets(shop: GeneralShop, quantities: Mapping[str, float]) -> dict[str, Rows]:
    """The sheets that hold anything, by title. Products with `quantities` get their times per piece."""
    groups = _equal_machines(shop)
    by_name = {machine.name: machine for machine in shop.machines}
    machines = {name: by_name[members[0]] for name, members in groups.items()}
    first_of = {members[0]: name for name, members in groups.items()}
    routings = {
        product.name: _routing(product, quantities.get(product.name, 1), first_of)
        for product in shop.products
    }
    follows = _shared_routings(shop.products, routings)
    timetable = TimetableWriter(shop)
    shifts, breaks = timetable.shifts_and_breaks(machines)
    sheets = {
        "Operations": _operations(
            shop, {follows[name]: routing for name, routing in routings.items()}, next(iter(groups), "none")
        ),
        "Machines": _machines(machines, groups, shop.units),
        "Products": _products(shop.products, follows, quantities, timetable),
        "Shifts": shifts,
        "Breaks": breaks,
        "Changeovers": _changeovers(machines, shop.units),
        "Prices": timetable.prices(),
        "Settings": timetable.settings(),
    }
    return {title: rows for title, rows in sheets.items() if len(rows) > 1}


def _equal_machines(shop: GeneralShop) -> dict[str, list[str]]:
    """`lathe 1` and `lathe 2` are `lathe`, if they are equal and always offered together."""
    names = [machine.name for machine in shop.machines]
    choices = {tuple(operation.options) for product in shop.products for operation in product.operations}
    groups: dict[str, list[str]] = {}
    index = 0
    while index < len(names):
        first, stem, size = shop.machines[index], names[index].removesuffix(" 1"), 1
        while index + size < len(names) and shop.machines[index + size] == _renamed(
            first, f"{stem} {size + 1}"
        ):
            size += 1
        members = names[index : index + size]
        is_group = (
            size > 1
            and stem not in names
            and stem == stem.strip()
            and all(_go_together(members, each) for each in choices)
        )
        groups |= {stem: members} if is_group else {name: [name] for name in members}
        index += size
    return groups


def _renamed(machine: GeneralMachine, name: str) -> GeneralMachine | None:
    return replace(machine, name=name) if machine.name.endswith(" 1") else None


def _go_together(members: list[str], options: Sequence[Option]) -> bool:
    expected = [
        each
        for option in options
        if option.machine not in members[1:]
        for each in (
            [replace(option, machine=name) for name in members] if option.machine == members[0] else [option]
        )
    ]
    return expected == list(options)


def _routing(product: Product, quantity: float, first_of: Mapping[str, str]) -> _Routing:
    return [
        (
            line,
            step,
            first_of[o.machine],
            float(f"{o.time / quantity:.15g}"),
            o.power,
            o.setup or None,
            o.mode,
        )
        for line, step, options in product.operations
        for o in options
        if o.machine in first_of
    ]


def _shared_routings(products: Sequence[Product], routings: Mapping[str, _Routing]) -> dict[str, str]:
    """The routing of each product: its family's, if all of that family are made alike, and else its own."""
    families: dict[str, list[str]] = {}
    for product in products:
        families.setdefault(product.family_name, []).append(product.name)
    return {
        name: family
        if family not in routings and all(routings[other] == routings[members[0]] for other in members)
        else name
        for family, members in families.items()
        for name in members
    }


def _operations(shop: GeneralShop, routings: Mapping[str, _Routing], any_machine: str) -> Rows:
    """A row with time 0 stands for an end that no product has, and for a product without work."""
    rows: Rows = []
    for name, routing in routings.items():
        rows += [[name, *row] for row in routing or [(ONE_CHAIN, 1, any_machine, 0, 0, None, None)]]
    lines = {row[1] for row in rows}
    header: list[object] = [
        "product",
        "line",
        "step",
        "machine",
        *(heading(key, shop.units) for key in ("time", "power")),
        "setup",
        "mode",
    ]
    if lines == {ONE_CHAIN}:
        return [[row[0], *row[2:]] for row in [header, *rows]]
    return [
        header,
        *rows,
        *([rows[-1][0], end.value, 1, any_machine, 0, 0] for end in End if end.value not in lines),
    ]


def _machines(machines: Mapping[str, GeneralMachine], groups: Mapping[str, list[str]], units: Units) -> Rows:
    keys = (*MACHINE_CONSTANTS, "setup_power")
    return [
        ["machine", "count", *(heading(key, units) for key in keys)],
        *(
            [name, len(groups[name]), *(getattr(machine, key) for key in keys)]
            for name, machine in machines.items()
        ),
    ]


def _products(
    products: Sequence[Product],
    follows: Mapping[str, str],
    quantities: Mapping[str, float],
    timetable: TimetableWriter,
) -> Rows:
    def rows() -> Iterator[list[object]]:
        for product in products:
            routing = follows[product.name]
            yield [
                product.name,
                routing,
                quantities.get(product.name, 1),
                timetable.moment(product.release) if product.release else None,
                None if product.due is None else timetable.moment(product.due, is_limit=True),
                product.weight,
                product.family if routing == product.name else None,
            ]

    return [["product", "routing", "quantity", "release", "due", "weight", "family"], *rows()]


def _changeovers(machines: Mapping[str, GeneralMachine], units: Units) -> Rows:
    return [
        ["machine", "from", "to", heading("time", units)],
        *(
            [name, before, after, time]
            for name, machine in machines.items()
            for before, row in machine.changeovers.items()
            for after, time in row.items()
        ),
    ]
