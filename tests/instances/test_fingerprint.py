from dataclasses import replace

import pytest

from remanopt.instances.fingerprint import fingerprint
from remanopt.instances.shop import MACHINE_CONSTANTS, Units
from support.pumps import PUMPS
from support.shops import random_shop, shop_of

BENCH, WASHER, LATHE, PRESS = PUMPS.machines


def test_names_units_and_unused_powers_do_not_count():
    washer = replace(WASHER, name="sink", power=(16.0, 99))
    assert fingerprint(replace(shop_of([BENCH, washer, LATHE, PRESS], [2]), units=Units())) == fingerprint(
        PUMPS
    )


@pytest.mark.parametrize("any_order", [False, True])
def test_every_number_and_the_layout_count(any_order):
    changes = [{"time": (25, 30)}, {"power": (9, 7.501)}, *({key: 77} for key in MACHINE_CONSTANTS)]
    shops = [
        PUMPS,
        shop_of(PUMPS.machines, [1, 1]),
        shop_of([BENCH, LATHE, WASHER, PRESS], [2]),
        *(shop_of([BENCH, WASHER, replace(LATHE, **change), PRESS], [2]) for change in changes),
    ]
    assert len({fingerprint(shop, any_order=any_order) for shop in shops}) == len(shops)


def test_the_order_of_products_and_lines_counts_unless_waived():
    shop = random_shop(1, 4, [2, 1])
    flipped = shop_of([replace(m, time=m.time[::-1], power=m.power[::-1]) for m in shop.machines], [2, 1])
    flipped = replace(flipped, lines=flipped.lines[::-1])
    assert fingerprint(flipped) != fingerprint(shop)
    assert fingerprint(flipped, any_order=True) == fingerprint(shop, any_order=True)
