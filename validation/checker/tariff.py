"""The integral of a shop's prices over time, in whole numbers."""

import math
from fractions import Fraction
from itertools import accumulate
from operator import mul

import numpy as np

from remanopt.common.units import exact_kwh_factor
from remanopt.instances.general import GeneralShop
from remanopt.validation.checker.ticks import ENERGY_TICKS, NEVER, Ints, shop_ticks


class Tariff:
    """An integral times a power in thousandths is a cost in `unit`s."""

    def __init__(self, shop: GeneralShop) -> None:
        exact = [Fraction(str(price)) for _, price in shop.prices]
        parts = math.lcm(*(price.denominator for price in exact))
        prices = [int(price * parts) for price in exact]
        self.unit = (exact_kwh_factor(shop.units.time, shop.units.power) or Fraction(1)) / (
            parts * ENERGY_TICKS
        )
        self.dearest = max(1, *map(abs, prices))
        self.begin = shop_ticks([begin for begin, _ in shop.prices])
        self._reach = int(np.abs(self.begin).max())
        so_far = list(accumulate(map(mul, prices, np.diff(self.begin).tolist()), initial=0))
        self._wide = np.array([prices, so_far], dtype=object)
        self._narrow = self._wide.astype(np.int64) if self._fits(0) else self._wide

    def _fits(self, reach: int) -> bool:
        return 4 * self.dearest * max(self._reach, reach, 1) < NEVER

    def integral(self, begin: Ints, end: Ints, reach: int) -> Ints:
        """No time is further from 0 than `reach`. Where 64 bits might not do, the result has Python's."""
        price, so_far = self._narrow if self._fits(reach) else self._wide
        moments = np.stack([begin, end])
        step = np.maximum(np.searchsorted(self.begin, moments, side="right") - 1, 0)
        until: Ints = so_far[step] + price[step] * (moments - self.begin[step])
        between: Ints = until[1] - until[0]
        return between
