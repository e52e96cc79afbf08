"""Building a general shop step by step."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import datetime

from remanopt.common.errors import InputError, located, shown
from remanopt.instances.general import GeneralMachine, GeneralShop, Option, Product
from remanopt.instances.shop import Units

Machines = str | Iterable[str]


class OperationBuilder:
    """An operation that may get further options."""

    def __init__(self, place: str) -> None:
        self._place = place
        self._options: list[Option] = []

    def or_on(
        self, machines: Machines, time: float, power: float = 0, *, setup: float = 0, mode: str | None = None
    ) -> "OperationBuilder":
        """Add other ways to do this operation, and return it.

        Args:
            machines: A machine, or several that would each do.
            time: How long the work takes.
            power: What the machine draws meanwhile.
            setup: The setup before it, unless changeovers or an equal family say otherwise.
            mode: A name that tells apart two options on one machine, such as "fast".
        """
        with located(self._place):
            if not isinstance(machines, Iterable):
                raise InputError(f"expected a machine's name, or several, not {shown(machines)}")
            names = [machines] if isinstance(machines, str) else machines
            self._options += [Option(name, time, power, setup, mode) for name in names]
        return self


class ProductBuilder:
    """A product whose chains grow. Each call adds the next operation, and takes the arguments of `or_on`."""

    def __init__(self, product: Product) -> None:
        self._product = product
        self._disassembly: list[list[Option]] = []
        self._lines: dict[str, list[list[Option]]] = {}
        self._assembly: list[list[Option]] = []

    def disassemble(
        self, machines: Machines, time: float, power: float = 0, *, setup: float = 0, mode: str | None = None
    ) -> OperationBuilder:
        """Add an operation that comes before every line."""
        return self._add(self._disassembly, "disassembly", machines, time, power, setup, mode)

    def rework(
        self,
        machines: Machines,
        time: float,
        power: float = 0,
        *,
        line: str = "line",
        setup: float = 0,
        mode: str | None = None,
    ) -> OperationBuilder:
        """Add an operation to the chain of one component, `line`. A job of a job shop has only that."""
        return self._add(self._lines.setdefault(line, []), line, machines, time, power, setup, mode)

    def assemble(
        self, machines: Machines, time: float, power: float = 0, *, setup: float = 0, mode: str | None = None
    ) -> OperationBuilder:
        """Add an operation that comes after every line."""
        return self._add(self._assembly, "assembly", machines, time, power, setup, mode)

    def _add(
        self,
        chain: list[list[Option]],
        line: str,
        machines: Machines,
        time: float,
        power: float,
        setup: float,
        mode: str | None,
    ) -> OperationBuilder:
        operation = OperationBuilder(f"product {shown(self._product.name)}, {line}, step {len(chain) + 1}")
        chain.append(operation.or_on(machines, time, power, setup=setup, mode=mode)._options)
        return operation

    def _build(self) -> Product:
        return replace(
            self._product, disassembly=self._disassembly, lines=self._lines, assembly=self._assembly
        )


class ShopBuilder:
    """Collects machines and products, and builds a `GeneralShop`.

    Args:
        name: What results and reports call the shop.
        time_unit: Of every time, such as "min".
        power_unit: Of every power, such as "kW".
        start: The date of time 0.
        horizon: Everything ends by it. Prices need one.
        prices: Pairs (from, price) by rising time.
        time_zone: A name such as "Europe/Berlin", in which dates are shown.
        peak_power: The plant never draws more at once.
    """

    def __init__(
        self,
        name: str = "shop",
        *,
        time_unit: str | None = None,
        power_unit: str | None = None,
        start: datetime | None = None,
        horizon: float | None = None,
        prices: Iterable[tuple[float, float]] = (),
        time_zone: str | None = None,
        peak_power: float | None = None,
    ) -> None:
        self._name = name
        self._settings = (Units(time_unit, power_unit), start, horizon, tuple(prices), time_zone, peak_power)
        self._machines: list[GeneralMachine] = []
        self._products: list[ProductBuilder] = []

    def add_machine(
        self,
        name: str,
        *,
        idle_power: float = 0,
        on_time: float = 0,
        on_power: float = 0,
        off_time: float = 0,
        off_power: float = 0,
        setup_power: float | None = None,
        changeovers: Mapping[str, Mapping[str, float]] | None = None,
        breaks: Iterable[tuple[float, float]] = (),
    ) -> str:
        """Add a machine, and return its name for the operations. The arguments are `GeneralMachine`'s."""
        switching = on_time, on_power, off_time, off_power
        machine = GeneralMachine(name, idle_power, *switching, setup_power, changeovers or {}, tuple(breaks))
        self._machines.append(machine)
        return machine.name

    def add_product(
        self,
        name: str,
        *,
        family: str | None = None,
        release: float = 0,
        due: float | None = None,
        weight: float = 1,
    ) -> ProductBuilder:
        """Add a product, to `disassemble`, `rework` and `assemble`. The arguments are `Product`'s."""
        product = ProductBuilder(Product(name, family=family, release=release, due=due, weight=weight))
        self._products.append(product)
        return product

    def build(self) -> GeneralShop:
        """The shop as it stands. The builder can go on."""
        products = [product._build() for product in self._products]
        return GeneralShop(self._name, self._machines, products, *self._settings)
