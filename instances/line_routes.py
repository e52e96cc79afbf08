"""A line shop as a general shop, and the line shop inside a general one."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from itertools import count, pairwise
from typing import NamedTuple

import numpy as np

from remanopt.common import limits
from remanopt.instances.general import AnyShop, Chain, GeneralMachine, GeneralShop, Option, Product
from remanopt.instances.grid import Ints
from remanopt.instances.shop import MACHINE_CONSTANTS, Line, Machine, Shop

_FIRST, _LAST = 0, 1  # the places of disassembly and assembly; a line's place is its name
_Place = int | str


class LineView(NamedTuple):
    """A line shop, and the row and column in its arrays of each operation of a general shop, in order."""

    shop: Shop
    rows: Ints
    columns: Ints

    @classmethod
    def of(cls, shop: Shop) -> "LineView":
        """The view that goes with `as_general(shop)`."""
        columns, rows = np.nonzero(np.array([machine.time for machine in shop.machines]).T)
        return cls(shop, rows, columns)


def as_general(shop: AnyShop) -> GeneralShop:
    """The same shop. Its machines keep their order, and skipped operations are left out."""
    if isinstance(shop, GeneralShop):
        return shop

    def chain(machines: Sequence[Machine], p: int) -> list[list[Option]]:
        return [[Option(m.name, m.time[p], m.power[p])] for m in machines if m.time[p]]

    machines = [
        GeneralMachine(m.name, *(getattr(m, key) for key in MACHINE_CONSTANTS)) for m in shop.machines
    ]
    products = [
        Product(
            name,
            chain([shop.disassembly], p),
            {line.name: own for line in shop.lines if (own := chain(line.stations, p))},
            chain([shop.assembly], p),
        )
        for p, name in enumerate(shop.products)
    ]
    return GeneralShop(shop.name, machines, products, shop.units)


def has_line_routes(shop: AnyShop) -> bool:
    """Whether each operation has one option, and each machine one place."""
    return isinstance(shop, Shop) or (_has_no_choice(shop) and _places(shop) is not None)


def line_view(shop: GeneralShop) -> LineView | None:
    """The line shop with these routes, if there is one. Everything but routes and energy is left out."""
    places = _places(shop) if _has_no_choice(shop) else None
    if places is None or len(shop.products) * (len(shop.machines) + 2) > limits.OPERATIONS:
        return None
    first, last = places.pop(_FIRST, []), places.pop(_LAST, [])
    if len(places) <= 1:  # one chain: a flow shop
        chain = [*first, *(name for line in places.values() for name in line), *last]
        first, last = chain[:1], chain[1:][-1:]
        places = {next(iter(places), "line"): chain[1:-1]} if chain[1:-1] else {}
    if len(first) > 1 or len(last) > 1 or len(shop.machines) + 2 > limits.MACHINES:
        return None
    taken = {machine.name for machine in shop.machines}
    unused = (name for number in count(1) if (name := f"none {number}") not in taken)
    ends = first or [next(unused)], last or [next(unused)]
    return _view(shop, [*ends[0], *(name for line in places.values() for name in line), *ends[1]], places)


def with_options(shop: GeneralShop, chosen: Iterable[int]) -> GeneralShop:
    """The shop in which each operation, in order, has only its chosen option."""
    choices = iter(chosen)
    return map_options(shop, lambda options: [options[next(choices)]])


def map_options(shop: GeneralShop, change: Callable[[Sequence[Option]], Sequence[Option]]) -> GeneralShop:
    """The shop with the options of each operation, in order, changed. Their machines must be the shop's."""

    def changed(chain: Chain) -> Chain:
        return list(map(change, chain))

    products = [
        replace(
            product,
            disassembly=changed(product.disassembly),
            lines={name: changed(chain) for name, chain in product.lines.items()},
            assembly=changed(product.assembly),
        )
        for product in shop.products
    ]
    return replace(shop, products=products)


def _has_no_choice(shop: GeneralShop) -> bool:
    return all(len(operation.options) == 1 for product in shop.products for operation in product.operations)


def _routes(shop: GeneralShop) -> Iterator[tuple[_Place, list[str]]]:
    for product in shop.products:
        chains: list[tuple[_Place, Chain]] = [
            (_FIRST, product.disassembly),
            *product.lines.items(),
            (_LAST, product.assembly),
        ]
        yield from ((place, [options[0].machine for options in chain]) for place, chain in chains if chain)


def _places(shop: GeneralShop) -> dict[_Place, list[str]] | None:
    """The machines of each place in the order that products visit them, if every machine has one place."""
    place_of: dict[str, _Place] = {}
    graphs: dict[_Place, TopologicalSorter[str]] = defaultdict(TopologicalSorter)
    for place, route in dict.fromkeys((place, tuple(route)) for place, route in _routes(shop)):
        if any(place_of.setdefault(name, place) != place for name in route):
            return None
        graphs[place].add(route[0])
        for earlier, later in pairwise(route):
            graphs[place].add(later, earlier)
    try:
        return {place: list(graph.static_order()) for place, graph in graphs.items()}
    except CycleError:
        return None


def _view(shop: GeneralShop, names: list[str], lines: dict[_Place, list[str]]) -> LineView:
    row_of = {name: row for row, name in enumerate(names)}
    used = [(p, each.options[0]) for p, product in enumerate(shop.products) for each in product.operations]
    rows = np.array([row_of[option.machine] for _, option in used], dtype=np.int64)
    columns = np.array([p for p, _ in used], dtype=np.int64)
    time, power = np.zeros((2, len(names), len(shop.products)))
    time[rows, columns] = [option.time for _, option in used]
    power[rows, columns] = [option.power for _, option in used]
    constants = {m.name: [getattr(m, key) for key in MACHINE_CONSTANTS] for m in shop.machines}

    def machine(name: str) -> Machine:
        row = row_of[name]
        return Machine(name, tuple(time[row].tolist()), tuple(power[row].tolist()), *constants.get(name, ()))

    line_shop = Shop(
        shop.name,
        tuple(product.name for product in shop.products),
        machine(names[0]),
        tuple(Line(str(name), tuple(map(machine, stations))) for name, stations in lines.items()),
        machine(names[-1]),
        shop.units,
    )
    return LineView(line_shop, rows, columns)
