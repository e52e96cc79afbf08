"""Results for tests of `check`, `gap` and `reference`, made without a solver."""

from dataclasses import replace

import remanopt
from remanopt.schedules.schedule import Front

NAME = "paper-4x2-1"
SHOP = remanopt.read(NAME)
EXACT = remanopt.stored_front(SHOP)


def unproved(points, bound=None):
    """A result with some of the exact points, that claims nothing about them but a bound."""
    front = Front(replace(point, proved=False) for point in points)
    return replace(EXACT, front=front, bound=bound or ((400, EXACT.energy_floor),), complete=False)


def operations(schedule):
    """The rows product, machine, start."""
    return [
        [product, machine.name, start]
        for machine, starts in zip(schedule.shop.machines, schedule.start.tolist(), strict=True)
        for product, start in zip(schedule.shop.products, starts, strict=True)
    ]


def write_csv(path, header, rows):
    path.parent.mkdir(exist_ok=True)
    path.write_text("".join(",".join(map(str, row)) + "\n" for row in [[header], *rows]))
    return str(path)
