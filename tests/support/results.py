"""Results made without a solver: valid schedules that trade time for energy, though not optimally."""

from dataclasses import replace

import numpy as np

from remanopt.instances.shop import Machine, Units
from remanopt.schedules.result import Result
from remanopt.schedules.rules import Rules
from remanopt.schedules.schedule import Front, Schedule
from remanopt.schedules.search.earliest import earliest_plan
from remanopt.schedules.search.plan import Plan
from support.shops import shop_of

AWKWARD_NAMES = ("=1+1", "<script>", "a b/c", "$x$", "</script><b>&amp;", "齿轮箱", "007", '_"q", %{x}')


def schedule_of(shop, start, rules=None):
    """A schedule from its starts in grid steps."""
    grid, rules = shop.grid, rules or Rules()
    plan = Plan.of(grid, np.array(start), rules.switching)
    starts = np.where(grid.time > 0, plan.start / grid.time_scale, np.nan)
    return Schedule(shop, rules, starts, grid.to_time(plan.makespan), grid.to_energy(plan.avoidable))


def result_of(points, method="imoabc"):
    """A result whose bound is a tenth below the least makespan, at the floor."""
    front = Front(points)
    shop, rules = front[0].shop, front[0].rules
    least = shop.grid.to_time(shop.grid.to_steps(front[0].makespan) * 9 // 10)
    return Result(shop, rules, front, ((least, shop.grid.to_energy(0)),), False, method, 1, 0.5, "iterations")


def blended_result(shop, points=12, rules=None, seed=1):
    """Blends of one order's earliest starts with its machines working one after another, without gaps."""
    grid = shop.grid
    order = np.random.default_rng(seed).permutation(grid.product_count)
    earliest = earliest_plan(grid, order, switching=True).start
    time = grid.time[:, order]
    gapless = np.empty_like(earliest)
    gapless[:, order] = time.cumsum().reshape(time.shape) - time
    kept = []
    for step in range(points):
        start = earliest + (gapless - earliest) * step // max(points - 1, 1)
        point = schedule_of(shop, start, rules)
        if not kept or (point.makespan > kept[-1].makespan and point.energy < kept[-1].energy):
            kept.append(point)
    return result_of(kept)


def small_result():
    """Three products on two machines, with figures that can be worked out by hand.

    The saw works 3 × 60 min at 2 kW. The press works 3 × 10 min at 6 kW, idles at 3 kW, and a cycle costs it
    5 × 12 + 2 × 15 = 90 kW min. The floor is 360 + 180 + 90 = 630.
    """
    saw = Machine("saw", (60, 60, 60), (2, 2, 2))
    press = Machine(
        "press", (10,) * 3, (6,) * 3, idle_power=3, on_time=5, on_power=12, off_time=2, off_power=15
    )
    shop = replace(shop_of([saw, press], []), units=Units("min", "kW"))
    presses = [(110, 120, 180), (150, 180, 195), (180, 190, 200)]  # one cycle; 25 min idle; no gap
    return result_of([schedule_of(shop, [(0, 60, 120), starts]) for starts in presses])


def crossed_result():
    """Two machines that take two products in opposite orders, under rules that are not the default."""
    machines = [Machine(name, (1, 2), (1, 1), idle_power=1) for name in "DA"]
    return result_of([schedule_of(shop_of(machines, []), [(0, 2), (7, 4)], Rules("free", switching=False))])


def awkward_result():
    """Every name is one that some format would take for markup or for a formula."""
    count = len(AWKWARD_NAMES)
    machines = [
        Machine(name, (30 - row,) * count, (1.5,) * count, 2, 2.5, 3, 0.2, 1)
        for row, name in enumerate(AWKWARD_NAMES)
    ]
    shop = shop_of(machines, [1] * (count - 2))
    lines = tuple(replace(line, name=name) for line, name in zip(shop.lines, AWKWARD_NAMES, strict=False))
    return blended_result(replace(shop, name="<script>$x$", products=AWKWARD_NAMES, lines=lines), points=3)
