"""The sets and constants that both models are written in, as tight as one question allows."""

import math
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import combinations, pairwise, permutations
from typing import TypeVar

import numpy as np

from remanopt.common.budget import Budget
from remanopt.instances.grid import Grid, Ints
from remanopt.models.question import OutOfTimeError, Question
from remanopt.schedules.rules import Rules
from remanopt.schedules.timing.chain import gap_prices, routes_of

Item = TypeVar("Item")
MOST_CONSTRAINTS = {"milp": 100_000, "cpsat": 400_000}
COMMON = -1  # the one sequence of all machines, under permutation sequencing


def precedences(grid: Grid) -> list[tuple[int, int, int]]:
    """Every (machine, next machine, product) along the products' routes, upstream first."""
    return sorted(
        {
            (machine, following, product)
            for route in routes_of(grid)
            for product in range(grid.product_count)
            for machine, following in pairwise(m for m in route if grid.time[m, product])
        }
    )


def model_size(grid: Grid, rules: Rules) -> int:
    """About how many constraints the pairs and triples of products need."""
    counts = (grid.time > 0).sum(axis=1).tolist()
    sequences = counts if rules.sequencing == "free" else [grid.product_count]
    return sum(n * n for n in counts) + sum(2 * math.comb(n, 3) for n in sequences)


def refusal(grid: Grid, rules: Rules, method: str) -> str | None:
    """Why `method` will not build a model of this shop, if it is too large. It needs no solver loaded."""
    size, most = model_size(grid, rules), MOST_CONSTRAINTS[method]
    if size <= most:
        return None
    return (
        f"{grid.product_count} products on {grid.machine_count} machines are too many for {method}: "
        f"the model would have about {size:,} constraints, and the limit is {most:,}. "
        "Use the method auto or imoabc"
    )


class Frame:
    """Times are in grid steps. Energies are in `unit`s of the grid's, the largest that keeps them whole.

    The *shift* of an operation is its start less the work that its machine does before it. It stays
    the same from one operation to the next, except that it rises by the gap between them.
    """

    def __init__(self, grid: Grid, rules: Rules, question: Question, budget: Budget | None = None) -> None:
        self.grid, self.rules, self.question, self.budget = grid, rules, question, budget or Budget()
        self.time: list[list[int]] = grid.time.tolist()
        self.work = [sum(times) for times in self.time]
        self.disassembly, self.assembly = 0, grid.machine_count - 1
        self.products = {
            m: np.flatnonzero(times).tolist() for m, times in enumerate(grid.time) if times.any()
        }
        self.stations = [m for m in self.products if self.disassembly < m < self.assembly]
        self.operations = [(m, p) for m, products in self.products.items() for p in products]
        self.precedences = precedences(grid)
        self.head, self.tail = self._heads_and_tails()
        self.least_shift = {m: min(self.head[m, p] for p in self.products[m]) for m in self.products}
        self.slack = {
            m: question.high - self.least_shift[m] - self.work[m] - min(self.tail[m, p] for p in products)
            for m, products in self.products.items()
        }
        self._price_gaps()

    def _heads_and_tails(self) -> tuple[dict[tuple[int, int], int], dict[tuple[int, int], int]]:
        """The product's own work that must come before each operation, and after it."""
        head, tail = dict.fromkeys(self.operations, 0), dict.fromkeys(self.operations, 0)
        for m, following, p in self.precedences:
            head[following, p] = max(head[following, p], head[m, p] + self.time[m][p])
        for m, following, p in reversed(self.precedences):
            tail[m, p] = max(tail[m, p], tail[following, p] + self.time[following][p])
        return head, tail

    def _price_gaps(self) -> None:
        """Only stations pay for gaps, since the ends are packed; and none does if there is no ceiling."""
        question = self.question
        ceiling = question.ceiling or 0
        power, least_off = (values.tolist() for values in gap_prices(self.grid, self.rules.switching))
        paying = [m for m in self.stations if power[m] and question.ceiling is not None]
        cycle = {m: int(self.grid.cycle[m]) for m in paying if least_off[m] <= self.slack[m]}
        cycle = {m: cost for m, cost in cycle.items() if cost <= ceiling}
        self.unit = math.gcd(ceiling, question.slope, *cycle.values(), *(power[m] for m in paying)) or 1
        self.ceiling, self.slope = ceiling // self.unit, question.slope // self.unit
        self.idle_power = {m: power[m] // self.unit for m in paying}
        self.most_idle = {m: min(self.slack[m], ceiling // power[m]) for m in paying}
        self.cycle = {m: cost // self.unit for m, cost in cycle.items()}
        self.least_off = {m: least_off[m] for m in cycle}
        self.switchable = [(m, p) for m in cycle for p in self.products[m]]

    @property
    def least_makespan(self) -> int:
        """Below this, an operation or a machine has no room."""
        paths = (self.head[m, p] + self.time[m][p] + self.tail[m, p] for m, p in self.operations)
        loads = (self.question.high - slack for slack in self.slack.values())
        return max([0, *paths, *loads])

    @property
    def excess_unit(self) -> int:
        return self.unit if self.question.goal == "energy" else 1

    @property
    def magnitude(self) -> int:
        """The size of the terms that cancel in the objective."""
        return self.question.high * (1 + sum(self.idle_power.values()) - self.slope)

    def most_gaps(self, machine: int) -> int:
        """The longest that a machine's gaps can be in all."""
        if machine in self.most_idle and machine not in self.cycle:
            return self.most_idle[machine]
        return self.slack[machine]

    def start_range(self, machine: int, product: int) -> tuple[int, int]:
        latest = self.question.high - self.tail[machine, product] - self.time[machine][product]
        return self.head[machine, product], latest

    def shift_range(self, machine: int) -> tuple[int, int]:
        return self.least_shift[machine], self.least_shift[machine] + self.slack[machine]

    def sequence_of(self, machine: int) -> int:
        return machine if self.rules.sequencing == "free" else COMMON

    @cached_property
    def sequences(self) -> dict[int, list[int]]:
        """The products that each sequence puts in order."""
        if self.rules.sequencing == "free":
            return self.products
        return {COMMON: sorted({p for _, p in self.operations})}

    @cached_property
    def twin(self) -> dict[int, int]:
        """For each machine, the first one that has the same products in the same sequence."""
        firsts: dict[tuple[int, ...], int] = {}
        return {m: firsts.setdefault((self.sequence_of(m), *ps), m) for m, ps in self.products.items()}

    @cached_property
    def candidates(self) -> list[tuple[int, int]]:
        """The operations that may be first or last on their machine and its twins."""
        return [(m, p) for m, p in self.operations if self.twin[m] == m]

    @cached_property
    def links(self) -> list[tuple[int, int]]:
        """Every (machine, next machine) on some product's route."""
        return sorted({step[:2] for step in self.precedences})

    def covers(self, machine: int, other: int) -> bool:
        """Whether `machine` works on every product that `other` does."""
        return set(self.products[machine]) >= set(self.products[other])

    def choices(self) -> Iterator[tuple[int, int, int]]:
        """Every (sequence, p, q) with p < q: one binary each."""
        return self.in_time((s, *pair) for s, ps in self.sequences.items() for pair in combinations(ps, 2))

    def triples(self) -> Iterator[tuple[int, int, int, int]]:
        return self.in_time((s, *three) for s, ps in self.sequences.items() for three in combinations(ps, 3))

    def pairs(self, machines: Iterable[int]) -> Iterator[tuple[int, int, int]]:
        """Every (machine, p, q) with two products that it works on, both ways round."""
        return self.in_time(
            (m, *pair) for m in machines for pair in permutations(self.products.get(m, ()), 2)
        )

    def in_time(self, items: Iterable[Item]) -> Iterator[Item]:
        """The items, for as long as the budget lasts."""
        for item in items:
            if self.budget.flag[0]:
                raise OutOfTimeError
            yield item

    def starts(self, values: Iterable[int]) -> Ints:
        """One start for each of `operations`, as an array by machine and product."""
        start = np.zeros_like(self.grid.time)
        start[self.grid.time > 0] = list(values)
        return start
