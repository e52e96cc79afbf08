"""Shops for tests: the stored references, and small random ones."""

import csv
from pathlib import Path

import numpy as np
from hypothesis import strategies as st

from remanopt.instances.shop import Line, Machine, Shop

REFERENCE = Path(__file__).parents[1] / "data" / "reference"


def reference_front(name):
    """The (makespan, energy) pairs in a stored file, such as `n4m2s1.free.exact`."""
    with (REFERENCE / f"{name}.csv").open() as stream:
        return [(int(row["makespan"]), int(row["energy"])) for row in csv.DictReader(stream)]


def shop_of(machines, line_lengths):
    """A shop from its machines in row order."""
    stations = iter(machines[1:-1])
    lines = tuple(
        Line(f"L{number}", tuple(next(stations) for _ in range(length)))
        for number, length in enumerate(line_lengths, 1)
    )
    products = tuple(f"P{number}" for number in range(1, len(machines[0].time) + 1))
    return Shop("test", products, machines[0], lines, machines[-1])


def random_shop(seed, products, line_lengths, longest=6, skips=0.2):
    """Ties, skips, unused machines, free idling, cheap cycles and slow warm-ups are all likely."""
    rng = np.random.default_rng(seed)

    def machine(number):
        time = rng.integers(1, longest + 1, products) * (rng.random(products) >= skips)
        return Machine(
            f"M{number}",
            tuple((time * (rng.random() >= skips / 4)).tolist()),
            tuple(rng.integers(0, 5, products).tolist()),
            idle_power=int(rng.integers(0, 8)),
            on_time=int(rng.integers(0, longest // 2 + 2)),
            on_power=int(rng.integers(0, 6)),
            off_time=int(rng.integers(0, longest // 4 + 2)),
            off_power=int(rng.integers(0, 6)),
        )

    return shop_of([machine(number) for number in range(sum(line_lengths) + 2)], line_lengths)


def small_shops(products=4, lines=2, stations=3, longest=6):
    """A Hypothesis strategy for `random_shop`, up to the given sizes."""
    return st.builds(
        random_shop,
        seed=st.integers(0, 2**32),
        products=st.sampled_from([products, products, *range(products, 0, -1)]),
        line_lengths=st.lists(st.integers(1, stations), max_size=lines),
        longest=st.just(longest),
        skips=st.sampled_from([0, 0.2, 0.4]),
    )
