from dataclasses import replace

import pytest

from remanopt import GeneralMachine, GeneralShop, Option, Product, Rules
from remanopt.validation.checker.general_shop import check_general_schedule

OVEN = GeneralMachine("oven", idle_power=2, on_time=1, on_power=5, off_time=1, off_power=3, setup_power=4)
PRODUCTS = [
    Product("A", [[Option("oven", 2, 6)], [Option("oven", 2, 6)]]),
    Product("B", [[Option("saw", 1, 10)]]),
]
SHOP = GeneralShop("bakery", [OVEN, GeneralMachine("saw")], PRODUCTS)


def faults(cap, second, saw, shop=SHOP, **rules):
    start = [[3, second], [saw, float("nan")]]
    audit = check_general_schedule(replace(shop, peak_power=cap), start, None, Rules("free", **rules))
    return [str(each) for each in audit.violations]


@pytest.mark.parametrize(
    ("second", "saw", "rules", "peak"),
    [
        (5, 4, {}, 16),
        (5, 4, {"base_power": 0.5}, 16.5),
        (5, 2, {}, 15),  # warming up
        (5, 2, {"first_cycle": False}, 10),
        (5, 7, {}, 13),  # the last switching off
        (5, 7.999, {}, 13),
        (5, 8, {}, 10),
        (5, 0, {"on_from": "zero"}, 12),
        (5, 8, {"on_until": "makespan"}, 12),
        (9, 7, {}, 12),  # at a tie the oven idles
        (10, 7, {}, 10),
        (10, 5, {}, 13),
        (10, 9, {}, 15),
        (10, 7, {"switching": False}, 12),
    ],
)
def test_everything_that_draws_counts(second, saw, rules, peak):
    assert faults(peak, second, saw, **rules) == []
    assert f"draws {peak}, " in faults(peak - 0.001, second, saw, **rules)[0]


def test_setups_and_pauses_count():
    baked = Product("A", [[Option("oven", 2, 6, setup=2)], [Option("oven", 2, 6)]])
    shop = replace(
        SHOP, machines=[replace(OVEN, breaks=[(6, 8)]), SHOP.machines[1]], products=[baked, PRODUCTS[1]]
    )
    assert "draws 14, " in faults(11, 5, 1, shop)[0]
    assert "draws 12, " in faults(11, 5, 6, shop)[0]


def test_a_fault_names_the_time_the_power_and_the_machines():
    assert faults(12, 5, 4, base_power=1) == [
        "at 4 the plant draws 17, above the peak power of 12: saw 10, oven 6, base power 1"
    ]
