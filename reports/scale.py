"""How times and energies are written for people: in kWh where the units are known, with cost and CO2."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from remanopt.common.errors import InputError, shown
from remanopt.common.units import SECONDS
from remanopt.instances.general import AnyShop, GeneralShop
from remanopt.schedules.schedule import Schedule, avoidable_energy
from remanopt.validation.checker.general_facts import general_facts_of
from remanopt.validation.scales import Scales


@dataclass(frozen=True)
class Scale:
    """An energy in the shop's unit is multiplied by `factor`, and shown with `decimals` in `energy_unit`."""

    time_unit: str | None
    power_unit: str | None
    energy_unit: str | None
    factor: float
    decimals: int
    price: float | None
    co2: float | None

    @classmethod
    def of(cls, points: Sequence[Schedule], price: float | None = None, co2: float | None = None) -> Scale:
        """A scale fine enough to show the avoidable energy of these points, which share their units."""
        shop = points[0].shop
        _check_rate("price", price, shop)
        _check_rate("CO2 factor", co2, shop)
        if price is not None and any(point.cost is not None for point in points):
            raise InputError(f"{shown(shop.name)} has prices of its own, so a flat price cannot be added")
        unit: str | None
        if kwh := shop.units.kwh:
            avoidable = max(avoidable_energy(point, floor_of(point)) for point in points)
            telling = (avoidable or points[0].energy / 100) * kwh or 1
            unit, decimals = "kWh", max(1, 2 - math.floor(math.log10(telling)))
        else:
            unit, decimals = own_energy_unit(shop), max(map(_energy_decimals, points))
        return cls(shop.units.time, shop.units.power, unit, kwh or 1, decimals, price, co2)

    def time(self, value: float) -> str:
        return f"{grouped(value)} {self.time_unit or 'time unit' + 's' * (value != 1)}"

    def clock(self, value: float) -> str | None:
        """A time in seconds or minutes as hours and minutes, if it is long enough to gain by that."""
        size = SECONDS.get(self.time_unit or "")
        if size is None or size > 60 or value * size < 5400:
            return None
        hours, minutes = divmod(round(value * size / 60), 60)
        return f"{'about ' * bool(value * size % 60)}{hours:,} h {minutes} min"

    def digits(self, energy: float) -> str:
        return f"{energy * self.factor:z,.{self.decimals}f}"

    def energy(self, energy: float) -> str:
        return f"{self.digits(energy)} {self.energy_unit or 'energy units'}"

    def effects(self, energy: float) -> list[str]:
        """The cost and the CO2 of an energy, as far as their rates are given."""
        rates = [(self.price, "{:z,.2f} in cost"), (self.co2, "{:z,.2f} kg of CO2")]
        return [text.format(energy * self.factor * rate) for rate, text in rates if rate is not None]


def own_energy_unit(shop: AnyShop) -> str | None:
    """The shop's power × time."""
    return f"{shop.units.power} {shop.units.time}" if shop.units.power and shop.units.time else None


def has_energy(schedule: Schedule) -> bool:
    """Whether any schedule of its shop can cost energy. A benchmark file has times only."""
    shop = schedule.shop
    if isinstance(shop, GeneralShop):
        return bool(general_facts_of(shop).most_power or schedule.rules.base_power)
    return bool(shop.grid.floor or shop.grid.idle_power.any() or schedule.rules.base_power)


def floor_of(schedule: Schedule) -> float:
    """The energy floor of its shop, under its rules."""
    return Scales.of(schedule.shop, schedule.rules).floor


def _energy_decimals(schedule: Schedule) -> int:
    return round(-math.log10(Scales.of(schedule.shop, schedule.rules).steps[1]))


def money(value: float) -> str:
    """Two decimals, or three digits of an amount that is under 1."""
    decimals = min(6, 2 - math.floor(math.log10(abs(value)))) if 0 < abs(value) < 1 else 2
    return f"{value:z,.{decimals}f}"


def grouped(value: float) -> str:
    """A number with thousands separators and up to three decimals."""
    return f"{value:z,.3f}".rstrip("0").rstrip(".")


def share(part: float, whole: float) -> str:
    """A percentage. Only all is 100%, and only nothing is 0%."""
    percent = round(100 * part / whole, 9) if whole else 0
    if 0 < percent < 0.01 or 99.9 < percent < 100:
        return "under 0.01%" if percent < 1 else "over 99.9%"
    return f"{grouped(round(percent, 2 if abs(percent) < 1 else 1))}%"


def _check_rate(name: str, rate: float | None, shop: AnyShop) -> None:
    if rate is None:
        return
    if not 0 <= rate < math.inf:
        raise InputError(f"the {name} must be a finite number, 0 or more, not {rate}")
    if shop.units.kwh is None:
        raise InputError(
            f"the {name} is per kWh, but the units of {shown(shop.name)} are not known: "
            "state them in the instance, as in the headers 'time (min)' and 'power (kW)', and solve again"
        )
