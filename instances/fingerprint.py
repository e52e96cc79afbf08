"""Recognising a shop by its content."""

import hashlib
from collections.abc import Mapping
from dataclasses import is_dataclass
from typing import Any

from remanopt.instances.fields import changed_fields
from remanopt.instances.general import AnyShop, GeneralShop
from remanopt.instances.shop import MACHINE_CONSTANTS, Machine, Shop

_LINE_SHOP_FIELDS = {
    "name",
    "units",
    "products",
    "disassembly",
    "lines",
    "assembly",
    "stations",
    "time",
    "power",
}


def fingerprint(shop: AnyShop, *, any_order: bool = False) -> str:
    """A digest of the layout and the numbers. Shops with the same digest have the same schedules.

    Every field that is not at its default counts, so a new one can neither be forgotten nor change an old
    digest. Left out are the shop's name; and of a line shop all names, the units and the powers of skipped
    operations. With `any_order`, the order in which things are listed is left out too: such shops have the
    same front, but their start times are laid out differently.
    """
    content = _general(shop, any_order) if isinstance(shop, GeneralShop) else _line_shop(shop, any_order)
    return hashlib.sha256(repr(content).encode()).hexdigest()[:32]


def _general(shop: GeneralShop, any_order: bool) -> object:
    content = {name: _content(value) for name, value in changed_fields(shop).items() if name != "name"}
    if any_order:
        content |= {name: sorted(content[name], key=repr) for name in ("machines", "products")}
    return content


def _content(value: Any) -> Any:
    if is_dataclass(value):
        return _content(changed_fields(value))
    if isinstance(value, Mapping):
        return [(key, _content(item)) for key, item in value.items()]
    return list(map(_content, value)) if isinstance(value, tuple) else str(value)


def _line_shop(shop: Shop, any_order: bool) -> object:
    lines = [line.stations for line in shop.lines]
    if any_order:
        lines.sort(key=lambda line: [(_constants(station), sorted(_operations(station))) for station in line])
    machines = [shop.disassembly, *(station for line in lines for station in line), shop.assembly]
    products = list(zip(*map(_operations, machines), strict=True))
    others = (
        (index, name, value)
        for index, record in enumerate([shop, *shop.lines, *shop.machines])
        for name, value in changed_fields(record).items()
        if name not in _LINE_SHOP_FIELDS and name not in MACHINE_CONSTANTS
    )
    return (
        [len(line) for line in lines],
        [_constants(machine) for machine in machines],
        sorted(products) if any_order else products,
        *others,
    )


def _constants(machine: Machine) -> list[float]:
    return [getattr(machine, key) for key in MACHINE_CONSTANTS]


def _operations(machine: Machine) -> list[tuple[float, float]]:
    return [(time, power if time else 0) for time, power in zip(machine.time, machine.power, strict=True)]
