"""Recognising a shop by its content."""

import hashlib

from remanopt.instances.shop import MACHINE_CONSTANTS, Machine, Shop


def fingerprint(shop: Shop, *, any_order: bool = False) -> str:
    """A digest of the layout and the numbers. Names, units and the powers of skipped operations are left out.

    Shops with the same digest have the same schedules. With `any_order`, the order in which products and
    lines are listed is left out too: such shops have the same front, but their start times are laid out
    differently.
    """
    lines = [line.stations for line in shop.lines]
    if any_order:
        lines.sort(key=lambda line: [(_constants(station), sorted(_operations(station))) for station in line])
    machines = [shop.disassembly, *(station for line in lines for station in line), shop.assembly]
    products = list(zip(*map(_operations, machines), strict=True))
    content = (
        [len(line) for line in lines],
        [_constants(machine) for machine in machines],
        sorted(products) if any_order else products,
    )
    return hashlib.sha256(repr(content).encode()).hexdigest()[:32]


def _constants(machine: Machine) -> list[float]:
    return [getattr(machine, key) for key in MACHINE_CONSTANTS]


def _operations(machine: Machine) -> list[tuple[float, float]]:
    return [(time, power if time else 0) for time, power in zip(machine.time, machine.power, strict=True)]
