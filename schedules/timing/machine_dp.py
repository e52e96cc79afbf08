"""Fast, inexact timing of a chain at one makespan: each machine in turn does its best between its neighbours.

A sweep down the chain leaves each machine as early as its least energy allows, and a sweep up as late, so
the next machine always has all the slack. One machine alone is a dynamic program. If its shifts must lie in
[earliest, latest], a block from a to b idles for max(0, earliest[b] − latest[a]), and

    energy[b] = min over a of energy[a − 1] + cycle + idle_power × max(0, earliest[b] − latest[a]).
"""

from remanopt.common.compiled import Records, records, subroutine
from remanopt.schedules.search.pieces import NEVER
from remanopt.schedules.timing.chain import SEVERAL, Chain, arrival, reach_from, time_at
from remanopt.schedules.timing.transport import LAST

# One machine's operations. `opening` is the energy up to a block that starts here, or NEVER if none can;
# `block` is where the best block that ends here starts, and `least` the least shift it can start at.
_SLOT = "column earliest latest opening least block shift"


def slots_for(columns: int) -> Records:
    return records(_SLOT, columns + 1)


@subroutine
def start_early(chain: Chain) -> None:
    reach_from(chain, 0, 0, True)
    for row in range(len(chain.rows)):
        for column in range(chain.width):
            chain.nodes[row, column].shift = chain.nodes[row, column].reach


@subroutine
def sweep(chain: Chain, slots: Records, makespan: int, downward: bool, yielding: int) -> int:
    """Retime every machine. Row `yielding` only makes way. Returns the energy of the others, at most."""
    energy = 0
    for step in range(len(chain.rows)):
        row = step if downward else len(chain.rows) - 1 - step
        count = _find_windows(chain, slots, row, makespan, downward)
        machine = chain.rows[row]
        if machine.idle_power and row != yielding:
            energy += _time_machine(slots, count, machine.idle_power, machine.cycle, machine.least_off)
        else:
            for slot in range(count):
                slots[slot].shift = slots[slot].earliest
        for slot in range(count):
            chain.nodes[row, slots[slot].column].shift = slots[slot].shift * (1 if downward else -1)
    return energy


@subroutine
def read_pattern(chain: Chain, pattern: Records) -> bool:
    """List the gaps that the shifts leave long enough to switch off. Returns False if they do not fit."""
    count = 0
    for row in range(len(chain.rows)):
        previous = NEVER
        for column in range(chain.width if chain.rows[row].idle_power else 0):
            node = chain.nodes[row, column]
            if _is_operation(chain, row, column):
                if node.shift - previous >= chain.rows[row].least_off:
                    if count + 1 == len(pattern):
                        return False
                    zone = pattern[count]
                    zone.row, zone.first, zone.last, zone.paid = row, column, column, True
                    count += 1
                previous = node.shift
    pattern[count].row = LAST
    return True


@subroutine
def _is_operation(chain: Chain, row: int, column: int) -> bool:
    """The lead and the trail count as operations of no length."""
    return not chain.lead <= column < chain.width - chain.trail or time_at(chain, row, column) > 0


@subroutine
def _find_windows(chain: Chain, slots: Records, row: int, makespan: int, downward: bool) -> int:
    """Fill a slot for each operation of a row. Going up, time is reversed, so that early means late."""
    count = 0
    for step in range(chain.width):
        column = step if downward else chain.width - 1 - step
        if _is_operation(chain, row, column):
            node, slot = chain.nodes[row, column], slots[count]
            earliest, latest = 0, makespan - chain.rows[row].work
            if column < chain.lead:
                latest = 0
            elif column >= chain.width - chain.trail:
                earliest = latest
            if node.up >= 0:
                earliest = max(earliest, chain.nodes[node.up, column].shift + node.lag)
            elif node.up == SEVERAL:
                earliest = max(earliest, arrival(chain, 0, row, column, True))
            first, end = (row + 1, len(chain.rows)) if node.down == SEVERAL else (node.down, node.down + 1)
            for down in range(max(first, 0), end):
                if time_at(chain, down, column):
                    start = chain.nodes[down, column].shift + chain.nodes[down, column].before
                    latest = min(latest, start - time_at(chain, row, column) - node.before)
            slot.column = column
            slot.earliest, slot.latest = (earliest, latest) if downward else (-latest, -earliest)
            count += 1
    for index in range(1, count):
        slots[index].earliest = max(slots[index].earliest, slots[index - 1].earliest)
        slots[count - 1 - index].latest = min(slots[count - 1 - index].latest, slots[count - index].latest)
    return count


@subroutine
def _time_machine(slots: Records, count: int, idle_power: int, cycle: int, least_off: int) -> int:
    """Set the slots' shifts as early as the least energy allows, and return that energy."""
    slots[0].opening, slots[0].least = 0, slots[0].earliest
    gapless = energy = 0  # the first start of a block that need not idle
    idling, idling_from = NEVER, 0  # the best start before it
    for b in range(count):
        earliest = slots[b].earliest
        while gapless <= b and (slots[gapless].latest < earliest or slots[gapless].opening == NEVER):
            opening = slots[gapless].opening
            if opening < NEVER and opening - idle_power * slots[gapless].latest <= idling:
                idling, idling_from = opening - idle_power * slots[gapless].latest, gapless
            gapless += 1
        energy, a = idling + idle_power * earliest, idling_from
        if gapless <= b and slots[gapless].opening <= energy:
            energy, a = slots[gapless].opening, gapless
        slots[b].block = a
        following = slots[b + 1]
        following.least = max(earliest, slots[a].least) + least_off
        following.opening = energy + cycle if following.least <= following.latest else NEVER
    b = count - 1
    while b >= 0:
        a = slots[b].block
        level = max(slots[a].least, min(slots[b].earliest, slots[a].latest))
        for index in range(a, b + 1):
            slots[index].shift = max(level, slots[index].earliest)
        b = a - 1
    return energy
