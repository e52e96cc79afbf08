"""From a general shop to its grid."""

import math
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import chain
from typing import Any

import numpy as np

from remanopt.common import limits, units
from remanopt.common.errors import InputError
from remanopt.instances.general import GeneralShop, Option, Product
from remanopt.instances.grid import Ints, scale_of
from remanopt.schedules.kept import Kept
from remanopt.schedules.objectives import Objectives
from remanopt.schedules.rules import Rules
from remanopt.schedules.search.general_grid import UNLISTED, GeneralGrid


def grid_of(
    shop: GeneralShop,
    rules: Rules,
    objectives: Objectives,
    kept: Kept | None = None,
    least_scales: tuple[int, int] = (1, 1),
) -> GeneralGrid:
    """The grid, with at least the given steps to a unit of time and of power. Nothing in it can overflow."""
    machines, products, kept = shop.machines, shop.products, kept or Kept(0, ())
    operations = [operation.options for product in products for operation in product.operations]
    options = list(chain.from_iterable(operations))
    setup_powers = [m.idle_power if m.setup_power is None else m.setup_power for m in machines]
    powers = chain((o.power for o in options), *((m.idle_power, m.on_power, m.off_power) for m in machines))
    time_scale = max(least_scales[0], scale_of(list(_times(shop, options, kept))))
    power_scale = max(least_scales[1], scale_of([rules.base_power, *setup_powers, *powers]))
    weights = [0 if product.due is None else product.weight for product in products]
    number_of = {machine.name: number for number, machine in enumerate(machines)}
    families: dict[str, int] = {}
    first_operation, first_option = _firsts(p.operations for p in products), _firsts(operations)
    product, operation = _owners(first_operation), _owners(first_option)
    machine = _ints(number_of[option.machine] for option in options)
    breaks = [_merged(_whole(each.breaks, time_scale).reshape(-1, 2)) for each in machines]
    price_unit, prices = _whole_prices([price for _, price in shop.prices])
    kwh = units.exact_kwh_factor(shop.units.time, shop.units.power) or 1
    kept_start, kept_option = np.full((2, len(operations)), UNLISTED, dtype=np.int64)
    for each in kept.operations:
        number = first_operation[each.product] + each.operation
        kept_start[number], kept_option[number] = (
            round(each.start * time_scale),
            first_option[number] + each.option,
        )
    grid = GeneralGrid(
        rules=rules,
        objectives=objectives,
        time_scale=time_scale,
        power_scale=power_scale,
        weight_scale=scale_of(weights),
        cost_unit=price_unit * kwh / (time_scale * power_scale),
        first_operation=first_operation,
        release=_whole([p.release for p in products], time_scale),
        due=_whole([p.due or 0 for p in products], time_scale),
        weight=_whole(weights, scale_of(weights)),
        family=_ints(families.setdefault(p.family_name, len(families)) for p in products),
        product=product,
        first_option=first_option,
        arcs=_ints(chain.from_iterable(map(_arcs, products, first_operation.tolist()))).reshape(-1, 2),
        kept_start=kept_start,
        kept_option=kept_option,
        moment=round(kept.moment * time_scale),
        operation=operation,
        machine=machine,
        time=_whole([option.time for option in options], time_scale),
        power=_whole([option.power for option in options], power_scale),
        setup=_whole([option.setup for option in options], time_scale),
        **_changeovers(shop, machine, product[operation], time_scale),
        idle_power=_whole([m.idle_power for m in machines], power_scale),
        setup_power=_whole(setup_powers, power_scale),
        on_time=_whole([m.on_time for m in machines], time_scale),
        on_power=_whole([m.on_power for m in machines], power_scale),
        off_time=_whole([m.off_time for m in machines], time_scale),
        off_power=_whole([m.off_power for m in machines], power_scale),
        first_break=_firsts(breaks),
        breaks=_ints(chain.from_iterable(breaks)).reshape(-1, 2),
        base_power=round(rules.base_power * power_scale),
        peak_power=None if shop.peak_power is None else round(shop.peak_power * 1000) * power_scale // 1000,
        horizon=None if shop.horizon is None else round(shop.horizon * time_scale),
        price_from=_whole([begin for begin, _ in shop.prices], time_scale),
        price=prices,
    )
    _check_magnitudes(grid)
    return grid


def time_scale_of(shop: GeneralShop) -> int:
    options = [option for p in shop.products for operation in p.operations for option in operation.options]
    return scale_of(list(_times(shop, options, Kept(0, ()))))


def _times(shop: GeneralShop, options: list[Option], kept: Kept) -> Iterator[float]:
    """Everything that the grid's step divides."""
    yield from (shop.horizon or 0, kept.moment, *(begin for begin, _ in shop.prices))
    yield from (each.start for each in kept.operations)
    for option in options:
        yield from (option.time, option.setup)
    for product in shop.products:
        yield from (product.release, product.due or 0)
    for machine in shop.machines:
        yield from (machine.on_time, machine.off_time, *chain.from_iterable(machine.breaks))
        yield from chain.from_iterable(row.values() for row in machine.changeovers.values())


def _ints(values: Iterable[Any]) -> Ints:
    return np.array(list(values), dtype=np.int64)


def _whole(values: Sequence[Any], scale: int) -> Ints:
    whole: Ints = np.rint(np.array(values, dtype=float) * scale).astype(np.int64)
    return whole


def _firsts(groups: Iterable[Sequence[object]]) -> Ints:
    return np.cumsum([0, *map(len, groups)], dtype=np.int64)


def _owners(firsts: Ints) -> Ints:
    return np.repeat(np.arange(len(firsts) - 1), np.diff(firsts))


def _arcs(product: Product, first: int) -> Iterator[tuple[int, int]]:
    def link(length: int, after: list[int]) -> Iterator[tuple[int, int]]:
        nonlocal first
        for operation in range(first, first + length):
            yield from ((before, operation) for before in after)
            after = [operation]
        first += length

    yield from link(len(product.disassembly), [])
    taken_apart, line_ends = [first - 1] * bool(product.disassembly), []
    for operations in filter(None, product.lines.values()):
        yield from link(len(operations), taken_apart)
        line_ends.append(first - 1)
    yield from link(len(product.assembly), line_ends or taken_apart)


def _merged(breaks: Ints) -> list[list[int]]:
    merged: list[list[int]] = []
    for begin, end in sorted(np.maximum(breaks, 0).tolist()):
        if merged and begin <= merged[-1][1]:
            merged[-1][1] = max(merged[-1][1], end)
        elif begin < end:
            merged.append([begin, end])
    return merged


def _changeovers(shop: GeneralShop, machine: Ints, product: Ints, time_scale: int) -> dict[str, Any]:
    """One square table for each machine, over the families that it both lists and works on."""
    row, column = np.full((2, len(machine)), UNLISTED, dtype=np.int64)
    times = [UNLISTED]
    for number, listed in enumerate(each.changeovers for each in shop.machines):
        if not listed:
            continue
        named = {*listed}.union(*listed.values())
        places: dict[str, int] = {}
        own = [
            option
            for option in np.flatnonzero(machine == number).tolist()
            if shop.products[product[option]].family_name in named
        ]
        column[own] = [places.setdefault(shop.products[product[o]].family_name, len(places)) for o in own]
        row[own] = len(times) + column[own] * len(places)
        for previous in places:
            after = listed.get(previous, {})
            times += [round(after[family] * time_scale) if family in after else UNLISTED for family in places]
    return {"changeover_row": row, "changeover_column": column, "changeovers": _ints(times)}


def _whole_prices(prices: list[float]) -> tuple[Fraction, Ints]:
    """The largest unit that divides every price, and the prices in it."""
    exact = [Fraction(str(price)) for price in prices]
    denominator = math.lcm(*(price.denominator for price in exact))
    whole = [int(price * denominator) for price in exact]
    divisor = math.gcd(*whole) or 1
    if max(map(abs, whole), default=0) // divisor > limits.COST_UNITS:
        raise InputError(_TOO_FINE)
    return Fraction(divisor, denominator), _ints(price // divisor for price in whole)


_TOO_FINE = "the prices have too many digits to count the cost exactly: round them to fewer decimals"


def _check_magnitudes(grid: GeneralGrid) -> None:
    span = max(grid.latest, grid.horizon or 0, int(np.abs(grid.price_from).max(initial=0)))
    if span > limits.HORIZON_STEPS:
        raise InputError(
            f"the times are too large: they reach {span:.3g} steps of {1 / grid.time_scale:g}, and the "
            f"limit is {limits.HORIZON_STEPS:.0e}; use a larger unit of time or a coarser --time-step"
        )
    if grid.most_energy > limits.ENERGY_UNITS:
        raise InputError(
            f"times and powers are too large to count energy exactly: it could reach {grid.most_energy:.3g} "
            f"units of {float(grid.energy_unit):g}, and the limit is {limits.ENERGY_UNITS:.0e}; "
            "use larger units, fewer decimals or a coarser --time-step"
        )
    if (grid.weight.astype(object) * (grid.latest - grid.due).astype(object)).sum() > limits.ENERGY_UNITS:
        raise InputError("the weights are too large to count tardiness exactly: use smaller ones")
    if int(np.abs(grid.price).max(initial=0)) * max(grid.most_energy, span) > limits.COST_UNITS:
        raise InputError(_TOO_FINE)
