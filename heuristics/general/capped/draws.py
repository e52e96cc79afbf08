"""What the operations of a draft draw, and when. Gaps are switched off by the same rule as in the checker."""

from remanopt.common.compiled import Records, inlined, subroutine, unsigned
from remanopt.heuristics.general.capped.profile import Profile, add
from remanopt.heuristics.general.clocks import next_break, paid
from remanopt.heuristics.general.layout import Layout

# A draw's kind says what a later start does to it: nothing; or it grows, or moves with the setup, the work
# or the end; or it lasts until the operation has got past a break.
FIXED, IDLING, WARMING, SETUP, WORK, AFTER, PAUSE = range(7)


@subroutine
def list_draws(shop: Layout, slots: Records, operation: int, draws: Records) -> int:
    """List all on its machine from the end of the previous operation to its own, and return how many."""
    slot, rules = slots[unsigned(operation)], shop.rules[0]
    machine, reading, count = shop.machines[unsigned(slot.machine)], slot.reading - slot.setup, 0
    coming = next_break(shop, machine, reading)
    now = reading + coming.closed
    if slot.previous < len(shop.operations):
        count = _gap(shop, machine, slots[unsigned(slot.previous)].end, now, draws, count)
    else:
        on, kind = (0, FIXED) if rules.on_from_zero else (now, WARMING)
        count = note(draws, count, on - machine.on_time, on, machine.on_power * rules.first_cycle, kind)
        count = _gap(shop, machine, on, now, draws, count)
    while reading < slot.reading + slot.time:
        if reading == coming.stop:
            first, count = count, _gap(shop, machine, now, coming.end, draws, count)
            for index in range(first, count):
                draws[index].kind = PAUSE
            now, coming = coming.end, next_break(shop, machine, reading)
        if reading < slot.reading:
            length, power, kind = slot.reading - reading, machine.setup_power, SETUP
        else:
            length, power, kind = (
                slot.reading + slot.time - reading,
                shop.options[unsigned(slot.option)].power,
                WORK,
            )
        length = min(length, coming.stop - reading)
        count = note(draws, count, now, now + length, power, kind)
        now, reading = now + length, reading + length
    return count


@subroutine
def list_ending(shop: Layout, slots: Records, makespan: int, number: int, draws: Records) -> int:
    """List all that follows the last operation of a machine."""
    rules, machine, last = shop.rules[0], shop.machines[number], slots[len(shop.operations) + number].previous
    if last >= len(shop.operations):
        return 0
    off = makespan if rules.on_until_makespan else slots[last].end
    count = _gap(shop, machine, slots[last].end, off, draws, 0)
    return note(draws, count, off, off + machine.off_time, machine.off_power * rules.first_cycle, AFTER)


@subroutine
def add_listed(profile: Profile, count: int, sign: int) -> bool:
    """Add the listed draws, or take them away. Returns whether they stay within the cap."""
    fits = True
    for index in range(count):
        draw = profile.draws[unsigned(index)]
        fits &= add(profile, draw.begin, draw.end, sign * draw.power)
    return fits


@subroutine
def add_endings(shop: Layout, slots: Records, makespan: int, profile: Profile, sign: int) -> bool:
    """The same for the base power, and for all that follows the machines' last operations."""
    fits = add(profile, 0, makespan, sign * shop.rules[0].base_power)
    for machine in range(len(shop.machines)):
        fits &= add_listed(profile, list_ending(shop, slots, makespan, machine, profile.draws), sign)
    return fits


@inlined
def note(draws: Records, count: int, begin: int, end: int, power: int, kind: int) -> int:
    if not power or begin >= end:
        return count
    draw = draws[unsigned(count)]
    draw.begin, draw.end, draw.power, draw.kind = begin, end, power, kind
    return count + 1


@subroutine
def _gap(shop: Layout, machine: Records, begin: int, end: int, draws: Records, count: int) -> int:
    if not _is_switched_off(shop, machine, begin, end):
        return note(draws, count, begin, end, machine.idle_power, IDLING)
    count = note(draws, count, begin, begin + machine.off_time, machine.off_power, FIXED)
    return note(draws, count, end - machine.on_time, end, machine.on_power, WARMING)


@inlined
def _is_switched_off(shop: Layout, machine: Records, begin: int, end: int) -> bool:
    if end - begin < machine.least_off:
        return False
    paid_before, paid_after = paid(shop, begin), paid(shop, end)
    saving = machine.idle_power * (paid_after - paid_before)
    saving -= machine.off_power * (paid(shop, begin + machine.off_time) - paid_before)
    saving -= machine.on_power * (paid_after - paid(shop, end - machine.on_time))
    return bool(saving > 0 if saving else machine.idle_power * (end - begin) > machine.cycle)
