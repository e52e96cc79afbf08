"""The moves on a list. Under a cap, a place in it also decides who gets the power first."""

from remanopt.common.compiled import Records, subroutine
from remanopt.common.randomness import RandomState, below, uniform
from remanopt.heuristics.general.capped.placing import Wishes
from remanopt.heuristics.general.cooling import any_size
from remanopt.heuristics.general.draft import Draft
from remanopt.heuristics.general.layout import FAR, Layout
from remanopt.heuristics.general.list_keys import keep_route, key_by_place, sort_by_key
from remanopt.instances.grid import Ints

_OPTIONS, _WAITS, _HOLDS, _PRODUCTS = 0.15, 0.25, 0.45, 0.65  # shares, summed up; the rest move one operation


@subroutine
def change(shop: Layout, draft: Draft, wishes: Wishes, key: Ints, operation: int, state: RandomState) -> None:
    """Change something about an operation of a draft that is laid out."""
    slot, facts, wish = draft.slots[operation], shop.operations[operation], wishes.slots[operation]
    draw = uniform(state) if facts.option_count > 1 else _OPTIONS + (1 - _OPTIONS) * uniform(state)
    if draw < _OPTIONS:
        turn = slot.option - facts.first_option + 1 + below(state, facts.option_count - 1)
        slot.option = facts.first_option + turn % facts.option_count
        wish.hold *= below(state, 2)
    elif draw < _WAITS:
        paying = wishes.machines[slot.machine].paying
        if shop.rules[0].on_from_zero and below(state, 2):
            wish = wishes.slots[slot.previous]
        wish.wait = (0, paying - 1, paying, any_size(min(paying, 4 * slot.time), state))[below(state, 4)]
    elif draw < _HOLDS:
        _hold(shop, draft.slots, wishes, operation, state)
    else:
        key_by_place(draft.order, key)
        side = 2 * below(state, 2) - 1
        if draw < _PRODUCTS or (shop.rules[0].one_order and uniform(state) < 0.5):
            _move_product(shop, draft, wishes, key, operation, side, state)
        else:
            _move_operation(shop, draft, key, operation, side, state)
            wish.hold = 0
        sort_by_key(draft.order, key)


@subroutine
def _hold(shop: Layout, slots: Records, wishes: Wishes, operation: int, state: RandomState) -> None:
    """Let an operation or its machine go, or hold its block: up to the next gap's end, or by any distance."""
    count, draw = len(shop.operations), uniform(state)
    if draw < 0.1:
        for other in range(count):
            wishes.slots[other].hold *= slots[other].machine != slots[operation].machine
        return
    last = operation
    while not _gap_after(slots, last, count):
        last = slots[last].next
    while (
        slots[operation].previous < count
        and not _gap_after(slots, slots[operation].previous, count)
        and draw < 0.8
    ):
        operation = slots[operation].previous
    slot, wish, gap = slots[operation], wishes.slots[operation], _gap_after(slots, last, count)
    if wish.hold and uniform(state) < 0.5:
        wish.hold = max(0, slot.start - any_size(4 * slot.time, state)) * below(state, 2)
    elif gap < FAR and uniform(state) < 0.5:
        wish.hold = slot.start + gap
    else:
        is_far = shop.rules[0].is_priced and not below(state, 4)
        wish.hold = slot.start + any_size(shop.rules[0].latest if is_far else 8 * slot.time, state)


@subroutine
def _gap_after(slots: Records, operation: int, count: int) -> int:
    """The open time until the machine's next setup, or FAR."""
    slot = slots[operation]
    following = slots[slot.next]
    return FAR if slot.next >= count else int(following.reading - following.setup - slot.reading - slot.time)


@subroutine
def _move_operation(
    shop: Layout, draft: Draft, key: Ints, operation: int, side: int, state: RandomState
) -> None:
    """Past its neighbour on the machine, or past any others. It takes along what its route requires."""
    slot, product = draft.slots[operation], shop.products[shop.operations[operation].product]
    other = slot.next if side > 0 else slot.previous
    if shop.rules[0].one_order:
        other = product.first + below(state, product.stop - product.first)
        side = 1 if key[other] > key[operation] else -1
    elif other >= len(key) or below(state, 2):
        place = key[operation] // 2 + side * any_size(2 * len(shop.machines), state)
        other = draft.order[min(max(place, 0), len(key) - 1)]
    key[operation] = side * max(side * key[operation], side * key[other] + 1)
    keep_route(shop, key, shop.operations[operation].product, side)


@subroutine
def _move_product(
    shop: Layout, draft: Draft, wishes: Wishes, key: Ints, operation: int, side: int, state: RandomState
) -> None:
    """Past another product under one order, and else by some places. The two may change places instead."""
    product = shop.products[shop.operations[operation].product]
    place = key[operation] // 2 + side * any_size(3, state) * (
        1 + below(state, 2 * (product.stop - product.first))
    )
    other = draft.order[min(max(place, 0), len(key) - 1)]
    mate = shop.products[shop.operations[other].product]
    distance, home = key[other] - key[operation] + side, key[product.first]
    swaps = mate.first != product.first and uniform(state) < 0.3
    edge = key[mate.first]
    for own in range(mate.first, mate.stop):
        edge = side * max(side * edge, side * key[own])
        if swaps:
            key[own] = home if shop.rules[0].one_order else key[own] - distance
            wishes.slots[own].hold = 0
    for own in range(product.first, product.stop):
        key[own] = edge + side if shop.rules[0].one_order else key[own] + distance
        wishes.slots[own].hold = 0
