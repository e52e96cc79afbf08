"""The least working energy by a deadline, when the thriftiest options would overload their machines.

Each machine charges a *rent* for its time, and refunds it for all the room that it has. Every operation then
takes its cheapest option. Whatever the rents are, no schedule that fits needs less energy than that comes to
(a Lagrangian relaxation). They are whole numbers, so the bound is exact arithmetic.
"""

from collections.abc import Sequence

import numpy as np

from remanopt.instances.grid import Ints
from remanopt.models.general_bounds.relaxed import Capacity, Relaxed
from remanopt.schedules.search.pieces import NEVER

_ROUNDS, _FIRST_STEP, _DECAY = 48, 1.5, 0.9  # of the search for rents; a step is in mean powers
_MOST_SAMPLES = 12  # deadlines that get rents of their own
_MOST_CELLS = 120_000  # choices × samples × options, in the whole shop


class Island:
    """Machines that share work. `room[deadline, machine]` is the open time in which its work must lie."""

    def __init__(self, relaxed: Relaxed, machines: list[int], deadlines: Sequence[int]) -> None:
        grid = relaxed.grid
        options = np.flatnonzero(np.isin(grid.machine, machines) & relaxed.is_allowed)
        operation = grid.operation[options]
        self._machine, self._time = np.searchsorted(machines, grid.machine[options]), grid.time[options]
        self._energy, self._option_count = self._time * grid.power[options], len(grid.time)
        _, self._firsts = np.unique(operation, return_index=True)
        self._room = np.column_stack(
            [
                _room(relaxed, machine, operation[self._machine == index], deadlines)
                for index, machine in enumerate(machines)
            ]
        )
        # No sum can overflow under this.
        self._highest_rent = NEVER // 8 // (int(self._time.sum()) + int(self._room[-1].sum()))

    def least_work(self, is_used: Ints) -> Ints:
        """For each row of marks on the machines that may be used, and for each deadline."""
        energy = np.where(is_used[:, None, self._machine], self._energy, NEVER // 2)
        least: Ints = self._cheapest(energy).sum(axis=-1).repeat(len(self._room), axis=1)
        samples = min(_MOST_SAMPLES, _MOST_CELLS // (len(is_used) * self._option_count), len(self._room))
        if samples and len(self._firsts) < len(self._time):
            rents = self._rents(energy, self._room[np.arange(samples) * len(self._room) // samples])
            paid = self._cheapest(energy + rents[..., self._machine] * self._time).sum(axis=-1, keepdims=True)
            least = np.maximum(least, (paid - rents @ self._room.T).max(axis=1))
        return least

    def _cheapest(self, by_option: Ints) -> Ints:
        return np.minimum.reduceat(by_option, self._firsts, axis=-1)

    def _rents(self, energy: Ints, room: Ints) -> Ints:
        """By choice, row of `room` and machine: the best of a subgradient search."""
        shape, count = (len(energy), *room.shape), len(self._time)
        trial, best, best_bound = np.zeros(shape), np.zeros(shape, dtype=np.int64), np.full(shape[:2], -NEVER)
        sizes, cells = np.diff(self._firsts, append=count), np.arange(trial.size).reshape(shape)[..., :1]
        step = _FIRST_STEP * max(1.0, float(self._energy.sum() / self._time.sum()))
        for _ in range(_ROUNDS):
            rents: Ints = np.minimum(trial.round().astype(np.int64), self._highest_rent)
            offers = energy + rents[..., self._machine] * self._time
            cheapest = self._cheapest(offers)
            bound = cheapest.sum(axis=-1) - (rents * room).sum(axis=-1)
            best[bound > best_bound], best_bound = rents[bound > best_bound], np.maximum(bound, best_bound)
            taken = self._cheapest(
                np.where(offers == cheapest.repeat(sizes, axis=-1), np.arange(count), count)
            )
            load = np.bincount((cells + self._machine[taken]).ravel(), self._time[taken].ravel(), trial.size)
            overload = load.reshape(shape) - room
            overload[(trial == 0) & (overload < 0)] = 0
            if not overload.any():
                break
            length = np.maximum(np.linalg.norm(overload, axis=-1, keepdims=True), 1)
            trial, step = np.maximum(trial + step * overload / length, 0), step * _DECAY
        return best


def _room(relaxed: Relaxed, machine: int, operations: Ints, deadlines: Sequence[int]) -> Ints:
    capacity, begin = Capacity(relaxed.grid, frozenset([machine])), relaxed.head[operations].min()
    ends = np.maximum(np.array(deadlines) - relaxed.tail[operations].min(), begin)
    return capacity.until(ends) - capacity.until(begin)
