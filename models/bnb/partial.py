"""A partial order as a chain: a prefix, two middle columns for the open products, and a suffix.

On each machine the middle columns stand for the first and the last open operation, whichever those are.
Between two machines three arcs hold for every way to finish the order: *enter* and *leave* are the
one-machine bound's least head and tail, and *cross* is the two-machine bound, by Johnson's rule with lags.
"""

import numpy as np

from remanopt.common.compiled import Records, records, subroutine
from remanopt.instances.grid import Ints
from remanopt.schedules.search.pieces import NEVER
from remanopt.schedules.timing.chain import MIDDLE, NO_PATH, Chain, Chains, chain_at, lay_out, set_column


def johnson_orders(chains: Chains, is_permutation: bool) -> Records:
    """For each row and each row upstream, the products in the order that is fastest on those two alone.

    `between` is a product's work between the two. Where products may overtake each other, Johnson's rule is
    exact only if all have the same lag, so each is given the least.
    """
    time = chains.time
    done = np.cumsum(time, axis=0)
    pairs = records("product first second between lag", *chains.middle_arcs.shape, time.shape[1])
    for distance in range(pairs.shape[1]):
        first, second = time[: -1 - distance], time[1 + distance :]
        between = done[distance:-1] - done[: -1 - distance]
        uses_both = (first > 0) & (second > 0)
        least = np.where(uses_both, between, NEVER).min(axis=1, keepdims=True)
        lag = between if is_permutation else least * uses_both
        order = np.argsort(np.where(first < second, first + lag, NEVER - second - lag), axis=1, kind="stable")
        pair = pairs[1 + distance :, distance]
        pair["product"] = order
        for name, values in ("first", first), ("second", second), ("between", between), ("lag", lag):
            pair[name] = np.take_along_axis(values, order, axis=1)
    return pairs


@subroutine
def lay_out_partly(
    chains: Chains, pairs: Records, line: int, order: Ints, front: int, back: int, is_open: Ints
) -> Chain:
    """The chain of a line, with the products at places `front` to `back` − 1 still open."""
    if back - front < 2:
        return lay_out(chains, line, order)
    middle = chains.lead + front
    chain = chain_at(chains, line, len(order) - (back - front) + 2, middle)
    for place in range(front):
        set_column(chain, chain.lead + place, order[place])
    for row in range(len(chain.rows)):
        work = operations = 0
        for place in range(front, back):
            work += chain.time[row, order[place]]
            operations += chain.time[row, order[place]] > 0
        first, last = chain.nodes[row, middle], chain.nodes[row, middle + 1]
        first.up = last.up = MIDDLE
        first.switchable, last.switchable = operations > 0 and first.before + chain.lead > 0, operations > 1
        last.before = first.before + work
        if middle + 2 < chain.width:
            chain.nodes[row, middle + 2].before = last.before
        for distance in range(min(row, pairs.shape[1])):
            _set_arcs(chain, row, distance, pairs[chains.tops[line] + row, distance], is_open)
    for place in range(back, len(order)):
        set_column(chain, place - back + middle + 2, order[place])
    return chain


@subroutine
def _set_arcs(chain: Chain, row: int, distance: int, pair: Records, is_open: Ints) -> None:
    head = tail = NEVER
    first_end = second_end = 0
    for entry in pair:
        if not is_open[entry.product]:
            continue
        if entry.first and entry.second:
            first_end += entry.first
            second_end = max(second_end, first_end + entry.lag) + entry.second
            head, tail = min(head, entry.first + entry.between), min(tail, entry.between + entry.second)
        elif entry.second:
            head = NO_PATH  # it may reach the second machine before the first has begun
        elif entry.first:
            tail = NO_PATH
    arcs, up, middle = chain.middle_arcs[row, distance], row - 1 - distance, chain.middle
    if second_end:
        arcs.enter = head + chain.nodes[up, middle].before - chain.nodes[row, middle].before
        arcs.cross = second_end + chain.nodes[up, middle].before - chain.nodes[row, middle + 1].before
        arcs.leave = tail + chain.nodes[up, middle + 1].before - chain.nodes[row, middle + 1].before
    else:
        arcs.enter = arcs.cross = arcs.leave = NO_PATH
