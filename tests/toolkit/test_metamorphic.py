"""Changes to a shop whose effect on the exact front is known, for every exact method."""

from dataclasses import replace
from functools import cache

import pytest

import remanopt
from remanopt import Line
from support.honesty import covers, pairs
from support.shops import random_shop

SHOPS = [random_shop(1, 3, [2, 1]), random_shop(53, 3, [2, 2])]
pytestmark = [
    pytest.mark.parametrize("method", ["milp", "cpsat", "bnb", "auto"]),
    pytest.mark.parametrize("shop", SHOPS, ids=["first", "second"]),
]


@cache
def front(shop, method, **rules):
    result = remanopt.solve(shop, method, points="all", jobs=1, **rules)
    assert result.complete
    return pairs(result)


def with_machines(shop, change):
    lines = tuple(Line(line.name, tuple(map(change, line.stations))) for line in shop.lines)
    return replace(shop, disassembly=change(shop.disassembly), lines=lines, assembly=change(shop.assembly))


def test_renaming_and_reordering_change_nothing(shop, method):
    def rotated(machine):
        time, power = ((*values[1:], values[0]) for values in (machine.time, machine.power))
        return replace(machine, name=f"={machine.name} <b>", time=time, power=power)

    other = with_machines(replace(shop, products=("z", "y/x", "7"), lines=shop.lines[::-1]), rotated)
    assert front(other, method) == front(shop, method)
    assert len(front(shop, method)) > 2


def test_scaling_power_scales_energy(shop, method):
    def scaled(machine):
        powers = {name: getattr(machine, name) * 2.5 for name in ("idle_power", "on_power", "off_power")}
        return replace(machine, power=tuple(power * 2.5 for power in machine.power), **powers)

    assert front(with_machines(shop, scaled), method) == [(t, e * 2.5) for t, e in front(shop, method)]


def test_reversing_time_gives_the_same_front(shop, method):
    lines = tuple(Line(line.name, line.stations[::-1]) for line in shop.lines)
    reverse = replace(shop, disassembly=shop.assembly, lines=lines, assembly=shop.disassembly)
    assert front(reverse, method) == front(shop, method)


def test_more_freedom_never_makes_a_front_worse(shop, method):
    free = front(shop, "cpsat" if method == "bnb" else method, sequencing="free")
    assert covers(free, front(shop, method))
    assert covers(front(shop, method), front(shop, method, switching=False))
    assert front(shop, method) != front(shop, method, switching=False)
