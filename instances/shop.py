"""The shop: products, machines and lines, in the user's own units."""

from dataclasses import dataclass, field
from functools import cached_property

from remanopt.instances.grid import Grid


@dataclass(frozen=True)
class Units:
    """The units of every time and every power in a shop, where they are known."""

    time: str | None = None
    power: str | None = None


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


@dataclass(frozen=True)
class Line:
    """The stations that rework one component, in the order that it visits them."""

    name: str
    stations: tuple[Machine, ...]


@dataclass(frozen=True)
class Shop:
    """One disassembly machine, parallel rework lines and one assembly machine."""

    name: str
    products: tuple[str, ...]
    disassembly: Machine
    lines: tuple[Line, ...]
    assembly: Machine
    units: Units = field(default_factory=Units)

    @cached_property
    def machines(self) -> tuple[Machine, ...]:
        """Disassembly, each line's stations, assembly: the row order of every schedule."""
        stations = (station for line in self.lines for station in line.stations)
        return (self.disassembly, *stations, self.assembly)

    @cached_property
    def grid(self) -> Grid:
        """The shop in whole numbers, as the solvers see it."""
        return Grid.of(self)
