"""From a list of operations and their options to start times."""

from remanopt.common.compiled import Records, inlined, kernel, subroutine, unsigned
from remanopt.heuristics.general.clocks import put, reading_at
from remanopt.heuristics.general.draft import Draft, choose, earliest, latest, ready_time, setup_between
from remanopt.heuristics.general.finds import Basket, gather
from remanopt.heuristics.general.layout import FAR, Layout
from remanopt.heuristics.general.pricing import first_objective, makespan_of, second_objective
from remanopt.heuristics.general.references import by_reference
from remanopt.instances.grid import Ints
from remanopt.schedules.search.general_grid import UNLISTED

AS_CHOSEN = -1.0  # the `thrift` that leaves the options alone


@kernel
def lay_out(shop: Layout, draft: Draft, holds: Ints, thrift: float, basket: Basket) -> tuple[int, int]:
    """`start_early`, and gather the schedule. Returns its excess and its first objective."""
    shop, draft, basket = by_reference(shop), by_reference(draft), by_reference(basket)
    excess = start_early(shop, draft, holds, thrift)
    first = first_objective(shop, draft.slots)
    if not excess:
        gather(basket, draft.slots, first, second_objective(shop, draft.slots))
    return excess, first


@subroutine
def start_early(shop: Layout, draft: Draft, holds: Ints, thrift: float) -> int:
    """Start each operation of the list as soon as it can, but not before its entry in `holds`, if any.

    With a `thrift` of 0 or more, each takes the option with the least end + thrift × energy.
    Returns the *excess*, which is 0 if the draft is a schedule: how far it overruns the horizon,
    and how far it is from agreeing with what is kept.
    """
    slots, count, rules = draft.slots, len(draft.order), shop.rules[0]
    for ring in range(count, len(slots)):
        slots[ring].previous, slots[ring].next = ring, ring
    if rules.one_order:
        _rank(shop, draft)
    excess = 0
    for index in range(-len(shop.kept), count):
        operation = shop.kept[index] if index < 0 else draft.order[unsigned(index)]
        slot, facts = slots[unsigned(operation)], shop.operations[unsigned(operation)]
        if index >= 0 and facts.kept_start != UNLISTED:
            continue
        if thrift >= 0:
            slot.option = _best_option(shop, slots, operation, thrift)
        _follow(shop, slots, slot, slot.option)
        previous, machine = slots[unsigned(slot.previous)], shop.machines[unsigned(slot.machine)]
        previous.next, slot.next = operation, count + slot.machine
        slots[unsigned(slot.next)].previous = operation
        excess += slot.time * (previous.rank > slot.rank)
        if index < 0:
            put(shop, slot, reading_at(shop, machine, facts.kept_start))
            excess += slot.start - facts.kept_start
            excess += max(0, previous.reading + previous.time + slot.setup - slot.reading)
        else:
            held = reading_at(shop, machine, holds[operation]) if len(holds) else 0
            put(shop, slot, max(held, earliest(shop, slots, operation)))
    for operation in shop.kept:
        excess += max(0, ready_time(shop, slots, operation) - slots[operation].start)
    return int(excess + max(0, makespan_of(shop, slots) - rules.latest))


@subroutine
def close_up(shop: Layout, draft: Draft, finishes: Ints) -> None:
    """Join gaps by delaying work, a machine's last at most to its entry in `finishes`. None gets tardier."""
    slots, count = draft.slots, len(draft.order)
    for index in range(count - 1, -1, -1):
        operation = draft.order[unsigned(index)]
        slot, facts = slots[unsigned(operation)], shop.operations[unsigned(operation)]
        if facts.kept_start == UNLISTED:
            deadline = (
                FAR - 1
                if slot.next < count
                else max(slot.end, min(finishes[slot.machine], shop.rules[0].latest))
            )
            if facts.after == facts.stop and shop.rules[0].tardiness:
                product = shop.products[unsigned(facts.product)]
                deadline = min(deadline, max(slot.end, product.due)) if product.weight else deadline
            put(shop, slot, latest(shop, slots, operation, deadline))


@subroutine
def _rank(shop: Layout, draft: Draft) -> None:
    rank, product = 0, UNLISTED
    for operation in draft.order:
        rank += shop.operations[unsigned(operation)].product != product
        product = shop.operations[unsigned(operation)].product
        draft.slots[unsigned(operation)].rank = rank


@inlined
def _follow(shop: Layout, slots: Records, slot: Records, option: int) -> None:
    """Put `slot` behind the last operation on the option's machine, which does not know of it yet."""
    choose(shop, slot, option)
    slot.previous = slots[unsigned(len(shop.operations) + slot.machine)].previous
    slot.setup = setup_between(shop, slots[unsigned(slot.previous)].option, option)


@subroutine
def _best_option(shop: Layout, slots: Records, operation: int, thrift: float) -> int:
    slot, facts = slots[operation], shop.operations[operation]
    best, least = facts.first_option, float(FAR)
    for option in range(facts.first_option, facts.first_option + facts.option_count):
        _follow(shop, slots, slot, option)
        put(shop, slot, earliest(shop, slots, operation))
        energy = slot.time * shop.options[option].power + slot.setup * shop.machines[slot.machine].setup_power
        if slot.end + thrift * energy < least:
            best, least = option, slot.end + thrift * energy
    return int(best)
