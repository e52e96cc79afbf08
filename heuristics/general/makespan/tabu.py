"""Tabu search on one critical path.

Within a block, operations move to its ends and its ends move inside (the neighbourhood N7), judged by the
estimate of Balas and Vazacopoulos (1998). An operation may also take another option, at any place that makes
no cycle (after Mastrolilli and Gambardella, 2000). Restoring a reversed pair or a former option is tabu.
"""

from typing import NamedTuple

import numpy as np

from remanopt.common.compiled import Records, kernel, records, subroutine, unsigned
from remanopt.common.randomness import RandomState, below
from remanopt.heuristics.general.draft import setup_between
from remanopt.heuristics.general.layout import FAR, Layout
from remanopt.heuristics.general.makespan.graph import (
    Graph,
    link_up,
    may_pass,
    measure_paths,
    move,
    ready_time,
    route_tail,
    signed,
)
from remanopt.heuristics.general.references import by_reference
from remanopt.instances.grid import Ints

_PAIRS = 1 << 13  # pairs of operations share so many entries of the tabu list
_LONGEST_MOVE, _LONGEST_INNER_MOVE = 40, 3  # places within a block
_STEP_WORK = 30


class Memory(NamedTuple):
    """Until which step pairs and options are tabu, the best schedule so far, and room for a step's work."""

    pairs: Ints
    options: Ints
    best_start: Ints
    best_option: Ints
    path: Ints
    tally: Records

    @classmethod
    def of(cls, shop: Layout, tenure: int, option_tenure: int) -> "Memory":
        fields = (
            "step work best improved_at tenure option_tenure estimate ties operation option previous side"
        )
        tally = records(fields, 1)
        tally["best"], tally["tenure"], tally["option_tenure"] = FAR, tenure, option_tenure
        pairs, options = (np.zeros(size, dtype=np.int64) for size in (_PAIRS, len(shop.options)))
        start, option, path = np.zeros((3, len(shop.operations)), dtype=np.int64)
        return cls(pairs, options, start, option, path, tally)


@kernel
def walk(shop: Layout, graph: Graph, memory: Memory, work: int, state: RandomState, stop: Ints) -> bool:
    """Walk on until so many operations are looked at. Returns whether there is still a move to make."""
    shop, graph, memory = by_reference(shop), by_reference(graph), by_reference(memory)
    nodes, tally, count = graph.nodes, memory.tally[0], len(graph.order)
    if not tally.step:
        link_up(shop, graph)
    low, high = 0, count - 1
    tally.work = 0
    while tally.work < work:
        makespan = measure_paths(shop, graph, low, high)
        tally.step, tally.work = tally.step + 1, tally.work + _STEP_WORK + count // 2
        if makespan < tally.best:
            tally.best, tally.improved_at = makespan, tally.step
            for operation in range(count):
                memory.best_start[operation] = nodes[operation].end - nodes[operation].time
                memory.best_option[operation] = graph.option[operation]
        if stop[0]:
            break
        _choose(shop, graph, memory, _trace(shop, graph, memory.path, makespan, state), state)
        if not tally.ties:
            return False
        _forbid_return(graph, memory, state)
        low, high = move(shop, graph, tally.operation, tally.option, tally.previous)
    return True


@subroutine
def _trace(shop: Layout, graph: Graph, path: Ints, makespan: int, state: RandomState) -> int:
    """Fill the end of `path` with a random critical path, and return where it begins."""
    nodes, count = graph.nodes, len(path)
    operation, ties, first = count, 0, count
    for ring in range(count, len(nodes)):
        if nodes[nodes[ring].previous].end == makespan:
            ties += 1
            operation = signed(nodes[ring].previous) if ties == 1 or not below(state, ties) else operation
    while operation < count:
        first -= 1
        path[unsigned(first)] = operation
        node, facts = nodes[unsigned(operation)], shop.operations[unsigned(operation)]
        start, operation, ties = node.end - node.time, count, 0
        if nodes[node.previous].end + node.setup == start:
            operation, ties = signed(node.previous), 1
        for link in range(facts.before, facts.after):
            if nodes[unsigned(shop.links[unsigned(link)])].end == start:
                ties += 1
                operation = shop.links[link] if ties == 1 or not below(state, ties) else operation
    return first


@subroutine
def _choose(shop: Layout, graph: Graph, memory: Memory, first: int, state: RandomState) -> None:
    """Leave the best move in the tally."""
    nodes, path, count = graph.nodes, memory.path, len(graph.order)
    memory.tally[0].estimate, memory.tally[0].ties = FAR + 1, 0
    for index in range(first, count):
        if shop.operations[unsigned(path[index])].option_count > 1:
            _try_options(shop, graph, memory, path[index], state)
    begin = first
    while begin < count:
        end = begin
        while end + 1 < count and nodes[unsigned(path[end])].next == path[end + 1]:
            end += 1
        has_setups = shop.machines[shop.options[graph.option[path[begin]]].machine].has_setups
        # Without setups, only a new first or last operation can shorten a block, and not at the path's ends.
        at_front = has_setups or begin > first or nodes[path[begin]].release > 0
        at_back = has_setups or end + 1 < count
        for low in range(begin, end):
            for high in range(low + 1, min(end, low + _LONGEST_MOVE) + 1):
                is_inner = has_setups and high - low <= _LONGEST_INNER_MOVE
                if is_inner or (low == begin and at_front) or (high == end and at_back):
                    for turn in range(1 + (high > low + 1)):
                        _try_shift(shop, graph, memory, low, high, 1 - 2 * turn, has_setups, state)
        begin = end + 1


@subroutine
def _try_shift(
    shop: Layout,
    graph: Graph,
    memory: Memory,
    low: int,
    high: int,
    side: int,
    setups: int,
    state: RandomState,
) -> None:
    """Move the path's operation `low` behind `high` (side 1), or `high` before `low`."""
    nodes, path, tally = graph.nodes, memory.path, memory.tally[0]
    moved, passed = (path[low], path[high]) if side > 0 else (path[high], path[low])
    tally.work += 1 + (high - low) // 2
    if not may_pass(shop, nodes, moved, passed, side):
        return
    before, after = signed(nodes[unsigned(path[low])].previous), signed(nodes[unsigned(path[high])].next)
    edge, last, end, estimate, is_tabu = high if side > 0 else low, before, nodes[before].end, 0, False
    for index in range(low, high + 1):
        operation = moved if index == edge else path[unsigned(index + side)]
        pair = _pair(operation, moved) if side > 0 else _pair(moved, operation)
        is_tabu |= index != edge and memory.pairs[pair] > tally.step
        if setups:
            end += setup_between(shop, graph.option[last], graph.option[operation])
        end = max(end, ready_time(shop, nodes, operation)) + nodes[unsigned(operation)].time
        estimate, last = max(estimate, end + route_tail(shop, nodes, operation)), operation
        if estimate > tally.estimate:
            return
    if setups and after < len(path):
        end += setup_between(shop, graph.option[last], graph.option[after])
    if _is_best(tally, max(estimate, end + nodes[after].tail), is_tabu, state):
        tally.operation, tally.option, tally.side = moved, graph.option[moved], side
        tally.previous = passed if side > 0 else before


@subroutine
def _try_options(shop: Layout, graph: Graph, memory: Memory, operation: int, state: RandomState) -> None:
    nodes, facts, tally, count = graph.nodes, shop.operations[operation], memory.tally[0], len(graph.order)
    ready, tail = ready_time(shop, nodes, operation), route_tail(shop, nodes, operation)
    node, own = nodes[operation], graph.option[operation]
    for option in range(facts.first_option, facts.first_option + facts.option_count):
        time, machine = shop.options[option].time, shop.options[option].machine
        if option == own or ready + time + tail > tally.estimate:
            continue
        has_setups, stays = shop.machines[machine].has_setups, machine == shop.options[own].machine
        previous = signed(node.previous) if stays else count + machine
        following = signed(node.next) if stays else signed(nodes[previous].next)
        while not (stays or has_setups) and following < count and nodes[unsigned(following)].end <= ready:
            previous, following = following, signed(nodes[unsigned(following)].next)
        while True:
            free, rest = nodes[unsigned(previous)].end, nodes[unsigned(following)].tail
            if has_setups:
                free += setup_between(shop, graph.option[previous], option)
                rest += setup_between(shop, option, graph.option[following]) if following < count else 0
            tally.work += 2
            estimate = max(ready, free) + time + max(tail, rest)
            if estimate <= tally.estimate:
                is_safe = previous >= count or may_pass(shop, nodes, operation, previous, 1)
                is_safe = is_safe and (following >= count or may_pass(shop, nodes, operation, following, -1))
                if is_safe and _is_best(tally, estimate, memory.options[option] > tally.step, state):
                    tally.operation, tally.option, tally.previous, tally.side = operation, option, previous, 0
            if stays or following >= count or (rest <= tail and not has_setups):
                break
            previous, following = following, signed(nodes[unsigned(following)].next)


@subroutine
def _is_best(tally: Records, estimate: int, is_tabu: bool, state: RandomState) -> bool:
    """A tabu move that promises no new best schedule is a last resort. Ties are broken at random."""
    if is_tabu and estimate >= tally.best:
        estimate = FAR
    if estimate > tally.estimate:
        return False
    tally.ties = tally.ties + 1 if estimate == tally.estimate else 1
    tally.estimate = estimate
    return bool(tally.ties == 1 or not below(state, tally.ties))


@subroutine
def _forbid_return(graph: Graph, memory: Memory, state: RandomState) -> None:
    nodes, tally = graph.nodes, memory.tally[0]
    moved = tally.operation
    if not tally.side:
        until = tally.step + tally.option_tenure + below(state, tally.option_tenure + 1)
        memory.options[graph.option[moved]] = until
        return
    until = tally.step + tally.tenure + below(state, tally.tenure + 1)
    other, last = (
        (moved, tally.previous) if tally.side > 0 else (tally.previous, signed(nodes[moved].previous))
    )
    while other != last:
        other = signed(nodes[other].next)
        memory.pairs[_pair(moved, other) if tally.side > 0 else _pair(other, moved)] = until


@subroutine
def _pair(earlier: int, later: int) -> int:
    return unsigned((earlier * 2731 + later) & (_PAIRS - 1))
