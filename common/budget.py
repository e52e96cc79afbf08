"""When to stop: a deadline, or a request from another thread."""

from __future__ import annotations

import math
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from remanopt.common import clock


class Budget:
    """Time for a piece of work. Kernels poll `flag[0]`, which turns 1 when it is over."""

    def __init__(self, deadline: float = math.inf) -> None:
        self.deadline = deadline
        self.flag = np.zeros(1, dtype=np.int64)
        self._stopped = threading.Event()
        self._shares: list[Budget] = []

    @property
    def remaining(self) -> float:
        """Seconds left; infinite without a deadline."""
        return 0.0 if self.flag[0] else max(0.0, self.deadline - clock.now())

    @property
    def expired(self) -> bool:
        return self.remaining <= 0

    def stop(self) -> None:
        """End this budget and every share of it."""
        self.flag[0] = 1
        self._stopped.set()
        for share in list(self._shares):
            share.stop()

    def wait(self, seconds: float) -> bool:
        """Sleep for `seconds`, or until the budget is over. Returns whether it is."""
        self._stopped.wait(min(seconds, self.remaining, threading.TIMEOUT_MAX))
        return self.expired

    @contextmanager
    def share(self, seconds: float) -> Iterator[Budget]:
        """A budget that ends after `seconds`, with this one, or on leaving the block.

        Only a share raises its flag at its deadline, so a run starts with `Budget().share(limit)`.
        """
        share = Budget(min(self.deadline, clock.now() + seconds))
        self._shares.append(share)
        if self.expired or share.expired:
            share.stop()
        elif math.isfinite(seconds):
            threading.Thread(target=share._stop_at_deadline, daemon=True).start()
        try:
            yield share
        finally:
            share.stop()
            self._shares.remove(share)

    def _stop_at_deadline(self) -> None:
        while not self.wait(math.inf):
            pass
        self.stop()
