"""A limit as a planner types it, in the shop's own units."""

import re

from remanopt.common import units
from remanopt.common.date_text import is_date
from remanopt.common.errors import InputError, shown
from remanopt.common.tables.cells import parse_number, parse_quantity
from remanopt.instances.dates import Calendar, moment
from remanopt.instances.general import AnyShop

_WATT_HOURS = re.compile(r"(.*?) ?((?i:kWh|Wh)|MWh)")
_DIGITS = 9  # past these, a conversion leaves only float noise


def deadline_of(text: str, shop: AnyShop) -> float:
    """From a duration since time 0, or a date. A day without a time means its end."""
    if is_date(text) or Calendar.of(shop):
        return round(moment(shop, text, end_of_day=True), _DIGITS)
    return duration_of(text, shop)


def duration_of(text: str, shop: AnyShop) -> float:
    """From a bare number, or a duration such as `8:30` or `8.5h`."""
    value, unit = parse_quantity(text.strip(), ".")
    if unit is None:
        return value
    if shop.units.time is None:
        raise InputError(f"{shown(text)} has a unit, but the shop's times have none: give a bare number")
    return round(value * float(units.factor(unit, shop.units.time)), _DIGITS)


def budget_of(text: str, shop: AnyShop) -> float:
    """From a bare number, in the shop's power × time, or an energy such as `250kWh`."""
    match = _WATT_HOURS.fullmatch(text.strip())
    if match is None:
        return parse_number(text.strip(), ".")
    if shop.units.kwh is None:
        raise InputError(f"{shown(text)} has a unit, but the shop's units are not known: give a bare number")
    kwh = parse_number(match[1], ".") * float(units.factor(match[2][:-1], "kW"))
    return round(kwh / shop.units.kwh, _DIGITS)
