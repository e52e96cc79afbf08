"""What all bees of a run share: the shop's scales, the colony's parameters and the decoder."""

import math
from collections.abc import Callable

import numpy as np

from remanopt.common.compiled import Records
from remanopt.common.randomness import RandomState, random_state
from remanopt.heuristics.imoabc.colony import Colony
from remanopt.instances.grid import Ints
from remanopt.schedules.search.archive import Archive
from remanopt.schedules.search.context import Search
from remanopt.schedules.timing.chain import gap_prices, routes_of
from remanopt.schedules.timing.decoder import FAST, Decoder, Timing

Rng = np.random.Generator
Bee = Callable[["Hive", Archive, Rng], list[Timing]]  # given the archive at the start of a cycle, its finds

_MOST_WORK = 10_000_000  # cells that a bee scores in one flight, which takes some 10 to 20 ms
_DECODING_WORK = 3_000_000  # a subproblem of exact timing costs about products × rows³
_FASTEST_SHARE = 0.15
_BEYOND = 3  # in mean operation times


class Hive:
    """`time` is in units of `coarseness` grid steps: 1, unless sums of times would not fit 32 bits."""

    def __init__(self, search: Search, colony: Colony) -> None:
        grid = search.grid
        self.colony, self.budget = colony, search.budget
        self.decoder = Decoder(grid, search.rules.switching)
        self.lines = routes_of(grid)
        self.idle_power, self.least_off = gap_prices(grid, search.rules.switching)
        self.coarseness = 1 + grid.horizon // 2**28
        self.time = (-(-grid.time // self.coarseness)).astype(np.int32)
        self.mean_time, self.mean_idle_power = _mean_positive(grid.time), _mean_positive(self.idle_power)
        self.products = grid.product_count
        self.cells = self.products * sum(map(len, self.lines))
        self.work = min(_MOST_WORK, 40 * self.products**2 * self.cells)
        subproblems = _DECODING_WORK // (self.products * int(np.diff(self.decoder.space[0].tops).max()) ** 3)
        self.effort = FAST._replace(subproblems=subproblems)

    def decode(self, order: Ints, hints: Records | None = None) -> Timing:
        """An order's curve: exact on small shops, where that is cheap."""
        return self.decoder.refine(self.decoder.blank(order), self.effort, self.budget, hints=hints)

    def timing_at(self, elite: Archive, makespan: int) -> Timing:
        """The best timing there, or for a schedule that came from elsewhere, that of its order."""
        source = elite.source_at(makespan)
        if isinstance(source, Timing):
            return source
        order = source.order
        if order is None:
            order = np.argsort(source.plan_at(makespan).start.sum(axis=0), kind="stable")
        return self.decode(order)

    def pick_makespan(self, elite: Archive, rng: Rng) -> int:
        """A makespan at which the front may yet be lowered. The first is favoured."""
        first, end = elite.curve.first, elite.curve.last
        if elite.curve.least:  # a thriftier schedule may take longer than any so far
            end += 1 + int(_BEYOND * self.mean_time * rng.random())
        return first if first == end or rng.random() < _FASTEST_SHARE else int(rng.integers(first, end))


def log_uniform(rng: Rng, low: float, high: float) -> float:
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def state_from(rng: Rng) -> RandomState:
    return random_state(int(rng.integers(2**63)))


def _mean_positive(values: Ints) -> float:
    return float(values.sum() / max(1, np.count_nonzero(values)))
