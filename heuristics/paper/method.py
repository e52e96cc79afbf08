"""IMOABC as Zhou and Liu published it (doi:10.11918/j.issn.0367-6234.201706067)."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from remanopt.heuristics.paper.decoder import AnnealingDecoder, Decoded
from remanopt.heuristics.paper.elites import Elites, ranking
from remanopt.heuristics.paper.neh import neh
from remanopt.instances.grid import Ints
from remanopt.schedules.search.context import Search

COLONY = 30  # P
TRIAL_LIMIT = 3  # L
ELITES = 30  # E
CYCLES = 50  # C
START_SWAPS = 2  # "a few"


@dataclass(frozen=True)
class Variant:
    """NI or RI: a start with NEH or without. DU or SU: onlookers have a move of their own or not."""

    neh_start: bool = True
    different_moves: bool = True


PUBLISHED = Variant()


def run(search: Search, strategy: str = "on-off", variant: Variant = PUBLISHED) -> int:
    """Run `search.iterations` cycles, or the published 50, on one core. Returns how many orders it tried."""
    bees = Bees(search, strategy, variant)
    for _ in range(CYCLES if search.iterations is None else search.iterations):
        if search.is_over:
            break
        bees.send_employed_bees()
        bees.send_onlookers()
        bees.send_scouts()
    return bees.tried


class Bees:
    """The food sources, their failed trials, and the elites. No bee leaves once the budget is over."""

    def __init__(self, search: Search, strategy: str, variant: Variant) -> None:
        self._search = search
        self._variant = variant
        self._rng = np.random.default_rng(search.seed)
        self._decoder = AnnealingDecoder(search.grid, search.rules.switching, strategy, search.seed)
        self._quarter = max(1, search.grid.product_count // 4)
        self.tried = 0
        self.elites = Elites(ELITES)
        self.sources: list[Decoded] = []
        for order in self._first_orders():
            self.sources.append(self._decode(order))
            self._admit(self.sources[-1])
            if search.budget.expired:
                break
        self.trials = [0] * len(self.sources)

    def _first_orders(self) -> list[Ints]:
        """NEH's order, P/4 near it, any that the user gave, and random ones up to P."""
        orders = []
        if self._variant.neh_start:
            first = neh(self._search.grid, self._search.budget)
            orders = [first, *(swapped(first, START_SWAPS, self._rng) for _ in range(COLONY // 4))]
        orders += [np.array(order, dtype=np.int64) for order in self._search.orders[: COLONY - len(orders)]]
        count = self._search.grid.product_count
        return orders + [self._rng.permutation(count) for _ in range(COLONY - len(orders))]

    def send_employed_bees(self) -> None:
        for number in self._while_time_lasts(list(range(COLONY))):
            self._try_towards(number, self.elites.current(self._rng))

    def send_onlookers(self) -> None:
        ranked = ranking(self.sources)
        for rank in self._while_time_lasts(draw_ranks(COLONY, self._rng)):
            number = ranked[rank]
            if self._variant.different_moves:
                self._try_towards(number, self.sources[(number + self._rng.integers(1, COLONY)) % COLONY])
            else:
                self._try_towards(number, self.elites.current(self._rng))

    def send_scouts(self) -> None:
        exhausted = [number for number, failed in enumerate(self.trials) if failed > TRIAL_LIMIT]
        for number in self._while_time_lasts(exhausted):
            elite = self.elites.current(self._rng)
            self.sources[number] = self._decode(swapped(elite.order, self._quarter, self._rng))
            self.trials[number] = 0
            self._admit(self.sources[number])

    def _try_towards(self, number: int, guide: Decoded) -> None:
        """Make a source agree with `guide` at n/4 positions, and keep the result if the elites admit it."""
        source = self.sources[number]
        positions = self._rng.permutation(len(source.order))[: self._quarter]
        neighbour = self._decode(agreeing(source.order, guide.order, positions))
        if self._admit(neighbour):
            self.sources[number], self.trials[number] = neighbour, 0
        else:
            self.trials[number] += 1

    def _decode(self, order: Ints) -> Decoded:
        self.tried += 1
        return self._decoder.decode(order)

    def _admit(self, source: Decoded) -> bool:
        admitted = self.elites.admit(source)
        if admitted:
            self._search.archive.offer(source)
        return admitted

    def _while_time_lasts(self, numbers: list[int]) -> Iterator[int]:
        return (number for number in numbers if not self._search.budget.expired)


def draw_ranks(count: int, rng: np.random.Generator) -> list[int]:
    """One rank for each onlooker, from 0: the i-th best of P has probability 2(P + 1 − i) / (P(P + 1))."""
    chances = 2 * np.arange(count, 0, -1) / (count * (count + 1))
    ranks: list[int] = rng.choice(count, size=count, p=chances).tolist()
    return ranks


def agreeing(order: Ints, guide: Ints, positions: Ints) -> Ints:
    """`order` with the products of `guide` swapped into `positions`."""
    products, places = order.tolist(), np.argsort(order).tolist()
    for position, wanted in zip(positions.tolist(), guide[positions].tolist(), strict=True):
        displaced, vacated = products[position], places[wanted]
        products[position], products[vacated] = wanted, displaced
        places[wanted], places[displaced] = position, vacated
    return np.array(products, dtype=np.int64)


def swapped(order: Ints, swaps: int, rng: np.random.Generator) -> Ints:
    """`order` after swapping two different random positions, `swaps` times."""
    count = len(order)
    firsts = rng.integers(count, size=swaps)
    seconds = (firsts + rng.integers(1, max(2, count), size=swaps)) % count
    products = order.tolist()
    for first, second in zip(firsts.tolist(), seconds.tolist(), strict=True):
        products[first], products[second] = products[second], products[first]
    return np.array(products, dtype=np.int64)
