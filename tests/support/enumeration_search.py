"""The search of `enumeration`: depth first over starts and options, one step of time after another."""

from typing import NamedTuple

import numpy as np
from numba import njit

NONE = 2**60
MIX = 0x1E3779B97F4A7C15


class StepShop(NamedTuple):
    """Times are in steps, and powers and weights in thousandths. Masks have a bit for each operation."""

    options: np.ndarray  # rows of operation, machine, time, power
    setup: np.ndarray  # [previous option or -1, option]
    operations: np.ndarray  # rows of product, mask of those before, earliest start, kept start or -1
    products: np.ndarray  # rows of mask, due, weight
    machines: np.ndarray  # rows of idle, on time and power, off time and power, setup power, mask of needs
    is_open: np.ndarray  # [machine, step]
    paid: np.ndarray  # [time + margin] is the sum of the prices of the steps before it
    margin: int
    moment: int
    horizon: int
    settled: int  # after it no date or price makes waiting pay
    longest_setup: int
    base_power: int
    peak_power: int  # or NONE
    longest_lull: int  # for which all machines may have to rest
    permutation: bool
    switching: bool
    from_zero: bool
    until_makespan: bool
    first_cycle: bool
    tardiness: bool


@njit(cache=True)
def _drawn(shop, power, begin, end):
    return power * (shop.paid[end + shop.margin] - shop.paid[begin + shop.margin])


@njit(cache=True)
def _switch_on(shop, machine, by):
    return _drawn(shop, shop.machines[machine, 2], by - shop.machines[machine, 1], by)


@njit(cache=True)
def _switch_off(shop, machine, at):
    return _drawn(shop, shop.machines[machine, 4], at, at + shop.machines[machine, 3])


@njit(cache=True)
def _gap(shop, machine, begin, end):
    amount = _drawn(shop, shop.machines[machine, 0], begin, end)
    if shop.switching and end - begin >= max(1, shop.machines[machine, 1] + shop.machines[machine, 3]):
        amount = min(amount, _switch_off(shop, machine, begin) + _switch_on(shop, machine, end))
    return amount


@njit(cache=True, _nrt=False)
def _place(shop, option, start, previous, free_from, not_before):
    """The operation's end, or -1 if it does not fit; and what the machine draws since `free_from`."""
    machine, setup = shop.options[option, 1], shop.setup[previous, option]
    step, left = start, setup
    while left and step > 0:
        step -= 1
        left -= shop.is_open[machine, step]
    if left or step < max(free_from, not_before) or not shop.is_open[machine, start]:
        return -1, 0
    amount = 0
    if previous < 0:
        free_from = 0 if shop.from_zero else step
        amount += shop.first_cycle * _switch_on(shop, machine, free_from)
    left = setup + shop.options[option, 2]
    while left:
        if step >= shop.horizon:
            return -1, 0
        if shop.is_open[machine, step]:
            power = shop.machines[machine, 5] if step < start else shop.options[option, 3]
            amount += _gap(shop, machine, free_from, step) + _drawn(shop, power, step, step + 1)
            free_from, left = step + 1, left - 1
        step += 1
    return step, amount


@njit(cache=True, _nrt=False)
def _closing(shop, last, end, makespan):
    """What is drawn after each machine's last operation, and by the plant."""
    amount = _drawn(shop, shop.base_power, 0, makespan)
    for machine in range(len(last)):
        if last[machine] >= 0:
            done = end[shop.options[last[machine], 0]]
            until = makespan if shop.until_makespan else done
            amount += _gap(shop, machine, done, until) + shop.first_cycle * _switch_off(shop, machine, until)
    return amount


@njit(cache=True, _nrt=False)
def _at_least(shop, tail, least_work, done, end, clock):
    """The least makespan, tardiness and further work, if what is not `done` starts from `clock` on."""
    makespan = tardiness = work = 0
    for product in range(len(shop.products)):
        completion = 0
        for operation in range(len(end)):
            if shop.products[product, 0] >> operation & 1:
                is_done = done >> operation & 1
                completion = max(completion, end[operation] if is_done else clock + tail[operation])
                work += 0 if is_done else least_work[operation]
        makespan = max(makespan, completion)
        tardiness += shop.products[product, 2] * max(0, completion - shop.products[product, 1])
    return makespan, tardiness, work


@njit(cache=True, _nrt=False)
def _owed(shop, cheapest, done, last, end, clock):
    """The least that machines will still draw, besides work, where no price is below 0."""
    amount = 0
    for machine in range(len(last)):
        idle, on_time, on_power, off_time, off_power, _, needed_by = shop.machines[machine]
        is_needed, cycle = needed_by & ~done != 0, on_time * on_power + off_time * off_power
        if last[machine] < 0:
            amount += shop.first_cycle * is_needed * cycle
            continue
        amount += shop.first_cycle * off_time * off_power
        if is_needed or shop.until_makespan:
            waited = idle * max(0, clock - shop.longest_setup - end[shop.options[last[machine], 0]])
            amount += min(waited, cycle) if shop.switching else waited
    return cheapest * amount


@njit(cache=True, _nrt=False)
def _situation(shop, done, last, later, end, clock):
    """A hash of all that the future depends on, and what the machines that are finished will still draw."""
    key, amount = done, 0
    for machine in range(len(last)):
        has_more = shop.until_makespan or last[machine] < 0
        for option in range(len(shop.options)):
            has_more |= shop.options[option, 1] == machine and not done >> shop.options[option, 0] & 1
        ended = end[shop.options[last[machine], 0]] * (last[machine] >= 0)
        if has_more:
            key = (key * MIX + last[machine]) * MIX + ended
        else:
            amount += shop.first_cycle * _switch_off(shop, machine, ended)
        key = key * MIX + has_more
    for operation in range(len(end)):
        key = key * MIX + max(end[operation], clock) * (done >> operation & 1)
    for product in range(len(later)):
        key = key * MIX + later[product] * shop.permutation
    return key, amount


@njit(cache=True)
def _load_gap(shop, load, machine, begin, end):
    """The machine is switched off where that costs less, or as much and takes less energy."""
    idle, on_time, on_power, off_time, off_power, _, _ = shop.machines[machine]
    if shop.switching and end - begin >= max(1, on_time + off_time):
        off = _switch_off(shop, machine, begin) + _switch_on(shop, machine, end)
        if (off, on_time * on_power + off_time * off_power) < (
            _drawn(shop, idle, begin, end),
            idle * (end - begin),
        ):
            _load(shop, load, off_power, begin, begin + off_time)
            _load(shop, load, on_power, end - on_time, end)
            return
    _load(shop, load, idle, begin, end)


@njit(cache=True)
def _load(shop, load, power, begin, end):
    for step in range(begin, end):
        load[step + shop.margin] += power


@njit(cache=True)
def _peak(shop, trials, makespan, load):
    """The most that is drawn in one step, of all that the operations placed so far make certain."""
    load[:] = 0
    _load(shop, load, shop.base_power, 0, makespan)
    for machine in range(len(shop.machines)):
        _, on_time, on_power, off_time, off_power, setup_power, _ = shop.machines[machine]
        previous, free_from = -1, 0
        for trial in trials:
            start, option = divmod(trial - 1, len(shop.options))
            if shop.options[option, 1] != machine:
                continue
            step, left = start, shop.setup[previous, option]
            while left:
                step -= 1
                left -= shop.is_open[machine, step]
            if previous < 0:
                free_from = 0 if shop.from_zero else step
                _load(shop, load, on_power * shop.first_cycle, free_from - on_time, free_from)
            previous, left = option, shop.setup[previous, option] + shop.options[option, 2]
            while left:
                if shop.is_open[machine, step]:
                    _load_gap(shop, load, machine, free_from, step)
                    _load(
                        shop, load, setup_power if step < start else shop.options[option, 3], step, step + 1
                    )
                    free_from, left = step + 1, left - 1
                step += 1
        if previous >= 0 and len(trials) == len(shop.operations):
            until = makespan if shop.until_makespan else free_from
            _load_gap(shop, load, machine, free_from, until)
            _load(shop, load, off_power * shop.first_cycle, until, until + off_time)
    return load.max()


@njit(cache=True)
def search(shop, tail, least_work, cheapest, best):
    """Depth first. `best[x]` becomes the least second objective with a first one of x or less."""
    count, ways = len(shop.operations), len(shop.options)
    # Row d holds what is so before the d-th operation is placed, and the start and option to try next.
    done, spent, busy_until = (
        np.zeros(count + 1, np.int64),
        np.zeros(count + 1, np.int64),
        np.zeros(count + 1, np.int64),
    )
    trial = np.zeros(count + 1, np.int64)
    last = np.full((count + 1, len(shop.machines)), -1)
    later = np.zeros((count + 1, len(shop.products)), np.int64)  # masks of the products that must follow
    end, load = np.zeros(count, np.int64), np.zeros(len(shop.paid), np.int64)
    if not count:
        best[_at_least(shop, tail, least_work, 0, end, 0)[1] * shop.tardiness :] = 0
        return
    depth, seen = 0, {0: NONE}
    while depth >= 0:
        start, option = divmod(trial[depth], ways)
        trial[depth] += 1
        if (
            start >= shop.horizon
            or start > max(busy_until[depth], shop.settled) + shop.longest_lull + shop.longest_setup
        ):
            depth -= 1
            continue
        operation, machine = shop.options[option, 0], shop.options[option, 1]
        product, before = shop.operations[operation, 0], shop.operations[operation, 1]
        ready, kept_start = shop.operations[operation, 2], shop.operations[operation, 3]
        if done[depth] >> operation & 1 or before & ~done[depth] or (0 <= kept_start != start):
            continue
        for other in range(count):
            ready = max(ready, end[other] * (before >> other & 1))
        previous = last[depth, machine]
        ahead = product if previous < 0 else shop.operations[shop.options[previous, 0], 0]
        if start < ready or (shop.permutation and later[depth, product] >> ahead & 1):
            continue
        free_from = 0 if previous < 0 else end[shop.options[previous, 0]]
        end[operation], amount = _place(
            shop, option, start, previous, free_from, shop.moment * (kept_start < 0)
        )
        if end[operation] < 0:
            continue
        now_done, amount = done[depth] | 1 << operation, amount + spent[depth]
        makespan, tardiness, work = _at_least(shop, tail, least_work, now_done, end, start)
        first = tardiness if shop.tardiness else makespan
        if makespan > shop.horizon:
            continue
        for other in range(len(shop.machines)):
            last[depth + 1, other] = option if other == machine else last[depth, other]
        work += _owed(shop, cheapest, now_done, last[depth + 1], end, start)
        if cheapest >= 0 and amount + work + _drawn(shop, shop.base_power, 0, makespan) >= best[first]:
            continue
        if shop.peak_power < NONE and _peak(shop, trial[: depth + 1], makespan, load) > shop.peak_power:
            continue
        if depth + 1 == count:
            amount += _closing(shop, last[count], end, makespan)
            while first < len(best) and amount < best[first]:
                best[first], first = amount, first + 1
            continue
        for other in range(len(shop.products)):
            precedes = ahead != product and (other == ahead or later[depth, other] >> ahead & 1)
            later[depth + 1, other] = later[depth, other] | precedes * (1 << product | later[depth, product])
        key, settled = _situation(shop, now_done, last[depth + 1], later[depth + 1], end, start)
        key = (key * MIX + trial[depth]) * MIX + first
        if (
            shop.peak_power == NONE
        ):  # under a cap the past matters too, since a gap may yet be idled through it
            if key in seen and seen[key] <= amount + settled:
                continue
            seen[key] = amount + settled
        depth += 1
        done[depth], spent[depth], trial[depth] = now_done, amount, trial[depth - 1]
        busy_until[depth] = max(busy_until[depth - 1], end[operation])
