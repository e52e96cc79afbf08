"""Running an exact method on its own, and reading its archive through the checker."""

from dataclasses import replace

import numpy as np
import pytest

from remanopt.instances.reading import read
from remanopt.schedules.rules import Rules
from remanopt.schedules.search.context import Search
from support.honesty import fault_of
from support.shops import REFERENCE, shop_of

ALL_RULES = [Rules(sequencing, on) for sequencing in ("permutation", "free") for on in (True, False)]


def reference_case(name):
    """The shop and rules of a stored front, such as `n4m2s1.free`."""
    instance, _, variant = name.partition(".")
    rules = Rules("free" if variant == "free" else "permutation", variant != "no-switching")
    return read(REFERENCE / f"{instance}.json"), rules


def checked_front(shop, rules, archive, most=None):
    """The archive's (makespan, total energy) pairs, each from a schedule that has passed the checker."""
    plans = [archive.source_at(makespan).plan_at(makespan) for makespan in archive.curve.points(most)]
    assert [fault_of(shop, rules, plan) for plan in plans] == [None] * len(plans)
    return [(shop.grid.to_time(plan.makespan), shop.grid.to_energy(plan.avoidable)) for plan in plans]


def proved_front(run, shop, rules, **settings):
    """The front that `run` proves from an empty archive, without a warning."""
    search = Search(shop.grid, rules, warn=pytest.fail, **settings)
    run(search)
    assert search.archive.bound.under(search.archive.curve) is None
    assert search.archive.curve.under(search.archive.bound) is None
    return checked_front(shop, rules, search.archive)


def scaled(shop, time=1, power=1, jitter=False):
    """Every duration and every power multiplied. Jitter leaves them without a common factor."""
    rng = np.random.default_rng(1)

    def times(value, factor):
        if isinstance(value, tuple):
            return tuple(times(item, factor) for item in value)
        return round(value * factor + (int(rng.integers(factor)) if jitter and value else 0), 3)

    factors = dict.fromkeys(["time", "on_time", "off_time"], time)
    factors |= dict.fromkeys(["power", "idle_power", "on_power", "off_power"], power)
    machines = [
        replace(machine, **{name: times(getattr(machine, name), factor) for name, factor in factors.items()})
        for machine in shop.machines
    ]
    return shop_of(machines, [len(line.stations) for line in shop.lines])
