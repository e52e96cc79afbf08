"""Reordering a list: a move gives a few operations new keys, and the list is sorted by them.

An operation's key is twice its place, so an odd key lies between two others.
"""

from remanopt.common.compiled import subroutine, unsigned
from remanopt.heuristics.general.layout import Layout
from remanopt.instances.grid import Ints


@subroutine
def key_by_place(order: Ints, key: Ints) -> None:
    for place in range(len(order)):
        key[unsigned(order[place])] = 2 * place


@subroutine
def keep_route(shop: Layout, key: Ints, number: int, side: int) -> None:
    """Take along, to that side, the operations of a product that one of its own has passed."""
    product = shop.products[number]
    for step in range(product.stop - product.first):
        own = product.first + step if side > 0 else product.stop - 1 - step
        facts = shop.operations[own]
        for link in range(facts.before if side > 0 else facts.after, facts.after if side > 0 else facts.stop):
            key[own] = side * max(side * key[own], side * key[shop.links[link]])


@subroutine
def sort_by_key(order: Ints, key: Ints) -> None:
    """By insertion, which is stable, and quick when few have moved."""
    for place in range(1, len(order)):
        operation, hole = order[place], place
        while hole and key[unsigned(order[unsigned(hole - 1)])] > key[unsigned(operation)]:
            order[unsigned(hole)] = order[unsigned(hole - 1)]
            hole -= 1
        order[unsigned(hole)] = operation
