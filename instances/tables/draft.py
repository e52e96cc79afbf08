"""A shop while its sheets are being put together."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Any

from remanopt.common.tables.table import Row
from remanopt.instances.fields import changed_fields
from remanopt.instances.general import AnyShop, Chain, GeneralShop, Product
from remanopt.instances.shop import MACHINE_CONSTANTS, Machine, Shop, Units


class End(Enum):
    DISASSEMBLY = "disassembly"
    ASSEMBLY = "assembly"


Place = End | str
"""An end, or the name of a line."""


@dataclass(slots=True)
class Way:
    """An option, with its time for one piece. A time of 0 is skipped, and no power means the machine's."""

    machine: str
    time: float = 0
    power: float | None = None
    setup: float = 0
    mode: str | None = None
    row: Row | None = None


Routing = dict[Place, list[list[Way]]]
Values = dict[str, Any]


@dataclass
class Draft:
    """`machines` and `products` hold values by column. `stations` are a line shop's routes."""

    name: str
    units: Units
    routings: dict[str, Routing]
    machines: dict[str, Values]
    products: dict[str, Values]
    stations: dict[Place, list[str]] | None = None

    @classmethod
    def of(cls, shop: AnyShop) -> "Draft":
        return _of_line_shop(shop) if isinstance(shop, Shop) else _of_general_shop(shop)

    def ways(self) -> Iterator[Way]:
        return (
            way
            for routing in self.routings.values()
            for chain in routing.values()
            for ways in chain
            for way in ways
        )

    def copies(self, machine: str) -> list[str]:
        """The machines that a `count` makes of one."""
        count = self.machines[machine].get("count", 1)
        return [machine] if count == 1 else [f"{machine} {number}" for number in range(1, count + 1)]

    def needs_general_shop(self) -> bool:
        return (
            self.stations is None
            or any(values.get("count", 1) > 1 for values in self.machines.values())
            or any(values.get("release") or "due" in values for values in self.products.values())
            or any(way.setup for way in self.ways())
        )


def _of_line_shop(shop: Shop) -> Draft:
    routes: dict[Place, Sequence[Machine]] = {End.DISASSEMBLY: [shop.disassembly]}
    routes |= {line.name: line.stations for line in shop.lines}
    routes[End.ASSEMBLY] = [shop.assembly]
    routings = {
        product: {
            place: [[Way(m.name, m.time[index], m.power[index] or None)] for m in route]
            for place, route in routes.items()
        }
        for index, product in enumerate(shop.products)
    }
    machines = {m.name: {key: getattr(m, key) for key in MACHINE_CONSTANTS} for m in shop.machines}
    stations = {place: [m.name for m in route] for place, route in routes.items()}
    return Draft(shop.name, shop.units, routings, machines, {name: {} for name in shop.products}, stations)


def routing_of(product: Product) -> Routing:
    chains: list[tuple[Place, Chain]] = [
        (End.DISASSEMBLY, product.disassembly),
        *product.lines.items(),
        (End.ASSEMBLY, product.assembly),
    ]
    return {
        place: [
            [Way(o.machine, o.time, o.power or None, o.setup, o.mode) for o in options] for options in chain
        ]
        for place, chain in chains
        if chain
    }


def _of_general_shop(shop: GeneralShop) -> Draft:
    def values(record: object) -> Values:
        structure = ("name", "disassembly", "lines", "assembly")
        return {key: value for key, value in changed_fields(record).items() if key not in structure}

    routings = {product.name: routing_of(product) for product in shop.products}
    machines = {machine.name: values(machine) for machine in shop.machines}
    return Draft(shop.name, shop.units, routings, machines, {p.name: values(p) for p in shop.products})
