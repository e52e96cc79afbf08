"""A cap on the peak power that plainly allows no schedule."""

from remanopt.common.errors import InputError, shown
from remanopt.common.numbers import number
from remanopt.schedules.features import Feature
from remanopt.schedules.problem import Problem


def check_cap_leaves_room(problem: Problem) -> None:
    """Refuse a cap under which some operation cannot run even alone, and name the hungriest."""
    if Feature.PEAK_POWER not in problem.features or not problem.general_grid.operation_count:
        return
    shop, grid = problem.general_shop, problem.general_grid
    assert shop.peak_power is not None and grid.peak_power is not None
    needs = grid.least(grid.power) + grid.base_power
    if needs.max() <= grid.peak_power:
        return
    operation = int(needs.argmax())
    owner = int(grid.product[operation])
    line, step, _ = shop.products[owner].operations[operation - int(grid.first_operation[owner])]
    raise InputError(
        f"{shop.name}: the peak power of {number(shop.peak_power)} allows no schedule: product "
        f"{shown(shop.products[owner].name)}, {line}, step {step} alone needs "
        f"{number(int(needs.max()) / grid.power_scale)}{' with the base power' * bool(grid.base_power)}. "
        "Allow a higher --peak-power"
    )
