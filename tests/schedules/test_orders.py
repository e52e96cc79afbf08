from dataclasses import replace

import numpy as np
import pytest

from remanopt.common.errors import InputError
from remanopt.schedules.orders import order_of
from support.shops import random_shop

SHOP = replace(random_shop(1, 3, [1]), products=("007", "a, b", "1"))


@pytest.mark.parametrize("order", ['1, 007, "a, b"', ["1", "007", "a, b"], (2, 0, 1), np.array([2, 0, 1])])
def test_names_numbers_and_text_give_the_same_order(order):
    assert order_of(SHOP, order).tolist() == [2, 0, 1]


@pytest.mark.parametrize(
    ("order", "cause"),
    [
        ("1,1,007", "repeated: 1; missing: a, b"),
        ("", "missing: 007, a, b, 1"),
        ("7,1", "no product '7'"),
        ("1\n007", "on one line"),
        ([1, 2, 3], "3 is not a product's name, nor its number from 0 to 2"),
        ([0, 1, -1], "-1 is not"),
        ([0, 1, 1.5], "1.5 is not"),
        ([[0, 1, 2]], "is not"),
        (3, "expected a list"),
    ],
)
def test_a_bad_order_is_named(order, cause):
    with pytest.raises(InputError, match=f"^here: .*{cause}"):
        order_of(SHOP, order, "here")
