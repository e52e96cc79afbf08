"""Times, prices and breaks in kernels. A *reading* is the open time that has passed on a machine."""

from remanopt.common.compiled import Records, inlined, unsigned
from remanopt.heuristics.general.layout import Layout


@inlined
def paid(shop: Layout, time: int) -> int:
    """The integral of the price from 0 to `time`."""
    rules = shop.rules[0]
    if not rules.is_priced:
        return time
    step = shop.hints[unsigned(min(time >> rules.shift, rules.buckets - 1))] if time >= 0 else 0
    while shop.prices[unsigned(step)].until <= time:
        step += 1
    price = shop.prices[unsigned(step)]
    return int(price.intercept + price.price * time)


@inlined
def reading_at(shop: Layout, machine: Records, time: int) -> int:
    if not machine.break_count:
        return time
    index = shop.hints[unsigned(machine.first_hint + 2 * min(time >> machine.shift, machine.buckets - 1))]
    while shop.breaks[unsigned(index)].end <= time:
        index += 1
    coming = shop.breaks[unsigned(index)]
    return int(min(time - coming.closed, coming.stop))


@inlined
def next_break(shop: Layout, machine: Records, reading: int) -> Records:
    """The first break after the step of work that begins at `reading`."""
    index = machine.first_break
    if machine.break_count:
        bucket = min(reading >> machine.shift, machine.buckets - 1)
        index = shop.hints[unsigned(machine.first_hint + 2 * bucket + 1)]
        while shop.breaks[unsigned(index)].stop <= reading:
            index += 1
    return shop.breaks[unsigned(index)]


@inlined
def put(shop: Layout, slot: Records, reading: int) -> None:
    """Let an operation start at `reading`, which is not negative."""
    machine = shop.machines[unsigned(slot.machine)]
    slot.reading, slot.start, slot.end = reading, reading, reading + slot.time
    if machine.break_count:
        slot.start += next_break(shop, machine, reading).closed
        slot.end += next_break(shop, machine, reading + slot.time - 1).closed
