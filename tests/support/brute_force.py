"""The exact front of a tiny shop, from trying every start time. It shares nothing with the solvers.

The clock advances one step at a time, and every machine tries everything that it may do in that step.
Histories that reach the same state are merged, and the cheapest goes on. Three products on four or five
machines, with times up to 3 steps, take about a second.
"""

import itertools
import math
from fractions import Fraction
from typing import NamedTuple


class _Machine(NamedTuple):
    """Times are in steps, and energies in thousandths of a power unit times a step."""

    time: list
    idle_power: int
    cycle: int
    cycle_time: int
    upstream: list


class _State(NamedTuple):
    """One machine between two steps. `busy` counts the steps left of an operation or of a cycle."""

    waiting: tuple
    product: int | None = None
    busy: int = 0
    is_on: bool = False


def brute_front(shop, rules):
    """The non-dominated (makespan, total energy) pairs in the shop's units, by rising makespan."""
    step = _step(shop)
    machines = _machines(shop, step)
    floor = sum(_floor(machine) for machine in shop.machines)
    return [
        (_number(steps * step), _number(floor + energy * step / 1000))
        for steps, energy in _run_clock(machines, _first_states(machines, rules), rules)
    ]


def _run_clock(machines, states, rules):
    cheapest = dict.fromkeys(states, 0)
    fresh, best = dict(cheapest), math.inf
    for clock in itertools.count():
        done = [energy for state, energy in fresh.items() if not any(s.waiting or s.busy for s in state)]
        if done:
            best = min(done)
            yield clock, best
        reached = {}
        for state, energy in fresh.items():
            options = [
                _moves(machine, own, state, rules) for machine, own in zip(machines, state, strict=True)
            ]
            for moves in itertools.product(*options):
                after, costs = zip(*moves, strict=True)
                total = energy + sum(costs)
                if total < best and total < cheapest.get(after, math.inf):
                    cheapest[after] = reached[after] = total
        if not reached:
            return
        fresh = reached


def _moves(machine, own, state, rules):
    """What a machine can do during the next step, as (its state afterwards, avoidable energy)."""
    if own.busy:
        return [(_one_step_on(*own), 0)]
    if not own.waiting:
        return [(_State(()), 0)]
    moves = [(own, machine.idle_power if own.is_on else 0)]
    if own.is_on and rules.switching:
        moves.append((_one_step_on(own.waiting, None, max(machine.cycle_time, 1), False), machine.cycle))
    for product in own.waiting if rules.sequencing == "free" else own.waiting[:1]:
        if all(product not in state[u].waiting and product != state[u].product for u in machine.upstream):
            rest = tuple(other for other in own.waiting if other != product)
            moves.append((_one_step_on(rest, product, machine.time[product], bool(rest)), 0))
    return moves


def _one_step_on(waiting, product, busy, is_on):
    return _State(waiting, product if busy > 1 else None, busy - 1, is_on)


def _first_states(machines, rules):
    products = range(len(machines[0].time))
    orders = [products] if rules.sequencing == "free" else itertools.permutations(products)
    return {tuple(_State(tuple(p for p in order if m.time[p])) for m in machines) for order in orders}


def _machines(shop, step):
    upstream = [[]]
    for line in shop.lines:
        first = len(upstream)
        upstream += [[0, *range(first, first + place)] for place in range(len(line.stations))]
    upstream.append(list(range(len(upstream))))
    return [
        _Machine(
            time=[int(_exact(time) / step) for time in machine.time],
            idle_power=int(_exact(machine.idle_power) * 1000),
            cycle=int(_cycle(machine) / step * 1000),
            cycle_time=int((_exact(machine.on_time) + _exact(machine.off_time)) / step),
            upstream=before,
        )
        for machine, before in zip(shop.machines, upstream, strict=True)
    ]


def _step(shop):
    durations = [_exact(time) for m in shop.machines for time in (*m.time, m.on_time, m.off_time)]
    steps = (Fraction(1, 10**decimals) for decimals in range(4))
    return next(step for step in steps if all(duration % step == 0 for duration in durations))


def _floor(machine):
    work = sum(_exact(time) * _exact(power) for time, power in zip(machine.time, machine.power, strict=True))
    return work + _cycle(machine) if any(machine.time) else 0


def _cycle(machine):
    on = _exact(machine.on_time) * _exact(machine.on_power)
    return on + _exact(machine.off_time) * _exact(machine.off_power)


def _exact(value):
    return Fraction(str(value))


def _number(value):
    return int(value) if value.denominator == 1 else float(value)
