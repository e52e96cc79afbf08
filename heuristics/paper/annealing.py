"""The published decoder's kernels: simulated annealing of each line between fixed ends.

Arrays are indexed by machine, then by place in the order. A *sweep* visits every operation of a line
once, and proposes to slide it as far as its neighbours allow. Sweeps take turns towards the end of the
schedule (direction +1) and towards its start (−1). Inside one, times are multiplied by the direction,
so that an operation always slides up.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from remanopt.common.compiled import kernel, subroutine
from remanopt.common.randomness import RandomState, uniform
from remanopt.instances.grid import Ints

NO_SWITCHING = 1 << 62  # a cycle time that no gap reaches
NOT_ON = -1


class Sliding(NamedTuple):
    """One order being timed. `tariff[machine]` is (idle power, cycle, cycle time)."""

    tariff: Ints
    time: Ints
    start: Ints
    best: Ints
    limit: Ints


@subroutine
def _gap_cost(tariff: Ints, gap: int) -> int:
    idling: int = gap * tariff[0]
    return min(idling, tariff[1]) if gap >= tariff[2] else idling


@kernel
def avoidable_energy(tariff: Ints, time: Ints, start: Ints, on_from: int, on_until: int) -> int:
    """`on_from` and `on_until` are the times at which every machine in use is on, or NOT_ON."""
    energy = 0
    for machine in range(len(time)):
        free = on_from
        for place in range(time.shape[1]):
            if time[machine, place] > 0:
                if free != NOT_ON:
                    energy += _gap_cost(tariff[machine], start[machine, place] - free)
                free = start[machine, place] + time[machine, place]
        if on_until != NOT_ON and free > 0:
            energy += _gap_cost(tariff[machine], on_until - free)
    return energy


@subroutine
def _slide_station(
    sliding: Sliding, station: int, direction: int, temperature: float, random: RandomState
) -> int:
    """Offer each operation its slide, the foremost first. Returns the change in energy.

    `limit[place]` is how far the product's route lets it go, and is updated for the next station.
    """
    tariff, time, start, limit = (
        sliding.tariff[station],
        sliding.time[station],
        sliding.start[station],
        sliding.limit,
    )
    count = len(time)
    places = range(count - 1, -2, -1) if direction > 0 else range(count + 1)
    place = -1
    total = ahead = 0
    is_foremost = True
    for behind in places:
        is_hindmost = not 0 <= behind < count
        if not is_hindmost and time[behind] == 0:
            continue
        if place >= 0:
            front = start[place] + time[place] if direction > 0 else -start[place]
            back = front - time[place]
            slide = (limit[place] if is_foremost else min(ahead, limit[place])) - front
            if slide > 0:
                change = 0
                if not is_foremost:
                    change += _gap_cost(tariff, ahead - front - slide) - _gap_cost(tariff, ahead - front)
                if not is_hindmost:
                    gap = back - (start[behind] + time[behind] if direction > 0 else -start[behind])
                    change += _gap_cost(tariff, gap + slide) - _gap_cost(tariff, gap)
                if change <= 0 or uniform(random) < math.exp(-change / temperature):
                    start[place] += direction * slide
                    back += slide
                    total += change
            ahead = limit[place] = back
            is_foremost = False
        place = behind
    return total


@subroutine
def _set_limits(sliding: Sliding, direction: int, makespan: int) -> None:
    """A line's work on a product lies between its disassembly and its assembly, where it has them."""
    time, start = sliding.time, sliding.start
    for place in range(len(sliding.limit)):
        if direction > 0:
            sliding.limit[place] = start[-1, place] if time[-1, place] > 0 else makespan
        else:
            sliding.limit[place] = -(start[0, place] + time[0, place]) if time[0, place] > 0 else 0


@subroutine
def _keep(sliding: Sliding, first: int, stop: int) -> None:
    for station in range(first, stop):
        for place in range(len(sliding.limit)):
            sliding.best[station, place] = sliding.start[station, place]


@kernel
def anneal(
    sliding: Sliding, firsts: Ints, makespan: int, temperatures: NDArray[np.float64], random: RandomState
) -> None:
    """Anneal line j with a sweep at each of `temperatures[j]`. `best` must begin as a copy of `start`."""
    for line in range(len(firsts) - 1):
        first, stop = firsts[line], firsts[line + 1]
        energy = least = 0
        for sweep in range(temperatures.shape[1]):
            direction = 1 - 2 * (sweep % 2)
            _set_limits(sliding, direction, makespan)
            for step in range(stop - first):
                station = stop - 1 - step if direction > 0 else first + step
                energy += _slide_station(sliding, station, direction, temperatures[line, sweep], random)
            if energy < least:
                least = energy
                _keep(sliding, first, stop)
