"""Iterated greedy (Ruiz and Stützle, 2008) on the order of the products, for any routes, setups and releases.

Under one order, the products before a place meet those after it only on the machines. So with each machine's
head and tail at every place, all places for a product are scored in one pass (Taillard, 1990).
"""

import math
from typing import NamedTuple

import numpy as np

from remanopt.common.compiled import Records, kernel, records, subroutine, unsigned
from remanopt.common.randomness import RandomState, below, uniform
from remanopt.heuristics.general.draft import setup_between
from remanopt.heuristics.general.layout import FAR, Layout
from remanopt.heuristics.general.references import by_reference
from remanopt.heuristics.operators.greedy import BEST, CURRENT, TRIAL, Stride, copy_order, move
from remanopt.instances.grid import Ints
from remanopt.schedules.search.general_grid import UNLISTED


class Cuts(NamedTuple):
    """For each place and machine, the path's `length` and the nearest `option`, before it and after it.

    The last row of `heads` is spare. The last column has the longest path that stays on that side.
    """

    heads: Records
    tails: Records
    option: Ints
    lengths: Ints

    @classmethod
    def of(cls, shop: Layout, option: Ints) -> "Cuts":
        heads, tails = records("length option", 2, len(shop.products) + 2, len(shop.machines) + 1)
        heads["option"] = UNLISTED
        return cls(heads, tails, option.copy(), np.zeros_like(option))


@kernel
def reorder(shop: Layout, cuts: Cuts, orders: Ints, stride: Stride, state: RandomState, stop: Ints) -> int:
    """Walk on from the CURRENT order. Leaves the BEST one in `orders`, and returns its makespan."""
    shop, cuts = by_reference(shop), by_reference(cuts)
    products, trial = orders.shape[1], orders[TRIAL]
    current, least, spent = FAR, FAR, 0
    while spent < stride.insertions and not stop[0]:
        copy_order(orders, CURRENT, TRIAL)
        kept = max(0, products - stride.removed) if spent else products
        for count in range(products, kept, -1):
            move(trial, below(state, count), count - 1)
        for count in range(kept, products):
            _reinsert(shop, cuts, trial, count + 1, count, state)
        makespan, place, stale = FAR, below(state, products), 0
        while stale < products and spent < 2 * stride.insertions and not stop[0]:
            moved = _reinsert(shop, cuts, trial, products, place, state)
            stale = 1 if moved < makespan else stale + 1
            makespan, place, spent = moved, (place + 1) % products, spent + 1
        if makespan <= least:
            least = makespan
            copy_order(orders, TRIAL, BEST)
        if makespan <= current - stride.temperature * math.log(1 - uniform(state)):
            current = makespan
            copy_order(orders, TRIAL, CURRENT)
    return least


@subroutine
def _reinsert(shop: Layout, cuts: Cuts, order: Ints, count: int, place: int, state: RandomState) -> int:
    """Move the product at `place` to its best place among the first `count`. Returns the makespan there."""
    move(order, place, count - 1)
    heads, tails, machines, spare = cuts.heads, cuts.tails, len(shop.machines), len(cuts.heads) - 1
    for machine in range(machines + 1):
        tails[count - 1, machine].length, tails[count - 1, machine].option = 0, UNLISTED
    for other in range(count - 2, -1, -1):
        _prepend(shop, cuts, order[other], other)
    best, least, ties = 0, FAR, 0
    for other in range(count):
        _append(shop, cuts, order[count - 1], other, spare)
        makespan = max(heads[spare, machines].length, tails[other, machines].length)
        for machine in range(machines):
            head, tail = heads[unsigned(spare), machine], tails[unsigned(other), machine]
            if tail.option != UNLISTED:
                makespan = max(
                    makespan, head.length + setup_between(shop, head.option, tail.option) + tail.length
                )
        if makespan <= least:
            ties = ties + 1 if makespan == least else 1
            if ties == 1 or not below(state, ties):
                best, least = other, makespan
        _append(shop, cuts, order[other], other, other + 1)
    move(order, count - 1, best)
    return least


@subroutine
def _append(shop: Layout, cuts: Cuts, number: int, place: int, row: int) -> None:
    """Write to `row` the heads after a product that comes at `place`."""
    before, after, product = cuts.heads[place], cuts.heads[row], shop.products[number]
    for machine in range(len(after)):
        after[machine] = before[machine]
    longest = after[len(after) - 1]
    for operation in range(product.first, product.stop):
        facts, option = shop.operations[unsigned(operation)], cuts.option[unsigned(operation)]
        chosen = shop.options[unsigned(option)]
        head = after[unsigned(chosen.machine)]
        start = max(facts.release, head.length + setup_between(shop, head.option, option))
        for link in range(facts.before, facts.after):
            start = max(start, cuts.lengths[unsigned(shop.links[unsigned(link)])])
        head.length = cuts.lengths[unsigned(operation)] = start + chosen.time
        head.option, longest.length = option, max(longest.length, start + chosen.time)


@subroutine
def _prepend(shop: Layout, cuts: Cuts, number: int, place: int) -> None:
    before, after, product = cuts.tails[place], cuts.tails[place + 1], shop.products[number]
    for machine in range(len(after)):
        before[machine] = after[machine]
    longest = before[len(before) - 1]
    for operation in range(product.stop - 1, product.first - 1, -1):
        facts, option = shop.operations[unsigned(operation)], cuts.option[unsigned(operation)]
        chosen = shop.options[unsigned(option)]
        tail = before[unsigned(chosen.machine)]
        rest = 0 if tail.option == UNLISTED else tail.length + setup_between(shop, option, tail.option)
        for link in range(facts.after, facts.stop):
            rest = max(rest, cuts.lengths[unsigned(shop.links[unsigned(link)])])
        tail.length = cuts.lengths[unsigned(operation)] = rest + chosen.time
        tail.option, longest.length = option, max(longest.length, facts.release + rest + chosen.time)
