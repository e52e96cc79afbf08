"""What the whole plant draws over time, as a step function."""

from typing import NamedTuple

import numpy as np

from remanopt.common.compiled import Records, inlined, records, subroutine, unsigned
from remanopt.heuristics.general.layout import FAR
from remanopt.instances.grid import Ints
from remanopt.schedules.search.general_grid import GeneralGrid

_MOST_DRAWS = 6  # for each operation, break and machine, at any one time


class Profile(NamedTuple):
    """`level[k]` holds from `time[k]` to the next. The first `state.size` count: from −FAR, and up to FAR.

    `draws` is room to list those of one operation.
    """

    time: Ints
    level: Ints
    state: Records
    draws: Records

    @classmethod
    def of(cls, grid: GeneralGrid) -> "Profile":
        edges = 2 * _MOST_DRAWS * (grid.operation_count + len(grid.breaks) + grid.machine_count + 1)
        time, level = np.zeros((2, edges), dtype=np.int64)
        state = records("size cap", 1)
        state["cap"] = grid.peak_power
        most_pauses = int(np.diff(grid.first_break).max(initial=0))
        return cls(time, level, state, records("begin end power kind", _MOST_DRAWS * (most_pauses + 2)))


@subroutine
def clear(profile: Profile) -> None:
    profile.time[0], profile.time[1], profile.state[0].size = -FAR, FAR, 2
    profile.level[0], profile.level[1] = 0, 0


@subroutine
def add(profile: Profile, begin: int, end: int, power: int) -> bool:
    """Add a power, which may be negative. Returns whether the level stays within the cap meanwhile."""
    if not power or begin >= end:
        return True
    first = _split(profile, _step_at(profile, begin), begin)
    stop, highest = first, 0
    while profile.time[unsigned(stop + 1)] <= end:
        stop += 1
        if profile.time[unsigned(stop)] == FAR:
            break
    stop = _split(profile, stop, end)
    for step in range(first, stop):
        profile.level[unsigned(step)] += power
        highest = max(highest, profile.level[unsigned(step)])
    _join(profile, stop)
    _join(profile, first)
    return bool(highest <= profile.state[0].cap)


@subroutine
def blocked_until(profile: Profile, begin: int, end: int, power: int) -> int:
    """The end of the last step in which that draw would pass the cap, or −FAR if it fits."""
    room, step = profile.state[0].cap - power, _step_at(profile, end - 1)
    while profile.time[unsigned(step + 1)] > begin:
        if profile.level[unsigned(step)] > room:
            return int(profile.time[unsigned(step + 1)])
        if not step:
            break
        step -= 1
    return -FAR


@subroutine
def overload(profile: Profile) -> float:
    """The energy above the cap, as the time for which the cap would draw it."""
    cap, energy = profile.state[0].cap, 0.0
    for step in range(profile.state[0].size - 1):
        if profile.level[step] > cap:
            energy += float(profile.level[step] - cap) * (profile.time[step + 1] - profile.time[step])
    return float(energy / max(1, cap))


@inlined
def _step_at(profile: Profile, time: int) -> int:
    """The search gallops back from the end, near which a list is laid out."""
    high, stride = profile.state[0].size - 1, 4
    low = max(0, high - stride)
    while profile.time[unsigned(low)] > time:
        high, low, stride = low, max(0, low - 4 * stride), 4 * stride
    while high - low > 1:
        middle = (low + high) >> 1
        is_past = profile.time[unsigned(middle)] <= time
        low, high = middle if is_past else low, high if is_past else middle
    return int(low)


@inlined
def _split(profile: Profile, step: int, time: int) -> int:
    """The step that begins at `time`, which lies in `step`."""
    if profile.time[unsigned(step)] == time:
        return step
    state = profile.state[0]
    for later in range(state.size, step, -1):
        profile.time[unsigned(later)] = profile.time[unsigned(later - 1)]
        profile.level[unsigned(later)] = profile.level[unsigned(later - 1)]
    profile.time[unsigned(step + 1)], state.size = time, state.size + 1
    return step + 1


@inlined
def _join(profile: Profile, step: int) -> None:
    """Drop a step that goes on as the one before it."""
    state = profile.state[0]
    if step < state.size - 1 and profile.level[unsigned(step)] == profile.level[unsigned(step - 1)]:
        state.size -= 1
        for later in range(step, state.size):
            profile.time[unsigned(later)] = profile.time[unsigned(later + 1)]
            profile.level[unsigned(later)] = profile.level[unsigned(later + 1)]
