"""The cap on the peak power, from a cell or a flag."""

from typing import NamedTuple

from remanopt.common import units
from remanopt.common.errors import InputError, located, shown
from remanopt.common.tables.cells import Cell, parse_quantity
from remanopt.instances.general import as_peak_power
from remanopt.instances.shop import Units


class StatedPower(NamedTuple):
    amount: float
    unit: str | None


def stated_power(cell: Cell, mark: str | None, header_unit: str | None) -> StatedPower:
    """A cell's own unit comes before that of its header."""
    amount, own_unit = parse_quantity(cell, mark)
    return StatedPower(amount, own_unit or header_unit)


def peak_power_of(place: str, value: object, shop: Units) -> float:
    """In the shop's unit of power."""
    with located(place):
        stated = stated_power(value, ".", None) if isinstance(value, str) and value else value
        if not isinstance(stated, StatedPower):
            return as_peak_power(stated)
        if not stated.unit:
            return as_peak_power(stated.amount)
        if not shop.power:
            raise InputError(f"it is in {shown(stated.unit)}, but the shop's powers have no unit")
        return as_peak_power(stated.amount * units.factor(stated.unit, shop.power))
