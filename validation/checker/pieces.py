"""All machines' timelines at once, as arrays: for whoever lays out hundreds of large schedules."""

from typing import NamedTuple

import numpy as np

from remanopt.validation.checker.ticks import Bools, Ints


class Pieces(NamedTuple):
    """Unbroken work and setups, by machine and then time, in ticks; and which gaps are switched off.

    `option` counts through all options of a general shop, and through all machines × products of a line shop.
    `off_before` is for the gap before a piece. `off_at_end` is by machine, for a gap up to the makespan.
    """

    machine: Ints
    option: Ints
    is_work: Bools
    begin: Ints
    end: Ints
    off_before: Bools
    off_at_end: Bools


def off_flags(
    machine: Ints, begin: Ints, off_machine: Ints, off_end: Ints, count: int
) -> tuple[Bools, Bools]:
    """`off_before` and `off_at_end` for `count` machines, from the ends of the gaps that are switched off."""
    # Complex numbers sort by machine, then time.
    following = np.searchsorted(machine + 1j * begin, off_machine + 1j * off_end)
    is_last = np.append(machine, -1)[following] != off_machine
    before, at_end = np.zeros(len(machine), dtype=bool), np.zeros(count, dtype=bool)
    before[following[~is_last]], at_end[off_machine[is_last]] = True, True
    return before, at_end
