"""Makespan and energy for many orders at once, for NSGA-II and for researchers' own algorithms."""

import math
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import Unpack

import numpy as np
from numpy.typing import ArrayLike

from remanopt.common.budget import Budget
from remanopt.common.errors import InputError
from remanopt.common.values import as_whole
from remanopt.heuristics.imoabc.colony import Colony
from remanopt.heuristics.imoabc.hive import Hive
from remanopt.heuristics.paper.decoder import AnnealingDecoder, Decoded
from remanopt.instances.general import AnyShop
from remanopt.instances.grid import Ints
from remanopt.schedules.features import LINE_FEATURES, in_words
from remanopt.schedules.orders import Order, order_of
from remanopt.schedules.problem import Problem
from remanopt.schedules.rules import Convention
from remanopt.schedules.schedule import Floats
from remanopt.schedules.search.archive import Source
from remanopt.schedules.search.context import Search
from remanopt.schedules.timing.rising import point_within

DECODERS = ("curve", "paper")
_BATCH = 256  # orders whose timings are in memory at once


def score_orders(
    shop: AnyShop,
    orders: Iterable[Order],
    *,
    place: ArrayLike = 0.0,
    decoder: str = "curve",
    switching: bool = True,
    seed: int = 1,
    jobs: int = 1,
    **convention: Unpack[Convention],
) -> Floats:
    """One (makespan, energy) row for each order.

    Every row is that of a real schedule; `evaluate` may find a thriftier one.

    Args:
        shop: A line shop, or a general shop that is no more than one.
        orders: Each lists product names, or product numbers from 0.
        place: The point on an order's curve of energy against makespan, for all orders or for each: 0 is its
            least makespan and 1 its least energy.
        decoder: "curve", or "paper" for the published annealing, which gives one point an order.
        switching: Whether a machine may be switched off in a gap.
        seed: For the "paper" decoder.
        jobs: Threads. The rows do not depend on them.
        **convention: How energy is counted: `on_from`, `on_until`, `first_cycle` and `base_power`.
    """
    search = scoring_search(shop, switching, seed, jobs, convention)
    scorer = Scorer(search, decoder, keeps_front=False)
    numbered = _checked_orders(shop, orders)
    pairs = scorer.score(numbered, _checked_places(place, len(numbered)))
    return search.grid.to_objectives(*pairs.T)


class Scorer:
    """Times orders on `search.jobs` threads. The outcome does not depend on their number."""

    def __init__(
        self, search: Search, decoder: str, strategy: str = "on-off", keeps_front: bool = True
    ) -> None:
        if decoder not in DECODERS:
            raise InputError(f"decoder must be one of {', '.join(DECODERS)}, not {decoder!r}")
        if decoder == "curve" and strategy != "on-off":
            raise InputError(f"the strategy {strategy!r} needs the decoder 'paper'")
        self.search = search
        self.has_curves = decoder == "curve"
        self._keeps_front = keeps_front
        self._time: Callable[[Ints], Source]
        if self.has_curves:
            self._time = Hive(search, Colony()).decode
        else:
            self._time = AnnealingDecoder(search.grid, search.rules.switching, strategy, search.seed).decode

    def score(self, orders: Ints, places: Floats) -> Ints:
        """(Makespan, energy above the floor) on the grid. Rows are missing once the budget is over."""
        pairs = []
        for first in range(0, len(orders), _BATCH):
            for number, source in enumerate(self._decode(orders[first : first + _BATCH]), first):
                if source is None:
                    continue
                if self._keeps_front:
                    self.search.archive.offer(source)
                pairs.append(_point(source, places[number]))
        return np.array(pairs, dtype=np.int64).reshape(-1, 2)

    def _decode(self, orders: Ints) -> list[Source | None]:
        sources: list[Source | None] = [None] * len(orders)
        threads = min(self.search.jobs, len(orders))

        def work(thread: int, budget: Budget) -> None:
            for number in range(thread, len(orders), threads):
                if number and budget.expired:  # the first is always timed, so that a run leaves a schedule
                    return
                sources[number] = self._time(orders[number].copy())

        # The share ends first, so that an interruption does not wait for the other threads' orders.
        with ThreadPoolExecutor(threads) as pool, self.search.budget.share(math.inf) as budget:
            others = [pool.submit(work, thread, budget) for thread in range(1, threads)]
            work(0, budget)
            for other in others:
                other.result()
        return sources


def _point(source: Source, place: float) -> tuple[int, int]:
    if isinstance(source, Decoded):
        return source.makespan, source.energy
    curve = source.curve
    makespan = curve.first
    if place > 0:
        makespan = point_within(curve, makespan + round(place * (curve.last - makespan)))
    return makespan, curve.at(makespan)


def scoring_search(shop: AnyShop, switching: bool, seed: int, jobs: int, convention: Convention) -> Search:
    """A search without a deadline, from a caller's own arguments."""
    problem = Problem.of(shop, "permutation", switching, None, **convention)
    if problem.line is None:
        raise InputError(
            f"{shop.name}: only a line shop's orders can be scored, and this shop has "
            f"{in_words(problem.features & ~LINE_FEATURES)}. Use solve, or evaluate for one order"
        )
    return Search(
        problem.line_grid, problem.rules, seed=as_whole(seed, "seed"), jobs=as_whole(jobs, "jobs", 1)
    )


def _checked_orders(shop: AnyShop, orders: Iterable[Order]) -> Ints:
    if not isinstance(orders, Iterable) or isinstance(orders, str):
        raise InputError(f"orders must be a list of orders, not {type(orders).__name__}")
    rows = [order_of(shop, order, f"orders[{row}]") for row, order in enumerate(orders)]
    return np.array(rows, dtype=np.int64).reshape(-1, len(shop.products))


def _checked_places(place: ArrayLike, count: int) -> Floats:
    message = f"place must be a number from 0 to 1, or one such number for each of the {count} orders"
    try:
        places = np.broadcast_to(np.asarray(place, dtype=float), count)
    except (TypeError, ValueError) as error:
        raise InputError(message) from error
    if not ((places >= 0) & (places <= 1)).all():
        raise InputError(message)
    return places
