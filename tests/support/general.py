"""General shops for tests: the stored cases, and small random ones."""

import json
from dataclasses import replace
from typing import NamedTuple

import numpy as np

import remanopt
from remanopt.instances.general import GeneralMachine, GeneralShop, Option, Product
from remanopt.schedules.problem import Problem
from support.shops import REFERENCE

FEATURES = ("parallel", "shared", "modes", "setups", "dates", "breaks", "prices", "horizon")


class Case(NamedTuple):
    """An exact front that was computed apart from the product. `keywords` are for `solve`."""

    name: str
    keywords: dict
    front: list

    @property
    def shop(self):
        return remanopt.read(REFERENCE / "general" / f"{self.name}.json")

    @property
    def problem(self):
        return Problem.of(self.shop, **self.keywords)

    def __str__(self):
        return "-".join(
            [self.name, *(str(self.keywords[key]) for key in ("switching", "on_from", "on_until"))]
        )


CASES = [
    Case(
        case["instance"], case["rules"] | {"objectives": case["objectives"]}, list(map(tuple, case["front"]))
    )
    for case in json.loads((REFERENCE / "general" / "cases.json").read_text())
]


def random_general_shop(seed, products=2, operations=3, features=FEATURES, longest=4):
    """Empty parts, revisits, unused machines, free idling, slow warm-ups and negative prices are likely."""
    rng = np.random.default_rng(seed)

    def draw(low, high):
        return int(rng.integers(low, high + 1))

    def often(feature, chance=0.5):
        return feature in features and rng.random() < chance

    names = [f"M{number}" for number in range(operations + ("parallel" in features))]
    span = products * operations * longest // 2 + 2

    def options(place):
        first = str(rng.choice(names)) if often("shared") else names[place]
        ways = [(first, None)] + [(first, "slow")] * often("modes", 0.3)
        ways += [(names[-1], None)] * (often("parallel") and first != names[-1])
        return [
            Option(m, draw(1, longest), draw(0, 6), draw(1, 2) * often("setups"), mode) for m, mode in ways
        ]

    parts = sorted(draw(0, 3) for _ in range(operations))

    def product(number):
        chains = [
            [options(k) for k, own in enumerate(parts) if own == part and draw(0, 6)] for part in range(4)
        ]
        dates = (
            {"release": draw(0, 3), "due": draw(0, span), "weight": draw(0, 3)} if often("dates", 0.8) else {}
        )
        family = "XY"[draw(0, 1)] if often("setups", 0.8) else None
        return Product(f"P{number}", chains[0], {"a": chains[1], "b": chains[2]}, chains[3], family, **dates)

    def machine(name):
        changeovers = {a: {b: draw(0, 3) for b in "XY" if often("setups", 0.4)} for a in "XY"}
        breaks = [(begin := draw(0, span), begin + draw(1, 4)) for _ in range(2) if often("breaks")]
        setup_power = draw(0, 5) if often("setups") else None
        switching = draw(0, 2), draw(0, 4), draw(0, 1), draw(0, 4)
        return GeneralMachine(name, draw(0, 5), *switching, setup_power, changeovers, breaks)

    steps = sorted({draw(0, 2 * span) for _ in range(4)}) if "prices" in features else []
    return GeneralShop(
        f"random-{seed}",
        [machine(name) for name in names],
        [product(number) for number in range(1, products + 1)],
        horizon=draw(span, 2 * span) if steps or "horizon" in features else None,
        prices=[(begin, draw(-2, 6)) for begin in steps],
    )


def with_random_cap(problem, seed):
    """From the least that its operations need alone to a few units more, which mostly binds."""
    operations = [each.options for product in problem.shop.products for each in product.operations]
    least = max((min(option.power for option in options) for options in operations), default=0)
    room = np.random.default_rng([seed, 3]).choice([0, 0.5, 1, 1, 2, 2, 3, 4, 6])
    cap = max(1, least + problem.rules.base_power + float(room))
    return replace(problem, shop=replace(problem.shop, peak_power=cap))


def random_rules(seed):
    """Keywords for `solve`, drawn across all rules."""
    rng = np.random.default_rng(seed)
    choices = {
        "sequencing": ("permutation", "free"),
        "switching": (True, True, False),
        "on_from": ("first", "zero"),
        "on_until": ("last", "makespan"),
        "first_cycle": (True, True, False),
        "base_power": (0, 0, 2, 0.5),
    }
    return {name: values[rng.integers(len(values))] for name, values in choices.items()}
