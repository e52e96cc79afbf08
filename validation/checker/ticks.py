"""The checker's own whole numbers, worked out apart from the solvers' grids.

Times count ticks, a millionth of the shop's unit. Powers and weights count thousandths. Sums that could
overflow are Python integers.
"""

from collections.abc import Callable
from functools import wraps
from typing import TypeVar
from weakref import finalize

import numpy as np
from numpy.typing import ArrayLike, NDArray

from remanopt.common.numbers import number

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]
S = TypeVar("S")
T = TypeVar("T")

TICKS = 1_000_000
ENERGY_TICKS = TICKS * 1000
LATEST = 4e12  # the latest start whose end still fits in 64 bits
NEVER = 2**63 - 1


def to_ticks(times: Floats) -> Ints:
    """The nearest ticks. A float that stands for a time of three decimals gives exactly that time."""
    rounded = np.rint(times * 1000)
    whole = np.floor(times)
    # Just off one half, so that float noise cannot send two times that both end in 5 different ways.
    fine = whole.astype(np.int64) * TICKS + np.floor((times - whole) * TICKS + 0.5037).astype(np.int64)
    return np.where(rounded / 1000 == times, rounded.astype(np.int64) * 1000, fine)


def thousandths(values: ArrayLike) -> Ints:
    whole: Ints = np.rint(np.array(values, dtype=float) * 1000).astype(np.int64)
    return whole


def shop_ticks(times: ArrayLike) -> Ints:
    """Times of a shop, which have at most three decimals."""
    return thousandths(times) * 1000


def largest_step(values: Ints, one: int) -> int:
    """The largest of 1, 0.1, 0.01 and 0.001 that divides all values, where `one` stands for 1."""
    return next(one // parts for parts in (1, 10, 100, 1000) if not (values % (one // parts)).any())


def time_text(ticks: int) -> str:
    return number(int(ticks) / TICKS)


def as_floats(values: ArrayLike) -> Floats | None:
    try:
        return np.asarray(values, dtype=float)
    except (TypeError, ValueError, OverflowError):
        return None


def once_per_shop(work_out: Callable[[S], T]) -> Callable[[S], T]:
    """Remember the answer while the shop lives. It is found by identity: hashing a large shop is slow."""
    known: dict[int, T] = {}

    @wraps(work_out)
    def remembered(shop: S) -> T:
        if id(shop) not in known:
            known[id(shop)] = work_out(shop)
            finalize(shop, known.pop, id(shop), None)
        return known[id(shop)]

    return remembered
