"""A machine's own clock, which stands still in its breaks. On it, work and setups have no pauses."""

from bisect import bisect_left, bisect_right
from itertools import accumulate

import numpy as np
from numpy.typing import ArrayLike

from remanopt.instances.grid import Ints

_FAR = 1 << 61  # later than any time


class OpenTime:
    """`breaks` are rows (from, to), rising and apart."""

    def __init__(self, breaks: Ints) -> None:
        self.breaks = breaks
        self._closed = np.append(0, np.cumsum(breaks[:, 1] - breaks[:, 0]))
        self._stops = breaks[:, 0] - self._closed[:-1]

    def at(self, time: ArrayLike) -> Ints:
        """The open time that has passed by a real time."""
        past = np.searchsorted(self.breaks[:, 1], time, side="right")
        reading: Ints = np.minimum(time - self._closed[past], np.append(self._stops, _FAR)[past])
        return reading

    def begin(self, reading: ArrayLike) -> Ints:
        """The real time at which something begins at this reading: after a break, if one stops there."""
        time: Ints = reading + self._closed[np.searchsorted(self._stops, reading, side="right")]
        return time

    def end(self, reading: ArrayLike) -> Ints:
        """The real time at which something ends at this reading: before a break, if one stops there."""
        time: Ints = reading + self._closed[np.searchsorted(self._stops, reading, side="left")]
        return time

    def pieces(self, begin: Ints, end: Ints) -> tuple[Ints, Ints, Ints]:
        """Stretches of open time cut at the breaks: each piece's stretch, real begin and real end."""
        first = np.searchsorted(self._stops, begin, side="right")
        counts = np.searchsorted(self._stops, end, side="left") - first + 1
        stretch = np.repeat(np.arange(len(begin)), counts)
        past = first[stretch] + np.arange(len(stretch)) - np.repeat(np.cumsum(counts) - counts, counts)
        edges = np.concatenate([[-_FAR], self._stops, [_FAR]])
        low, high = np.maximum(begin[stretch], edges[past]), np.minimum(end[stretch], edges[past + 1])
        return stretch, low + self._closed[past], high + self._closed[past]


class ScalarOpenTime:
    """`OpenTime` for one number at a time, where NumPy would take ten times as long."""

    def __init__(self, breaks: Ints) -> None:
        pairs: list[list[int]] = breaks.tolist()
        self._ends = [end for _, end in pairs]
        self._closed = [0, *accumulate(end - begin for begin, end in pairs)]
        self._stops = [
            *(begin - closed for (begin, _), closed in zip(pairs, self._closed, strict=False)),
            _FAR,
        ]

    def at(self, time: int) -> int:
        past = bisect_right(self._ends, time)
        return min(time - self._closed[past], self._stops[past])

    def begin(self, reading: int) -> int:
        return reading + self._closed[bisect_right(self._stops, reading)]

    def end(self, reading: int) -> int:
        return reading + self._closed[bisect_left(self._stops, reading)]
