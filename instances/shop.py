"""The shop: products, machines and lines, in the user's own units.

Each type checks what it is given and keeps its own tuples, so a shop that exists is valid and stays so.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

from remanopt.common import limits, units
from remanopt.common.errors import InputError, located, shown
from remanopt.common.values import as_duration, as_items, as_name, as_power, check_distinct
from remanopt.instances.grid import Grid

T = TypeVar("T")

MACHINE_CONSTANTS = ("idle_power", "on_time", "on_power", "off_time", "off_power")


@dataclass(frozen=True)
class Units:
    """The units of every time and every power in a shop, where they are known."""

    time: str | None = None
    power: str | None = None

    def __post_init__(self) -> None:
        for key in ("time", "power"):
            if getattr(self, key) is not None:
                _settle(self, key, lambda unit: units.standard(as_name(unit)), "units.")

    @property
    def kwh(self) -> float | None:
        """The kWh in one unit of the shop's energy, if both units are known ones."""
        return units.kwh_factor(self.time, self.power)


@dataclass(frozen=True)
class Machine:
    """A machine, with one time and one power per product. A time of 0 is a skipped operation."""

    name: str
    time: tuple[float, ...]
    power: tuple[float, ...]
    idle_power: float = 0
    on_time: float = 0
    on_power: float = 0
    off_time: float = 0
    off_power: float = 0

    def __post_init__(self) -> None:
        _settle(self, "name", as_name, "machine ")
        owner = f"machine {shown(self.name)}, "
        _settle_each(self, "time", as_duration, owner)
        _settle_each(self, "power", as_power, owner)
        for key in MACHINE_CONSTANTS:
            _settle(self, key, as_duration if key.endswith("time") else as_power, owner)


@dataclass(frozen=True)
class Line:
    """The stations that rework one component, in the order that it visits them."""

    name: str
    stations: tuple[Machine, ...]

    def __post_init__(self) -> None:
        _settle(self, "name", as_name, "line ")
        _settle_each(self, "stations", _of_type(Machine), f"line {shown(self.name)}, ")
        if not self.stations:
            raise InputError(f"line {shown(self.name)} has no station")


@dataclass(frozen=True, repr=False)
class Shop:
    """One disassembly machine, parallel rework lines and one assembly machine."""

    name: str
    products: tuple[str, ...]
    disassembly: Machine
    lines: tuple[Line, ...]
    assembly: Machine
    units: Units = field(default_factory=Units)

    def __post_init__(self) -> None:
        _settle(self, "name", as_name, "shop ")
        _settle_each(self, "products", as_name)
        _settle(self, "disassembly", _of_type(Machine))
        _settle_each(self, "lines", _of_type(Line))
        _settle(self, "assembly", _of_type(Machine))
        _settle(self, "units", _of_type(Units))
        if not self.products:
            raise InputError("products: there must be at least one")
        limits.check_size(len(self.products), len(self.machines))
        check_distinct(self.products, "product")
        check_distinct((line.name for line in self.lines), "line")
        check_distinct((machine.name for machine in self.machines), "machine")
        for machine in self.machines:
            for key in ("time", "power"):
                with located(f"machine {shown(machine.name)}, {key}"):
                    check_length(len(getattr(machine, key)), len(self.products))
        _ = self.grid  # it refuses magnitudes that could overflow

    @cached_property
    def machines(self) -> tuple[Machine, ...]:
        """Disassembly, each line's stations, assembly: the row order of every schedule."""
        stations = (station for line in self.lines for station in line.stations)
        return (self.disassembly, *stations, self.assembly)

    @cached_property
    def grid(self) -> Grid:
        """The shop in whole numbers, as the solvers see it."""
        return Grid.of(
            [(*m.time, m.on_time, m.off_time) for m in self.machines],
            [(m.idle_power, *m.power, m.on_power, m.off_power) for m in self.machines],
            [len(line.stations) for line in self.lines],
        )

    def __str__(self) -> str:
        counts = {"product": len(self.products), "line": len(self.lines), "machine": len(self.machines)}
        sizes = (f"{count} {noun}{'' if count == 1 else 's'}" for noun, count in counts.items())
        return f"{self.name} ({', '.join(sizes)})"

    def __repr__(self) -> str:
        return f"<Shop {self}>"


def check_length(values: int, products: int) -> None:
    """Refuse a list that does not have one value per product."""
    if values != products:
        raise InputError(f"its length is {values}, but it needs one value per product, which is {products}")


def _settle(record: object, key: str, check: Callable[[object], object], owner: str = "") -> None:
    """Replace a field of a frozen record by its checked value."""
    with located(owner + key):
        object.__setattr__(record, key, check(getattr(record, key)))


def _settle_each(record: object, key: str, check: Callable[[object], object], owner: str = "") -> None:
    """Replace a field of a frozen record by a tuple of its checked items."""
    _settle(record, key, as_items, owner)
    checked: list[object] = []
    try:
        for item in getattr(record, key):
            checked.append(check(item))
    except InputError as error:
        raise InputError(f"{owner}{key}[{len(checked)}]: {error}") from None
    object.__setattr__(record, key, tuple(checked))


def _of_type(kind: type[T]) -> Callable[[object], T]:
    def check(value: object) -> T:
        if not isinstance(value, kind):
            raise InputError(f"expected a {kind.__name__}, not {shown(value)}")
        return value

    return check


def require_shop(shop: object) -> None:
    if not isinstance(shop, Shop):
        raise InputError(f"expected a shop, as remanopt.read() returns it, not {type(shop).__name__}")
