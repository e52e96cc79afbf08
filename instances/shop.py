"""The line shop: products, machines and lines, in the user's own units.

Each type checks what it is given and keeps its own tuples, so a shop that exists is valid and stays so.
"""

from dataclasses import dataclass, field
from functools import cached_property

from remanopt.common import limits, units
from remanopt.common.errors import InputError, located, shown
from remanopt.common.values import as_duration, as_name, as_power, check_distinct
from remanopt.instances.fields import of_type, settle, settle_each
from remanopt.instances.grid import Grid

MACHINE_CONSTANTS = ("idle_power", "on_time", "on_power", "off_time", "off_power")


@dataclass(frozen=True)
class Units:
    """The units of every time and every power in a shop, where they are known.

    Args:
        time: Such as "min". Any name will do; ms, s, min, h and d can be converted.
        power: Such as "kW". Any name will do; mW, W, kW and MW can be converted.
    """

    time: str | None = None
    power: str | None = None

    def __post_init__(self) -> None:
        for key in ("time", "power"):
            if getattr(self, key) is not None:
                settle(self, key, lambda unit: units.standard(as_name(unit)), "units.")

    @property
    def kwh(self) -> float | None:
        """The kWh in one unit of the shop's energy, if both units are known ones."""
        return units.kwh_factor(self.time, self.power)


@dataclass(frozen=True)
class Machine:
    """A machine of a line shop.

    Args:
        name: Unique in the shop.
        time: How long it works on each product. A time of 0 is a skipped operation.
        power: What it draws meanwhile, for each product.
        idle_power: What it draws while it is on and has nothing to do.
        on_time: How long switching on takes.
        on_power: What it draws meanwhile.
        off_time: How long switching off takes.
        off_power: What it draws meanwhile.
    """

    name: str
    time: tuple[float, ...]
    power: tuple[float, ...]
    idle_power: float = 0
    on_time: float = 0
    on_power: float = 0
    off_time: float = 0
    off_power: float = 0

    def __post_init__(self) -> None:
        settle(self, "name", as_name, "machine ")
        owner = f"machine {shown(self.name)}, "
        settle_each(self, "time", as_duration, owner)
        settle_each(self, "power", as_power, owner)
        for key in MACHINE_CONSTANTS:
            settle(self, key, as_duration if key.endswith("time") else as_power, owner)


@dataclass(frozen=True)
class Line:
    """The machines that rework one component.

    Args:
        name: Unique among the shop's lines.
        stations: Its `Machine`s, in the order that the component visits them.
    """

    name: str
    stations: tuple[Machine, ...]

    def __post_init__(self) -> None:
        settle(self, "name", as_name, "line ")
        settle_each(self, "stations", of_type(Machine), f"line {shown(self.name)}, ")
        if not self.stations:
            raise InputError(f"line {shown(self.name)} has no station")


@dataclass(frozen=True, repr=False)
class Shop:
    """A line shop: one disassembly machine, parallel rework lines and one assembly machine.

    Args:
        name: What results and reports call it.
        products: Their names, in the order of every machine's times and powers.
        disassembly: The `Machine` that takes each product apart.
        lines: One `Line` for each component.
        assembly: The `Machine` that puts a product together once all its components are done.
        units: Of every time and every power.
    """

    name: str
    products: tuple[str, ...]
    disassembly: Machine
    lines: tuple[Line, ...]
    assembly: Machine
    units: Units = field(default_factory=Units)

    def __post_init__(self) -> None:
        settle(self, "name", as_name, "shop ")
        settle_each(self, "products", as_name)
        settle(self, "disassembly", of_type(Machine))
        settle_each(self, "lines", of_type(Line))
        settle(self, "assembly", of_type(Machine))
        settle(self, "units", of_type(Units))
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
        sizes = counted(product=len(self.products), line=len(self.lines), machine=len(self.machines))
        return f"{self.name} ({sizes})"

    def __repr__(self) -> str:
        return f"<Shop {self}>"


def check_length(values: int, products: int) -> None:
    """Refuse a list that does not have one value per product."""
    if values != products:
        raise InputError(f"its length is {values}, but it needs one value per product, which is {products}")


def counted(**counts: int) -> str:
    """Such as: 4 products, 1 line."""
    return ", ".join(f"{count} {noun}{'' if count == 1 else 's'}" for noun, count in counts.items())
