from dataclasses import replace

import numpy as np
import pytest

from remanopt import InputError, score_orders
from remanopt.instances.shop import Machine
from remanopt.schedules.timing.decoder import Decoder
from support.shops import random_shop, shop_of

SHOP = random_shop(5, 6, [3, 2], longest=60, skips=0)
ORDERS = np.random.default_rng(1).permuted(np.tile(np.arange(6), (300, 1)), axis=1)


@pytest.mark.parametrize("decoder", ["curve", "paper"])
def test_scores_are_in_the_shops_units(decoder):
    machines = [Machine(name, (0.2, 0.2), (1.5, 1.5), idle_power=1) for name in "DRSA"]
    scores = score_orders(shop_of(machines, [1, 1]), [["P2", "P1"]], decoder=decoder)
    assert scores.tolist() == [[0.8, 2.4]]


def test_places_run_along_the_points_of_the_curve():
    grid, places = SHOP.grid, np.linspace(0, 1, 21)
    for order in ORDERS[:10]:
        curve = Decoder(grid, True).exact(order).curve
        makespans, energies = score_orders(SHOP, [order] * 21, place=places).T
        assert (makespans[0], makespans[-1], energies[-1]) == (curve.first, curve.last, grid.floor)
        assert np.isin(makespans, curve.points()).all()
        assert (
            energies == grid.floor + curve.values(curve.first + np.rint(places * np.ptp(makespans)))
        ).all()


def test_both_decoders_give_the_least_makespan_and_the_curve_is_thriftier():
    curve, paper = (score_orders(SHOP, ORDERS, decoder=decoder) for decoder in ("curve", "paper"))
    assert (curve[:, 0] == paper[:, 0]).all()
    assert curve[:, 1].mean() < paper[:, 1].mean()


@pytest.mark.parametrize("decoder", ["curve", "paper"])
def test_neither_jobs_nor_the_batch_change_a_score(decoder):
    alone = score_orders(SHOP, ORDERS, decoder=decoder, place=0.3)
    assert (score_orders(SHOP, ORDERS[::-1], decoder=decoder, place=0.3, jobs=3)[::-1] == alone).all()


def test_switching_saves_energy():
    assert score_orders(SHOP, ORDERS)[:, 1].sum() < score_orders(SHOP, ORDERS, switching=False)[:, 1].sum()


def test_names_that_look_like_numbers_are_names():
    shop = replace(SHOP, products=tuple("543210"))
    assert (score_orders(shop, [list("543210")]) == score_orders(shop, [range(6)])).all()


def test_no_orders_give_no_rows():
    assert score_orders(SHOP, []).shape == (0, 2)


@pytest.mark.parametrize(
    ("orders", "options", "message"),
    [
        ([[0, 1, 2, 3, 4]], {}, r"orders\[0\]: .*missing: .*P6"),
        ([range(6), [0, 0, 1, 2, 3, 4]], {}, r"orders\[1\]: .*repeated: .*P1"),
        ([range(1, 7)], {}, "6 is not a product's name, nor its number from 0 to 5"),
        (list(range(6)), {}, r"orders\[0\]: expected a list of products"),
        (None, {}, "must be a list of orders"),
        (ORDERS, {"place": 2}, "place must be"),
        (ORDERS, {"place": float("nan")}, "place must be"),
        (ORDERS, {"place": [0, 1]}, "each of the 300 orders"),
        (ORDERS, {"decoder": "best"}, "curve, paper"),
        (ORDERS, {"jobs": 0}, "jobs must be"),
        (ORDERS, {"seed": -1}, "seed must be"),
    ],
)
def test_bad_input_is_named(orders, options, message):
    with pytest.raises(InputError, match=message):
        score_orders(SHOP, orders, **options)
