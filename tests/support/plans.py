"""Results for general shops, made without a solver."""

from dataclasses import replace
from datetime import datetime

import numpy as np

from remanopt.instances.general import GeneralMachine, GeneralShop, Option, Product
from remanopt.instances.shop import Units
from remanopt.schedules.objectives import objectives_of
from remanopt.schedules.problem import Problem
from remanopt.schedules.result import Result
from remanopt.schedules.rules import Rules
from remanopt.schedules.schedule import Front, Schedule
from remanopt.schedules.search.general_earliest import earliest_general_plan
from remanopt.validation.checker.any_shop import MEASURES, audit_of
from support.general import random_general_shop, random_rules
from support.results import AWKWARD_NAMES

WINTER = datetime(2027, 1, 11, 22)
SPRING = datetime(2027, 3, 27, 22)  # at minute 240 the clocks jump from 02:00 to 03:00
AUTUMN = datetime(2027, 10, 30, 22)  # at minute 300 they go back from 03:00 to 02:00


def night_shop(start=WINTER):
    """Two orders on a lathe and a press. The lathe pauses from minute 120 to 180; power is cheap from 240."""
    lathe = GeneralMachine("lathe", 3, 10, 6, 5, 6, setup_power=6, breaks=[(120, 180)])
    pressing = [[Option("press", 30, 6)]]
    speeds = [Option("lathe", 120, 12, 20, "fast"), Option("lathe", 150, 6, 20, "slow")]
    products = [
        Product("A", lines={"shaft": [[Option("lathe", 60, 12, 30)]]}, assembly=pressing, due=100),
        Product("B", lines={"shaft": [speeds]}, assembly=pressing, due=400, weight=2),
    ]
    machines = [lathe, GeneralMachine("press", 6)]
    prices = [(0, 0.3), (240, 0.1)]
    return GeneralShop("night", machines, products, Units("min", "kW"), start, 900, prices, "Europe/Berlin")


def priced(shop, start, option, rules=None, objectives=None):
    """A schedule with the checker's measures."""
    point = Schedule(shop, rules or Rules("free"), start, 0, 0, option=option)
    point = replace(point, objectives=objectives_of(shop, objectives))
    audit = audit_of(point, claims=False)
    assert audit.ok, audit.violations
    return replace(point, **{name: getattr(audit, name) for name in MEASURES})


def result_with(points, bound=()):
    first = points[0]
    described = ("imoabc", 1, 0.5, "iterations")
    return Result(
        first.shop, first.rules, Front(points), bound, False, *described, objectives=first.objectives
    )


def night_result(start=WINTER, rules=None, objectives=None, shop=None):
    """The baseline, in which B pauses at the break; B after the break; and B slowly, while power is cheap.

    Their tardiness is 20, 20 and 140, so the first stands only where the makespan counts.
    """
    shop = shop or night_shop(start)
    plans = [((110, 290), 0), ((250, 370), 0), ((280, 430), 1)][objectives is None :]
    points = [priced(shop, [(30, 90), own], [(0, 0), (mode, 0)], rules, objectives) for own, mode in plans]
    return result_with(points, ((20, 5),) if objectives is None else ())


def awkward_night():
    """Every name is one that some format would take for markup or for a formula."""
    shop, (formula, script, slash, dollars, closing, chinese, digits, quoted) = night_shop(), AWKWARD_NAMES
    machine_names, modes = {"lathe": closing, "press": formula}, {"fast": slash, "slow": script}

    def chain(operations):
        return [
            [replace(o, machine=machine_names[o.machine], mode=modes.get(o.mode)) for o in options]
            for options in operations
        ]

    products = [
        replace(own, name=name, lines={line: chain(own.lines["shaft"])}, assembly=chain(own.assembly))
        for own, name, line in zip(shop.products, (quoted, digits), (chinese, formula), strict=True)
    ]
    machines = [replace(machine, name=machine_names[machine.name]) for machine in shop.machines]
    return night_result(shop=replace(shop, name=dollars, machines=machines, products=products))


def random_result(seed):
    """One schedule of a small random shop under random rules."""
    shop = replace(random_general_shop(seed, products=4), horizon=1000)
    problem = Problem.of(shop, **random_rules(seed))
    plan = earliest_general_plan(problem.general_grid, np.random.default_rng(seed).permutation(4))
    return result_with([problem.schedule_of(plan)])
