"""The schedule that a bee works on, and the limits that its neighbours set an operation."""

from typing import NamedTuple

import numpy as np

from remanopt.common.compiled import Records, inlined, records, subroutine, unsigned
from remanopt.heuristics.general.clocks import reading_at
from remanopt.heuristics.general.layout import Layout
from remanopt.instances.grid import Ints
from remanopt.schedules.search.general_grid import UNLISTED


class Recipe(NamedTuple):
    """A schedule between flights, by operation. Under one order `rank` is its product's place, else 0."""

    start: Ints
    option: Ints
    rank: Ints


class Draft(NamedTuple):
    """`slots` has one for each operation, then one for each machine that closes its ring of operations.

    `order` lists the operations so that every route and every machine's sequence runs forwards. Under one
    order, a product's operations stand together in it.
    """

    slots: Records
    order: Ints

    @classmethod
    def of(cls, shop: Layout, recipe: Recipe) -> "Draft":
        """A draft with the recipe's options and sequences, yet to be laid out."""
        count = len(shop.operations)
        fields = "option machine time setup previous next rank reading start end cost late is_split"
        slots = records(fields, count + len(shop.machines))
        slots["option"][:count], slots["option"][count:] = recipe.option, UNLISTED
        slots["machine"][count:] = np.arange(len(shop.machines))
        return cls(slots, np.lexsort((recipe.start, recipe.rank)))

    def recipe(self) -> Recipe:
        return Recipe(*(self.slots[field][: len(self.order)].copy() for field in Recipe._fields))


@inlined
def setup_between(shop: Layout, previous: int, option: int) -> int:
    """The setup before `option`, after the option `previous` or UNLISTED."""
    this = shop.options[unsigned(option)]
    if previous == UNLISTED or not shop.machines[unsigned(this.machine)].has_setups:
        return int(this.setup)
    last = shop.options[unsigned(previous)]
    if last.row != UNLISTED and this.column != UNLISTED:
        listed = shop.changeovers[unsigned(last.row + this.column)]
        if listed != UNLISTED:
            return int(listed)
    return 0 if last.family == this.family else int(this.setup)


@inlined
def choose(shop: Layout, slot: Records, option: int) -> None:
    chosen = shop.options[unsigned(option)]
    slot.option, slot.machine, slot.time = option, chosen.machine, chosen.time


@subroutine
def option_on(shop: Layout, operation: int, machine: int, otherwise: int) -> int:
    """The operation's first option on that machine, if it has one."""
    facts = shop.operations[operation]
    for option in range(facts.first_option, facts.first_option + facts.option_count):
        if shop.options[unsigned(option)].machine == machine:
            return option
    return otherwise


@inlined
def ready_time(shop: Layout, slots: Records, operation: int) -> int:
    """When the part is there."""
    facts = shop.operations[unsigned(operation)]
    ready = facts.release
    for link in range(facts.before, facts.after):
        ready = max(ready, slots[unsigned(shop.links[unsigned(link)])].end)
    return int(ready)


@inlined
def needed_time(shop: Layout, slots: Records, operation: int, deadline: int) -> int:
    """When the part must leave."""
    facts = shop.operations[unsigned(operation)]
    for link in range(facts.after, facts.stop):
        deadline = min(deadline, slots[unsigned(shop.links[unsigned(link)])].start)
    return deadline


@inlined
def first_reading(shop: Layout, slot: Records, ready: int) -> int:
    """The first reading for a part that is there at `ready`, on an empty machine, unless it is kept."""
    machine = shop.machines[unsigned(slot.machine)]
    moment = shop.rules[0].moment
    opening = reading_at(shop, machine, moment) if moment else 0
    return int(max(reading_at(shop, machine, ready), opening + slot.setup))


@inlined
def earliest(shop: Layout, slots: Records, operation: int) -> int:
    """The first reading after all that comes before an operation, unless it is kept."""
    slot = slots[unsigned(operation)]
    previous = slots[unsigned(slot.previous)]
    free = previous.reading + previous.time + slot.setup
    return int(max(free, first_reading(shop, slot, ready_time(shop, slots, operation))))


@inlined
def latest(shop: Layout, slots: Records, operation: int, deadline: int) -> int:
    """The last reading before all that comes after an operation."""
    slot = slots[unsigned(operation)]
    machine = shop.machines[unsigned(slot.machine)]
    done = reading_at(shop, machine, needed_time(shop, slots, operation, deadline))
    if slot.next < len(shop.operations):
        following = slots[unsigned(slot.next)]
        done = min(done, following.reading - following.setup)
    return int(done - slot.time)
