"""The exact objectives of a draft, piece by piece, and what a bee makes of them."""

from typing import NamedTuple

from remanopt.common.compiled import Records, inlined, subroutine, unsigned
from remanopt.heuristics.general.clocks import next_break, paid
from remanopt.heuristics.general.layout import Layout


class Goal(NamedTuple):
    """A unit of the first objective is worth `steep` of the second above `target`, and `gentle` below it.

    `usual` is what it is worth along the front there, which sets the temperature.
    """

    target: int
    steep: float
    gentle: float
    usual: float


@subroutine
def score(goal: Goal, first: int, second: int) -> float:
    return second + (first - goal.target) * (goal.steep if first > goal.target else goal.gentle)


@inlined
def on_cost(shop: Layout, machine: Records, time: int) -> int:
    """Of switching on so as to be ready at `time`."""
    return int(machine.on_power * (paid(shop, time) - paid(shop, time - machine.on_time)))


@inlined
def off_cost(shop: Layout, machine: Records, time: int) -> int:
    return int(machine.off_power * (paid(shop, time + machine.off_time) - paid(shop, time)))


@inlined
def gap_cost(shop: Layout, machine: Records, begin: int, end: int) -> int:
    if begin == end:
        return 0
    idle = int(machine.idle_power * (paid(shop, end) - paid(shop, begin)))
    if end - begin < machine.least_off:
        return idle
    return min(idle, off_cost(shop, machine, begin) + on_cost(shop, machine, end))


@subroutine
def opening_cost(shop: Layout, machine: Records, begin: int) -> int:
    """All before a machine's first work or setup."""
    rules = shop.rules[0]
    on = 0 if rules.on_from_zero else begin
    return int(gap_cost(shop, machine, on, begin) + rules.first_cycle * on_cost(shop, machine, on))


@subroutine
def closing_cost(shop: Layout, machine: Records, end: int, makespan: int) -> int:
    """All after a machine's last work."""
    rules = shop.rules[0]
    off = makespan if rules.on_until_makespan else end
    return int(gap_cost(shop, machine, end, off) + rules.first_cycle * off_cost(shop, machine, off))


@inlined
def busy_cost(shop: Layout, slot: Records) -> tuple[int, int]:
    """When an operation's setup begins, and the cost from then to its end, pauses included."""
    machine = shop.machines[unsigned(slot.machine)]
    at_start = next_break(shop, machine, slot.reading)
    at_end = next_break(shop, machine, slot.reading + slot.time - 1)
    started = paid(shop, slot.start) - at_start.closed_paid
    cost = shop.options[unsigned(slot.option)].power * (paid(shop, slot.end) - at_end.closed_paid - started)
    if not slot.setup:
        return slot.start, cost + at_end.pauses - at_start.pauses
    at_begin = next_break(shop, machine, slot.reading - slot.setup)
    begin = slot.reading - slot.setup + at_begin.closed
    cost += machine.setup_power * (started - paid(shop, begin) + at_begin.closed_paid)
    return begin, cost + at_end.pauses - at_begin.pauses


@inlined
def operation_cost(shop: Layout, slots: Records, operation: int) -> int:
    """All on its machine from the end of the previous operation to its own."""
    slot = slots[unsigned(operation)]
    machine = shop.machines[unsigned(slot.machine)]
    if not (shop.rules[0].is_priced or machine.break_count or slot.previous >= len(shop.operations)):
        gap = slot.start - slot.setup - slots[unsigned(slot.previous)].end
        idle = machine.idle_power * gap
        work = slot.time * shop.options[unsigned(slot.option)].power + slot.setup * machine.setup_power
        return int(work + min(idle, machine.cycle if gap >= machine.least_off else idle))
    return _cost_over_time(shop, slots, slot, machine)


@subroutine
def _cost_over_time(shop: Layout, slots: Records, slot: Records, machine: Records) -> int:
    begin, cost = busy_cost(shop, slot)
    if slot.previous >= len(shop.operations):
        return cost + opening_cost(shop, machine, begin)
    return cost + gap_cost(shop, machine, slots[unsigned(slot.previous)].end, begin)


@subroutine
def makespan_of(shop: Layout, slots: Records) -> int:
    makespan = 0
    for ring in range(len(shop.operations), len(slots)):
        makespan = max(makespan, slots[unsigned(slots[ring].previous)].end)
    return makespan


@subroutine
def ending_cost(shop: Layout, slots: Records, makespan: int) -> int:
    """The base power, and all that follows the machines' last operations."""
    count = len(shop.operations)
    cost = shop.rules[0].base_power * paid(shop, makespan)
    for number in range(len(shop.machines)):
        last = slots[count + number].previous
        if last < count:
            cost += closing_cost(shop, shop.machines[number], slots[last].end, makespan)
    return int(cost)


@subroutine
def lateness(shop: Layout, slots: Records, operation: int) -> int:
    """A product's weighted tardiness, which its last operation in the numbering carries."""
    product = shop.products[unsigned(shop.operations[unsigned(operation)].product)]
    if operation != product.stop - 1 or not product.weight:
        return 0
    completion = product.due
    for own in range(product.first, product.stop):
        completion = max(completion, slots[unsigned(own)].end)
    return int(product.weight * (completion - product.due))


@subroutine
def first_objective(shop: Layout, slots: Records) -> int:
    """It also notes each product's tardiness in its slot."""
    if not shop.rules[0].tardiness:
        return makespan_of(shop, slots)
    tardiness = 0
    for product in shop.products:
        if product.stop > product.first:
            slots[product.stop - 1].late = lateness(shop, slots, product.stop - 1)
            tardiness += slots[product.stop - 1].late
    return tardiness


@subroutine
def second_objective(shop: Layout, slots: Records) -> int:
    """On the curves' axis. It also notes each operation's cost in its slot."""
    cost = ending_cost(shop, slots, makespan_of(shop, slots))
    for operation in range(len(shop.operations)):
        slots[operation].cost = operation_cost(shop, slots, operation)
        cost += slots[operation].cost
    return int(cost - shop.rules[0].offset)
