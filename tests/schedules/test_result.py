from dataclasses import replace

import numpy as np
import pytest

from remanopt.common.errors import InputError
from remanopt.instances.shop import Machine, Units
from remanopt.schedules import summary
from remanopt.schedules.result import Result
from remanopt.schedules.rules import Rules
from remanopt.schedules.schedule import Front, Schedule
from support.shops import shop_of

SHOP = shop_of([Machine("A", (5,), (100,)), Machine("B", (5,), (100,))], [])  # its floor is 1000
PAIRS = ((100, 1200), (110, 1050), (150, 1040), (200, 1000))


def result_of(pairs=PAIRS, bound=PAIRS, shop=SHOP):
    front = Front(Schedule(shop, Rules(), np.zeros((2, 1)), *pair) for pair in pairs)
    return Result(shop, Rules(), front, bound, False, "auto", 1, 1.0, "time limit")


@pytest.mark.parametrize(
    ("wish", "makespan"),
    [
        ({}, 110),
        ({"deadline": 100}, 100),
        ({"deadline": 199.9}, 150),
        ({"deadline": np.inf}, 200),
        ({"budget": 1050}, 110),
        ({"budget": 1049}, 150),
    ],
)
def test_pick(wish, makespan):
    assert result_of().pick(**wish).makespan == makespan


@pytest.mark.parametrize("count", [1, 2])
def test_without_a_knee_the_fastest_is_picked(count):
    assert result_of(PAIRS[:count]).pick().makespan == 100


@pytest.mark.parametrize(
    ("wish", "bound", "message"),
    [
        ({"deadline": 90}, PAIRS, "shortest known makespan is 100, which is proved"),
        ({"deadline": 90}, ((95, 1000),), "100, which is not proved.*none can be under 95"),
        ({"deadline": 90}, ((90, 1000),), "100, which is not proved.*longer run"),
        ({"deadline": 90}, (), "100, which is not proved"),
        ({"budget": 999}, PAIRS, "lowest known energy is 1000, which is proved"),
        ({"deadline": np.nan}, PAIRS, "must be a number"),
        ({"deadline": 150, "budget": 1100}, PAIRS, "not both"),
    ],
)
def test_a_wish_that_cannot_be_met(wish, bound, message):
    with pytest.raises(InputError, match=message):
        result_of(bound=bound).pick(**wish)


def test_worst_gaps_are_measured_against_the_bound():
    result = result_of(bound=((80, 1170), (105, 1000)))
    assert result.worst_gaps == (0.25, 0.05, 0.25, 50)
    assert result_of().worst_gaps == (0, 0, 0, 0)
    assert result_of(bound=()).worst_gaps == (None, 0.2, 1, 200)
    text = " ".join(summary.guarantee(result))
    assert all(part in text for part in ("25% (100 against a bound of 80)", "5% of total, 25% of avoidable"))


def test_a_tiny_gap_is_not_rounded_to_nothing():
    result = result_of([(1_000_001, 1000)], bound=((1_000_000, 1000),))
    assert "0.01%" in summary.guarantee(result)[1]


def test_the_notebook_summary_keeps_names_as_text():
    page = result_of(shop=replace(SHOP, name="<script>", units=Units("min", "kW")))._repr_html_()
    assert "<script>" not in page
    assert "&lt;script&gt;: 4 points" in page
    assert "<td>110</td><td>1050</td><td>50</td>" in page
