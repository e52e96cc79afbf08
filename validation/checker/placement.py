"""Where a schedule puts the operations of a general shop, and when that keeps each machine busy."""

from typing import NamedTuple

import numpy as np

from remanopt.instances.general import GeneralShop
from remanopt.validation.checker.audit import Kind, Violation
from remanopt.validation.checker.general_facts import general_facts_of
from remanopt.validation.checker.ticks import LATEST, Bools, Floats, Ints, to_ticks


class Busy(NamedTuple):
    """Unbroken pieces of work and of setups, by machine and then time."""

    machine: Ints
    operation: Ints
    is_work: Bools
    begin: Ints
    end: Ints
    power: Ints


class Placement:
    """Arrays are by operation. An operation is `placed` if it has a usable start and option.

    `sequence` lists those by machine, and on each by start.
    """

    def __init__(self, shop: GeneralShop, start: Floats, choice: Floats) -> None:
        self.shop, self.facts = shop, general_facts_of(shop)
        facts = self.facts
        self.has_start = np.abs(start) <= LATEST
        self.has_option = (choice >= 0) & (choice < facts.option_count) & (choice == np.floor(choice))
        self.placed = self.has_start & self.has_option
        self.choice = np.where(self.has_option, choice, 0).astype(np.int64)
        self.option = facts.first_option + self.choice
        self.machine = facts.machine[self.option]
        self.begin = to_ticks(np.where(self.placed, start, 0))
        by_start = np.argsort(self.begin, kind="stable")
        order = by_start[np.argsort(self.machine[by_start].astype(np.int16), kind="stable")]
        self.sequence = order[self.placed[order]]
        self.setup = np.zeros_like(self.begin)
        self.setup[self.sequence] = facts.setups(self.sequence, self.option[self.sequence])
        self.busy = self._busy()
        self.setup_begin, self.end = self.begin.copy(), self.begin.copy()
        np.minimum.at(self.setup_begin, self.busy.operation, self.busy.begin)
        np.maximum.at(self.end, self.busy.operation, self.busy.end)

    def _busy(self) -> Busy:
        facts, sequence = self.facts, self.sequence
        machine, option = self.machine[sequence], self.option[sequence]
        starts = facts.breaks.open_time(machine, self.begin[sequence])
        marks = np.stack([starts - self.setup[sequence], starts, starts + facts.time[option]], axis=1)
        # Each operation gives two stretches of open time: its setup, which may be empty, and its work.
        stretch, begin, end = facts.breaks.pieces(
            machine.repeat(2), marks[:, :2].ravel(), marks[:, 1:].ravel()
        )
        place, is_work = stretch // 2, stretch % 2 == 1
        power = np.where(is_work, facts.power[option][place], facts.setup_power[machine][place])
        return Busy(machine[place], sequence[place], is_work, begin, end, power)

    def name(self, operation: int) -> str:
        """Such as: P1 (housing, step 2)."""
        product = self.shop.products[self.facts.product[operation]]
        line, step, _ = product.operations[self.facts.place[operation]]
        return f"{product.name} ({line}, step {step})"

    def violation(self, kind: Kind, operation: int, cause: str) -> Violation:
        product = self.shop.products[self.facts.product[operation]].name
        if not self.has_option[operation]:
            return Violation(kind, f"{self.name(operation)} {cause}", product)
        machine = self.shop.machines[self.machine[operation]].name
        return Violation(kind, f"{self.name(operation)} on {machine} {cause}", product, machine)
