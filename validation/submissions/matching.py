"""Which operation of a shop, and which of its options, a row of a schedule table means."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from remanopt.common.errors import listed, shown, suggestion
from remanopt.common.tables.table import Row
from remanopt.instances.general import AnyShop, GeneralShop, Operation, Product, product_names
from remanopt.validation.checker.audit import Violation
from remanopt.validation.submissions.schedule_rows import ScheduleRow


class Match(NamedTuple):
    """`cell` is the operation's place in a schedule's `start`. `objection` says why it has no option."""

    cell: tuple[int, int]
    name: str
    option: int = 0
    objection: Violation | None = None


class Matcher:
    """For the rows of one schedule. In a line shop, product and machine say it all."""

    def __init__(self, shop: AnyShop, rows: Sequence[ScheduleRow]) -> None:
        self.shop = shop
        self.products = {name: index for index, name in enumerate(product_names(shop))}
        self.machines = {name: index for index, name in enumerate([each.name for each in shop.machines])}
        self.steps: dict[tuple[str, str], set[int]] = defaultdict(set)
        for row in rows:
            self.steps[row.product, row.line].update(() if row.step is None else [row.step])

    def match(self, row: Row, plain: ScheduleRow) -> Match:
        _require(row, "machine", self.machines, "the instance")
        _require(row, "product", self.products, "the instance")
        product = self.products[plain.product]
        if not isinstance(self.shop, GeneralShop):
            return Match((self.machines[plain.machine], product), f"{plain.product} on {plain.machine}")
        place = self._place(row, plain, self.shop.products[product])
        operation = self.shop.products[product].operations[place]
        name = f"{plain.product} ({operation.line}, step {operation.step})"
        on_machine = [index for index, each in enumerate(operation.options) if each.machine == plain.machine]
        fitting = [index for index in on_machine if (operation.options[index].mode or "") == plain.mode]
        if fitting or (len(on_machine) == 1 and not plain.mode):
            return Match((product, place), name, (fitting or on_machine)[0])
        if not plain.mode and on_machine:
            modes = listed([shown(operation.options[index].mode) for index in on_machine])
            raise row.fault("mode", f"{name} has several modes on {plain.machine}; name one of {modes}")
        cause = f"has no mode {shown(plain.mode)} on" if on_machine else "cannot run on"
        objection = Violation("option", f"{name} {cause} {plain.machine}", plain.product, plain.machine)
        return Match((product, place), name, -1, objection)

    def _place(self, row: Row, plain: ScheduleRow, product: Product) -> int:
        chain = list(enumerate(product.operations))
        if plain.line:
            _require(row, "line", dict.fromkeys(each.line for _, each in chain), product.name)
            chain = [(place, each) for place, each in chain if each.line == plain.line]
        if plain.step is not None and (plain.line or len(product.lines) < 2):
            steps = sorted(self.steps[plain.product, plain.line])
            # A full set of steps may be numbered in any way, such as from 0, or as 10, 20, 30.
            position = steps.index(plain.step) if len(steps) == len(chain) else plain.step - 1
            if not 0 <= position < len(chain):
                where = f" in {plain.line}" if plain.line else ""
                raise row.fault(
                    "step", f"{product.name} has the steps 1 to {len(chain)}{where}, not {plain.step}"
                )
            return chain[position][0]
        fitting = [place for place, each in chain if len(chain) == 1 or _may_use(each, plain.machine)]
        if len(fitting) != 1:
            count = "several operations" if fitting else "no operation"
            raise row.fault(
                "machine", f"{product.name} has {count} on {plain.machine}; give its line and step"
            )
        return fitting[0]


def _may_use(operation: Operation, machine: str) -> bool:
    return any(option.machine == machine for option in operation.options)


def _require(row: Row, column: str, names: Collection[str], owner: str) -> None:
    if (name := row.text(column)) not in names:
        hint = suggestion(name, names) or f"; it has {listed([shown(known) for known in names])}"
        raise row.fault(column, f"{owner} has no {column} {shown(name)}{hint}")
