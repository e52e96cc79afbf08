"""Makespan and energy for many orders at once, for NSGA-II and for researchers' own algorithms."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from numpy.typing import ArrayLike

from remanopt.common.budget import Budget
from remanopt.common.errors import InputError
from remanopt.common.values import as_whole
from remanopt.heuristics.imoabc.colony import Colony
from remanopt.heuristics.imoabc.hive import Hive
from remanopt.heuristics.paper.decoder import AnnealingDecoder, Decoded
from remanopt.instances.general import require_shop
from remanopt.instances.grid import Ints
from remanopt.instances.shop import Shop
from remanopt.schedules.orders import Order, order_of
from remanopt.schedules.rules import Rules
from remanopt.schedules.schedule import Floats
from remanopt.schedules.search.archive import Source
from remanopt.schedules.search.context import Search

DECODERS = ("curve", "paper")
_BATCH = 256  # orders whose timings are in memory at once


def score_orders(
    shop: Shop,
    orders: Iterable[Order],
    *,
    place: ArrayLike = 0.0,
    decoder: str = "curve",
    switching: bool = True,
    seed: int = 1,
    jobs: int = 1,
) -> Floats:
    """One (makespan, energy) row for each order of product names, or of product numbers from 0.

    An order has a curve of energy against makespan. `place` chooses the point on it, for all orders or for
    each: 0 is its least makespan and 1 its least energy. The `"paper"` decoder gives one point an order, and
    anneals it with `seed`. Every row is that of a real schedule; `evaluate` may find a thriftier one.
    """
    scorer = Scorer(scoring_search(shop, switching, seed, jobs), decoder, keeps_front=False)
    numbered = _checked_orders(shop, orders)
    pairs = scorer.score(numbered, _checked_places(place, len(numbered)))
    return shop.grid.to_objectives(*pairs.T)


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
        """(Makespan, avoidable energy) on the grid. Fewer rows than orders mean that the budget is over."""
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
        makespan += round(place * (curve.last - makespan))
        energy = curve.at(makespan)
        if curve.at(makespan - 1) == energy:  # on a flat stretch: its first makespan is as thrifty
            makespan = bisect_left(range(makespan), -energy, curve.first, key=lambda t: -curve.at(t))
    return makespan, curve.at(makespan)


def scoring_search(shop: Shop, switching: bool, seed: int, jobs: int) -> Search:
    """A search without a deadline, from a caller's own arguments."""
    require_shop(shop)
    return Search(
        shop.grid, Rules(switching=switching), seed=as_whole(seed, "seed"), jobs=as_whole(jobs, "jobs", 1)
    )


def _checked_orders(shop: Shop, orders: Iterable[Order]) -> Ints:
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
