"""Simulated annealing on the list of operations and their options. Every trial is timed afresh."""

import math
from typing import NamedTuple

import numpy as np

from remanopt.common.compiled import Records, kernel, subroutine, unsigned
from remanopt.common.randomness import RandomState, below, uniform
from remanopt.heuristics.general.cooling import Cooling, any_size, tolerance
from remanopt.heuristics.general.draft import Draft, option_on, ready_time
from remanopt.heuristics.general.finds import Basket, gather
from remanopt.heuristics.general.layout import Layout
from remanopt.heuristics.general.list_keys import keep_route, key_by_place, sort_by_key
from remanopt.heuristics.general.listing import AS_CHOSEN, close_up, start_early
from remanopt.heuristics.general.pricing import Goal, first_objective, score, second_objective
from remanopt.heuristics.general.references import by_reference
from remanopt.instances.grid import Ints

_EXCESS_WEIGHT = 20  # of a step of excess, in steps of the first objective above the target
_FINISH_SHARE = 0.15  # of the moves


class Notes(NamedTuple):
    """The accepted list and options, the keys of a trial, and operations that hold up the first objective.

    `finishes` has until when each machine's work is delayed: a row for the trial, and an accepted one.
    """

    order: Ints
    option: Ints
    key: Ints
    critical: Ints
    finishes: Ints

    @classmethod
    def of(cls, draft: Draft, delays: bool) -> "Notes":
        """With `delays`, the machines finish as in the draft, and else as early as they can."""
        count = len(draft.order)
        finishes = draft.slots["end"][draft.slots["previous"][count:]] * delays
        order, option, key, critical = np.zeros((4, count), dtype=np.int64)
        return cls(order, option, key, critical, np.tile(finishes, (2, 1)))


@kernel
def resequence(
    shop: Layout,
    draft: Draft,
    notes: Notes,
    goal: Goal,
    cooling: Cooling,
    basket: Basket,
    state: RandomState,
    stop: Ints,
) -> None:
    """Anneal the draft. It ends as the last accepted one."""
    shop, draft, notes = by_reference(shop), by_reference(draft), by_reference(notes)
    basket = by_reference(basket)
    slots, count, rules, finishes = draft.slots, len(draft.order), shop.rules[0], notes.finishes
    current, critical, work, is_last = math.inf, 0, 0, False
    while not is_last:
        is_last = work > 0 and (work >= cooling.work or stop[0] != 0)
        if work and not is_last:
            is_critical = critical > 0 and uniform(state) < 0.5
            operation = notes.critical[below(state, critical)] if is_critical else below(state, count)
            work += 1 + count // 8
            if uniform(state) < _FINISH_SHARE:
                _move_finish(finishes[0], slots[operation], state)
            elif not _move(shop, draft, notes, operation, state):
                continue
        excess = start_early(shop, draft, draft.order[:0], AS_CHOSEN)
        work += count
        limit = math.inf if is_last else current + tolerance(cooling, work, state)
        penalty, is_accepted = _EXCESS_WEIGHT * goal.steep * excess, False
        if score(goal, first_objective(shop, slots), _least_second(shop, slots)) + penalty <= limit:
            path = _trace(shop, slots, notes.key, excess > 0 or not rules.tardiness, state)
            close_up(shop, draft, finishes[0])
            first, second = first_objective(shop, slots), second_objective(shop, slots)
            work += 2 * count
            if not excess:
                gather(basket, slots, first, second)
            is_accepted = score(goal, first, second) + penalty <= limit
        if is_accepted:
            current, critical = score(goal, first, second) + penalty, path
        for index in range(count):
            if is_accepted:
                notes.order[index], notes.option[index] = draft.order[index], slots[index].option
                notes.critical[index] = notes.key[index]
            else:
                draft.order[index], slots[index].option = notes.order[index], notes.option[index]
        for machine in range(len(shop.machines)):
            finishes[int(is_accepted), machine] = finishes[1 - is_accepted, machine]


@subroutine
def _move_finish(finishes: Ints, slot: Records, state: RandomState) -> None:
    """Shift the finish of an operation's machine: alone, or with all later or all earlier ones."""
    step = (2 * below(state, 2) - 1) * any_size(8 * slot.time, state)
    own, side = finishes[slot.machine], below(state, 3) - 1
    for machine in range(len(finishes)):
        if machine == slot.machine or side * (finishes[machine] - own) > 0:
            finishes[machine] = max(0, finishes[machine] + step)


@subroutine
def _least_second(shop: Layout, slots: Records) -> int:
    """What no timing gets under."""
    if shop.rules[0].is_priced:
        return 0
    energy = -shop.rules[0].offset
    for operation in range(len(shop.operations)):
        energy += slots[operation].time * shop.options[unsigned(slots[operation].option)].power
    return int(max(0, energy))


@subroutine
def _trace(shop: Layout, slots: Records, path: Ints, to_makespan: bool, state: RandomState) -> int:
    """List a critical path to the makespan or to some late product, and return its length."""
    count, operation, most = len(path), len(path), 0.0
    for each in range(count):
        urgency = slots[each].end if to_makespan else slots[each].late
        if urgency:
            drawn = urgency + uniform(state) if to_makespan and urgency + 1 > most else 0.0
            drawn = drawn if to_makespan else uniform(state)
            if drawn > most:
                operation, most = each, drawn
    length = 0
    while operation < count and length < count:
        path[length], length = operation, length + 1
        facts, ready = shop.operations[operation], ready_time(shop, slots, operation)
        slot = slots[operation]
        operation = slot.previous
        if slots[operation].end + slot.setup < ready:
            operation = count
            for link in range(facts.before, facts.after):
                if slots[shop.links[link]].end == ready:
                    operation = shop.links[link]
    return length


@subroutine
def _move(shop: Layout, draft: Draft, notes: Notes, operation: int, state: RandomState) -> bool:
    """Change the option of `operation`, its place or its product's place. Returns whether it could."""
    slots, order, key = draft.slots, draft.order, notes.key
    key_by_place(order, key)
    facts, one_order = shop.operations[operation], shop.rules[0].one_order
    side, draw, old = 2 * below(state, 2) - 1, uniform(state), slots[operation].option
    is_reassigned = facts.option_count > 1 and draw < 0.45
    if is_reassigned:
        turn = old - facts.first_option + 1 + below(state, facts.option_count - 1)
        slots[operation].option = facts.first_option + turn % facts.option_count
    is_whole = not is_reassigned and uniform(state) < (0.9 if one_order else 0.3)
    reach = 1 + int(-math.log(1 - uniform(state)) * (4.0 if is_whole else 0.8))
    other = _neighbour(shop, draft, operation, key[operation] // 2, side, reach)
    if other == operation:
        return bool(is_reassigned)
    mate = shop.operations[other].product
    if is_reassigned and draw < 0.3:
        if draw < 0.15:
            slots[other].option = option_on(shop, other, shop.options[old].machine, slots[other].option)
        return True
    if is_whole and mate != facts.product:
        _move_product(shop, key, facts.product, mate, side, uniform(state) < 0.3)
    elif one_order and mate != facts.product:
        return bool(is_reassigned)
    else:
        key[operation] = key[other] + side
        keep_route(shop, key, facts.product, side)
    sort_by_key(order, key)
    return True


@subroutine
def _neighbour(shop: Layout, draft: Draft, operation: int, place: int, side: int, reach: int) -> int:
    """The operation that is `reach` places along on the same machine, or the farthest that there is."""
    machine, found = shop.options[draft.slots[operation].option].machine, operation
    while reach and 0 <= place + side < len(draft.order):
        place += side
        other = draft.order[unsigned(place)]
        if shop.options[unsigned(draft.slots[unsigned(other)].option)].machine == machine:
            found, reach = other, reach - 1
    return found


@subroutine
def _move_product(shop: Layout, key: Ints, number: int, mate_number: int, side: int, swaps: bool) -> None:
    """Put each of a product's operations beside its counterpart of another product, or swap the two."""
    product, mate = shop.products[number], shop.products[mate_number]
    size, mate_size = product.stop - product.first, mate.stop - mate.first
    if shop.rules[0].one_order:
        home, edge = key[product.first], key[mate.first]
        for other in range(mate.first, mate.stop):
            edge = side * max(side * edge, side * key[other])
            key[other] = home if swaps else key[other]
        for own in range(product.first, product.stop):
            key[own] = edge + side
        return
    for step in range(size):
        own, other = product.first + step, mate.first + step * mate_size // size
        home, key[own] = key[own], key[other] + side
        if swaps and size == mate_size:
            key[other] = home
    keep_route(shop, key, number, side)
    keep_route(shop, key, mate_number, -side)
