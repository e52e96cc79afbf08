"""A user's side of a model: names for operations and options, and the call of their constraints."""

import threading
import traceback
from fractions import Fraction
from pathlib import Path
from typing import Generic, NamedTuple, TypeVar

from remanopt.common.errors import InputError, listed, shown, suggestion
from remanopt.instances.general import GeneralShop, Operation
from remanopt.schedules.problem import Constraints, Problem

Variables = TypeVar("Variables")
_ONE_AT_A_TIME = threading.Lock()  # a user need not write for threads


class NamedOperation(NamedTuple):
    """`number` is the operation's in the grid, and `first_option` that of its first option."""

    product: str
    operation: Operation
    number: int
    first_option: int

    def __str__(self) -> str:
        return f"{self.operation.line} step {self.operation.step}"

    def options_on(self, machine: str, mode: str | None = None) -> list[int]:
        return [
            number
            for number, option in enumerate(self.operation.options, self.first_option)
            if option.machine == machine and mode in (None, option.mode)
        ]


class OperationNames:
    """Every look-up refuses a name that the shop does not have, so that a typo cannot drop a constraint."""

    def __init__(self, shop: GeneralShop) -> None:
        self._by_product: dict[str, list[NamedOperation]] = {product.name: [] for product in shop.products}
        number = first_option = 0
        for product in shop.products:
            for operation in product.operations:
                self._by_product[product.name].append(
                    NamedOperation(product.name, operation, number, first_option)
                )
                number, first_option = number + 1, first_option + len(operation.options)
        self._all = [named for own in self._by_product.values() for named in own]
        names: dict[str, list[str | None]] = {
            "product": list(self._by_product),
            "machine": [machine.name for machine in shop.machines],
            "line": [named.operation.line for named in self._all],
            "mode": [option.mode for named in self._all for option in named.operation.options],
        }
        self._known = {
            kind: {name: number for number, name in enumerate(dict.fromkeys(own)) if name is not None}
            for kind, own in names.items()
        }

    def product_number(self, product: str) -> int:
        self.check(product=product)
        return self._known["product"][product]

    def check(self, **names: str | None) -> None:
        """Each keyword is a kind: product, machine, line or mode."""
        for kind, name in names.items():
            known = self._known[kind]
            if name is not None and (not isinstance(name, str) or name not in known):
                hint = suggestion(str(name), known) or (f"; it has {listed(list(known))}" if known else "")
                raise InputError(f"the shop has no {kind} {shown(name)}{hint}")

    def find(
        self,
        product: str | None = None,
        line: str | None = None,
        step: int | None = None,
        machine: str | None = None,
    ) -> list[NamedOperation]:
        """The operations that fit all that is given, in the grid's order."""
        self.check(product=product, line=line, machine=machine)
        return [
            named
            for named in (self._all if product is None else self._by_product[product])
            if line in (None, named.operation.line)
            and step in (None, named.operation.step)
            and (machine is None or named.options_on(machine))
        ]

    def one(
        self, product: str, line: str | None = None, step: int | None = None, machine: str | None = None
    ) -> NamedOperation:
        found = self.find(product, line, step, machine)
        if len(found) == 1:
            return found[0]
        given = {"line": line, "step": step, "machine": machine}
        wanted = ", ".join(f"{kind} {shown(name)}" for kind, name in given.items() if name is not None)
        owner = f"product {shown(product)} has {len(found) or 'no'} operations{wanted and ' with '}{wanted}"
        choices = listed([str(named) for named in found or self.find(product)])
        raise InputError(f"{owner}. Name one by its line and step: {choices}" if choices else owner)


class NamedModel(Generic[Variables]):
    """What a user sees alike in the CP-SAT and the Pyomo model."""

    def _name_after(self, problem: Problem, last_end: int) -> None:
        grid = problem.general_grid
        self.shop, self.time_scale, self.last_end = problem.shop, grid.time_scale, last_end
        self.second_unit, self.tardiness_unit = float(grid.axes.second_unit), float(grid.tardiness_unit)
        self._names = OperationNames(problem.general_shop)

    def _variables_of(self, named: NamedOperation) -> Variables:
        raise NotImplementedError

    def steps(self, time: float) -> int:
        """A time in the shop's unit, as steps. It must lie on the grid."""
        steps = Fraction(str(time)) * self.time_scale
        if steps.denominator != 1:
            raise InputError(
                f"the time {shown(time)} is not a multiple of the grid's {1 / self.time_scale:g}"
            )
        return int(steps)

    def operation(
        self, product: str, line: str | None = None, step: int | None = None, machine: str | None = None
    ) -> Variables:
        """The one operation of a product that fits. The arguments are those of `operations`."""
        return self._variables_of(self._names.one(product, line, step, machine))

    def operations(
        self,
        product: str | None = None,
        line: str | None = None,
        step: int | None = None,
        machine: str | None = None,
    ) -> list[Variables]:
        """All operations that fit.

        Args:
            product: A product's name.
            line: A line's name, "disassembly" or "assembly".
            step: The place in that line, from 1.
            machine: The name of a machine that the operation may use.
        """
        return [self._variables_of(named) for named in self._names.find(product, line, step, machine)]


def apply_constraints(constraints: Constraints, model: object) -> None:
    """Call a user's function on a model. Its error is the user's to mend, and says where it arose."""
    try:
        with _ONE_AT_A_TIME:
            constraints(model)
    except Exception as error:
        ours = str(Path(__file__).parent)
        frames = [
            each for each in traceback.extract_tb(error.__traceback__) if not each.filename.startswith(ours)
        ]
        place = f" ({frames[0].filename}, line {frames[0].lineno})" if frames else ""
        cause = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        raise InputError(f"constraints{place}: {cause}") from error
