"""A line shop's grid under an energy convention."""

from dataclasses import replace
from fractions import Fraction

from remanopt.common import limits
from remanopt.common.errors import InputError
from remanopt.instances.grid import Grid, scale_of
from remanopt.schedules.rules import Rules, convention_of
from remanopt.schedules.search.axes import Axes


def grid_under(grid: Grid, rules: Rules, least_power_scale: int = 1) -> Grid:
    """The grid that counts energy as `rules` do. `grid` may do so already, or count it in any other way."""
    power_scale = grid.energy_scale // grid.time_scale
    finer = max(power_scale, least_power_scale, scale_of([rules.base_power])) // power_scale
    has_default = grid.first_cycle and not (grid.on_from_zero or grid.on_until_makespan or grid.base_power)
    if has_default and finer == 1 and not convention_of(rules):
        return grid
    cycles = int(grid.cycle[grid.time.any(axis=1)].sum())
    base_power = round(rules.base_power * power_scale * finer)
    span = grid.horizon + int(grid.cycle_time.sum())
    if finer * (grid.floor + span * int(grid.idle_power.sum())) + span * base_power > limits.ENERGY_UNITS:
        raise InputError("the base power is too large, or has too many decimals, to count energy exactly")
    return replace(
        grid,
        idle_power=grid.idle_power * finer,
        cycle=grid.cycle * finer,
        floor=(grid.floor + cycles * (rules.first_cycle - grid.first_cycle)) * finer,
        energy_scale=grid.energy_scale * finer,
        on_from_zero=rules.on_from == "zero",
        on_until_makespan=rules.on_until == "makespan",
        first_cycle=rules.first_cycle,
        base_power=base_power,
    )


def axes_of(grid: Grid) -> Axes:
    return Axes(Fraction(1, grid.time_scale), Fraction(1, grid.energy_scale), grid.floor)
