"""What all bees of a run share: the shop's scales, and the way from an order to the archive."""

import math

import numpy as np

from remanopt.instances.grid import Ints
from remanopt.schedules.chain import gap_prices, routes_of
from remanopt.schedules.compiled import Records
from remanopt.schedules.decoder import FAST, Decoder, Timing
from remanopt.schedules.search import Search

_DECODING_WORK = 3_000_000  # a subproblem of exact timing costs about products × rows³


class Hive:
    def __init__(self, search: Search) -> None:
        self.grid = grid = search.grid
        self.budget = search.budget
        self.decoder = Decoder(grid, search.rules.switching)
        self.lines = routes_of(grid)
        self.idle_power = gap_prices(grid, search.rules.switching)[0]
        self.operation_time = _mean_positive(grid.time)
        self.idle_energy = self.operation_time * _mean_positive(self.idle_power)
        self.cells = grid.product_count * sum(map(len, self.lines))
        rows = max(map(len, self.lines))
        self.effort = FAST._replace(subproblems=_DECODING_WORK // (grid.product_count * rows**3))

    def decode(self, order: Ints, hints: Records | None = None) -> Timing:
        """An order's curve: exact on small shops, where that is cheap."""
        return self.decoder.refine(self.decoder.blank(order), self.effort, self.budget, hints=hints)


def log_uniform(rng: np.random.Generator, low: float, high: float) -> float:
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def _mean_positive(values: Ints) -> float:
    return float(values.sum() / max(1, np.count_nonzero(values)))
