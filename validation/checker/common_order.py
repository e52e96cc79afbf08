"""Permutation sequencing: one order holds exactly if the machines' sequences together have no cycle."""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import groupby, pairwise

import numpy as np

from remanopt.instances.general import AnyShop, product_names
from remanopt.validation.checker.audit import Violation
from remanopt.validation.checker.ticks import Ints


def broken_order(shop: AnyShop, machine: Ints, product: Ints) -> Iterator[Violation]:
    """`machine` and `product` list the operations by machine, and on each by start."""
    count = len(shop.products)
    follows = (machine[:-1] == machine[1:]) & (product[:-1] != product[1:])
    first_place = np.zeros(count, dtype=np.int64)
    np.maximum.at(first_place, product, np.arange(len(product), 0, -1))  # counted from the end
    if (first_place[product[:-1]] > first_place[product[1:]])[follows].all():
        return  # the usual case: the order in which the products first appear is common to all machines
    graph: TopologicalSorter[int] = TopologicalSorter()
    for code in set((product[:-1] * count + product[1:])[follows].tolist()):
        graph.add(code % count, code // count)
    try:
        graph.prepare()
    except CycleError as error:
        links, names = _explain_cycle(machine, product, error.args[1]), product_names(shop)
        story = ", ".join(
            f"{names[first]} precedes {names[second]} on {shop.machines[row].name}"
            for first, second, row in links
        )
        culprit, _, row = links[-1]
        message = f"the common order is broken: {story}; only free sequencing allows that"
        yield Violation("order", message, names[culprit], shop.machines[row].name)


def _explain_cycle(machine: Ints, product: Ints, cycle: list[int]) -> list[tuple[int, int, int]]:
    """Links (product, later product, machine) that close a cycle: just two, if a pair is swapped."""
    places = np.arange(len(product), dtype=np.int32)
    first_place = np.full((product.max() + 1, machine.max() + 1), len(places), dtype=np.int32)
    last_place = np.full_like(first_place, -1)
    np.minimum.at(first_place, (product, machine), places)
    np.maximum.at(last_place, (product, machine), places)

    def machines_with(first: int, second: int) -> list[int]:
        return np.flatnonzero(first_place[first] < last_place[second]).tolist()

    links = [(first, second, machines_with(first, second)[0]) for first, second in pairwise(cycle)]
    for first, second, row in links:
        if reverse := machines_with(second, first):
            return sorted([(first, second, row), (second, first, reverse[0])], key=lambda link: link[2])
    runs = [list(run) for _, run in groupby(links, key=lambda link: link[2])]
    return [(run[0][0], run[-1][1], run[0][2]) for run in runs]
