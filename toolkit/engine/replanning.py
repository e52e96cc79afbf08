"""Planning again: which operations of an earlier schedule stay, in a shop that has changed since."""

import math
from dataclasses import replace
from datetime import date

from remanopt.common.errors import InputError, listed, located, shown, warn
from remanopt.engine.earlier_schedule import Earlier, Placed, placed_operations
from remanopt.instances.dates import moment as moment_of
from remanopt.instances.general import GeneralShop, Product
from remanopt.schedules.kept import Kept, KeptOperation
from remanopt.schedules.problem import Problem
from remanopt.schedules.search.general_earliest import after_kept, due_date_order, earliest_general_plan
from remanopt.validation.checker.any_shop import audit_of


def replanned(problem: Problem, earlier: Earlier | None, at: float | str | date | None) -> Problem:
    """The problem in which whatever `earlier` starts before the moment `at` is kept."""
    if earlier is None and at is None:
        return problem
    if earlier is None or at is None:
        raise InputError("planning again needs both an earlier schedule (--replan) and a moment (--at)")
    with located("at"):
        moment = moment_of(problem.shop, at)
        if moment < 0:
            raise InputError(f"{at} is before the shop's start")
    where, placed = placed_operations(earlier, problem.shop)
    with located(where):
        started = [each for each in placed if each.start < moment]
        scale = problem.general_grid.time_scale
        on_grid = (
            math.ceil(round(moment * scale, 6)) / scale
        )  # the odd seconds of "now" are not worth a finer one
        problem = replace(problem, kept=Kept(on_grid, _kept(problem.general_shop, started, where)))
        _check_routes(problem)
        _check_fit(problem)
    return problem


def _kept(shop: GeneralShop, started: list[Placed], where: str) -> tuple[KeptOperation, ...]:
    numbers = {product.name: index for index, product in enumerate(shop.products)}
    if gone := dict.fromkeys(each.product for each in started if each.product not in numbers):
        warn(
            f"{where}: the shop no longer has {listed([shown(name) for name in gone])}, which had started. "
            "That work is left out, and its machines count as free"
        )
    kept: dict[tuple[int, int], KeptOperation] = {}
    for each in sorted((each for each in started if each.product in numbers), key=lambda each: each.start):
        product = numbers[each.product]
        if each.start < 0:
            raise InputError(f"{each} is before the shop's start. Leave the start as it was")
        ways = [way for way in _ways(shop.products[product], each) if (product, way[0]) not in kept]
        if not ways:
            raise InputError(
                f"{each} had started, but the shop has no such operation now. Leave started operations as "
                "they were, and take a machine out of service by a break or by its shifts"
            )
        kept[product, ways[0][0]] = KeptOperation(product, *ways[0], each.start)
    return tuple(kept[key] for key in sorted(kept))


def _ways(product: Product, placed: Placed) -> list[tuple[int, int]]:
    """The (operation, option) pairs that it may be, best first. A new step renumbers those after it."""
    ways = [
        (placed.step not in (None, step), operation, index)
        for operation, (line, step, options) in enumerate(product.operations)
        for index, option in enumerate(options)
        if option.machine == placed.machine
        and placed.line in (None, line)
        and placed.mode in (None, option.mode)
    ]
    return [way[1:] for way in sorted(ways)]


def _check_routes(problem: Problem) -> None:
    grid = problem.general_grid
    is_kept = grid.kept_start[grid.arcs] >= 0
    for before, after in grid.arcs[is_kept[:, 1] & ~is_kept[:, 0]].tolist():
        product, first = (
            problem.general_shop.products[grid.product[after]],
            grid.first_operation[grid.product[after]],
        )
        waiting, started = product.operations[before - first], product.operations[after - first]
        raise InputError(
            f"product {shown(product.name)}: {started.line} step {started.step} had started, but "
            f"{waiting.line} step {waiting.step}, which comes before it, had not"
        )


def _check_fit(problem: Problem) -> None:
    """With the rest placed after them, only the kept operations can break one of these rules."""
    grid = problem.general_grid
    if (order := after_kept(grid, due_date_order(grid))) is None:
        raise InputError("no common order of the products fits what had started. Use --sequencing free")
    audit = audit_of(problem.schedule_of(earliest_general_plan(grid, order)), problem.kept, claims=False)
    for violation in audit.violations:
        if violation.kind not in ("horizon", "order", "peak_power"):
            raise InputError(f"what had started does not fit the shop as it is now: {violation}")
