"""The general shop: products with their own routes, options, setups, dates, breaks and prices."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from remanopt.common import limits
from remanopt.common.errors import InputError, located, shown, suggestion
from remanopt.common.values import (
    as_duration,
    as_items,
    as_moment,
    as_name,
    as_power,
    as_price,
    as_weight,
    check_distinct,
)
from remanopt.instances.fields import ByName, as_pair, of_type, settle, settle_each, settle_optional
from remanopt.instances.shop import MACHINE_CONSTANTS, Shop, Units, counted

DISASSEMBLY, ASSEMBLY = "disassembly", "assembly"


@dataclass(frozen=True)
class Option:
    """One way to do an operation.

    Args:
        machine: The name of the machine.
        time: How long the work takes, above 0.
        power: What the machine draws meanwhile.
        setup: The setup before it, unless the machine's `changeovers` or an equal family say otherwise.
        mode: A name that tells apart two options on one machine, such as "fast".
    """

    machine: str
    time: float
    power: float = 0
    setup: float = 0
    mode: str | None = None

    def __post_init__(self) -> None:
        settle(self, "machine", as_name)
        settle(self, "time", as_duration)
        settle(self, "power", as_power)
        settle(self, "setup", as_duration)
        settle_optional(self, "mode", as_name)
        if not self.time:
            raise InputError("time: it must be above 0; leave out an operation that is not needed")


Chain = Sequence[Sequence[Option]]
"""Operations one after another, each as its options."""


class Operation(NamedTuple):
    """An operation with its place: `line` is a line's name, disassembly or assembly; `step` counts from 1."""

    line: str
    step: int
    options: Sequence[Option]


@dataclass(frozen=True)
class Product:
    """A chain of disassembly operations, then lines side by side, then a chain of assembly operations.

    Args:
        name: Unique in the shop.
        disassembly: Operations in order, each a list of `Option`s, of which exactly one is used.
        lines: Such a chain for each line, by its name.
        assembly: Such a chain, which begins when every line is done.
        family: What setups depend on. By default the product's name.
        release: No operation starts before it.
        due: When it should be complete, if that matters.
        weight: What a unit of time past `due` adds to the tardiness.
    """

    name: str
    disassembly: Chain = ()
    lines: Mapping[str, Chain] = field(default_factory=dict)
    assembly: Chain = ()
    family: str | None = None
    release: float = 0
    due: float | None = None
    weight: float = 1

    def __post_init__(self) -> None:
        settle(self, "name", as_name, "product ")
        owner = f"product {shown(self.name)}, "
        settle(self, "disassembly", _as_chain, owner)
        settle(self, "lines", lambda lines: ByName(lines, _as_chain, "line"), owner)
        settle(self, "assembly", _as_chain, owner)
        settle_optional(self, "family", as_name, owner)
        settle(self, "release", as_duration, owner)
        settle_optional(self, "due", as_moment, owner)
        settle(self, "weight", as_weight, owner)

    @property
    def family_name(self) -> str:
        """The family, or else the product's own name."""
        return self.family or self.name

    @cached_property
    def operations(self) -> tuple[Operation, ...]:
        """Disassembly, each line as listed, assembly: the column order of every schedule."""
        chains = [(DISASSEMBLY, self.disassembly), *self.lines.items(), (ASSEMBLY, self.assembly)]
        return tuple(
            Operation(line, step, options) for line, chain in chains for step, options in enumerate(chain, 1)
        )


@dataclass(frozen=True)
class GeneralMachine:
    """A machine of a general shop.

    Args:
        name: Unique in the shop.
        idle_power: What it draws while it is on and has nothing to do.
        on_time: How long switching on takes.
        on_power: What it draws meanwhile.
        off_time: How long switching off takes.
        off_power: What it draws meanwhile.
        setup_power: What it draws in a setup. By default the idle power.
        changeovers: Setup times, as `changeovers[previous family][next family]`.
        breaks: Pairs (from, to) in which it neither works nor sets up.
    """

    name: str
    idle_power: float = 0
    on_time: float = 0
    on_power: float = 0
    off_time: float = 0
    off_power: float = 0
    setup_power: float | None = None
    changeovers: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    breaks: Sequence[tuple[float, float]] = ()

    def __post_init__(self) -> None:
        settle(self, "name", as_name, "machine ")
        owner = f"machine {shown(self.name)}, "
        for key in MACHINE_CONSTANTS:
            settle(self, key, as_duration if key.endswith("time") else as_power, owner)
        settle_optional(self, "setup_power", as_power, owner)
        settle(self, "changeovers", _as_changeovers, owner)
        settle_each(self, "breaks", _as_break, owner)


@dataclass(frozen=True, repr=False)
class GeneralShop:
    """A shop in which any machine may serve any operation. `ShopBuilder` is the easy way to make one.

    Args:
        name: What results and reports call it.
        machines: Its `GeneralMachine`s.
        products: Its `Product`s.
        units: Of every time and every power.
        start: The date of time 0.
        horizon: Everything ends by it. Prices need one.
        prices: Pairs (from, price) by rising time. The first price also holds before its time.
        time_zone: A name such as "Europe/Berlin", in which dates are shown. By default that of `start`.
        peak_power: The plant never draws more at once: work, setups, idling, switching and base power.
    """

    name: str
    machines: Sequence[GeneralMachine]
    products: Sequence[Product]
    units: Units = field(default_factory=Units)
    start: datetime | None = None
    horizon: float | None = None
    prices: Sequence[tuple[float, float]] = ()
    time_zone: str | None = None
    peak_power: float | None = None

    def __post_init__(self) -> None:
        settle(self, "name", as_name, "shop ")
        settle_each(self, "machines", of_type(GeneralMachine))
        settle_each(self, "products", of_type(Product))
        settle(self, "units", of_type(Units))
        settle_optional(self, "start", of_type(datetime))
        settle_optional(self, "horizon", as_duration)
        settle_each(self, "prices", _as_price_step)
        settle_optional(self, "time_zone", as_time_zone)
        settle_optional(self, "peak_power", as_peak_power)
        if not self.products:
            raise InputError("products: there must be at least one")
        _check_size(self)
        check_distinct((product.name for product in self.products), "product")
        check_distinct((machine.name for machine in self.machines), "machine")
        _check_machines_exist(self)
        _check_prices(self)

    def __str__(self) -> str:
        operations = sum(len(product.operations) for product in self.products)
        sizes = counted(product=len(self.products), operation=operations, machine=len(self.machines))
        return f"{self.name} ({sizes})"

    def __repr__(self) -> str:
        return f"<GeneralShop {self}>"


AnyShop = Shop | GeneralShop


def require_shop(shop: object) -> None:
    if not isinstance(shop, AnyShop):
        raise InputError(f"expected a shop, as remanopt.read() returns it, not {type(shop).__name__}")


def product_names(shop: AnyShop) -> tuple[str, ...]:
    return shop.products if isinstance(shop, Shop) else tuple(product.name for product in shop.products)


def as_time_zone(value: object) -> str:
    name = as_name(value)
    try:
        ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise InputError(f"there is no time zone {shown(name)}; use a name such as Europe/Berlin") from None
    return name


def as_peak_power(value: object) -> float:
    if not (power := as_power(value)):
        raise InputError("it must be above 0; leave it out if there is no cap")
    return power


def _as_chain(operations: object) -> Chain:
    chain = []
    for step, given in enumerate(as_items(operations), 1):
        with located(f"step {step}"):
            options = tuple(map(of_type(Option), as_items(given)))
            if not options:
                raise InputError("an operation needs at least one option")
            ways = [(option.machine, option.mode) for option in options]
            if len(set(ways)) < len(ways):
                machine = next(way[0] for way in ways if ways.count(way) > 1)
                raise InputError(f"two options on machine {shown(machine)} need different mode names")
        chain.append(options)
    return tuple(chain)


def _as_changeovers(given: object) -> Mapping[str, Mapping[str, float]]:
    return ByName(given, lambda row: ByName(row, as_duration, "family"), "family")


def _as_break(given: object) -> tuple[float, float]:
    begin, end = map(as_moment, as_pair(given, "from and to"))
    if end <= begin:
        raise InputError(f"a break must end after it begins, but this one runs from {begin} to {end}")
    return begin, end


def _as_price_step(given: object) -> tuple[float, float]:
    begin, price = as_pair(given, "from and price")
    return as_moment(begin), as_price(price)


def _check_size(shop: GeneralShop) -> None:
    limits.check_count(len(shop.products), limits.PRODUCTS, "products")
    limits.check_count(len(shop.machines), limits.MACHINES, "machines")
    longest = max(len(product.operations) for product in shop.products)
    places = "operations (products × the longest product's)"
    limits.check_count(len(shop.products) * longest, limits.OPERATION_PLACES, places)
    options = sum(len(operation.options) for product in shop.products for operation in product.operations)
    limits.check_count(options, limits.OPTIONS, "options")
    limits.check_count(sum(len(machine.breaks) for machine in shop.machines), limits.BREAKS, "breaks")
    limits.check_count(len(shop.prices), limits.PRICES, "prices")
    families = (len({*m.changeovers}.union(*m.changeovers.values())) for m in shop.machines)
    pairs = "changeovers (on each machine, the square of its families)"
    limits.check_count(sum(count**2 for count in families), limits.CHANGEOVERS, pairs)


def _check_machines_exist(shop: GeneralShop) -> None:
    names = {machine.name for machine in shop.machines}
    for product in shop.products:
        for line, step, options in product.operations:
            for option in options:
                if option.machine not in names:
                    raise InputError(
                        f"product {shown(product.name)}, {line}, step {step}: there is no machine "
                        f"{shown(option.machine)}{suggestion(option.machine, sorted(names))}"
                    )


def _check_prices(shop: GeneralShop) -> None:
    if shop.prices and shop.horizon is None:
        raise InputError("prices: a shop with prices needs a horizon")
    for index, ((earlier, _), (later, _)) in enumerate(pairwise(shop.prices), 1):
        if later <= earlier:
            raise InputError(f"prices[{index}]: the times must rise, but {later} follows {earlier}")
