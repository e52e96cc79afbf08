"""The disjunctive graph of a schedule, with its longest paths and a topological order that moves keep up."""

from collections.abc import Callable
from typing import NamedTuple, cast

import numpy as np

from remanopt.common.compiled import Records, inlined, subroutine, unsigned
from remanopt.heuristics.general.draft import setup_between
from remanopt.heuristics.general.layout import Layout
from remanopt.instances.grid import Ints
from remanopt.schedules.search.general_grid import UNLISTED

signed = cast(Callable[[int], int], np.int64)  # a link as the integer that subroutines take
_NODE = np.dtype(  # one cache line
    [(name, np.int64) for name in ("end", "tail", "time", "setup", "release")]
    + [(name, np.uint32) for name in ("previous", "next", "source", "sink", "place")]
    + [(name, np.uint8) for name in ("joins", "forks", "is_marked")],
    align=True,
)


class Graph(NamedTuple):
    """A node for each operation, then one for each machine that closes its ring and takes no time.

    `end` and `tail` are the longest paths up to an operation's end and from its start. `source` and `sink`
    are its neighbours on the route, or a ring; where it `joins` or `forks`, it has more of them.
    """

    nodes: Records
    option: Ints
    order: Ints
    spare: Ints

    @classmethod
    def of(cls, shop: Layout, order: Ints, option: Ints) -> "Graph":
        """A graph that `link_up` has yet to finish."""
        facts, count = shop.operations, len(order)
        nodes = np.zeros(count + len(shop.machines), dtype=_NODE)
        own, links = nodes[:count], np.append(shop.links, count)
        sources, sinks = facts["after"] - facts["before"], facts["stop"] - facts["after"]
        own["source"], own["joins"] = np.where(sources, links[facts["before"]], count), sources > 1
        own["sink"], own["forks"] = np.where(sinks, links[facts["after"]], count), sinks > 1
        own["release"], own["place"][order] = facts["release"], np.arange(count)
        nodes["previous"] = nodes["next"] = np.arange(len(nodes))
        return cls(nodes, np.append(option, [UNLISTED] * len(shop.machines)), order.copy(), order.copy())


@subroutine
def link_up(shop: Layout, graph: Graph) -> None:
    count = len(graph.order)
    for operation in graph.order:
        option = graph.option[operation]
        _insert(
            shop, graph, operation, option, signed(graph.nodes[count + shop.options[option].machine].previous)
        )


@inlined
def ready_time(shop: Layout, nodes: Records, operation: int) -> int:
    node = nodes[unsigned(operation)]
    ready = max(node.release, nodes[node.source].end)
    if node.joins:
        facts = shop.operations[unsigned(operation)]
        for link in range(facts.before + 1, facts.after):
            ready = max(ready, nodes[unsigned(shop.links[unsigned(link)])].end)
    return int(ready)


@inlined
def route_tail(shop: Layout, nodes: Records, operation: int) -> int:
    """The longest path from an operation's end that goes on along its route."""
    node = nodes[unsigned(operation)]
    tail = nodes[node.sink].tail
    if node.forks:
        facts = shop.operations[unsigned(operation)]
        for link in range(facts.after + 1, facts.stop):
            tail = max(tail, nodes[unsigned(shop.links[unsigned(link)])].tail)
    return int(tail)


@subroutine
def measure_paths(shop: Layout, graph: Graph, low: int, high: int) -> int:
    """Renew the ends from place `low` on and the tails up to place `high`. Returns the makespan."""
    nodes, order = graph.nodes, graph.order
    for place in range(low, len(order)):
        operation = order[unsigned(place)]
        node = nodes[unsigned(operation)]
        node.end = node.time + max(ready_time(shop, nodes, operation), nodes[node.previous].end + node.setup)
    for place in range(high, -1, -1):
        operation = order[unsigned(place)]
        node = nodes[unsigned(operation)]
        following = nodes[node.next]
        node.tail = node.time + max(route_tail(shop, nodes, operation), following.setup + following.tail)
    makespan = 0
    for ring in range(len(order), len(nodes)):
        makespan = max(makespan, nodes[nodes[unsigned(ring)].previous].end)
    return makespan


@subroutine
def may_pass(shop: Layout, nodes: Records, operation: int, other: int, side: int) -> bool:
    """Whether there is surely no cycle if `operation` comes after (side 1) or before `other` on a machine."""
    facts, passed = shop.operations[unsigned(operation)], nodes[unsigned(other)]
    for link in range(facts.after if side > 0 else facts.before, facts.stop if side > 0 else facts.after):
        neighbour = shop.links[unsigned(link)]
        early, late = (
            (nodes[unsigned(neighbour)], passed) if side > 0 else (passed, nodes[unsigned(neighbour)])
        )
        has_room = early.end <= late.end - late.time and early.tail - early.time >= late.tail
        if neighbour == other or (has_room and early.place < late.place):
            return False
    return True


@subroutine
def move(shop: Layout, graph: Graph, operation: int, option: int, previous: int) -> tuple[int, int]:
    """Put an operation behind `previous`. Returns the places between which longest paths may have changed."""
    nodes, count = graph.nodes, len(graph.order)
    node = nodes[operation]
    left, right = signed(node.previous), signed(node.next)
    _join(shop, graph, left, right)
    _insert(shop, graph, operation, option, previous)
    low = high = signed(node.place)
    if previous < count and nodes[previous].place > high:
        high = signed(nodes[previous].place)
    elif node.next < count and nodes[node.next].place < low:
        low = signed(nodes[node.next].place)
    if low < high:
        side = 1 if low == node.place else -1
        _reorder(shop, graph, signed(node.place), low + high - node.place, side)
    return low, high


@subroutine
def _reorder(shop: Layout, graph: Graph, begin: int, end: int, side: int) -> None:
    """Take the operation at place `begin` past place `end`, with all that must stay on that side of it."""
    nodes, order, taken, free = graph.nodes, graph.order, 0, begin
    for step in range(abs(end - begin) + 1):
        operation = order[unsigned(begin + side * step)]
        node = nodes[unsigned(operation)]
        if side > 0:
            is_taken, has_more = nodes[node.previous].is_marked | nodes[node.source].is_marked, node.joins
        else:
            is_taken, has_more = nodes[node.next].is_marked | nodes[node.sink].is_marked, node.forks
        if has_more:
            facts = shop.operations[operation]
            for link in range(facts.before, facts.stop):
                is_taken |= nodes[shop.links[link]].is_marked
        if is_taken or not step:
            node.is_marked, graph.spare[unsigned(taken)], taken = 1, operation, taken + 1
        else:
            order[unsigned(free)], node.place, free = operation, free, free + side
    for index in range(taken):
        operation = graph.spare[unsigned(index)]
        node = nodes[unsigned(operation)]
        order[unsigned(free)], node.place, node.is_marked, free = operation, free, 0, free + side


@subroutine
def _insert(shop: Layout, graph: Graph, operation: int, option: int, previous: int) -> None:
    following = signed(graph.nodes[previous].next)
    graph.option[operation], graph.nodes[operation].time = option, shop.options[option].time
    _join(shop, graph, previous, operation)
    _join(shop, graph, operation, following)


@subroutine
def _join(shop: Layout, graph: Graph, previous: int, following: int) -> None:
    graph.nodes[previous].next, graph.nodes[following].previous = following, previous
    if following < len(graph.order):
        graph.nodes[following].setup = setup_between(shop, graph.option[previous], graph.option[following])
